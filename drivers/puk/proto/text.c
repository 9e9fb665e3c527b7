// SPDX-License-Identifier: GPL-2.0-only
/* Splits text into lines at CR LF. */

#include <linux/puk.h>
#include <linux/string.h>

#include <puk/proto.h>

static void puk_text_store(struct puk_text *text, char byte)
{
	if (text->used - text->whole <= PUK_TEXT_MAX)
		text->store[text->used++] = byte;
}

bool puk_text_add(struct puk_text *text, char byte)
{
	bool after_cr = text->cr;

	if (text->used + 2 > sizeof(text->store))
		return false;

	text->cr = byte == '\r';
	if (after_cr && byte == '\n') {
		if (text->used > text->whole)
			text->store[text->used++] = '\0';
		text->whole = text->used;
		return true;
	}

	if (after_cr)
		puk_text_store(text, '\r');
	if (!text->cr)
		puk_text_store(text, byte);
	return true;
}

void puk_text_remove_whole(struct puk_text *text)
{
	if (!text->whole)
		return;

	text->used -= text->whole;
	memmove(text->store, text->store + text->whole, text->used);
	text->whole = 0;
}
