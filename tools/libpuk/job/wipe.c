// SPDX-License-Identifier: LGPL-2.1-or-later
/* Clearing a tag's user memory */
#include <string.h>

#include "job/write-memory.h"

/* A block that cannot be read is left alone, so that the rest is still cleared. */
static int read_all(struct reading *r, void *unused)
{
	int err;

	(void)unused;
	if (r->dump.tag.family == PUK_FAMILY_EM4102)
		return no_memory(r->tag);
	err = reading_fetch(r, MEMORY_MAX);
	if (!err && reading_user_end(r) == reading_user_first(r))
		return fail(EOPNOTSUPP,
			    "this tag has no user memory to wipe, only its id and system blocks");
	return err;
}

static void plan_wipe(struct writer *w, struct libpuk_restore_report *report)
{
	const struct libpuk_dump *dump = &w->now.dump;

	for (unsigned int block = reading_user_first(&w->now);
	     block < reading_user_end(&w->now); block++) {
		bool locked = libpuk_dump_get_lock(dump, block) & PUK_LOCK_LOCKED;
		bool gap = libpuk_dump_is_gap(dump, block);

		if (locked)
			report->locks[block] = LIBPUK_STEP_SAME;
		if (!gap && !writer_differs(w, block))
			report->blocks[block] = LIBPUK_STEP_SAME;
		else if (gap || locked)
			report->blocks[block] = LIBPUK_STEP_SKIPPED;
		else
			report->blocks[block] = LIBPUK_STEP_PENDING;
	}
	w->total = count_steps(w->steps, PUK_BLOCKS_MAX, LIBPUK_STEP_PENDING);
}

/* The job has been through every block, so a pending one was refused. */
static int check_all_cleared(const struct writer *w,
			     struct libpuk_restore_report *report)
{
	unsigned int left = 0, locked = 0, first = 0;

	for (unsigned int block = 0; block < PUK_BLOCKS_MAX; block++) {
		if (report->blocks[block] == LIBPUK_STEP_PENDING)
			report->blocks[block] = LIBPUK_STEP_SKIPPED;
		if (report->blocks[block] != LIBPUK_STEP_SKIPPED)
			continue;
		if (!left++)
			first = block;
		locked += report->locks[block] == LIBPUK_STEP_SAME;
	}
	if (left && left == locked)
		return fail_as("locked", EROFS,
			       "%u locked block%s, from block %u on, can never be cleared; the rest is wiped",
			       left, left == 1 ? "" : "s", first);
	if (left)
		return fail_as(CAUSE_NOT_WRITTEN, EROFS,
			       "%u block%s, from block %u on, could not be cleared, and may be locked or protected; the rest is wiped",
			       left, left == 1 ? "" : "s", first);
	if (w->now.dump.out_of_reach)
		return fail_as("out-of-reach", EOPNOTSUPP,
			       "the first %u blocks are wiped, but the rest of the tag is out of these readers' reach",
			       w->now.dump.blocks);
	return 0;
}

static int wipe(struct writer *w, struct libpuk_restore_report *report)
{
	int err = reading_run(&w->now, read_all, NULL);

	if (err)
		return err;
	plan_wipe(w, report);
	err = writer_write_pending(w);
	if (err)
		return err;
	return check_all_cleared(w, report);
}

int libpuk_tag_wipe(struct libpuk_tag *tag, libpuk_progress_fn progress,
		    void *context, struct libpuk_restore_report *report)
{
	struct writer w = {
		.now = {
			.tag = tag, .progress = progress, .context = context,
			.allow_gaps = true,
		},
		.steps = report->blocks,
		.skip_refused = true,
	};
	int err;

	memset(report, 0, sizeof(*report));
	err = libpuk_reader_claim(tag->reader);
	if (err)
		return err;
	err = wipe(&w, report);
	writer_set_confirmed(&w, report);
	libpuk_reader_release(tag->reader);
	return err;
}
