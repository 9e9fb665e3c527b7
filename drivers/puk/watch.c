// SPDX-License-Identifier: GPL-2.0-only
/* The watchers of a reader, and the tags that they have been told of. */

#include <linux/ktime.h>
#include <linux/slab.h>

#include <puk/module.h>
#include <puk/watch.h>

/* Real tags miss a poll now and then. One has left after so many in a row. */
#define PUK_MISSES	3

struct puk_field {
	struct puk_tags tags;
	u8 misses[PUK_TAGS_MAX];
};

void puk_hub_init(struct puk_hub *hub)
{
	INIT_DELAYED_WORK(&hub->poll, puk_poll_work);
	INIT_DELAYED_WORK(&hub->resync, puk_resync_work);
	init_waitqueue_head(&hub->wait);
	spin_lock_init(&hub->lock);
	INIT_LIST_HEAD(&hub->watchers);
}

void puk_hub_close(struct puk_hub *hub)
{
	spin_lock(&hub->lock);
	hub->closed = true;
	spin_unlock(&hub->lock);
	wake_up_interruptible(&hub->wait);
}

void puk_hub_stop(struct puk_hub *hub)
{
	cancel_delayed_work_sync(&hub->poll);
	cancel_delayed_work_sync(&hub->resync);
}

static void puk_field_remove(struct puk_field *field, unsigned int index)
{
	puk_tags_remove(&field->tags, index);
	field->misses[index] = field->misses[field->tags.count];
}

/* What is no longer polled for is no longer known. */
static void puk_field_keep(struct puk_field *field, u32 families)
{
	unsigned int i = field->tags.count;

	while (i--)
		if (!(families & PUK_FAMILY_BIT(field->tags.tag[i].family)))
			puk_field_remove(field, i);
}

/*
 * Fit the polling to the watchers. @spare has a field if one may be needed, and
 * gets the one that no longer is.
 */
static void puk_hub_adapt(struct puk_hub *hub, struct puk_field **spare)
{
	u32 old_families = hub->families, old_interval = hub->interval_ms;
	struct puk_watcher *watcher;

	lockdep_assert_held(&hub->lock);

	hub->families = 0;
	hub->interval_ms = PUK_WATCH_INTERVAL_MAX_MS;
	hub->button = false;
	list_for_each_entry(watcher, &hub->watchers, node) {
		hub->families |= watcher->families;
		hub->button |= watcher->button;
		if (watcher->families)
			hub->interval_ms = min(hub->interval_ms,
					       watcher->interval_ms);
	}

	if (!hub->families != !hub->field)
		swap(hub->field, *spare);
	if (!hub->families) {
		cancel_delayed_work(&hub->poll);
		return;
	}

	puk_field_keep(hub->field, hub->families);
	if (!hub->closed &&
	    (hub->families & ~old_families || hub->interval_ms < old_interval))
		mod_delayed_work(puk_workqueue, &hub->poll, 0);
}

/* Give the watcher these events, or none, and return those that it had. */
static struct puk_events *puk_hub_restart(struct puk_hub *hub,
					  struct puk_watcher *watcher,
					  struct puk_events *events)
{
	if (watcher->events)
		list_del(&watcher->node);
	if (events) {
		puk_events_init(events, hub->field ? &hub->field->tags : NULL,
				watcher->families, ktime_get_ns());
		list_add_tail(&watcher->node, &hub->watchers);
	}
	swap(watcher->events, events);
	return events;
}

int puk_hub_watch(struct puk_hub *hub, struct puk_watcher *watcher,
		  u32 families, u32 interval_ms, bool button)
{
	struct puk_events *events = NULL;
	struct puk_field *field = NULL;

	if (families || button) {
		events = kvmalloc(sizeof(*events), GFP_KERNEL_ACCOUNT);
		if (!events)
			return -ENOMEM;
	}
	if (families) {
		field = kvzalloc(sizeof(*field), GFP_KERNEL);
		if (!field) {
			kvfree(events);
			return -ENOMEM;
		}
	}

	spin_lock(&hub->lock);
	watcher->interval_ms = interval_ms;
	if (watcher->families != families || watcher->button != button) {
		watcher->families = families;
		watcher->button = button;
		events = puk_hub_restart(hub, watcher, events);
	}
	puk_hub_adapt(hub, &field);
	spin_unlock(&hub->lock);

	kvfree(events);
	kvfree(field);
	wake_up_interruptible(&hub->wait);
	if (button)
		puk_hub_resync(hub, 0);
	return 0;
}

int puk_hub_read(struct puk_hub *hub, struct puk_watcher *watcher,
		 struct puk_event *event)
{
	int err = 0;

	spin_lock(&hub->lock);
	if (watcher->events && puk_events_ready(watcher->events)) {
		if (event)
			puk_events_pop(watcher->events, event);
	} else if (hub->closed) {
		err = -ENODEV;
	} else {
		err = watcher->events ? -EAGAIN : -EINVAL;
	}
	spin_unlock(&hub->lock);
	return err;
}

static void puk_hub_tell(struct puk_hub *hub, struct puk_event *event)
{
	struct puk_watcher *watcher;

	lockdep_assert_held(&hub->lock);

	event->time_ns = ktime_get_ns();
	list_for_each_entry(watcher, &hub->watchers, node)
		if (event->type == PUK_EVENT_BUTTON ? watcher->button :
		    watcher->families & PUK_FAMILY_BIT(event->tag.family))
			puk_events_push(watcher->events, event);
	wake_up_interruptible(&hub->wait);
}

static void puk_hub_tell_tag(struct puk_hub *hub, enum puk_event_type type,
			     const struct puk_tag *tag)
{
	struct puk_event event = { .type = type, .tag = *tag };

	puk_hub_tell(hub, &event);
}

void puk_hub_line(struct puk_hub *hub, const char *text, size_t len)
{
	struct puk_event event = {
		.type = PUK_EVENT_BUTTON,
		.flags = len > PUK_TEXT_MAX ? PUK_EVENT_F_CUT : 0,
		.text_length = min_t(size_t, len, PUK_TEXT_MAX),
	};

	memcpy(event.text, text, event.text_length);
	spin_lock(&hub->lock);
	puk_hub_tell(hub, &event);
	spin_unlock(&hub->lock);
}

void puk_hub_seen(struct puk_hub *hub, const struct puk_tag *tag)
{
	struct puk_field *field;
	int index;

	spin_lock(&hub->lock);
	field = hub->field;
	if (hub->families & PUK_FAMILY_BIT(tag->family)) {
		if (!puk_tags_add(&field->tags, tag))
			puk_hub_tell_tag(hub, PUK_EVENT_ARRIVED, tag);

		index = puk_tags_find(&field->tags, tag);
		if (index >= 0) {
			field->tags.tag[index] = *tag;
			field->misses[index] = 0;
		}
	}
	spin_unlock(&hub->lock);
}

void puk_hub_missed(struct puk_hub *hub, const struct puk_tag *tag)
{
	int index;

	spin_lock(&hub->lock);
	index = hub->field ? puk_tags_find(&hub->field->tags, tag) : -ENOENT;
	if (index >= 0 && ++hub->field->misses[index] == PUK_MISSES) {
		puk_field_remove(hub->field, index);
		puk_hub_tell_tag(hub, PUK_EVENT_LEFT, tag);
	}
	spin_unlock(&hub->lock);
}

bool puk_hub_previous(struct puk_hub *hub, unsigned int *index,
		      struct puk_tag *tag)
{
	bool more;

	spin_lock(&hub->lock);
	*index = min(*index, hub->field ? hub->field->tags.count : 0);
	more = *index;
	if (more)
		*tag = hub->field->tags.tag[--*index];
	spin_unlock(&hub->lock);
	return more;
}

u32 puk_hub_families(struct puk_hub *hub)
{
	u32 families;

	spin_lock(&hub->lock);
	families = hub->closed ? 0 : hub->families;
	spin_unlock(&hub->lock);
	return families;
}

/* The timer wheel can be an eighth late, and the interval is an upper limit. */
void puk_hub_next_poll(struct puk_hub *hub)
{
	spin_lock(&hub->lock);
	if (hub->families && !hub->closed)
		queue_delayed_work(puk_workqueue, &hub->poll,
				   msecs_to_jiffies(hub->interval_ms * 7 / 8));
	spin_unlock(&hub->lock);
}

void puk_hub_resync(struct puk_hub *hub, unsigned int delay_ms)
{
	spin_lock(&hub->lock);
	if (hub->button && !hub->closed)
		mod_delayed_work(puk_workqueue, &hub->resync,
				 msecs_to_jiffies(delay_ms));
	spin_unlock(&hub->lock);
}
