/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parts of a watch */
#ifndef LIBPUK_WATCH_INTERNAL_H
#define LIBPUK_WATCH_INTERNAL_H

#include <limits.h>

#include "core/internal.h"

/* reconnect.c: how a reader will be known when it comes back */
struct likeness {
	char model[16];
	char serial[4 * PUK_SERIAL_MAX + 1];
	char port[sizeof(((struct puk_info *)0)->port)];
	char link[PATH_MAX];
	bool has_twin;		/* another has the same model and serial */
};

int take_likeness(const struct libpuk_reader *reader, struct likeness *likeness);
int reconnect(struct libpuk_reader *reader, const struct likeness *likeness);

/* button.c: sets @tag if @text plainly names one */
void find_button_id(const struct libpuk_reader *reader, const char *text,
		    struct puk_tag *tag);

#endif
