// SPDX-License-Identifier: LGPL-2.1-or-later
/* Bytes, numbers and booleans in dump files. */
#include <stdlib.h>
#include <string.h>

#include "dump/internal.h"

int value_bytes(const char *text, uint8_t *bytes, size_t capacity)
{
	size_t count = 0;

	if (!text)
		return fail(EILSEQ, "it is missing");
	for (;; text += 2, count++) {
		text += strspn(text, " \t:,-");
		if (!*text)
			return (int)count;
		if (text[0] == '0' && (text[1] == 'x' || text[1] == 'X'))
			text += 2;
		if (hex_digit(text[0]) < 0 || hex_digit(text[1]) < 0)
			return fail(EILSEQ, "byte %zu is not two hex digits",
				    count + 1);
		if (count < capacity)
			bytes[count] = hex_digit(text[0]) << 4 |
				       hex_digit(text[1]);
	}
}

int value_exact(const char *text, uint8_t *bytes, size_t size)
{
	int count = value_bytes(text, bytes, size);

	if (count >= 0 && (size_t)count != size)
		return fail(EILSEQ, "it has %d byte%s, but needs %zu", count,
			    count == 1 ? "" : "s", size);
	return count < 0 ? count : 0;
}

int value_hex(const char *text, size_t size, uint64_t *value)
{
	uint8_t bytes[sizeof(*value)] = {};
	int err = value_exact(text, bytes, size);

	*value = 0;
	for (size_t i = 0; i < size; i++)
		*value = *value << 8 | bytes[i];
	return err;
}

int value_decimal(const char *text, int min, int max)
{
	char *end;
	long value;

	if (!text)
		return fail(EILSEQ, "it is missing");
	value = strtol(text, &end, 10);
	/* Some JSON tools write 4 as 4.0. */
	if (end != text && *end == '.')
		end += 1 + strspn(end + 1, "0");
	if (end == text || end[strspn(end, " \t")] || value < min ||
	    value > max)
		return fail(EILSEQ, "it must be a decimal number from %d to %d",
			    min, max);
	return (int)value;
}

int value_bool(const char *text)
{
	if (same_name(text, "true") || same_name(text, "1"))
		return true;
	if (same_name(text, "false") || same_name(text, "0"))
		return false;
	return fail(EILSEQ, "it must be true or false");
}

void put_bytes(FILE *out, const uint8_t *bytes, size_t size, const char *gap)
{
	for (size_t i = 0; i < size; i++)
		fprintf(out, "%s%02X", gap, bytes[i]);
}
