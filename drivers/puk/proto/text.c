// SPDX-License-Identifier: GPL-2.0-only
/*
 * Splitting button text into lines.
 *
 * Lines end in CR LF, and a barcode may hold either byte alone. Some firmware
 * may end its lines with only one of them, which shows when nothing follows.
 */

#include <linux/puk.h>
#include <linux/string.h>

#include <puk/proto.h>

static void puk_text_store(struct puk_text *text, char byte)
{
	if (text->used - text->whole <= PUK_TEXT_MAX)
		text->store[text->used++] = byte;
}

static void puk_text_end_line(struct puk_text *text)
{
	if (text->used > text->whole)
		text->store[text->used++] = '\0';
	text->whole = text->used;
}

bool puk_text_add(struct puk_text *text, char byte)
{
	bool after_cr = text->last == '\r';

	/* Room for a CR that was held back, this byte, and the NUL */
	if (text->used + 3 > sizeof(text->store))
		return false;

	text->last = byte;
	if (after_cr && byte == '\n') {
		text->lone_end = 0;
		puk_text_end_line(text);
	} else if (byte == text->lone_end) {
		puk_text_end_line(text);
	} else {
		if (after_cr && text->lone_end != '\r')
			puk_text_store(text, '\r');
		if (byte != '\r')
			puk_text_store(text, byte);
	}
	return true;
}

bool puk_text_may_end(const struct puk_text *text)
{
	return puk_text_in_line(text) &&
	       (text->last == '\r' || text->last == '\n');
}

void puk_text_end(struct puk_text *text)
{
	size_t at, end = text->used;

	text->lone_end = text->last;
	text->used = text->whole;
	for (at = text->whole; at < end; at++) {
		if (text->store[at] == text->lone_end)
			puk_text_end_line(text);
		else
			puk_text_store(text, text->store[at]);
	}
	puk_text_end_line(text);
}

void puk_text_remove_whole(struct puk_text *text)
{
	if (!text->whole)
		return;

	text->used -= text->whole;
	memmove(text->store, text->store + text->whole, text->used);
	text->whole = 0;
}
