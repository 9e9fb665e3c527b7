/* SPDX-License-Identifier: GPL-2.0-only */
/* Dumps on standard output, and the options for dump files */
#ifndef PUKCTL_VIEW_H
#define PUKCTL_VIEW_H

#include "pukctl.h"
#include "records/records.h"

#define OPTION_FROM \
	OPTION("from", "FORMAT", "read the file as this format, not by its content")

/* view.c */
int print_dump(const struct call *call, const struct libpuk_dump *dump,
	       enum libpuk_format format);
/*
 * Warns if a dump may be less than the whole tag, and if the format that it was
 * @saved_as loses that mark. Pass LIBPUK_FORMAT_AUTO if it was not saved.
 */
void note_caveats(const struct libpuk_dump *dump, enum libpuk_format saved_as);

/* dump.c: @path, or standard input for "-", with --from. @format may be NULL. */
int load_dump(const struct call *call, const char *path,
	      struct libpuk_dump **dump, enum libpuk_format *format);

#endif
