/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef IFDPUK_MONITOR_H
#define IFDPUK_MONITOR_H

#include <libpuk.h>

/*
 * The tags at whichever reader has a given name, which need not be attached. No
 * call waits for another program's claim.
 */
struct monitor {
	char *name;
	struct libpuk_reader *reader;	/* NULL while there is none */
	struct libpuk_watch *watch;
	struct puk_tag *tags;
	size_t count;
	int logged_error;
};

/* Returns 0 or -ENOMEM. Tags that are present are known when it returns. */
int monitor_init(struct monitor *monitor, const char *name);
void monitor_destroy(struct monitor *monitor);

/* Handles one event. Returns false if there was none within the time. */
bool monitor_next(struct monitor *monitor, int timeout_ms);

bool monitor_has(const struct monitor *monitor, const struct puk_tag *tag);

/* Returns the tag if there is exactly one and it answers now, or else NULL. */
const struct puk_tag *monitor_only_tag(struct monitor *monitor);

#endif
