/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of reader/ share. */
#ifndef PUK_READER_INTERNAL_H
#define PUK_READER_INTERNAL_H

#include <puk/reader.h>

/* command.c */

/* Like puk_reader_run(), but it tracks nothing, so it needs no reader. */
int puk_command_send(struct puk_link *link, struct puk_cmd *cmd);
/* Whether the reader answers fences, but met this command with silence */
bool puk_command_was_ignored(const struct puk_cmd *cmd, int err);

/* identify.c and model.c */

/* An identification in progress; see puk_identify(). */
struct puk_probe {
	struct puk_link *link;
	const struct puk_overrides *overrides;
	bool patient;
	struct puk_identity *identity;
	struct puk_cmd cmd;
};

/* The timeout for a request that the reader may well ignore */
static inline unsigned int puk_probe_brief_ms(const struct puk_probe *probe)
{
	return 700 + 2 * probe->link->timing.delay_ms;
}

/*
 * Set the identity's model. It stays unknown if the reader has no tag family.
 */
int puk_identify_model(struct puk_probe *probe);

/* effects.c */

/* Switch the carrier on if it may be off, or every tag would seem gone. */
int puk_carrier_restore(struct puk_reader *reader);
/* For puk_arbiter_init() */
void puk_carrier_keep_alive(struct puk_arbiter *arb);

/* scan.c */

/*
 * Add one family's tags to those found, and update the reader's masks of
 * families. Returns 0, also for no tags, or an error as for puk_scan().
 */
int puk_scan_family(struct puk_scanner *scanner, enum puk_family family);
/* Search for ISO 15693 tags again, with one subcarrier, if the reader can. */
int puk_scan_one_subcarrier(struct puk_scanner *scanner);

/*
 * Ask for one tag by its id, which even a quiet tag answers. Returns 0 if it is
 * there, and -ENOMEDIUM if it is not or its family cannot be addressed.
 */
int puk_scan_probe(struct puk_scanner *scanner, const struct puk_tag *tag);

/* watch.c */

void puk_watch_init(struct puk_watch_loop *loop, struct workqueue_struct *wq,
		    work_func_t poll, work_func_t resync);
/* Tell the watchers that the reader has gone. Does not sleep. */
void puk_watch_close(struct puk_watch_loop *loop);
/* Wait for a closed loop's work to end. */
void puk_watch_stop(struct puk_watch_loop *loop);

/* The families to poll for; 0 once the loop is closed */
u32 puk_watch_families(struct puk_watch_loop *loop);
void puk_watch_schedule_poll(struct puk_watch_loop *loop);
/* Does nothing unless someone watches the button. */
void puk_watch_schedule_resync(struct puk_watch_loop *loop,
			       unsigned int delay_ms);

void puk_watch_seen(struct puk_watch_loop *loop, const struct puk_tag *tag);
void puk_watch_missed(struct puk_watch_loop *loop, const struct puk_tag *tag);

/*
 * Iterate over the present tags from the last to the first, with *@index set to
 * PUK_TAGS_MAX at the start. The caller may report each tag missed meanwhile.
 */
bool puk_watch_previous(struct puk_watch_loop *loop, unsigned int *index,
			struct puk_tag *tag);

/* poll.c: the work of a struct puk_watch_loop */
void puk_poll_work(struct work_struct *work);
void puk_resync_work(struct work_struct *work);

/* tags.c */

/* Returns the index of the tag with the same family and id, or -ENOENT. */
int puk_tags_find(const struct puk_tags *tags, const struct puk_tag *tag);
/* Append a tag. Returns 0, -EEXIST or -EOVERFLOW. */
int puk_tags_add(struct puk_tags *tags, const struct puk_tag *tag);
/* The last tag moves into the gap. */
void puk_tags_remove(struct puk_tags *tags, unsigned int index);

#endif /* PUK_READER_INTERNAL_H */
