// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reducing a file to ASCII, in whatever encoding an editor saved it. */
#include <string.h>
#include <unictype.h>
#include <unistr.h>

#include "dump/internal.h"
#include "text/decode.h"

#define NOT_ASCII	'?'

static char to_ascii(ucs4_t c)
{
	if (c == '\r' || c == '\n')
		return '\n';
	if (c == '\t' || uc_is_general_category(c, UC_SPACE_SEPARATOR))
		return ' ';
	if (c < ' ')
		return CONTROL;
	return (char)(c < 0x80 ? c : NOT_ASCII);
}

int file_to_ascii(const uint8_t *data, size_t size, char **text)
{
	int length = text_decode(data, size, text);
	ucs4_t c = 0;
	char *out;

	if (length < 0)
		return length;
	/* This works in place, since no character grows. */
	out = *text;
	for (int at = 0; at < length;) {
		bool after_cr = c == '\r';

		at += u8_mbtouc(&c, (const uint8_t *)*text + at, length - at);
		if (c != '\n' || !after_cr)
			*out++ = to_ascii(c);
	}
	*out = '\0';
	return 0;
}

/* A text file is mostly printable ASCII, and a tag's memory seldom is. */
bool is_text(const char *text)
{
	size_t others = 0, length = 0;

	for (; text[length]; length++)
		others += text[length] == NOT_ASCII;
	return !strchr(text, CONTROL) && others * 4 <= length;
}
