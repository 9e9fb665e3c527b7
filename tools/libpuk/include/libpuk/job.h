/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Jobs on a whole tag. Each holds a claim from start to end. */
#ifndef LIBPUK_JOB_H
#define LIBPUK_JOB_H

#include <libpuk/dump.h>
#include <libpuk/ndef.h>
#include <libpuk/tag.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * libpuk_tag_dump() - read a whole tag
 * @tag: the tag; an EM4102 gives a dump without blocks
 * @progress: told of the blocks read; may be NULL
 * @context: for @progress
 * @dump: gets the dump
 *
 * Return: 0; -ENOMEDIUM if the tag leaves; -EOPNOTSUPP if the reader cannot
 * take its block size; or another negative errno.
 */
int libpuk_tag_dump(struct libpuk_tag *tag, libpuk_progress_fn progress,
		    void *context, struct libpuk_dump **dump);

/* Only fill in the report */
#define LIBPUK_RESTORE_DRY_RUN	(1U << 8)
/* Lock what the dump has locked, for ever */
#define LIBPUK_RESTORE_LOCK	(1U << 9)
/* Restore the AFI and the DSFID too */
#define LIBPUK_RESTORE_SETTINGS	(1U << 10)
/* Leave out the blocks that the tag has no room for */
#define LIBPUK_RESTORE_TRUNCATE	(1U << 11)

/**
 * enum libpuk_step - how far a restore came with one item
 * @LIBPUK_STEP_NONE: there is no such item
 * @LIBPUK_STEP_SAME: the tag had it already
 * @LIBPUK_STEP_SKIPPED: left alone, since the flags do not cover it
 * @LIBPUK_STEP_PENDING: still to be changed
 * @LIBPUK_STEP_UNCONFIRMED: the change was sent, and may have happened
 * @LIBPUK_STEP_DONE: changed and confirmed
 */
enum libpuk_step {
	LIBPUK_STEP_NONE,
	LIBPUK_STEP_SAME,
	LIBPUK_STEP_SKIPPED,
	LIBPUK_STEP_PENDING,
	LIBPUK_STEP_UNCONFIRMED,
	LIBPUK_STEP_DONE,
};

/**
 * struct libpuk_restore_report - an &enum libpuk_step for each item
 * @blocks: each block's data, by block number
 * @locks: each block's lock
 * @dsfid: the DSFID
 * @afi: the AFI
 * @dsfid_lock: the DSFID's lock
 * @afi_lock: the AFI's lock
 * @reserved: zero
 */
struct libpuk_restore_report {
	uint8_t blocks[PUK_BLOCKS_MAX];
	uint8_t locks[PUK_BLOCKS_MAX];
	uint8_t dsfid;
	uint8_t afi;
	uint8_t dsfid_lock;
	uint8_t afi_lock;
	uint8_t reserved[60];
};

/**
 * libpuk_tag_restore() - make a tag's memory equal to a dump
 * @tag: the tag
 * @dump: a dump of the same family and block size, or a bare image
 * @flags: LIBPUK_RESTORE_*, and %LIBPUK_CHANGE_SYSTEM
 * @progress: told of the blocks read, and then of the changes; may be NULL
 * @context: for @progress
 * @report: gets what was done, on failure too; all zero if the dump was refused
 *
 * Checks everything that can be checked before the first write, and writes only
 * what differs. After a failure the same call finishes the job.
 *
 * Return: 0; -EMEDIUMTYPE for another family; -EMSGSIZE for another block size;
 * -ENOSPC if the tag is too small; -EROFS if a block that differs is locked; or
 * another negative errno.
 */
int libpuk_tag_restore(struct libpuk_tag *tag, const struct libpuk_dump *dump,
		       unsigned int flags, libpuk_progress_fn progress,
		       void *context, struct libpuk_restore_report *report);

/**
 * libpuk_tag_read_ndef() - read the NDEF message of an ISO 15693 tag
 * @tag: the tag
 * @message: gets the message, which may have no records
 *
 * Return: as libpuk_ndef_from_dump(), or an error from reading the tag.
 */
int libpuk_tag_read_ndef(struct libpuk_tag *tag, struct libpuk_ndef **message);

/* Format the tag anew, whatever it holds */
#define LIBPUK_NDEF_REFORMAT	(1U << 8)

/**
 * libpuk_tag_write_ndef() - replace the NDEF message of an ISO 15693 tag
 * @tag: the tag; a blank one is formatted first
 * @message: the message, which may have no records
 * @flags: %LIBPUK_NDEF_REFORMAT or 0
 * @progress: told of the blocks read, and then of the writes; may be NULL
 * @context: for @progress
 *
 * Wherever it is cut off, the tag holds the old message, an empty one or the
 * new one.
 *
 * Return: 0; -ENOTEMPTY if the tag holds other data; -ENOSPC if the message
 * does not fit; -EROFS if the tag is read-only; or another negative errno.
 */
int libpuk_tag_write_ndef(struct libpuk_tag *tag,
			  const struct libpuk_ndef *message, unsigned int flags,
			  libpuk_progress_fn progress, void *context);

#ifdef __cplusplus
}
#endif

#endif /* LIBPUK_JOB_H */
