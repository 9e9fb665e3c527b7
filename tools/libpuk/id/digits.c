// SPDX-License-Identifier: LGPL-2.1-or-later
/* Splitting a typed or pasted id into its digits. */
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "id/digits.h"
#include "id/internal.h"

#define SEPARATORS	" \t\r\n:-.,/"

/*
 * Web pages, word processors and input methods bring their own spaces, dashes
 * and digits, and invisible marks.
 *
 * Return: the ASCII character that @c stands for, NUL to skip it, or '?'.
 */
static char simplify(ucs4_t c)
{
	if (c < 0x80)
		return (char)c;
	if (uc_is_general_category(c, UC_FORMAT))
		return '\0';
	if (uc_is_property_white_space(c))
		return ' ';
	if (uc_is_property_dash(c))
		return '-';
	if (uc_decimal_value(c) >= 0)
		return (char)('0' + uc_decimal_value(c));
	return '?';
}

static bool has_hex_prefix(const char *p)
{
	return p[0] == '0' && (p[1] == 'x' || p[1] == 'X') &&
	       hex_digit(p[2]) >= 0;
}

static bool add_digit(struct digits *d, int value, bool in_group)
{
	if (d->length == ARRAY_SIZE(d->values))
		return false;
	if (!in_group) {
		d->groups++;
		d->last_group = d->length;
	}
	d->hex_only |= value > 9;
	d->values[d->length++] = value;
	return true;
}

bool digits_split(const char *text, struct digits *d)
{
	const char *end = text + strlen(text);
	bool in_group = false;

	*d = (struct digits){};
	while (text < end) {
		ucs4_t code;
		char c;

		if (!in_group && has_hex_prefix(text)) {
			d->hex_only = true;
			text += strlen("0x");
		}
		text += u8_mbtouc(&code, (const uint8_t *)text, end - text);
		c = simplify(code);
		if (!c)
			continue;
		if (strchr(SEPARATORS, c)) {
			d->decimal_only |= c == ',' || c == '/';
			in_group = false;
			continue;
		}
		if (hex_digit(c) < 0 || !add_digit(d, hex_digit(c), in_group))
			return false;
		in_group = true;
	}
	return d->length;
}

bool digits_number(const struct digits *d, int from, int to, int base, int bits,
		   uint64_t *value)
{
	*value = 0;
	for (int i = from; i < to; i++)
		if (__builtin_mul_overflow(*value, base, value) ||
		    __builtin_add_overflow(*value, d->values[i], value))
			return false;
	return from < to && *value <= LOW_BITS(bits);
}
