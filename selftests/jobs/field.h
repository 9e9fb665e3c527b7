/* SPDX-License-Identifier: GPL-2.0-only */
/* An emulated reader with one tag in its field, opened through libpuk. */
#ifndef JOBS_FIELD_H
#define JOBS_FIELD_H

#include <libpuk.h>

#include "../lib/emu.h"

struct field {
	struct emu emu;
	struct port port;
	struct libpuk_reader *reader;
	struct libpuk_tag *tag;
	const char *spec;
	char id[LIBPUK_ID_SIZE];
};

/* Starts a reader of this model, in the place of any earlier one. */
void field_start(struct field *field, const char *model);
void field_stop(struct field *field);

/* Replaces the tag by one that pukemu makes from @spec; clears the counts. */
void field_put(struct field *field, const char *spec);

/* What the emulator says that the tag holds, to free */
struct libpuk_dump *field_truth(struct field *field);

/* The first block outside the system blocks whose data differs, or -1 */
int first_difference(const struct libpuk_dump *a, const struct libpuk_dump *b);

/* Writes a message of one link to the tag. */
int field_write_link(struct field *field, const char *uri, unsigned int flags);

/* The first record's text, "" for an empty message, or the error's message */
const char *field_read_link(struct field *field);

#endif
