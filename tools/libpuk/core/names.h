/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Helpers for names and ids */
#ifndef LIBPUK_NAMES_H
#define LIBPUK_NAMES_H

#include <stdbool.h>
#include <stdint.h>

#include <linux/puk.h>

/* Equal but for letter case, white space, dashes and underscores */
bool same_name(const char *a, const char *b);

/* The value of a hex digit, or -1 */
int hex_digit(char c);

/* The width of a family's ids, or 0 if there is no such family */
int family_id_bytes(enum puk_family family);

/* Whether an id starts as every ISO 15693 UID does */
static inline bool is_uid(uint64_t id)
{
	return id >> 56 == 0xe0;
}

#endif /* LIBPUK_NAMES_H */
