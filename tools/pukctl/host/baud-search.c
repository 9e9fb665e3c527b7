// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>

#include "host/baud-search.h"
#include "host/system.h"

/* At 57600 the driver asks for a Pico Mega only after a TSL timeout. */
#define BOTH_PROTOCOLS_MS	2000
/* Elsewhere it asks for one first, which takes fewer bytes than this. */
#define MEGA_BYTES		60
#define MEGA_SLACK_MS		450
/* With one rate, a try only cuts the driver's own back-off short. */
#define FIXED_MS		3500
#define UDEV_MS			10000

#define COMMON_RATES		2

/*
 * First every rate once. Then the common rates take turns with one rare rate,
 * so that a reader which is switched on later is found in a few seconds.
 */
static unsigned int rate_at(const struct search *search, unsigned int step)
{
	unsigned int index = step, rare;

	if (search->fixed)
		return search->first;
	if (step >= BAUD_RATES) {
		step -= BAUD_RATES;
		index = step % (COMMON_RATES + 1);
		rare = step / (COMMON_RATES + 1) % (BAUD_RATES - COMMON_RATES);
		if (index == COMMON_RATES)
			index += rare;
	}
	/* The list, with the likeliest rate moved to its front. */
	if (index == 0)
		return search->first;
	if (baud_rates[index - 1] > search->first)
		return baud_rates[index - 1];
	return baud_rates[index];
}

static int dwell_ms(const struct search *search, unsigned int baud)
{
	if (search->fixed)
		return FIXED_MS;
	if (baud == baud_rates[0])
		return BOTH_PROTOCOLS_MS;
	return MEGA_SLACK_MS + (int)(MEGA_BYTES * 10 * 1000 / baud);
}

static enum node_event await_node(const struct port *port, int ms,
				 struct node *node)
{
	int64_t deadline = now_ms() + ms;
	bool seen = false;

	for (;;) {
		enum node_event event = node_wait(port, deadline);
		bool there = node_find(port->tty, node);

		if (event == NODE_HUNG_UP)
			return event;
		if (there && (event == NODE_ADDED || seen))
			return NODE_ADDED;
		if (event != NODE_NO_EVENT)
			continue;
		if (!there)
			return NODE_NO_EVENT;
		/* The driver has found it, and udev is still at work. */
		seen = true;
		deadline = now_ms() + UDEV_MS;
	}
}

/* The driver may have found the reader just before the rate was changed. */
static bool is_deaf(const struct node *node)
{
	int err = node_ping(node);

	return err == -ETIMEDOUT || err == -EBADMSG;
}

static void explain_silence(const struct search *search,
			    struct problem *problem)
{
	const char *tty = search->port->tty;

	if (!search->fixed || tty_is(tty, "rfcomm")) {
		diagnose(problem, PROBLEM_SILENT, "no reader answers on /dev/%s",
			 tty);
		return;
	}
	diagnose(problem, PROBLEM_SILENT,
		 "no reader answers on /dev/%s at %u baud", tty, search->first);
	advise(problem, "switch it on and check its cable, or leave out --baud to try every rate");
}

enum node_event search_step(struct search *search, struct node *node,
			   struct problem *problem)
{
	const struct port *port = search->port;
	unsigned int step = search->step++, baud = rate_at(search, step);
	enum node_event event;

	if (step)
		port_set_baud(port, baud);
	event = await_node(port, dwell_ms(search, baud), node);
	if (event == NODE_ADDED && step && !search->fixed && is_deaf(node)) {
		port_set_discipline(port, port->discipline);
		search->first = rate_at(search, step - 1);
		search->step = 0;
		port_set_baud(port, search->first);
		event = NODE_NO_EVENT;
	}
	if (event == NODE_HUNG_UP)
		diagnose(problem, PROBLEM_LINK_LOST,
			 "the link on /dev/%s has gone", port->tty);
	else if (event == NODE_NO_EVENT)
		explain_silence(search, problem);
	return event;
}
