// SPDX-License-Identifier: LGPL-2.1-or-later
/* The version, and bytes as hex */
#include <string.h>
#include <strings.h>

#include "core/internal.h"
#include "core/names.h"

const char *libpuk_version(void)
{
	return PUK_VERSION;
}

int libpuk_hex_parse(const char *text, void *data, size_t capacity)
{
	const char *at = text + strspn(text, " \t");
	uint8_t *bytes = data;
	size_t size = 0;

	if (!strncasecmp(at, "0x", 2))
		at += 2;
	while (*at) {
		int high = hex_digit(at[0]);
		int low = hex_digit(at[1]);

		if (high < 0 || low < 0)
			return fail(EINVAL,
				    "'%.80s' is not hex; give two digits (0-9, A-F) for each byte",
				    text);
		if (size == capacity)
			return fail(EINVAL,
				    "the hex is too long; the most that fits is %zu byte%s",
				    capacity, capacity == 1 ? "" : "s");
		bytes[size++] = high << 4 | low;
		at += 2;
		at += strspn(at, " \t\r\n:-");
	}
	return (int)size;
}

char *libpuk_hex_format(const void *data, size_t size, char *text)
{
	static const char digits[] = "0123456789ABCDEF";
	const uint8_t *bytes = data;

	for (size_t i = 0; i < size; i++) {
		text[2 * i] = digits[bytes[i] >> 4];
		text[2 * i + 1] = digits[bytes[i] & 0xf];
	}
	text[2 * size] = '\0';
	return text;
}
