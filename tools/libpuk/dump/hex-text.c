// SPDX-License-Identifier: LGPL-2.1-or-later
/* Memory as hex text: a Proxmark3 .eml file, or digits that somebody pasted. */
#include <string.h>

#include "dump/internal.h"

#define HEX_DIGITS	"0123456789abcdefABCDEF"
#define PUNCTUATION	":,-"
/* The hex of the smallest tag's 32 bytes */
#define HEX_LENGTH_MIN	64

/* Whether most of what is outside comments are hex digits */
static bool is_mostly_hex(const char *text)
{
	size_t digits = 0, others = 0;

	for (const char *p = text; *p; p++) {
		if (*p == '#')
			p = strchrnul(p, '\n') - 1;
		else if (hex_digit(*p) >= 0)
			digits++;
		else if (!strchr(" \nxX" PUNCTUATION, *p))
			others++;
	}
	return digits > others;
}

enum hex_verdict hex_text_detect(const char *text, size_t file_size)
{
	size_t length = strlen(text);

	if (!is_text(text))
		return HEX_NO;
	/* Several lines may be a listing or damaged hex, which is no image. */
	if (strchr(text, '\n'))
		return is_mostly_hex(text) ? HEX_YES : HEX_NO;
	if (text[strspn(text, HEX_DIGITS " xX" PUNCTUATION)] ||
	    !strpbrk(text, HEX_DIGITS))
		return HEX_NO;
	/* A long line that does not parse is damaged hex, and no image either. */
	if (length < HEX_LENGTH_MIN && value_bytes(text, NULL, 0) <= 0)
		return HEX_NO;
	/* A tag can be full of ASCII digits, such as a number or a hash. */
	if (length == file_size && length % 4 == 0 &&
	    length == strspn(text, HEX_DIGITS))
		return HEX_UNSURE;
	return HEX_YES;
}

/*
 * In a listing, the first column is an offset or a block number. It differs
 * from the data in its width, or in the punctuation that follows it.
 */
static bool has_even_columns(const char *line)
{
	size_t width, gap;
	bool punctuated;

	line += strspn(line, " ");
	width = strcspn(line, " " PUNCTUATION);
	gap = strspn(line + width, " ");
	punctuated = line[width + gap] && strchr(PUNCTUATION, line[width + gap]);
	while (*line) {
		size_t digits = strcspn(line, " " PUNCTUATION);
		const char *after = line + digits;

		line = after + strspn(after, " " PUNCTUATION);
		if (digits != width)
			return false;
		if (*line && punctuated != (after + strspn(after, " ") < line))
			return false;
	}
	return true;
}

struct lines {
	size_t size;		/* bytes so far */
	int first_width;	/* bytes on the first line that has any */
	int last_width;
	int count;
	bool grouped;		/* some line has several groups of digits */
};

static int read_line(char *line, struct lines *l, struct libpuk_dump *dump)
{
	int width;

	*strchrnul(line, '#') = '\0';
	width = value_bytes(line, dump->memory + l->size, MEMORY_MAX - l->size);
	if (width <= 0)
		return width;
	if ((size_t)width > MEMORY_MAX - l->size)
		return fail(EILSEQ, "a tag has at most %zu bytes", MEMORY_MAX);
	if (!l->count++)
		l->first_width = width;
	else if (l->last_width != l->first_width || width > l->first_width)
		return fail(EILSEQ,
			    "the lines differ in length; was one of them cut?");
	line += strspn(line, " ");
	line += strcspn(line, " " PUNCTUATION);
	l->grouped |= line[strspn(line, " " PUNCTUATION)] != '\0';
	l->last_width = width;
	l->size += width;
	return 0;
}

static int refuse_listing(void)
{
	return fail(EILSEQ,
		    "this is a listing with offsets or block numbers; keep only the hex of the memory");
}

int hex_text_read(char *text, struct libpuk_dump *dump)
{
	struct lines l = {};
	int err;

	for (int number = 1; text; number++) {
		char *line = strsep(&text, "\n");

		err = read_line(line, &l, dump);
		if (!err && !has_even_columns(line))
			err = refuse_listing();
		if (err)
			return fail_in(err, "hex text: line %d", number);
	}
	if (!l.size)
		return fail(EILSEQ, "hex text: there are no digits");
	if (l.count > 1 && l.grouped && l.first_width % 4)
		return refuse_listing();
	/* An .eml file has one block on each line. */
	err = dump_shape(dump, l.size, l.count > 1 && l.first_width == 8 &&
				       l.last_width == 8 ? 8 : 0);
	return err ? fail_in(err, "hex text") : 0;
}

int hex_text_write(const struct libpuk_dump *dump, FILE *out)
{
	if (!dump->blocks || (dump->block_size != 4 && dump->block_size != 8))
		return fail(EOPNOTSUPP,
			    "hex text needs memory in blocks of 4 or 8 bytes; use the puk format");
	for (unsigned int i = 0; i < dump->blocks; i++) {
		put_bytes(out, dump_at(dump, i), dump->block_size, "");
		fputc('\n', out);
	}
	return 0;
}
