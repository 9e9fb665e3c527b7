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
 * @step: the tries so far; this and the rest start at 0
 * @status: what the driver had heard at the end of the last try
 * @hold_until: keep the rate until the driver's count of probes reaches this
 * @heard: bytes have come during this search
 */
struct search {
	const struct port *port;
	unsigned int first;
	bool fixed;
	unsigned int step;
	struct puk_port_status status;
	unsigned int hold_until;
	bool heard;
};

/**
 * search_step() - try the next rate, for a few seconds at most
 * @search: remembers which rates have been tried
 * @node: set if a reader answers
 * @problem: set if none does
 *
 * Return: NODE_ADDED, NODE_NO_EVENT or NODE_HUNG_UP.
 */
enum node_event search_step(struct search *search, struct node *node,
			    struct problem *problem);

/* Whether valid frames have come, so that the driver needs time and no new rate */
bool search_is_holding(const struct search *search);

#endif
