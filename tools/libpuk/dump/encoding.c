// SPDX-License-Identifier: LGPL-2.1-or-later
/* A file's text, in whatever encoding an editor has left it. */
#include <stdlib.h>
#include <string.h>

#include "dump/internal.h"

#define NO_BREAK_SPACE	0xa0
#define DOS_END_OF_FILE	0x1a
/* What narrow() puts for the rest of Unicode */
#define FOREIGN		'?'

static const struct encoding {
	const char *mark;
	size_t mark_size;
	size_t unit;
	bool big_endian;
} encodings[] = {
	{ "\xff\xfe\0\0", 4, 4, false },
	{ "\0\0\xfe\xff", 4, 4, true },
	{ "\xff\xfe", 2, 2, false },
	{ "\xfe\xff", 2, 2, true },
	{ "\xef\xbb\xbf", 3, 1, false },
};

static struct encoding find_encoding(const uint8_t *data, size_t size)
{
	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++)
		if (size >= encodings[i].mark_size &&
		    !memcmp(data, encodings[i].mark, encodings[i].mark_size))
			return encodings[i];
	/* Without a mark, UTF-16 shows in the zeros between ASCII letters. */
	if (size >= 4 && !data[0] != !data[1] && !data[0] == !data[2] &&
	    !data[1] == !data[3])
		return (struct encoding){ .unit = 2, .big_endian = !data[0] };
	return (struct encoding){ .unit = 1 };
}

static char narrow_one(uint32_t c)
{
	if (c == '\r' || c == '\n')
		return '\n';
	if (c == '\t' || c == NO_BREAK_SPACE)
		return ' ';
	if (c < ' ')
		return CONTROL;
	return (char)(c < 0x80 ? c : FOREIGN);
}

char *narrow(const uint8_t *data, size_t size)
{
	struct encoding e = find_encoding(data, size);
	char *text = malloc(size + 1), *end = text;
	uint32_t c = 0, previous;

	if (!text)
		return NULL;
	for (size_t at = e.mark_size; at + e.unit <= size; at += e.unit) {
		previous = c;
		c = 0;
		for (size_t i = 0; i < e.unit; i++)
			c = c << 8 | data[at + (e.big_endian ? i :
							      e.unit - 1 - i)];
		if ((c == '\n' && previous == '\r') ||
		    (c == DOS_END_OF_FILE && at + e.unit == size))
			continue;
		if (c == NO_BREAK_SPACE && previous == 0xc2)
			end--;
		*end++ = narrow_one(c);
	}
	*end = '\0';
	return text;
}

/* Prose is mostly ASCII, and a tag's memory seldom is. */
bool is_prose(const char *text)
{
	size_t foreign = 0, length = 0;

	for (; text[length]; length++)
		foreign += text[length] == FOREIGN;
	return !strchr(text, CONTROL) && foreign * 4 <= length;
}
