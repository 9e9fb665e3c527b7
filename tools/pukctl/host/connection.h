/* SPDX-License-Identifier: GPL-2.0-only */
/* Getting from a target to a tty with our discipline, wired or not. */
#ifndef HOST_CONNECTION_H
#define HOST_CONNECTION_H

#include <time.h>

#include "host/baud-search.h"
#include "host/bluetooth.h"

/**
 * struct connection - how to reach a reader, and what was learnt last time
 * @target: where it is
 * @bluetooth: for an address
 * @baud: the rate to begin with, or 0
 * @baud_given: try no other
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

/**
 * connection_attach() - load the module, open the tty and set the discipline
 * @connection: the connection; end with port_restore()
 * @deadline: when to give up connecting
 * @problem: set on failure
 *
 * Return: 0 or -1.
 */
int connection_attach(struct connection *connection, int64_t deadline,
		  struct problem *problem);

/**
 * connection_search() - begin the search for a reader on a connected connection
 * @connection: the connection
 */
struct search connection_search(const struct connection *connection);

#endif
