/* SPDX-License-Identifier: GPL-2.0-only */
/* The unread events of one watch. The caller does the locking. */
#ifndef PUK_EVENTS_H
#define PUK_EVENTS_H

#include <linux/kfifo.h>

#include <puk/tags.h>

/**
 * struct puk_events - a queue that stays true when it overflows
 * @sequence: of the last event that was read
 * @lost: events that were discarded since then
 * @known: the tags that were there just before the oldest event in @fifo
 * @known_ns: when that was
 * @untold: how many of them, from the end, are still to be reported
 * @fifo: the events
 *
 * There can be more tags in the field than events fit in the queue. So a watch
 * that is new, or has lost events, is told of @known and then carries on.
 */
struct puk_events {
	u64 sequence;
	u32 lost;
	struct puk_tags known;
	u64 known_ns;
	unsigned int untold;
	DECLARE_KFIFO(fifo, struct puk_event, PUK_EVENTS_MAX);
};

/**
 * puk_events_init() - start a watch
 * @events: the queue
 * @present: the tags in the field, or NULL
 * @families: those of them that are watched
 * @now_ns: the time
 */
void puk_events_init(struct puk_events *events, const struct puk_tags *present,
		     u32 families, u64 now_ns);

/**
 * puk_events_push() - add an event, discarding the oldest if need be
 * @events: the queue
 * @event: the event, without its sequence number
 */
void puk_events_push(struct puk_events *events, const struct puk_event *event);

/**
 * puk_events_ready() - whether there is an event to read
 * @events: the queue
 *
 * Return: true if so.
 */
bool puk_events_ready(const struct puk_events *events);

/**
 * puk_events_pop() - take the next event
 * @events: the queue
 * @event: where it goes
 *
 * Return: false if there is none.
 */
bool puk_events_pop(struct puk_events *events, struct puk_event *event);

#endif /* PUK_EVENTS_H */
