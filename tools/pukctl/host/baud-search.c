// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>

#include "host/baud-search.h"
#include "host/system.h"

/* At 57600 the driver asks for a Pico Mega only after a TSL timeout. */
#define BOTH_PROTOCOLS_MS	2500
/* A reader that slept through that is found by the driver's second probe. */
#define TWO_PROBES_MS		5000
/* Elsewhere it asks for one first, which takes fewer bytes than this. */
#define MEGA_BYTES		60
#define MEGA_SLACK_MS		900
/* With one rate, a try only cuts the driver's own back-off short. */
#define FIXED_MS		3500
/* A rate that gave a valid frame is kept until so many probes have had none. */
#define HOLD_PROBES		2
#define HOLD_STEP_MS		1000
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

bool search_is_holding(const struct search *search)
{
	return search->status.probes < search->hold_until;
}

static int dwell_ms(const struct search *search, unsigned int baud)
{
	if (search_is_holding(search))
		return HOLD_STEP_MS;
	if (search->fixed)
		return FIXED_MS;
	if (baud == baud_rates[0])
		return search->step > BAUD_RATES ? TWO_PROBES_MS : BOTH_PROTOCOLS_MS;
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
static bool is_unreachable(const struct node *node)
{
	int err = node_ping(node);

	return err == -ETIMEDOUT || err == -EBADMSG;
}

static void explain_no_node(const struct search *search,
			    struct problem *problem)
{
	const char *tty = search->port->tty;

	if (search_is_holding(search)) {
		diagnose(problem, PROBLEM_UNRECOGNISED,
			 "a reader answers on /dev/%s, but has not been identified",
			 tty);
		if (!search->status.probes)
			advise(problem, "allow it more time; a slow reader can take a minute");
		return;
	}
	if (search->heard) {
		diagnose(problem, PROBLEM_UNRECOGNISED,
			 "something answers on /dev/%s, but not as a known reader%s",
			 tty, search->fixed ? " at this rate" : "");
		return;
	}
	if (!search->fixed || tty_is(tty, "rfcomm")) {
		diagnose(problem, PROBLEM_SILENT, "no reader answers on /dev/%s",
			 tty);
		return;
	}
	diagnose(problem, PROBLEM_SILENT,
		 "no reader answers on /dev/%s at %u baud", tty, search->first);
	advise(problem, "switch it on and check its cable, or leave out --baud to try every rate");
}

/* A new rate, or the same one set again, would cancel the identification. */
static void note_status(struct search *search)
{
	struct puk_port_status status = port_status(search->port);
	bool late_reply = search->fixed && search->step > 1 &&
			  !search->hold_until &&
			  status.rx_bytes != search->status.rx_bytes;

	if (status.rx_frames != search->status.rx_frames || late_reply)
		search->hold_until = status.probes + HOLD_PROBES;
	search->heard |= status.rx_bytes != search->status.rx_bytes;
	search->status = status;
}

static void next_rate(struct search *search)
{
	port_set_baud(search->port, rate_at(search, search->step++));
	search->hold_until = 0;
}

enum node_event search_step(struct search *search, struct node *node,
			    struct problem *problem)
{
	const struct port *port = search->port;
	enum node_event event;
	unsigned int step;

	/* Frames may have come since the last try, or before the first. */
	note_status(search);
	if (!search->step)
		search->step = 1;
	else if (!search_is_holding(search))
		next_rate(search);

	step = search->step - 1;
	event = await_node(port, dwell_ms(search, rate_at(search, step)), node);
	note_status(search);
	if (event == NODE_ADDED && step && !search->fixed &&
	    is_unreachable(node)) {
		*search = (struct search){
			.port = port,
			.first = rate_at(search, step - 1),
		};
		port_set_baud(port, search->first);
		event = port_restart(port, problem) ? NODE_HUNG_UP :
						      NODE_NO_EVENT;
	}
	if (event == NODE_HUNG_UP)
		diagnose(problem, PROBLEM_LINK_LOST,
			 "the link on /dev/%s has gone", port->tty);
	else if (event == NODE_NO_EVENT)
		explain_no_node(search, problem);
	return event;
}
