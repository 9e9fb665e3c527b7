/* SPDX-License-Identifier: GPL-2.0-only */
/* reader/: what is done with a reader: commands, scans and watching. */
#ifndef PUK_READER_H
#define PUK_READER_H

#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <puk/cmd.h>
#include <puk/link.h>

struct puk_events;
struct puk_present;
struct puk_scanner;

/* What identification found out; it never changes under a descriptor. */
struct puk_identity {
	struct puk_model_info model;
	struct puk_version version;
	struct puk_serial serial;	/* may be empty */
	struct puk_overrides overrides;
};

/* A set of tags that differ in family or id */
struct puk_tags {
	unsigned int count;
	struct puk_tag tag[PUK_TAGS_MAX];
};

/* One descriptor's watch, guarded by the lock of its struct puk_watch_loop */
struct puk_watcher {
	struct list_head node;		/* in the list while @events is set */
	struct puk_events *events;	/* NULL while it watches nothing */
	u32 families;
	u32 interval_ms;
	bool button;
};

/**
 * struct puk_watch_loop - the one polling loop that serves a reader's watchers
 * @wq: runs @poll and @resync
 * @poll: looks for tags; repeats only while @families is not empty
 * @scanner: allocated and freed by @poll, so that it lasts from poll to poll
 * @resync: sends a fence after noise, so that button lines are received again
 * @wait: where readers of events sleep
 * @lock: guards the rest, the watchers, and the queueing of the work
 * @closed: the reader has gone
 * @watchers: those that watch something
 * @families: the union of the watchers' families
 * @interval_ms: the shortest of their intervals
 * @button: one of them wants button lines
 * @present: the tags that they were told of; NULL while @families is empty
 */
struct puk_watch_loop {
	struct workqueue_struct *wq;
	struct delayed_work poll;
	struct puk_scanner *scanner;
	struct delayed_work resync;
	wait_queue_head_t wait;

	spinlock_t lock;	/* see above */
	bool closed;
	struct list_head watchers;
	u32 families;
	u32 interval_ms;
	bool button;
	struct puk_present *present;
};

/* What callers have done to the carrier */
enum puk_carrier_state {
	PUK_CARRIER_ON,		/* they left it alone, or switched it on */
	PUK_CARRIER_OFF,
	PUK_CARRIER_UNKNOWN,	/* off, and then a tag command was sent */
};

/* The PicoTag that a program selected last */
struct puk_selection {
	u64 id;
	bool valid;
	bool disturbed;		/* polling has selected other tags since */
};

/**
 * struct puk_reader - an identified reader
 * @link: outlives the reader
 * @identity: its model, versions and serial number
 * @stale: called by the link's owner when the reader must be identified again.
 *	The owner must not use the link afterwards
 * @arbiter: grants ownership of @link
 * @watch: serves the watching descriptors
 * @carrier: this and the rest belong to the link's owner
 * @omit_tuning: it refuses a carrier request with a needless tuning byte
 * @selection: restored before a command goes to the selected PicoTag
 * @answered: the families for which a scan has had a reply
 * @refused: the families that it refused in the last scan for them
 * @ignored: those of @refused that it met with silence
 * @halted: PicoTags that a scan has halted and not woken, or NULL
 * @scratch: for the driver's own commands, which then need no allocation
 */
struct puk_reader {
	struct puk_link *link;
	struct puk_identity identity;
	void (*stale)(struct puk_reader *reader);
	struct puk_arbiter arbiter;
	struct puk_watch_loop watch;
	enum puk_carrier_state carrier;
	bool omit_tuning;
	struct puk_selection selection;
	u32 answered;
	u32 refused;
	u32 ignored;
	struct puk_tags *halted;
	struct puk_cmd scratch;
};

/* core.c */

/* @reader must be zeroed. */
void puk_reader_init(struct puk_reader *reader, struct puk_link *link,
		     const struct puk_identity *identity,
		     struct workqueue_struct *wq,
		     void (*stale)(struct puk_reader *reader));
/* Fail all waiting and future commands. Does not sleep. */
void puk_reader_disconnect(struct puk_reader *reader);
/* Disconnect the reader, and wait for its work to end. */
void puk_reader_stop(struct puk_reader *reader);
/* Call when the reader has no users left. */
void puk_reader_destroy(struct puk_reader *reader);

static inline bool puk_reader_is_gone(const struct puk_reader *reader)
{
	return puk_arbiter_is_closed(&reader->arbiter);
}

/* identify.c */

/*
 * Find out, with harmless reads, what is on a link, and set the link up for it.
 * @baud hints at the protocol, and is 0 if the speed means nothing. With
 * @patient the first request gets a longer timeout.
 */
int puk_identify(struct puk_link *link, const struct puk_overrides *overrides,
		 unsigned int baud, bool patient,
		 struct puk_identity *identity);

/* command.c */

/*
 * A command that may not fit in its own buffers needs these two around it. The
 * first encodes it, and makes room for cmd->in after the request's parameters.
 * Call the second whatever the first returned.
 */
int puk_command_prepare(struct puk_cmd *cmd);
void puk_command_cleanup(struct puk_cmd *cmd);

/* effects.c */

/*
 * Run a command, and track what it did to the reader. The caller must own the
 * link. Returns 0 or an errno of the ABI, with the command's header filled in.
 */
int puk_reader_run(struct puk_reader *reader, struct puk_cmd *cmd);

/* scan.c */

/**
 * struct puk_scanner - a scan in progress
 * @reader: whose link the caller must own
 * @timeout_ms: for each command, as in &struct puk_header
 * @has_afi: only ISO 15693 tags with @afi are wanted
 * @afi: valid with @has_afi
 * @one_subcarrier: the ISO 15693 search uses one subcarrier
 * @yield: if set, lets others use the link between commands that do not depend
 *	on each other. An error ends the scan
 * @polls: how many polls it has made, if it is the polling loop's
 * @rounds: of anticollision so far
 * @duplicates: collisions that no mask could resolve, from duplicate UIDs
 * @cmd: the last command, whose header says why a scan failed
 * @found: the tags so far
 */
struct puk_scanner {
	struct puk_reader *reader;
	u32 timeout_ms;
	bool has_afi;
	u8 afi;
	bool one_subcarrier;
	int (*yield)(struct puk_scanner *scanner);
	unsigned int polls;
	unsigned int rounds;
	unsigned int duplicates;
	struct puk_cmd cmd;
	struct puk_tags found;
};

/* Returns a scanner for kvfree(), or NULL. */
struct puk_scanner *puk_scanner_new(struct puk_reader *reader);

/*
 * Find the tags of @families. Returns the mask of those that were skipped, as
 * the reader refuses them; -ENOTUNIQ for duplicate UIDs; -EOVERFLOW; or the
 * failure of a command.
 */
int puk_scan(struct puk_scanner *scanner, unsigned long families);

/* watch.c */

/*
 * Start, change or end a watch; @watcher must be zeroed at first. Returns 0 or
 * -ENOMEM. Ending a watch cannot fail.
 */
int puk_watch_set(struct puk_watch_loop *loop, struct puk_watcher *watcher,
		  u32 families, u32 interval_ms, bool button);

/*
 * Take the next event without waiting, or with a NULL @event only test for one.
 * Returns 0; -EAGAIN; -EINVAL if nothing is watched; -ENODEV when the reader
 * has gone and every event has been read.
 */
int puk_watch_read(struct puk_watch_loop *loop, struct puk_watcher *watcher,
		   struct puk_event *event);

/* For struct puk_link_ops */
void puk_watch_line(struct puk_watch_loop *loop, const char *text, size_t len,
		    bool cut);
void puk_watch_line_lost(struct puk_watch_loop *loop);
void puk_watch_lost_sync(struct puk_watch_loop *loop);

#endif /* PUK_READER_H */
