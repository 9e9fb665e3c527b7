/* SPDX-License-Identifier: GPL-2.0-only */
/* The /dev/pukN that belongs to a tty, and its coming and going. */
#ifndef HOST_NODE_H
#define HOST_NODE_H

#include <stdint.h>

#include "host/port.h"

/**
 * struct node - an identified reader
 * @path: such as /dev/puk0
 * @model: as in sysfs
 */
struct node {
	char path[32];
	char model[16];
};

enum node_news {
	NODE_QUIET,
	NODE_ADDED,
	NODE_REMOVED,
	NODE_HUNG_UP,
};

/**
 * node_find() - look for the reader on a tty
 * @tty: the tty's name
 * @node: the result
 *
 * Return: whether there is one.
 */
bool node_find(const char *tty, struct node *node);

/**
 * node_check_loader() - find out whether a reader's firmware is running
 * @node: the reader
 * @problem: set if it is not
 *
 * Return: 0 or -1.
 */
int node_check_loader(const struct node *node, struct problem *problem);

/**
 * node_ask() - find out whether a reader answers, without waiting for a claim
 * @node: the reader
 *
 * Return: 0, or libpuk's negative errno.
 */
int node_ask(const struct node *node);

/**
 * node_listen() - start collecting news for node_wait(), and forget older news
 */
void node_listen(void);

/**
 * node_wait() - wait for news of a port, a deadline or a stop signal
 * @port: the tty
 * @deadline: by now_ms()
 *
 * Where udev runs, a node counts as added once it has its group and its links.
 */
enum node_news node_wait(const struct port *port, int64_t deadline);

#endif
