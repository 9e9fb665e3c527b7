/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeping the first failure while a job cleans up after it */
#ifndef LIBPUK_SAVED_ERROR_H
#define LIBPUK_SAVED_ERROR_H

#include <stdio.h>

#include "core/internal.h"

struct saved_error {
	char message[1024];
	const char *cause;
	bool unconfirmed;
};

static inline void save_error(struct saved_error *saved)
{
	snprintf(saved->message, sizeof(saved->message), "%s",
		 libpuk_error_message());
	saved->cause = libpuk_error_cause();
	saved->unconfirmed = libpuk_error_unconfirmed();
}

static inline void restore_error(const struct saved_error *saved)
{
	set_error("%s", saved->message);
	set_cause(saved->cause);
	set_unconfirmed(saved->unconfirmed);
}

#endif /* LIBPUK_SAVED_ERROR_H */
