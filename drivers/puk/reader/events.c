// SPDX-License-Identifier: GPL-2.0-only
/* The unread events of one watcher. */

#include <linux/string.h>

#include "events.h"

void puk_events_init(struct puk_events *events, const struct puk_tags *present,
		     u32 families, u64 now_ns)
{
	struct puk_tags *known = &events->known;
	unsigned int i;

	known->count = 0;
	for (i = 0; present && i < present->count; i++)
		if (families & PUK_FAMILY_BIT(present->tag[i].family))
			known->tag[known->count++] = present->tag[i];

	events->sequence = 0;
	events->lost = 0;
	events->known_ns = now_ns;
	events->unreported = known->count;
	events->arrivals = 0;
	INIT_KFIFO(events->fifo);
}

static bool puk_events_take_oldest(struct puk_events *events,
				   struct puk_event *event)
{
	int index;

	if (!kfifo_get(&events->fifo, event))
		return false;

	events->known_ns = event->time_ns;
	if (event->type == PUK_EVENT_ARRIVED)
		puk_tags_add(&events->known, &event->tag);
	if (event->type == PUK_EVENT_LEFT) {
		index = puk_tags_find(&events->known, &event->tag);
		if (index >= 0)
			puk_tags_remove(&events->known, index);
	}
	return true;
}

void puk_events_note_loss(struct puk_events *events)
{
	if (events->lost < U32_MAX - PUK_TAGS_MAX)
		events->lost++;
}

void puk_events_push(struct puk_events *events, const struct puk_event *event)
{
	unsigned int known = events->known.count;
	struct puk_event oldest;

	if (kfifo_is_full(&events->fifo) &&
	    puk_events_take_oldest(events, &oldest)) {
		/*
		 * An arrival is not lost: it can be read from the known tags.
		 */
		if (events->known.count > known && !events->lost) {
			events->unreported++;
			events->arrivals++;
		} else {
			events->lost += events->arrivals;
			events->arrivals = 0;
			puk_events_note_loss(events);
		}
	}
	kfifo_in(&events->fifo, event, 1);
}

bool puk_events_ready(const struct puk_events *events)
{
	return events->lost || events->unreported ||
	       !kfifo_is_empty(&events->fifo);
}

bool puk_events_pop(struct puk_events *events, struct puk_event *event)
{
	struct puk_tags *known = &events->known;

	memset(event, 0, sizeof(*event));
	event->time_ns = events->known_ns;

	if (events->lost) {
		event->type = PUK_EVENT_LOST;
		event->lost = events->lost;
		events->sequence += events->lost;
		events->lost = 0;
		events->unreported = known->count;
	} else if (events->unreported) {
		event->type = PUK_EVENT_ARRIVED;
		if (events->unreported > events->arrivals)
			event->flags = PUK_EVENT_F_ALREADY;
		else
			events->arrivals--;
		event->tag = known->tag[known->count - events->unreported--];
	} else if (!puk_events_take_oldest(events, event)) {
		return false;
	}

	event->sequence = ++events->sequence;
	return true;
}
