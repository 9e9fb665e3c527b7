/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How ISO 28560-2 packs text: the schemes of ISO 15962, and one for ISILs. */
#ifndef LIBPUK_LIBRARY_COMPACTION_H
#define LIBPUK_LIBRARY_COMPACTION_H

#include <stddef.h>
#include <stdint.h>

enum compaction {
	COMPACTION_BY_OID,
	COMPACTION_INTEGER,
	COMPACTION_DIGITS,
	COMPACTION_5_BIT,
	COMPACTION_6_BIT,
	COMPACTION_7_BIT,
	COMPACTION_LATIN_1,
	COMPACTION_UTF_8,
};

/* Room for the text that @size bytes can expand to, with its NUL */
#define EXPANDED_SIZE(size)	(2 * (size) + 8)

/*
 * These store UTF-8 and a NUL, and return its length. They return -1 for data
 * that no encoder would write, which is all that tells a tag without a checksum
 * from unrelated data.
 */
int compaction_expand(enum compaction scheme, const uint8_t *data, size_t size,
		      char *text);
int isil_expand(const uint8_t *data, size_t size, char *text);

/* These fill zeroed bytes at @data, and return how many. */
size_t compaction_pack(const char *text, enum compaction *scheme,
		       uint8_t *data);
/* @text has only letters, digits, '-', ':' and '/'. */
size_t isil_pack(const char *text, uint8_t *data);

#endif
