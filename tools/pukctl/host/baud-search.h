/* SPDX-License-Identifier: GPL-2.0-only */
/* Trying baud rates until the driver finds a reader. */
#ifndef HOST_BAUD_SEARCH_H
#define HOST_BAUD_SEARCH_H

#include "host/reader-node.h"

/**
 * struct search - a search in progress
 * @port: the tty, with the discipline set and its rate at @first
 * @first: the likeliest rate
 * @fixed: try no other
 * @step: the tries so far; starts at 0
 */
struct search {
	const struct port *port;
	unsigned int first;
	bool fixed;
	unsigned int step;
};

/**
 * search_step() - try the next rate, for a few seconds at most
 * @search: the search
 * @node: set if a reader answers
 * @problem: set if none does
 *
 * Return: NODE_ADDED, NODE_NO_EVENT or NODE_HUNG_UP.
 */
enum node_event search_step(struct search *search, struct node *node,
			   struct problem *problem);

#endif
