/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Jobs that take many commands. Each holds a claim from start to end, stops at a
 * safe point as libpuk_reader_set_interrupt() describes, and fails with -EBADMSG
 * rather than use replies from a link that was out of sync.
 */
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
 * @context: passed to @progress
 * @dump: gets the dump
 *
 * The dump may still be less than the whole tag; see libpuk_dump_caveats().
 *
 * Return: 0; -ENOMEDIUM if the tag leaves; -EREMOTEIO if it withholds a block;
 * -EOPNOTSUPP if the reader cannot take its block size or address its blocks; or
 * another negative errno.
 */
int libpuk_tag_dump(struct libpuk_tag *tag, libpuk_progress_fn progress,
		    void *context, struct libpuk_dump **dump);

/**
 * libpuk_tag_dump_partial() - read those blocks of a tag that it gives
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @progress: told of the blocks read; may be NULL
 * @context: passed to @progress
 * @dump: gets the dump, with a gap for each block that the tag withholds
 *
 * Return: as libpuk_tag_dump(), but -EREMOTEIO only if it gives no block at all.
 */
int libpuk_tag_dump_partial(struct libpuk_tag *tag, libpuk_progress_fn progress,
			    void *context, struct libpuk_dump **dump);

/**
 * libpuk_dump_check_replace() - refuse to replace a backup by a lesser one
 * @dump: the new dump
 * @path: the file that it is about to be saved to, which need not exist
 *
 * Return: -EEXIST if the file is a dump of the same tag with blocks that @dump
 * lacks, or is a longer bare image while @dump has caveats; otherwise 0.
 */
int libpuk_dump_check_replace(const struct libpuk_dump *dump, const char *path);

/**
 * typedef libpuk_block_fn - given a block that has been read
 * @context: what the caller passed along with the function
 * @block: the block's number
 * @data: its contents
 * @size: bytes at @data
 * @lock: its PUK_LOCK_* bits
 */
typedef void (*libpuk_block_fn)(void *context, unsigned int block,
				const uint8_t *data, size_t size,
				unsigned int lock);

/**
 * libpuk_tag_read_blocks() - read a run of blocks in as few requests as possible
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @first: the first block, numbered as for libpuk_tag_read()
 * @count: the number of blocks
 * @deliver: called for each block in turn, once the reading has ended
 * @context: passed to @deliver
 *
 * If the tag leaves or withholds a block, those before it are still delivered.
 *
 * Return: 0, or an error as from libpuk_tag_read().
 */
int libpuk_tag_read_blocks(struct libpuk_tag *tag, unsigned int first,
			   unsigned int count, libpuk_block_fn deliver,
			   void *context);

/**
 * libpuk_tag_read_bytes() - read a run of bytes from user memory
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @offset: bytes from the start of user memory, which leaves out system blocks
 *	and the id of a TIRIS tag. The blocks before @offset are read too
 * @data: room for the bytes
 * @size: the number of bytes wanted
 *
 * Return: the number of bytes read, which is less than @size where user memory
 * ends; or an error as from libpuk_tag_dump().
 */
int libpuk_tag_read_bytes(struct libpuk_tag *tag, size_t offset, void *data,
			  size_t size);

/* Only fill in the report */
#define LIBPUK_RESTORE_DRY_RUN	(1U << 8)
/* Lock what the dump has locked, for ever */
#define LIBPUK_RESTORE_LOCK	(1U << 9)
/* Restore the AFI and the DSFID too */
#define LIBPUK_RESTORE_SETTINGS	(1U << 10)
/* Leave out the blocks that the tag has no room for */
#define LIBPUK_RESTORE_TRUNCATE	(1U << 11)

/**
 * enum libpuk_step - how far a job came with one item
 * @LIBPUK_STEP_NONE: there is no such item
 * @LIBPUK_STEP_SAME: the tag had it already
 * @LIBPUK_STEP_SKIPPED: left alone, since the flags do not cover it
 * @LIBPUK_STEP_PENDING: still to be changed
 * @LIBPUK_STEP_UNCONFIRMED: the change was sent, and may have happened
 * @LIBPUK_STEP_DONE: changed, and read back
 * @LIBPUK_STEP_UNVERIFIED: the reader gave no sign of failure, but the change
 *	cannot be read back
 */
enum libpuk_step {
	LIBPUK_STEP_NONE,
	LIBPUK_STEP_SAME,
	LIBPUK_STEP_SKIPPED,
	LIBPUK_STEP_PENDING,
	LIBPUK_STEP_UNCONFIRMED,
	LIBPUK_STEP_DONE,
	LIBPUK_STEP_UNVERIFIED,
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
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @dump: a dump of the same family and block size, or a bare image
 * @flags: LIBPUK_RESTORE_*, and %LIBPUK_CHANGE_SYSTEM
 * @progress: told of the blocks read, and then of the changes; may be NULL
 * @context: passed to @progress
 * @report: gets what was done, on failure too; all zero if the dump was refused
 *
 * Checks everything that can be checked before the first write, and writes only
 * what differs. Gaps in @dump are skipped. After a failure, the same call on the
 * same tag finishes the job.
 *
 * Return: 0; -EMEDIUMTYPE for another family; -EMSGSIZE for another block size;
 * -ENOSPC if the tag is too small; -EROFS if a block that differs is locked; or
 * another negative errno.
 */
int libpuk_tag_restore(struct libpuk_tag *tag, const struct libpuk_dump *dump,
		       unsigned int flags, libpuk_progress_fn progress,
		       void *context, struct libpuk_restore_report *report);

/**
 * libpuk_tag_write_bytes() - write a run of bytes to user memory, and verify it
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @offset: as for libpuk_tag_read_bytes()
 * @data: the bytes; the other bytes of a block that they cover in part are kept
 * @size: their number
 * @progress: told of the blocks read, and then of the writes; may be NULL
 * @context: passed to @progress
 * @report: gets what was done, as from libpuk_tag_restore(); may be NULL
 *
 * Reads the tag first, and writes the blocks that differ in ascending order.
 *
 * Return: 0; -ENOSPC if user memory ends too early, or -EROFS if a block that
 * differs is known to be locked, both before any write; or another negative errno.
 */
int libpuk_tag_write_bytes(struct libpuk_tag *tag, size_t offset,
			   const void *data, size_t size,
			   libpuk_progress_fn progress, void *context,
			   struct libpuk_restore_report *report);

/**
 * libpuk_tag_wipe() - set all user memory to zero, and verify it
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @progress: told of the blocks read, and then of the writes; may be NULL
 * @context: passed to @progress
 * @report: gets what was done, on failure too. A block that could not be cleared
 *	is %LIBPUK_STEP_SKIPPED, and each lock that was found is %LIBPUK_STEP_SAME
 *
 * System blocks, the AFI, the DSFID and the id of a TIRIS tag stay as they are.
 *
 * Return: 0; -EROFS if all but some locked or protected blocks were cleared;
 * -EOPNOTSUPP if the tag has no user memory, or more than can be reached; or
 * another negative errno.
 */
int libpuk_tag_wipe(struct libpuk_tag *tag, libpuk_progress_fn progress,
		    void *context, struct libpuk_restore_report *report);

/**
 * libpuk_tag_read_ndef() - read the NDEF message of an ISO 15693 tag
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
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
 * @context: passed to @progress
 *
 * Wherever it is cut off, the tag holds the old message, an empty one or the
 * new one. If the tag refuses a block, the old message is put back. After a
 * failure, libpuk_tag_confirmed() is false if the tag may have been changed.
 *
 * Return: 0; -ENOTEMPTY if the tag holds other data; -ENOSPC if the message
 * does not fit; -EROFS if the tag is read-only; or another negative errno.
 */
int libpuk_tag_write_ndef(struct libpuk_tag *tag,
			  const struct libpuk_ndef *message, unsigned int flags,
			  libpuk_progress_fn progress, void *context);

/**
 * libpuk_tag_lock_ndef() - make a tag's NDEF message read-only for ever
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @flags: %LIBPUK_RESTORE_DRY_RUN or 0
 * @progress: told of the blocks read, and then of the changes; may be NULL
 * @context: passed to @progress
 * @report: gets what was done, as from libpuk_tag_restore()
 *
 * Marks the container read-only, and then locks every block up to the end of
 * the message. After a failure, the same call on the same tag finishes the job.
 *
 * Return: 0; -ENOMSG if there is no message or an empty one; -EILSEQ if it is
 * damaged; or another negative errno.
 */
int libpuk_tag_lock_ndef(struct libpuk_tag *tag, unsigned int flags,
			 libpuk_progress_fn progress, void *context,
			 struct libpuk_restore_report *report);

#ifdef __cplusplus
}
#endif

#endif /* LIBPUK_JOB_H */
