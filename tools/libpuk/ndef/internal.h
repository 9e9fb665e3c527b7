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

#endif /* LIBPUK_NDEF_INTERNAL_H */
