/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Watching: watch.c keeps the watchers and what they have been told, and poll.c
 * does the talking to the reader on their behalf.
 */
#ifndef PUK_WATCH_H
#define PUK_WATCH_H

#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <puk/events.h>

/* From noise to the fence after it, so that one fence covers a whole burst */
#define PUK_RESYNC_MS	20

struct puk_field;

/**
 * struct puk_watcher - one descriptor's watch, guarded by the hub's lock
 * @node: in the hub's list while @events is set
 * @events: NULL while it watches nothing
 * @families: the tags that it wants
 * @interval_ms: how often
 * @button: it wants button lines
 */
struct puk_watcher {
	struct list_head node;
	struct puk_events *events;
	u32 families;
	u32 interval_ms;
	bool button;
};

/**
 * struct puk_hub - serves all the watchers of one reader
 * @poll: looks for tags; runs only while @families is not empty
 * @resync: gets the link back in step, for the sake of button lines
 * @wait: where readers of events sleep
 * @lock: guards the rest, the watchers, and the queueing of the work
 * @closed: the reader has gone
 * @watchers: those that watch something
 * @families: the union of theirs
 * @interval_ms: the shortest of theirs
 * @button: one of them wants button lines
 * @field: the tags that are there; NULL while @families is empty
 */
struct puk_hub {
	struct delayed_work poll;
	struct delayed_work resync;
	wait_queue_head_t wait;

	spinlock_t lock;	/* see above */
	bool closed;
	struct list_head watchers;
	u32 families;
	u32 interval_ms;
	bool button;
	struct puk_field *field;
};

/**
 * puk_hub_init() - set up a hub
 * @hub: the hub, zeroed
 */
void puk_hub_init(struct puk_hub *hub);

/**
 * puk_hub_close() - tell the watchers that the reader has gone
 * @hub: the hub
 */
void puk_hub_close(struct puk_hub *hub);

/**
 * puk_hub_stop() - wait for a closed hub's work to end
 * @hub: the hub
 */
void puk_hub_stop(struct puk_hub *hub);

/**
 * puk_hub_watch() - start, change or end a watch; ending one cannot fail
 * @hub: the hub
 * @watcher: whose, zeroed at first
 * @families: the tags that it wants, or 0
 * @interval_ms: how often
 * @button: whether it wants button lines
 *
 * Return: 0 or -ENOMEM.
 */
int puk_hub_watch(struct puk_hub *hub, struct puk_watcher *watcher,
		  u32 families, u32 interval_ms, bool button);

/**
 * puk_hub_read() - take a watcher's next event, without waiting
 * @hub: the hub
 * @watcher: the watcher
 * @event: where it goes; NULL only to ask
 *
 * Return: 0; -EAGAIN; -ENODEV when the reader has gone and all has been read;
 * -EINVAL if nothing is watched.
 */
int puk_hub_read(struct puk_hub *hub, struct puk_watcher *watcher,
		 struct puk_event *event);

/**
 * puk_hub_line() - pass on a button line
 * @hub: the hub
 * @text: the line
 * @len: its length; more than PUK_TEXT_MAX if it was cut
 */
void puk_hub_line(struct puk_hub *hub, const char *text, size_t len);

/**
 * puk_hub_resync() - have the link fenced, if button lines are wanted
 * @hub: the hub
 * @delay_ms: after how long
 */
void puk_hub_resync(struct puk_hub *hub, unsigned int delay_ms);

/**
 * puk_hub_families() - what to poll for
 * @hub: the hub
 *
 * Return: a mask of PUK_FAMILY_BIT().
 */
u32 puk_hub_families(struct puk_hub *hub);

/**
 * puk_hub_next_poll() - have the next poll come after the interval
 * @hub: the hub
 */
void puk_hub_next_poll(struct puk_hub *hub);

/**
 * puk_hub_seen() - note that a tag has answered
 * @hub: the hub
 * @tag: the tag
 */
void puk_hub_seen(struct puk_hub *hub, const struct puk_tag *tag);

/**
 * puk_hub_missed() - note that a tag has not answered
 * @hub: the hub
 * @tag: the tag
 */
void puk_hub_missed(struct puk_hub *hub, const struct puk_tag *tag);

/**
 * puk_hub_previous() - go through the tags that are there, last first
 * @hub: the hub
 * @index: PUK_TAGS_MAX at first
 * @tag: where the tag goes
 *
 * Return: false at the end. The tag may be reported missed meanwhile.
 */
bool puk_hub_previous(struct puk_hub *hub, unsigned int *index,
		      struct puk_tag *tag);

/**
 * puk_poll_work() - poll once for every family that is watched
 * @work: &puk_hub.poll of a reader
 */
void puk_poll_work(struct work_struct *work);

/**
 * puk_resync_work() - fence the link if it is out of step
 * @work: &puk_hub.resync of a reader
 */
void puk_resync_work(struct work_struct *work);

#endif /* PUK_WATCH_H */
