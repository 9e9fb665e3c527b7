/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding and waiting for the /dev/pukN that belongs to a tty */
#ifndef HOST_READER_NODE_H
#define HOST_READER_NODE_H

#include <stdint.h>

#include "host/serial-port.h"

/**
 * struct node - an identified reader
 * @path: such as /dev/puk0
 * @model: as in sysfs
 */
struct node {
	char path[32];
	char model[16];
};

enum node_event {
	NODE_NO_EVENT,
	NODE_ADDED,
	NODE_REMOVED,
	NODE_HUNG_UP,
};

/* Returns whether there is a reader on the tty with this name. */
bool node_find(const char *tty, struct node *node);

/* Fails if the reader is in its boot loader. */
int node_check_loader(const struct node *node, struct problem *problem);

/*
 * Asks the reader for its version, without waiting for another program's claim.
 * Returns 0 or libpuk's negative errno.
 */
int node_ping(const struct node *node);

/* Starts to collect events for node_wait(), and discards earlier ones. */
void node_listen(void);

/*
 * Waits for an event on the port, the deadline or a stop signal. Where udev
 * runs, a node counts as added once it has its group and its links.
 */
enum node_event node_wait(const struct port *port, int64_t deadline);

#endif
