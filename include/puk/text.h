/* SPDX-License-Identifier: GPL-2.0-only */
/* A store for button lines: whole ones, and the one that is arriving. */
#ifndef PUK_TEXT_H
#define PUK_TEXT_H

#include <linux/types.h>

#define PUK_TEXT_STORE	2048

/**
 * struct puk_text - lines that have not been passed on
 * @whole: bytes of @store that hold whole lines, each ending in NUL
 * @used: bytes of @store in use; those past @whole start the next line
 * @cr: a CR came last, and is not stored yet
 * @store: the lines
 */
struct puk_text {
	size_t whole;
	size_t used;
	bool cr;
	char store[PUK_TEXT_STORE];
};

/**
 * puk_text_add() - take the next byte, which is not NUL
 * @text: the store
 * @byte: the byte
 *
 * A line keeps one byte more than PUK_TEXT_MAX, to show that it was cut.
 *
 * Return: false, and takes nothing, if the store is full.
 */
bool puk_text_add(struct puk_text *text, char byte);

/**
 * puk_text_remove_whole() - remove the whole lines
 * @text: the store
 */
void puk_text_remove_whole(struct puk_text *text);

/**
 * puk_text_in_line() - whether a line has begun and not ended
 * @text: the store
 *
 * Return: true if so.
 */
static inline bool puk_text_in_line(const struct puk_text *text)
{
	return text->used > text->whole || text->cr;
}

#endif /* PUK_TEXT_H */
