/* SPDX-License-Identifier: GPL-2.0-only */
/* Getting from a target to a tty with our discipline, wired or not. */
#ifndef HOST_CONNECTION_H
#define HOST_CONNECTION_H

#include <time.h>

#include "host/baud-search.h"
#include "host/bluetooth.h"

/**
 * struct connection - how to reach a reader, and what was learnt last time
 * @target: its port or address
 * @bluetooth: for an address
 * @baud: the rate to begin with, or 0
 * @baud_given: try no other rate
 * @port: the tty, while connected
 * @pty_link: when the link that led to the last pty was made
 */
struct connection {
	struct target target;
	struct bluetooth bluetooth;
	unsigned int baud;
	bool baud_given;
	struct port port;
	struct timespec pty_link;
};

/* Loads the module, opens the tty and sets the discipline; see port_restore(). */
int connection_attach(struct connection *connection, int64_t deadline,
		      struct problem *problem);

/* Begins the search for a reader, after connection_attach(). */
struct search connection_search(const struct connection *connection);

#endif
