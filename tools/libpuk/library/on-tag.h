/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What library work shares with the other jobs on ISO 15693 tags */
#ifndef LIBPUK_LIBRARY_ON_TAG_H
#define LIBPUK_LIBRARY_ON_TAG_H

#include "job/read-memory.h"

struct user_memory {
	size_t size;
	uint8_t bytes[MEMORY_MAX];
};

int user_memory_read(struct libpuk_tag *tag, struct user_memory *memory);

/* Takes it from @r, after reading_user_memory(). */
void user_memory_copy(const struct reading *r, struct user_memory *memory);

/* As it left the factory, or formatted for NDEF with an empty message */
bool user_memory_is_blank(const struct user_memory *memory);

/* libpuk_tag_write_item() for a tag whose user memory is @known from this claim */
int write_item(const struct reading *known, const struct libpuk_item *item,
	       bool overwrite);

/* Return: 1 if the AFI was read back, 0 if only accepted, or an error. */
int write_afi(struct libpuk_tag *tag, uint8_t afi);

/* As libpuk_scan(), with the one-subcarrier tags of a mixed pile included */
int scan_iso15693(struct libpuk_reader *reader, struct puk_tag **tags);

/* Whether @err is about the reader or the caller, and not about one tag */
bool ends_the_job(int err);

#endif
