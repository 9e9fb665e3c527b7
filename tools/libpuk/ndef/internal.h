/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the NDEF files share. */
#ifndef LIBPUK_NDEF_INTERNAL_H
#define LIBPUK_NDEF_INTERNAL_H

#include "dump/internal.h"

#define LETTERS		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS		"0123456789"

/* Type name formats */
enum tnf {
	TNF_EMPTY,
	TNF_WELL_KNOWN,
	TNF_MIME,
	TNF_ABSOLUTE_URI,
	TNF_EXTERNAL,
	TNF_UNKNOWN,
	TNF_UNCHANGED,
};

/* records.c */
/* Copies bytes and a NUL to *@room, and advances *@room past them. */
struct libpuk_ndef_bytes ndef_store(char **room, const void *data, size_t size);
/* Return: what is wrong with a link's or a text's payload, or NULL. */
const char *ndef_check_payload(const struct libpuk_ndef_record *r);
/* Sets the kind, text and language, using at most ndef_text_room() bytes. */
void ndef_interpret(struct libpuk_ndef_record *r, char *room);
size_t ndef_text_room(const struct libpuk_ndef_record *r);

/* type5.c */
/*
 * How much memory must be read to get the message, and to replace it if @next
 * is given, as far as the part in @dump can tell. 0 once that part is enough.
 */
size_t type5_needs(const struct libpuk_dump *dump,
		   const struct libpuk_ndef *next);

/* Block writes that are safe to cut off after any one. */
struct type5_plan {
	unsigned int count;
	struct type5_write {
		unsigned int block;
		uint8_t data[PUK_BLOCK_SIZE_MAX];
	} writes[PUK_BLOCKS_MAX + 5];	/* 3 to format, 2 to clear */
};

/*
 * @dump has what type5_needs() asks for, or with @reformat the whole memory.
 * @multi_read goes into a new container.
 */
int type5_plan(const struct libpuk_dump *dump,
	       const struct libpuk_ndef *message, bool reformat,
	       bool multi_read, struct type5_plan *plan);

#endif /* LIBPUK_NDEF_INTERNAL_H */
