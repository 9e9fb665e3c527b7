/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The digits of a typed id, without its punctuation */
#ifndef LIBPUK_ID_DIGITS_H
#define LIBPUK_ID_DIGITS_H

#include <stdbool.h>
#include <stdint.h>

struct digits {
	uint8_t values[24];
	int length;
	int groups;		/* runs of digits */
	int last_group;		/* the index at which the last run starts */
	bool hex_only;		/* the text has 0x or a letter */
	bool decimal_only;	/* the text has a comma or a slash */
};

/* Return: false if @text has no digits, too many, or other characters. */
bool digits_split(const char *text, struct digits *d);

/* Reads digits @from up to @to. Return: whether the number fits in @bits. */
bool digits_number(const struct digits *d, int from, int to, int base, int bits,
		   uint64_t *value);

#endif /* LIBPUK_ID_DIGITS_H */
