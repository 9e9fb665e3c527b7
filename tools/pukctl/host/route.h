/* SPDX-License-Identifier: GPL-2.0-only */
/* Getting from a target to a tty with our discipline, wired or not. */
#ifndef HOST_ROUTE_H
#define HOST_ROUTE_H

#include <time.h>

#include "host/bluetooth.h"
#include "host/search.h"

/**
 * struct route - how to reach a reader, and what was learnt last time
 * @target: where it is
 * @bluetooth: for an address
 * @baud: the rate to begin with, or 0
 * @baud_given: try no other
 * @port: the tty, while connected
 * @pty_link: when the link that led to the last pty was made
 */
struct route {
	struct target target;
	struct bluetooth bluetooth;
	unsigned int baud;
	bool baud_given;
	struct port port;
	struct timespec pty_link;
};

/**
 * route_connect() - load the module, open the tty and set the discipline
 * @route: the route; end with port_give_back()
 * @deadline: when to give up connecting
 * @problem: set on failure
 *
 * Return: 0 or -1.
 */
int route_connect(struct route *route, int64_t deadline,
		  struct problem *problem);

/**
 * route_search() - begin the search for a reader on a connected route
 * @route: the route
 */
struct search route_search(const struct route *route);

#endif
