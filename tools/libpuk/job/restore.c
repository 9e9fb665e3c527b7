// SPDX-License-Identifier: LGPL-2.1-or-later
/* Restoring a dump: the report is filled in as a plan, and then carried out. */
#include <string.h>

#include "job/write-memory.h"

#define KNOWN_FLAGS (LIBPUK_CHANGE_SYSTEM | LIBPUK_RESTORE_DRY_RUN |	\
		     LIBPUK_RESTORE_LOCK | LIBPUK_RESTORE_SETTINGS |	\
		     LIBPUK_RESTORE_TRUNCATE)

struct restore {
	struct writer writer;
	struct libpuk_tag *tag;
	const struct libpuk_dump *now, *want;
	struct libpuk_restore_report *report;
	unsigned int flags;
};

static const struct setting {
	const char *name;
	enum libpuk_dump_field value, locked;
	unsigned long write, lock;
	size_t step, lock_step;
} settings[] = {
	{ "DSFID", LIBPUK_DUMP_DSFID, LIBPUK_DUMP_DSFID_LOCKED,
	  PUK_ISO15693_WRITE_DSFID, PUK_ISO15693_LOCK_DSFID,
	  offsetof(struct libpuk_restore_report, dsfid),
	  offsetof(struct libpuk_restore_report, dsfid_lock) },
	{ "AFI", LIBPUK_DUMP_AFI, LIBPUK_DUMP_AFI_LOCKED,
	  PUK_ISO15693_WRITE_AFI, PUK_ISO15693_LOCK_AFI,
	  offsetof(struct libpuk_restore_report, afi),
	  offsetof(struct libpuk_restore_report, afi_lock) },
};

static uint8_t *step_at(const struct restore *job, size_t offset)
{
	return (uint8_t *)job->report + offset;
}

static int check_family(const struct restore *job)
{
	enum puk_family want = job->want->tag.family;
	enum puk_family have = job->tag->identity.family;

	if (!job->want->blocks)
		return fail(ENODATA, "the dump holds an id but no memory");
	if (have == PUK_FAMILY_EM4102)
		return fail_as("wrong-family", EMEDIUMTYPE,
			       "an EM4102 tag cannot be written");
	if (want && want != have)
		return fail_as("wrong-family", EMEDIUMTYPE,
			       "the dump is %s, but the tag is %s",
			       libpuk_family_title(want),
			       libpuk_family_title(have));
	return want ? check_block_size(job->tag, job->want->block_size) : 0;
}

static int read_tag(struct reading *r, void *arg)
{
	const struct libpuk_dump *want = arg;
	/* The first block shows the block size. */
	int err = reading_fetch(r, !r->dump.block_size);

	if (err)
		return err;
	if (want->tag.family && want->block_size != r->dump.block_size)
		return fail_as("wrong-size", EMSGSIZE,
			       "the dump has %u-byte blocks, but the tag %u-byte blocks",
			       want->block_size, r->dump.block_size);
	if (want->tag.family && want->first_block != r->dump.first_block)
		return fail_as("wrong-size", EMSGSIZE,
			       "the dump starts at block %u, but the tag's memory at block %u",
			       want->first_block, r->dump.first_block);
	/* The tag may withhold the blocks that the dump lacks too. */
	r->allow_gaps = libpuk_dump_caveats(want) & LIBPUK_DUMP_HAS_GAPS;
	return reading_fetch(r, dump_size(want));
}

static bool is_system(const struct restore *job, unsigned int block)
{
	return libpuk_chip_is_system_block(dump_chip(job->want), block) ||
	       libpuk_chip_is_system_block(dump_chip(job->now), block);
}

/* System blocks are left out unless asked for, and a tag's own id always is. */
static bool is_left_out(const struct restore *job, unsigned int block)
{
	return is_system(job, block) &&
	       (!(job->flags & LIBPUK_CHANGE_SYSTEM) ||
		libpuk_dump_get_lock(job->now, block) & PUK_LOCK_LOCKED ||
		(job->now->tag.family == PUK_FAMILY_PICOTAG && !block));
}

static int plan_lock(struct restore *job, unsigned int block)
{
	const struct libpuk_dump *now = job->now;
	uint8_t *step = &job->report->locks[block];

	if (!job->want->tag.family ||
	    !(libpuk_dump_get_lock(job->want, block) & PUK_LOCK_LOCKED))
		return 0;
	if (libpuk_dump_get_lock(now, block) & PUK_LOCK_LOCKED)
		*step = LIBPUK_STEP_SAME;
	else if (!(job->flags & LIBPUK_RESTORE_LOCK) || is_left_out(job, block))
		*step = LIBPUK_STEP_SKIPPED;
	else if (now->tag.family == PUK_FAMILY_PICOTAG ||
		 now->fields[LIBPUK_DUMP_TIRIS_TYPE] ==
		 PUK_TIRIS_TYPE_READ_WRITE)
		return fail(EOPNOTSUPP, "this kind of tag cannot be locked");
	else
		*step = LIBPUK_STEP_PENDING;
	return 0;
}

static int plan_past_end(struct restore *job, unsigned int block)
{
	const struct libpuk_chip *chip = dump_chip(job->want);
	const struct libpuk_dump *now = job->now;

	if (!(job->flags & LIBPUK_RESTORE_TRUNCATE) &&
	    (block >= chip->blocks || !libpuk_chip_is_system_block(chip, block)))
		return fail_as("tag-too-small", ENOSPC,
			       "the dump has %zu bytes, but the tag only %zu (%u blocks of %u)%s",
			       dump_size(job->want), dump_size(now), now->blocks,
			       now->block_size, now->out_of_reach ?
			       " within these readers' reach" : "");
	if (block < PUK_BLOCKS_MAX)
		job->report->blocks[block] = LIBPUK_STEP_SKIPPED;
	return 0;
}

static int plan_block(struct restore *job, unsigned int block)
{
	uint8_t step;

	if (block < PUK_BLOCKS_MAX && libpuk_dump_is_gap(job->want, block)) {
		job->report->blocks[block] = LIBPUK_STEP_SKIPPED;
		return 0;
	}
	if (block >= reading_next(&job->writer.now))
		return plan_past_end(job, block);
	if (libpuk_dump_is_gap(job->now, block))
		return fail_as("refused", EREMOTEIO,
			       "the tag refused to give block %u, which may be protected by a password",
			       block);

	if (!writer_differs(&job->writer, block))
		step = LIBPUK_STEP_SAME;
	else if (is_left_out(job, block))
		step = LIBPUK_STEP_SKIPPED;
	else if (libpuk_dump_get_lock(job->now, block) & PUK_LOCK_LOCKED)
		return fail_as("locked", EROFS,
			       "block %u differs, but the tag has it locked",
			       block);
	else
		step = LIBPUK_STEP_PENDING;
	job->report->blocks[block] = step;
	return plan_lock(job, block);
}

static void plan_setting(struct restore *job, const struct setting *s)
{
	bool asked = job->flags & LIBPUK_RESTORE_SETTINGS;
	bool lock = asked && job->flags & LIBPUK_RESTORE_LOCK;
	int want = job->want->fields[s->value];
	int have = job->now->fields[s->value];

	if (want < 0 || (have < 0 && !asked))
		return;
	if (want == have)
		*step_at(job, s->step) = LIBPUK_STEP_SAME;
	else
		*step_at(job, s->step) = asked ? LIBPUK_STEP_PENDING :
						 LIBPUK_STEP_SKIPPED;
	if (job->want->fields[s->locked] > 0)
		*step_at(job, s->lock_step) = lock ? LIBPUK_STEP_PENDING :
						     LIBPUK_STEP_SKIPPED;
}

static int plan(struct restore *job)
{
	struct writer *w = &job->writer;
	size_t size = dump_size(job->want);
	int err;

	err = check_family(job);
	if (err)
		return err;
	err = reading_run(&w->now, read_tag, (void *)job->want);
	if (err)
		return err;

	/* A bare image can end within a block, whose other bytes are kept. */
	memcpy(w->want, job->now->memory, MEMORY_MAX);
	memcpy(w->want, job->want->memory, size);
	for (unsigned int block = libpuk_dump_first_block(job->now);
	     reading_offset(&w->now, block) < size; block++) {
		err = plan_block(job, block);
		if (err)
			return err;
	}
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		plan_setting(job, &settings[i]);
	w->total = count_steps(job->report, sizeof(*job->report),
			       LIBPUK_STEP_PENDING);
	return 0;
}

/*
 * Where a setting cannot be read back, the answer to a change that fails is the
 * same as for one that an earlier run has locked. Asking again would not help,
 * so the step stays unconfirmed, and the job goes on if the tag is still there.
 */
static int change_setting(struct restore *job, uint8_t *step,
			  unsigned long request, void *arg)
{
	int err;

	if (*step != LIBPUK_STEP_PENDING)
		return 0;
	err = check_interrupt(job->tag->reader);
	if (err)
		return err;
	err = libpuk_tag_command(job->tag, request, arg, 0);
	if (writer_record(&job->writer, step, err) != -EIO ||
	    !libpuk_error_unconfirmed())
		return err;
	err = tag_probe(job->tag);
	if (err)
		set_unconfirmed(true);
	return err;
}

static int restore_setting(struct restore *job, const struct setting *s)
{
	struct puk_iso15693_byte byte = { .value = job->want->fields[s->value] };
	int err = change_setting(job, step_at(job, s->step), s->write, &byte);

	if (err)
		return fail_in(err, "writing the %s", s->name);
	/* A value that may be the old one must not be locked for ever. */
	if (*step_at(job, s->step) == LIBPUK_STEP_UNCONFIRMED)
		return 0;
	err = change_setting(job, step_at(job, s->lock_step), s->lock,
			     &(struct puk_tag_command){});
	if (err)
		return fail_in(err, "locking the %s", s->name);
	return 0;
}

static int check_settings_written(const struct restore *job)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		int err;

		if (*step_at(job, settings[i].step) != LIBPUK_STEP_UNCONFIRMED)
			continue;
		err = fail_as("unconfirmed", EIO,
			      "the reader did not verify the %s, which may be locked already, and cannot read it back",
			      settings[i].name);
		set_unconfirmed(true);
		return err;
	}
	return 0;
}

static int carry_out(struct restore *job)
{
	int err = writer_write_pending(&job->writer);

	if (err)
		return err;
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		err = restore_setting(job, &settings[i]);
		if (err)
			return err;
	}
	err = writer_lock_pending(&job->writer, job->report->locks,
				  job->flags & LIBPUK_CHANGE_SYSTEM);
	if (err)
		return err;
	return check_settings_written(job);
}

int libpuk_tag_restore(struct libpuk_tag *tag, const struct libpuk_dump *dump,
		       unsigned int flags, libpuk_progress_fn progress,
		       void *context, struct libpuk_restore_report *report)
{
	struct restore job = {
		.writer.now = {
			.tag = tag, .progress = progress, .context = context,
		},
		.writer.steps = report->blocks,
		.tag = tag,
		.now = &job.writer.now.dump,
		.want = dump,
		.report = report,
		.flags = flags,
	};
	int err;

	memset(report, 0, sizeof(*report));
	if (flags & ~KNOWN_FLAGS)
		return fail(EINVAL, "unknown flags for a restore");
	err = libpuk_reader_claim(tag->reader);
	if (err)
		return err;
	err = plan(&job);
	if (err)
		memset(report, 0, sizeof(*report));
	else if (!(flags & LIBPUK_RESTORE_DRY_RUN))
		err = carry_out(&job);
	writer_set_confirmed(&job.writer, report);
	libpuk_reader_release(tag->reader);
	return err;
}
