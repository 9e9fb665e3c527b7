// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Converting text to UTF-8 with libunistring. This avoids iconv(), which loads
 * UTF-16 and Windows-1252 from modules that small systems leave out.
 */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "core/internal.h"
#include "text/decode.h"

#define REPLACEMENT	0xfffd
#define DOS_END_OF_FILE	0x1a
#define UTF8_MAX	4

enum charset { UTF8, UTF16, UTF32, WINDOWS_1252 };

struct encoding {
	enum charset charset;
	bool big_endian;
	size_t mark_size;
	const char *mark;
};

/* UTF-32 comes first, because its mark starts like that of UTF-16. */
static const struct encoding marked[] = {
	{ UTF32, false, 4, "\xff\xfe\0\0" },
	{ UTF32, true, 4, "\0\0\xfe\xff" },
	{ UTF16, false, 2, "\xff\xfe" },
	{ UTF16, true, 2, "\xfe\xff" },
	{ UTF8, false, 3, "\xef\xbb\xbf" },
};

/* Bytes 80 to 9F of Windows-1252. Any other byte is its own code point. */
static const uint16_t windows_1252[32] = {
	0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021,
	0x02c6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008d, 0x017d, 0x008f,
	0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022, 0x2013, 0x2014,
	0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
};

static bool has_mark(const struct encoding *e, const uint8_t *data, size_t size)
{
	return size >= e->mark_size && !memcmp(data, e->mark, e->mark_size);
}

static struct encoding find_encoding(const uint8_t *data, size_t size)
{
	for (size_t i = 0; i < ARRAY_SIZE(marked); i++)
		if (has_mark(&marked[i], data, size))
			return marked[i];
	/* In UTF-16, every other byte of Latin text is zero. */
	if (size >= 4 && !data[0] != !data[1] && !data[0] == !data[2] &&
	    !data[1] == !data[3])
		return (struct encoding){ UTF16, !data[0], 0, NULL };
	return (struct encoding){
		.charset = u8_check(data, size) ? WINDOWS_1252 : UTF8
	};
}

static size_t unit_size(const struct encoding *e)
{
	if (e->charset == UTF32)
		return sizeof(uint32_t);
	return e->charset == UTF16 ? sizeof(uint16_t) : 1;
}

static uint32_t read_unit(const struct encoding *e, const uint8_t *data)
{
	size_t size = unit_size(e);
	uint32_t unit = 0;

	for (size_t i = 0; i < size; i++)
		unit = unit << 8 | data[e->big_endian ? i : size - 1 - i];
	return unit;
}

/* @left is at least one unit. Return: the size of the character in bytes. */
static size_t read_char(const struct encoding *e, const uint8_t *data,
			size_t left, ucs4_t *c)
{
	uint32_t unit = read_unit(e, data);
	uint16_t pair[2] = { unit, 0 };

	switch (e->charset) {
	case UTF8:
		return u8_mbtouc(c, data, left);
	case UTF16:
		if (left >= sizeof(pair))
			pair[1] = read_unit(e, data + sizeof(pair[0]));
		return sizeof(pair[0]) * u16_mbtouc(c, pair, ARRAY_SIZE(pair));
	case UTF32:
		return sizeof(unit) * u32_mbtouc(c, &unit, 1);
	default:
		*c = unit >= 0x80 && unit < 0xa0 ? windows_1252[unit - 0x80] :
						   unit;
		return 1;
	}
}

/* Ignores an incomplete unit at the end. Return: the length of @text. */
static size_t convert(const struct encoding *e, const uint8_t *data,
		      size_t size, char *text)
{
	size_t length = 0;

	for (size_t at = e->mark_size; at + unit_size(e) <= size;) {
		ucs4_t c;

		at += read_char(e, data + at, size - at, &c);
		length += u8_uctomb((uint8_t *)text + length, c, UTF8_MAX);
	}
	return length;
}

int text_decode(const void *data, size_t size, char **text)
{
	struct encoding e;
	size_t length;

	if (size >= INT_MAX / TEXT_GROWTH)
		return fail(EFBIG, "%zu bytes are too much text", size);
	*text = malloc(TEXT_GROWTH * size + 1);
	if (!*text)
		return fail_memory();
	e = find_encoding(data, size);
	length = convert(&e, data, size, *text);
	if (length && (*text)[length - 1] == DOS_END_OF_FILE)
		length--;
	(*text)[length] = '\0';
	return (int)length;
}

size_t text_from_utf16(const uint8_t *data, size_t size, char *text)
{
	struct encoding e = { .charset = UTF16, .big_endian = true };
	size_t length;

	for (size_t i = 0; i < ARRAY_SIZE(marked); i++)
		if (marked[i].charset == UTF16 &&
		    has_mark(&marked[i], data, size))
			e = marked[i];
	length = convert(&e, data, size, text);
	if (size % 2)
		length += u8_uctomb((uint8_t *)text + length, REPLACEMENT,
				    UTF8_MAX);
	text[length] = '\0';
	return length;
}

bool text_is_utf8(const char *text)
{
	return !u8_check((const uint8_t *)text, strlen(text));
}

bool text_has_control(const char *text)
{
	for (; *text; text++)
		if ((uint8_t)*text < ' ' || *text == '\x7f')
			return true;
	return false;
}
