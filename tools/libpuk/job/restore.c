// SPDX-License-Identifier: LGPL-2.1-or-later
/* Restoring a dump: first a plan in the report, and then its pending steps. */
#include <string.h>

#include "job/read-memory.h"

#define KNOWN_FLAGS (LIBPUK_CHANGE_SYSTEM | LIBPUK_RESTORE_DRY_RUN |	\
		     LIBPUK_RESTORE_LOCK | LIBPUK_RESTORE_SETTINGS |	\
		     LIBPUK_RESTORE_TRUNCATE)

struct restore {
	struct reading now;
	const struct libpuk_dump *want;
	struct libpuk_restore_report *report;
	unsigned int flags;
	size_t done, total;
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

static int check_kind(const struct restore *job)
{
	enum puk_family want = job->want->tag.family;
	enum puk_family have = libpuk_tag_identity(job->now.tag)->family;

	if (!job->want->blocks)
		return fail(ENODATA, "the dump holds an id but no memory");
	if (have == PUK_FAMILY_EM4102)
		return fail(EMEDIUMTYPE, "an EM4102 tag cannot be written");
	if (want && want != have)
		return fail(EMEDIUMTYPE, "the dump is %s, but the tag is %s",
			    libpuk_family_title(want),
			    libpuk_family_title(have));
	return want ? check_block_size(job->now.tag, job->want->block_size) : 0;
}

/* The block as it should be; a bare image can end in the middle of one. */
static void wanted_data(const struct restore *job, size_t index, uint8_t *data)
{
	size_t size = job->now.dump.block_size;
	size_t left = dump_size(job->want) - index * size;

	memcpy(data, dump_at(&job->now.dump, index), size);
	memcpy(data, job->want->memory + index * size,
	       left < size ? left : size);
}

static bool is_system(const struct restore *job, unsigned int block)
{
	return libpuk_chip_is_system_block(dump_chip(job->want), block) ||
	       libpuk_chip_is_system_block(dump_chip(&job->now.dump), block);
}

/* The blocks that hold a tag's own id never take another's. */
static bool is_left_out(const struct restore *job, unsigned int block)
{
	const struct libpuk_dump *now = &job->now.dump;

	return is_system(job, block) &&
	       (!(job->flags & LIBPUK_CHANGE_SYSTEM) ||
		libpuk_dump_get_lock(now, block) & PUK_LOCK_LOCKED ||
		(now->tag.family == PUK_FAMILY_PICOTAG && !block));
}

static int plan_lock(struct restore *job, unsigned int block)
{
	const struct libpuk_dump *now = &job->now.dump;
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

static int plan_block(struct restore *job, unsigned int index)
{
	const struct libpuk_dump *now = &job->now.dump;
	unsigned int block = libpuk_dump_first_block(now) + index;
	uint8_t data[PUK_BLOCK_SIZE_MAX], step;

	if (index >= now->blocks) {
		const struct libpuk_chip *chip = dump_chip(job->want);

		if (!(job->flags & LIBPUK_RESTORE_TRUNCATE) &&
		    (block >= chip->blocks ||
		     !libpuk_chip_is_system_block(chip, block)))
			return fail(ENOSPC,
				    "the dump has %zu bytes, but the tag only %zu (%u blocks of %u)",
				    dump_size(job->want), dump_size(now),
				    now->blocks, now->block_size);
		if (block < PUK_BLOCKS_MAX)
			job->report->blocks[block] = LIBPUK_STEP_SKIPPED;
		return 0;
	}
	wanted_data(job, index, data);
	if (!memcmp(data, dump_at(now, index), now->block_size))
		step = LIBPUK_STEP_SAME;
	else if (is_left_out(job, block))
		step = LIBPUK_STEP_SKIPPED;
	else if (now->locks[index] & PUK_LOCK_LOCKED)
		return fail(EROFS, "block %u differs, but the tag has it locked",
			    block);
	else
		step = LIBPUK_STEP_PENDING;
	job->report->blocks[block] = step;
	return plan_lock(job, block);
}

static void plan_setting(struct restore *job, const struct setting *s)
{
	bool asked = job->flags & LIBPUK_RESTORE_SETTINGS;
	int want = job->want->fields[s->value];
	int have = job->now.dump.fields[s->value];

	if (want < 0 || (have < 0 && !asked))
		return;
	*step_at(job, s->step) = want == have ? LIBPUK_STEP_SAME :
				 asked ? LIBPUK_STEP_PENDING :
					 LIBPUK_STEP_SKIPPED;
	if (job->want->fields[s->locked] > 0)
		*step_at(job, s->lock_step) =
			asked && job->flags & LIBPUK_RESTORE_LOCK ?
				LIBPUK_STEP_PENDING : LIBPUK_STEP_SKIPPED;
}

static int plan(struct restore *job)
{
	const struct libpuk_dump *want = job->want, *now = &job->now.dump;
	int err;

	err = check_kind(job) ?: reading_start(&job->now) ?:
	      reading_fetch(&job->now, 1);
	if (err)
		return err;
	if (want->tag.family && want->block_size != now->block_size)
		return fail(EMSGSIZE,
			    "the dump has %u-byte blocks, but the tag %u-byte blocks",
			    want->block_size, now->block_size);
	err = reading_fetch(&job->now, dump_size(want));
	for (size_t i = 0; !err && i * now->block_size < dump_size(want); i++)
		err = plan_block(job, i);
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		plan_setting(job, &settings[i]);
	return err;
}

/* Notes the result @err of the change that @step stands for. */
static int record(struct restore *job, uint8_t *step, int err)
{
	if (!err)
		*step = LIBPUK_STEP_DONE;
	else if (libpuk_error_unconfirmed())
		*step = LIBPUK_STEP_UNCONFIRMED;
	if (!err && job->now.progress)
		job->now.progress(job->now.context, ++job->done, job->total);
	return err;
}

static int write_blocks(struct restore *job)
{
	const struct libpuk_dump *now = &job->now.dump;
	unsigned int first = libpuk_dump_first_block(now);

	for (unsigned int i = 0; i < now->blocks; i++) {
		/* TIRIS page 1 is the id, which a second run looks for. */
		unsigned int index = (i + first) % now->blocks;
		uint8_t *step = &job->report->blocks[first + index];
		uint8_t data[PUK_BLOCK_SIZE_MAX];
		int err;

		if (*step != LIBPUK_STEP_PENDING)
			continue;
		wanted_data(job, index, data);
		err = libpuk_tag_write(job->now.tag, first + index, data,
				       now->block_size,
				       job->flags & LIBPUK_CHANGE_SYSTEM);
		if (record(job, step, err))
			return fail_in(err, "writing block %u", first + index);
	}
	return 0;
}

static int change_setting(struct restore *job, const struct setting *s)
{
	struct puk_iso15693_byte byte = { .value = job->want->fields[s->value] };
	uint8_t *step = step_at(job, s->step);
	struct puk_tag_command lock = {};
	int err = 0;

	if (*step == LIBPUK_STEP_PENDING)
		err = record(job, step, libpuk_tag_command(job->now.tag,
							   s->write, &byte, 0));
	if (err)
		return fail_in(err, "writing the %s", s->name);
	step = step_at(job, s->lock_step);
	if (*step != LIBPUK_STEP_PENDING)
		return 0;
	err = libpuk_tag_command(job->now.tag, s->lock, &lock, 0);
	if (lock.hdr.tag_error == PUK_ISO15693_ERR_ALREADY_LOCKED)
		err = 0;
	/* These locks cannot be read back, so asking again would not help. */
	if (record(job, step, err) &&
	    lock.hdr.reader_error != PUK_READER_ERR_NOT_VERIFIED)
		return fail_in(err, "locking the %s", s->name);
	return 0;
}

static int lock_blocks(struct restore *job)
{
	for (unsigned int block = 0; block < PUK_BLOCKS_MAX; block++) {
		uint8_t *step = &job->report->locks[block];
		int err;

		if (*step != LIBPUK_STEP_PENDING)
			continue;
		err = libpuk_tag_lock(job->now.tag, block,
				      job->flags & LIBPUK_CHANGE_SYSTEM);
		if (record(job, step, err))
			return fail_in(err, "locking block %u", block);
	}
	return 0;
}

static int carry_out(struct restore *job)
{
	int err;

	for (size_t i = 0; i < sizeof(*job->report); i++)
		job->total += *step_at(job, i) == LIBPUK_STEP_PENDING;
	err = write_blocks(job);
	for (size_t i = 0; !err && i < ARRAY_SIZE(settings); i++)
		err = change_setting(job, &settings[i]);
	return err ?: lock_blocks(job);
}

int libpuk_tag_restore(struct libpuk_tag *tag, const struct libpuk_dump *dump,
		       unsigned int flags, libpuk_progress_fn progress,
		       void *context, struct libpuk_restore_report *report)
{
	struct restore job = {
		.now = { .tag = tag, .progress = progress, .context = context },
		.want = dump, .report = report, .flags = flags,
	};
	int err;

	memset(report, 0, sizeof(*report));
	if (flags & ~KNOWN_FLAGS)
		return fail(EINVAL, "unknown flags for a restore");
	err = libpuk_reader_claim(libpuk_tag_reader(tag));
	if (err)
		return err;
	err = plan(&job);
	if (err)
		memset(report, 0, sizeof(*report));
	else if (!(flags & LIBPUK_RESTORE_DRY_RUN))
		err = carry_out(&job);
	libpuk_reader_release(libpuk_tag_reader(tag));
	return err;
}
