// SPDX-License-Identifier: GPL-2.0-only
/* Numbers and bytes, to and from text. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "util/util.h"

#define HEX_DIGITS "0123456789ABCDEFabcdef"

static bool consists_of(const char *text, const char *characters)
{
	return text && *text && !text[strspn(text, characters)];
}

int parse_uint(const char *what, const char *text, unsigned int min,
	       unsigned int max, unsigned int *value)
{
	if (consists_of(text, "0123456789")) {
		unsigned long long number = strtoull(text, NULL, 10);

		if (number >= min && number <= max) {
			*value = number;
			return 0;
		}
	}
	return fail("%s must be a number from %u to %u, not '%s'", what, min,
		    max, text ?: "");
}

int parse_hex(const char *what, const char *text, size_t digits, u64 *value)
{
	if (!consists_of(text, HEX_DIGITS) || strlen(text) > digits)
		return fail("%s must be up to %zu hex digits, not '%s'", what,
			    digits, text ?: "");
	*value = strtoull(text, NULL, 16);
	return 0;
}

int parse_byte(const char *what, const char *text, u8 *value)
{
	u64 number = 0;

	if (parse_hex(what, text, 2, &number))
		return -1;
	*value = number;
	return 0;
}

int parse_choice(const char *what, const char *text, const char *choices)
{
	size_t len = text ? strlen(text) : 0;
	const char *choice = choices;

	for (int i = 0; *choice; i++) {
		size_t choice_len = strcspn(choice, "|");

		if (len && len == choice_len && !strncasecmp(choice, text, len))
			return i;
		choice += choice_len + !!choice[choice_len];
	}
	return fail("%s must be one of %s", what, choices);
}

void print_choice(FILE *out, const char *choices, unsigned int index)
{
	while (index--)
		choices += strcspn(choices, "|") + 1;
	fwrite(choices, 1, strcspn(choices, "|"), out);
}

static u8 hex_pair(const char *text)
{
	const char pair[] = { text[0], text[1], 0 };

	return strtoul(pair, NULL, 16);
}

int parse_data(const char *what, const char *text, struct bytes *data)
{
	if (!consists_of(text, HEX_DIGITS) || strlen(text) % 2)
		return fail("%s must be pairs of hex digits", what);
	for (; *text; text += 2)
		bytes_add_byte(data, hex_pair(text));
	return 0;
}

void parse_escapes(const char *text, struct bytes *data)
{
	while (*text) {
		bool escape = !strncmp(text, "\\x", 2) &&
			      strspn(text + 2, HEX_DIGITS) >= 2;

		bytes_add_byte(data, escape ? hex_pair(text + 2) : *text);
		text += escape ? 4 : 1;
	}
}

void print_escaped(FILE *out, u8 byte, const char *also)
{
	if (byte < ' ' || byte > '~' || byte == '\\' || strchr(also, byte))
		fprintf(out, "\\x%02X", byte);
	else
		putc(byte, out);
}

void print_hex(FILE *out, const u8 *data, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		putc(HEX_DIGITS[data[i] >> 4], out);
		putc(HEX_DIGITS[data[i] & 15], out);
	}
}
