/* SPDX-License-Identifier: GPL-2.0-only */
/* The unread events of one watcher. The caller does the locking. */
#ifndef PUK_EVENTS_H
#define PUK_EVENTS_H

#include <linux/kfifo.h>

#include "internal.h"

/**
 * struct puk_events - an event queue that stays consistent when it overflows
 * @sequence: of the last event that was read
 * @lost: events that were discarded since then
 * @known: the tags that were present just before the oldest event in @fifo
 * @known_ns: when that was
 * @unreported: how many of @known, counted from its end, are still to be read
 * @arrivals: how many of those are arrivals that were moved out of @fifo
 * @fifo: the events after that
 *
 * More tags can be present than events fit in the queue. So a watcher that is
 * new, or has lost events, reads @known first and then goes on with @fifo.
 */
struct puk_events {
	u64 sequence;
	u32 lost;
	struct puk_tags known;
	u64 known_ns;
	unsigned int unreported;
	unsigned int arrivals;
	DECLARE_KFIFO(fifo, struct puk_event, PUK_EVENTS_MAX);
};

/* Start with those of the @present tags, if any, that are of @families. */
void puk_events_init(struct puk_events *events, const struct puk_tags *present,
		     u32 families, u64 now_ns);
/* Add an event, discarding the oldest if need be, unless that is an arrival. */
void puk_events_push(struct puk_events *events, const struct puk_event *event);
/* An event was lost before it could be added. */
void puk_events_note_loss(struct puk_events *events);
bool puk_events_ready(const struct puk_events *events);
/* Take the next event and give it its sequence number; false if none. */
bool puk_events_pop(struct puk_events *events, struct puk_event *event);

#endif /* PUK_EVENTS_H */
