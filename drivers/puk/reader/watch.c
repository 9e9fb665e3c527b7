// SPDX-License-Identifier: GPL-2.0-only
/* The watchers of a reader, and the tags that they have been told of. */

#include <linux/ktime.h>
#include <linux/slab.h>

#include "events.h"

/* Real tags miss a poll now and then. One has left after so many in a row. */
#define PUK_MISSES_MAX	3

/* From noise to the fence after it, so that one fence covers a whole burst */
#define PUK_RESYNC_MS	20

struct puk_present {
	struct puk_tags tags;
	u8 misses[PUK_TAGS_MAX];
};

void puk_watch_init(struct puk_watch_loop *loop, struct workqueue_struct *wq,
		    work_func_t poll, work_func_t resync)
{
	loop->wq = wq;
	INIT_DELAYED_WORK(&loop->poll, poll);
	INIT_DELAYED_WORK(&loop->resync, resync);
	init_waitqueue_head(&loop->wait);
	spin_lock_init(&loop->lock);
	INIT_LIST_HEAD(&loop->watchers);
}

void puk_watch_close(struct puk_watch_loop *loop)
{
	spin_lock(&loop->lock);
	loop->closed = true;
	spin_unlock(&loop->lock);
	wake_up_interruptible(&loop->wait);
}

void puk_watch_stop(struct puk_watch_loop *loop)
{
	cancel_delayed_work_sync(&loop->poll);
	cancel_delayed_work_sync(&loop->resync);
}

static void puk_present_remove(struct puk_present *present, unsigned int index)
{
	puk_tags_remove(&present->tags, index);
	present->misses[index] = present->misses[present->tags.count];
}

/* Forget the tags of families that are no longer polled. */
static void puk_present_keep(struct puk_present *present, u32 families)
{
	unsigned int i = present->tags.count;

	while (i--)
		if (!(families & PUK_FAMILY_BIT(present->tags.tag[i].family)))
			puk_present_remove(present, i);
}

/*
 * Fit the polling to the watchers. *@spare supplies the set of present tags
 * when polling starts, and receives it when polling stops.
 */
static void puk_watch_update(struct puk_watch_loop *loop,
			     struct puk_present **spare)
{
	u32 old_families = loop->families, old_interval = loop->interval_ms;
	struct puk_watcher *watcher;

	lockdep_assert_held(&loop->lock);

	loop->families = 0;
	loop->interval_ms = PUK_WATCH_INTERVAL_MAX_MS;
	loop->button = false;
	list_for_each_entry(watcher, &loop->watchers, node) {
		loop->families |= watcher->families;
		loop->button |= watcher->button;
		if (watcher->families)
			loop->interval_ms = min(loop->interval_ms,
						watcher->interval_ms);
	}

	if (!loop->families != !loop->present)
		swap(loop->present, *spare);
	if (!loop->families) {
		/* The work frees its scanner when it finds nothing to poll. */
		if (old_families && !loop->closed)
			mod_delayed_work(loop->wq, &loop->poll, 0);
		return;
	}

	puk_present_keep(loop->present, loop->families);
	if (!loop->closed && (loop->families & ~old_families ||
			      loop->interval_ms < old_interval))
		mod_delayed_work(loop->wq, &loop->poll, 0);
}

/* Give the watcher these events, or none, and return those that it had. */
static struct puk_events *puk_watch_restart(struct puk_watch_loop *loop,
					    struct puk_watcher *watcher,
					  struct puk_events *events)
{
	if (watcher->events)
		list_del(&watcher->node);
	if (events) {
		puk_events_init(events,
				loop->present ? &loop->present->tags : NULL,
				watcher->families, ktime_get_ns());
		list_add_tail(&watcher->node, &loop->watchers);
	}
	swap(watcher->events, events);
	return events;
}

int puk_watch_set(struct puk_watch_loop *loop, struct puk_watcher *watcher,
		  u32 families, u32 interval_ms, bool button)
{
	struct puk_events *events = NULL;
	struct puk_present *present = NULL;

	if (families || button) {
		events = kvmalloc(sizeof(*events), GFP_KERNEL_ACCOUNT);
		if (!events)
			return -ENOMEM;
	}
	if (families) {
		present = kvzalloc(sizeof(*present), GFP_KERNEL);
		if (!present) {
			kvfree(events);
			return -ENOMEM;
		}
	}

	spin_lock(&loop->lock);
	watcher->interval_ms = interval_ms;
	if (watcher->families != families || watcher->button != button) {
		watcher->families = families;
		watcher->button = button;
		events = puk_watch_restart(loop, watcher, events);
	}
	puk_watch_update(loop, &present);
	spin_unlock(&loop->lock);

	kvfree(events);
	kvfree(present);
	wake_up_interruptible(&loop->wait);
	if (button)
		puk_watch_schedule_resync(loop, 0);
	return 0;
}

int puk_watch_read(struct puk_watch_loop *loop, struct puk_watcher *watcher,
		   struct puk_event *event)
{
	int err = 0;

	spin_lock(&loop->lock);
	if (watcher->events && puk_events_ready(watcher->events)) {
		if (event)
			puk_events_pop(watcher->events, event);
	} else if (loop->closed) {
		err = -ENODEV;
	} else {
		err = watcher->events ? -EAGAIN : -EINVAL;
	}
	spin_unlock(&loop->lock);
	return err;
}

static void puk_watch_post(struct puk_watch_loop *loop, struct puk_event *event)
{
	struct puk_watcher *watcher;

	lockdep_assert_held(&loop->lock);

	event->time_ns = ktime_get_ns();
	list_for_each_entry(watcher, &loop->watchers, node)
		if (event->type == PUK_EVENT_BUTTON ? watcher->button :
		    watcher->families & PUK_FAMILY_BIT(event->tag.family))
			puk_events_push(watcher->events, event);
	wake_up_interruptible(&loop->wait);
}

static void puk_watch_post_tag(struct puk_watch_loop *loop,
			       enum puk_event_type type,
			       const struct puk_tag *tag)
{
	struct puk_event event = { .type = type, .tag = *tag };

	puk_watch_post(loop, &event);
}

void puk_watch_line(struct puk_watch_loop *loop, const char *text, size_t len,
		    bool cut)
{
	struct puk_event event = {
		.type = PUK_EVENT_BUTTON,
		.flags = cut ? PUK_EVENT_F_CUT : 0,
		.text_length = len,
	};

	memcpy(event.text, text, event.text_length);
	spin_lock(&loop->lock);
	puk_watch_post(loop, &event);
	spin_unlock(&loop->lock);
}

void puk_watch_line_lost(struct puk_watch_loop *loop)
{
	struct puk_watcher *watcher;

	spin_lock(&loop->lock);
	list_for_each_entry(watcher, &loop->watchers, node)
		if (watcher->button)
			puk_events_note_loss(watcher->events);
	spin_unlock(&loop->lock);
	wake_up_interruptible(&loop->wait);
}

void puk_watch_seen(struct puk_watch_loop *loop, const struct puk_tag *tag)
{
	struct puk_present *present;
	int index;

	spin_lock(&loop->lock);
	present = loop->present;
	if (loop->families & PUK_FAMILY_BIT(tag->family)) {
		if (!puk_tags_add(&present->tags, tag))
			puk_watch_post_tag(loop, PUK_EVENT_ARRIVED, tag);

		index = puk_tags_find(&present->tags, tag);
		if (index >= 0) {
			present->tags.tag[index] = *tag;
			present->misses[index] = 0;
		}
	}
	spin_unlock(&loop->lock);
}

void puk_watch_missed(struct puk_watch_loop *loop, const struct puk_tag *tag)
{
	int index;

	spin_lock(&loop->lock);
	index = loop->present ? puk_tags_find(&loop->present->tags, tag) :
				-ENOENT;
	if (index >= 0 && ++loop->present->misses[index] == PUK_MISSES_MAX) {
		puk_present_remove(loop->present, index);
		puk_watch_post_tag(loop, PUK_EVENT_LEFT, tag);
	}
	spin_unlock(&loop->lock);
}

bool puk_watch_previous(struct puk_watch_loop *loop, unsigned int *index,
			struct puk_tag *tag)
{
	bool more;

	spin_lock(&loop->lock);
	*index = min(*index, loop->present ? loop->present->tags.count : 0);
	more = *index;
	if (more)
		*tag = loop->present->tags.tag[--*index];
	spin_unlock(&loop->lock);
	return more;
}

u32 puk_watch_families(struct puk_watch_loop *loop)
{
	u32 families;

	spin_lock(&loop->lock);
	families = loop->closed ? 0 : loop->families;
	spin_unlock(&loop->lock);
	return families;
}

/* The timer wheel can be an eighth late, and the interval is an upper limit. */
void puk_watch_schedule_poll(struct puk_watch_loop *loop)
{
	spin_lock(&loop->lock);
	if (loop->families && !loop->closed)
		queue_delayed_work(loop->wq, &loop->poll,
				   msecs_to_jiffies(loop->interval_ms * 7 / 8));
	spin_unlock(&loop->lock);
}

void puk_watch_schedule_resync(struct puk_watch_loop *loop,
			       unsigned int delay_ms)
{
	spin_lock(&loop->lock);
	if (loop->button && !loop->closed)
		mod_delayed_work(loop->wq, &loop->resync,
				 msecs_to_jiffies(delay_ms));
	spin_unlock(&loop->lock);
}

void puk_watch_lost_sync(struct puk_watch_loop *loop)
{
	puk_watch_schedule_resync(loop, PUK_RESYNC_MS);
}
