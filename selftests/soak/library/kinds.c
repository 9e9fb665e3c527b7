// SPDX-License-Identifier: GPL-2.0-only
/* Each kind of job, and how its result is compared with the tag's true contents */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "soak.h"

#define RESTORED_BLOCKS	4
#define MESSAGE_MAX	64
/* The capability container, and the type and length of the message's TLV */
#define MESSAGE_OFFSET	6

#define BIT(name)	PUK_FAMILY_BIT(PUK_FAMILY_##name)
#define LOCKABLE	(BIT(TAGIT) | BIT(TIRIS) | BIT(ISO15693))
#define WITH_MEMORY	(LOCKABLE | BIT(PICOTAG))

static const struct true_tag *before(const struct job *job)
{
	return &job->before->tags[job->target];
}

static const struct true_tag *after(const struct job *job)
{
	return &job->after->tags[job->target];
}

static const struct chip *chip(const struct job *job)
{
	return job->episode->chips[job->target];
}

/* The number that the tag gives to the block at @index */
static unsigned int number(const struct job *job, unsigned int index)
{
	return index + (chip(job)->family == PUK_FAMILY_TIRIS);
}

static unsigned int pick_block(struct job *job)
{
	return chip(job)->first_user + draw(job->episode, chip(job)->user_blocks);
}

/* Makes the block differ from what it held. */
static void scramble_block(struct job *job, struct true_tag *tag,
			   unsigned int index)
{
	uint8_t *data = tag->contents.data + (size_t)index * tag->block_size;

	for (unsigned int i = 0; i < tag->block_size; i++)
		data[i] += 1 + draw(job->episode, UINT8_MAX);
}

static void check_unchanged(struct job *job)
{
	if (!same_contents(before(job), after(job)))
		violate(job, UNREPORTED_CHANGE, "the tag was changed");
}

static bool is_true_block(const struct job *job, unsigned int index,
			  const uint8_t *data, unsigned int size, uint8_t lock)
{
	const struct true_tag *tag = after(job);

	return index < tag->blocks && size == tag->block_size &&
	       !memcmp(data, true_block(tag, index), size) &&
	       (!(lock & PUK_LOCK_KNOWN) ||
		!!(lock & PUK_LOCK_LOCKED) == tag->contents.locked[index]);
}

static void run_read(struct job *job)
{
	unsigned int index = draw(job->episode, chip(job)->blocks);
	uint8_t data[PUK_BLOCK_SIZE_MAX], lock;

	describe(job, "read %u", number(job, index));
	end_call(job, libpuk_tag_read(job->tag, number(job, index), data, &lock));
	check_unchanged(job);
	if (job->result >= 0 && !is_true_block(job, index, data, job->result, lock))
		violate(job, WRONG_DATA, "the block is not the tag's");
}

static void check_dump(struct job *job, const struct libpuk_dump *dump)
{
	unsigned int count = libpuk_dump_block_count(dump), read = 0;

	if (libpuk_dump_identity(dump)->id != after(job)->id)
		violate(job, WRONG_DATA, "the dump has another id");
	for (unsigned int index = 0; index < count; index++) {
		const uint8_t *data = libpuk_dump_block(dump, number(job, index));

		if (!data)
			continue;
		read += index < chip(job)->blocks;
		if (!is_true_block(job, index, data, libpuk_dump_block_size(dump),
				   libpuk_dump_get_lock(dump, number(job, index)))) {
			violate(job, WRONG_DATA, "block %u is not the tag's",
				number(job, index));
			return;
		}
	}
	if (read == chip(job)->blocks)
		return;
	if (libpuk_dump_caveats(dump))
		tally->marked_dumps++;
	else
		violate(job, SHORT_DUMP, "the dump has %u blocks of %u", read,
			chip(job)->blocks);
}

static void run_dump(struct job *job)
{
	struct libpuk_dump *dump = NULL;

	describe(job, "dump");
	end_call(job, libpuk_tag_dump(job->tag, NULL, NULL, &dump));
	check_unchanged(job);
	if (job->result < 0)
		return;
	check_dump(job, dump);
	libpuk_dump_free(dump);
}

/* For a job of one change, which makes the tag @wanted or leaves it as it was */
static void check_change(struct job *job, const struct true_tag *wanted)
{
	bool made = same_contents(after(job), wanted);

	if (job->confirmed && !made)
		violate(job, FALSE_CONFIRMATION, "the tag does not have the change");
	else if (!made || (!job->confirmed && !job->doubtful))
		check_unchanged(job);
}

static void run_write(struct job *job)
{
	struct true_tag wanted = *before(job);
	unsigned int index = pick_block(job);

	scramble_block(job, &wanted, index);
	job->may_fail |= wanted.contents.locked[index];
	describe(job, "write %u", number(job, index));
	end_call(job, libpuk_tag_write(job->tag, number(job, index),
				       true_block(&wanted, index),
				       wanted.block_size, 0));
	check_change(job, &wanted);
}

static void run_lock(struct job *job)
{
	struct true_tag wanted = *before(job);
	unsigned int index = pick_block(job);

	job->may_fail |= wanted.contents.locked[index];
	wanted.contents.locked[index] = true;
	describe(job, "lock %u", number(job, index));
	end_call(job, libpuk_tag_lock(job->tag, number(job, index), 0));
	check_change(job, &wanted);
}

static void run_setting(struct job *job)
{
	static const unsigned long writes[SETTINGS] = {
		PUK_ISO15693_WRITE_AFI, PUK_ISO15693_WRITE_DSFID,
	}, locks[SETTINGS] = {
		PUK_ISO15693_LOCK_AFI, PUK_ISO15693_LOCK_DSFID,
	};
	struct true_tag wanted = *before(job);
	enum setting setting = draw(job->episode, SETTINGS);
	bool lock = !draw(job->episode, 8);
	struct puk_iso15693_byte write = {};
	struct puk_tag_command command = {};

	/* The HF-I Standard keeps these in system blocks, or lacks them. */
	job->may_fail |= wanted.contents.setting_locked[setting] ||
			 wanted.blocks > chip(job)->blocks;
	describe(job, "%s the %s", lock ? "lock" : "write",
		 setting == AFI ? "AFI" : "DSFID");
	if (lock) {
		wanted.contents.setting_locked[setting] = true;
		end_call(job, libpuk_tag_command(job->tag, locks[setting], &command, 0));
	} else {
		wanted.contents.setting[setting] += 1 + draw(job->episode, UINT8_MAX);
		write.value = wanted.contents.setting[setting];
		end_call(job, libpuk_tag_command(job->tag, writes[setting], &write, 0));
	}
	check_change(job, &wanted);
}

static struct libpuk_dump *make_dump(const struct job *job,
				     const struct true_tag *tag, bool with_locks)
{
	struct libpuk_dump *dump;

	if (libpuk_dump_new(&job->episode->tags[job->target], tag->contents.data,
			    (size_t)chip(job)->blocks * tag->block_size,
			    tag->block_size, &dump))
		fail("%s", libpuk_error_message());
	for (unsigned int index = 0; with_locks && index < chip(job)->blocks; index++)
		libpuk_dump_set_block(dump, number(job, index), NULL,
				      PUK_LOCK_KNOWN | (tag->contents.locked[index] ?
							PUK_LOCK_LOCKED : 0));
	return dump;
}

/* One item of a restore's report, against what happened to that item */
static void check_step(struct job *job, const char *item, unsigned int index,
		       enum libpuk_step step, bool is_wanted, bool is_unchanged)
{
	bool claimed = step == LIBPUK_STEP_DONE || step == LIBPUK_STEP_SAME;
	bool sent = step == LIBPUK_STEP_DONE || step == LIBPUK_STEP_UNCONFIRMED ||
		    step == LIBPUK_STEP_UNVERIFIED;

	if (!is_wanted && (claimed || job->confirmed))
		violate(job, FALSE_CONFIRMATION, "%s %u is not restored; its step is %d",
			item, number(job, index), step);
	else if (!is_unchanged && !(sent && is_wanted))
		violate(job, UNREPORTED_CHANGE, "%s %u was changed; its step is %d",
			item, number(job, index), step);
}

static void run_restore(struct job *job)
{
	bool lock = chip(job)->family != PUK_FAMILY_PICOTAG && !draw(job->episode, 4);
	struct true_tag wanted = *before(job);
	struct libpuk_restore_report report;
	struct libpuk_dump *dump;

	for (int i = 0; i < RESTORED_BLOCKS; i++) {
		unsigned int index = pick_block(job);

		scramble_block(job, &wanted, index);
		job->may_fail |= before(job)->contents.locked[index];
		wanted.contents.locked[index] |= lock && !i;
	}
	dump = make_dump(job, &wanted, lock);
	describe(job, "restore%s", lock ? " with locks" : "");
	end_call(job, libpuk_tag_restore(job->tag, dump,
					 lock ? LIBPUK_RESTORE_LOCK : 0, NULL, NULL,
					 &report));
	libpuk_dump_free(dump);

	for (unsigned int index = 0; index < wanted.blocks; index++) {
		bool locked = after(job)->contents.locked[index];

		check_step(job, "block", index, report.blocks[number(job, index)],
			   same_block(after(job), &wanted, index),
			   same_block(after(job), before(job), index));
		check_step(job, "lock", index, report.locks[number(job, index)],
			   locked == wanted.contents.locked[index],
			   locked == before(job)->contents.locked[index]);
	}
}

/* The message that this soak wrote, found without libpuk's parser; or -1 */
static int true_message(const struct true_tag *tag, const uint8_t **message)
{
	const uint8_t *data = tag->contents.data;

	*message = data + MESSAGE_OFFSET;
	if ((data[0] != 0xe1 && data[0] != 0xe2) || (data[1] & 0xf0) != 0x40 ||
	    !data[2] || data[4] != 0x03 || data[5] > MESSAGE_MAX)
		return -1;
	return data[5];
}

static bool holds_message(const struct true_tag *tag, const uint8_t *wanted,
			  int size)
{
	const uint8_t *message;

	return true_message(tag, &message) == size && !memcmp(message, wanted, size);
}

static void run_ndef(struct job *job)
{
	const uint8_t *old;
	int old_size = true_message(before(job), &old), size;
	char uri[MESSAGE_MAX];
	uint8_t bytes[MESSAGE_MAX];
	struct libpuk_ndef *message;

	snprintf(uri, sizeof(uri), "https://a.org/%0*u", draw(job->episode, 20),
		 draw(job->episode, 100000));
	if (libpuk_ndef_new(&message) || libpuk_ndef_add_uri(message, uri))
		fail("%s", libpuk_error_message());
	size = (int)libpuk_ndef_encode(message, bytes, sizeof(bytes));
	describe(job, "ndef write %s", uri);
	end_call(job, libpuk_tag_write_ndef(job->tag, message,
					    old_size < 0 ? LIBPUK_NDEF_REFORMAT : 0,
					    NULL, NULL));
	libpuk_ndef_free(message);
	job->may_fail |= has_locks(before(job)) || job->result == -ENOSPC;

	if (memcmp(before(job)->contents.locked, after(job)->contents.locked,
		   sizeof(before(job)->contents.locked)) != 0)
		violate(job, UNREPORTED_CHANGE, "a block was locked");
	if (holds_message(after(job), bytes, size))
		return;
	if (job->confirmed)
		violate(job, FALSE_CONFIRMATION, "the tag does not hold the message");
	else if (old_size >= 0 && !holds_message(after(job), old, old_size) &&
		 !holds_message(after(job), old, 0))
		violate(job, UNREPORTED_CHANGE,
			"the tag holds neither the old message, the new one nor an empty one");
}

const struct job_type job_types[JOB_KINDS] = {
	[JOB_READ] = { "read", 5, WITH_MEMORY, false, 3, run_read },
	[JOB_DUMP] = { "dump", 6, WITH_MEMORY | BIT(EM4102), false, 24, run_dump },
	[JOB_WRITE] = { "write", 10, WITH_MEMORY, true, 6, run_write },
	[JOB_LOCK] = { "lock", 2, LOCKABLE, true, 6, run_lock },
	[JOB_SETTING] = { "AFI or DSFID", 4, BIT(ISO15693), true, 5, run_setting },
	[JOB_RESTORE] = { "restore", 6, WITH_MEMORY, true, 36, run_restore },
	[JOB_NDEF] = { "NDEF write", 7, BIT(ISO15693), true, 36, run_ndef },
};
