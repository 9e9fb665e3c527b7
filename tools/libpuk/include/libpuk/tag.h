/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef LIBPUK_TAG_H
#define LIBPUK_TAG_H

#include <libpuk/chip.h>
#include <libpuk/reader.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One tag, with what has been learnt about it. Free it before its reader. */
struct libpuk_tag;

#define LIBPUK_AFI_ANY		(-1)

/* Allow a change to a block that is not user memory, which can ruin the tag */
#define LIBPUK_CHANGE_SYSTEM	(1U << 0)

/* For libpuk_tag_find(): take a tag of another family if none of these is there */
#define LIBPUK_FIND_OR_OTHERS	(1U << 31)

/**
 * libpuk_scan() - find every tag in the field
 * @reader: from libpuk_reader_open()
 * @families: PUK_FAMILY_BIT() of each family wanted; 0 is all that it has
 * @afi: the AFI that ISO 15693 tags must have, or %LIBPUK_AFI_ANY
 * @tags: gets an array to free(), in order of family and then id
 *
 * Return: the number of tags, which may be 0, or a negative errno.
 */
int libpuk_scan(struct libpuk_reader *reader, unsigned int families, int afi,
		struct puk_tag **tags);

/**
 * libpuk_tag_find() - take the named tag, or the only one in the field
 * @reader: from libpuk_reader_open()
 * @families: as for libpuk_scan(). With %LIBPUK_FIND_OR_OTHERS, a tag of another
 *	family is taken if none of these is present, so that a job can say why it
 *	is unsuitable
 * @id: the id in any form that people type, or NULL
 * @tag: gets the tag
 *
 * A whole id of a family with addresses is taken on trust: nothing is sent, and
 * the first command tells whether the tag is there. A search that finds nothing
 * is repeated once.
 *
 * Return: 0, -ENOMEDIUM, -ENOTUNIQ with the tags listed in the message, or
 * another negative errno.
 */
int libpuk_tag_find(struct libpuk_reader *reader, unsigned int families,
		    const char *id, struct libpuk_tag **tag);

/**
 * libpuk_tag_new() - take a tag that a scan or an event named; sends nothing
 * @reader: from libpuk_reader_open()
 * @identity: the tag's family and id
 * @tag: gets the tag
 *
 * Return: 0 or a negative errno.
 */
int libpuk_tag_new(struct libpuk_reader *reader, const struct puk_tag *identity,
		   struct libpuk_tag **tag);

/**
 * libpuk_tag_selected() - take the tag that is in the selected state
 * @reader: from libpuk_reader_open()
 * @family: %PUK_FAMILY_ISO15693 or %PUK_FAMILY_PICOTAG
 * @tag: gets the tag, which stays selected
 *
 * Commands through @tag reach this tag by its id, even if another program
 * selects a different one later.
 *
 * Return: 0; -ENOMEDIUM if no tag is selected; -ENOTUNIQ if the tag does not
 * give its id and several are present; or another negative errno.
 */
int libpuk_tag_selected(struct libpuk_reader *reader, enum puk_family family,
			struct libpuk_tag **tag);

/**
 * libpuk_tag_free() - free a tag
 * @tag: the tag, or NULL
 */
void libpuk_tag_free(struct libpuk_tag *tag);

/**
 * libpuk_tag_identity() - the tag's family and id
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 *
 * Return: a struct that lasts as long as @tag. Writing page 1 of a TIRIS tag
 * changes the id in it.
 */
const struct puk_tag *libpuk_tag_identity(const struct libpuk_tag *tag);

/**
 * libpuk_tag_reader() - the reader that the tag was found on
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 *
 * Return: the reader.
 */
struct libpuk_reader *libpuk_tag_reader(const struct libpuk_tag *tag);

/**
 * libpuk_tag_chip() - the tag's chip
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 *
 * Asks the tag for its IC reference where only that tells the chip.
 *
 * Return: as for libpuk_chip_find().
 */
const struct libpuk_chip *libpuk_tag_chip(struct libpuk_tag *tag);

/**
 * libpuk_tag_read() - read one block, of any family that has memory
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @block: the block's number; on TIRIS the page, from 1
 * @data: room for %PUK_BLOCK_SIZE_MAX bytes
 * @lock: gets PUK_LOCK_*; may be NULL
 *
 * Return: the block's size; -ERANGE if the tag is there and has no such block;
 * -EREMOTEIO if it refuses to give the block; -ENOMEDIUM if it has left; or
 * another negative errno.
 */
int libpuk_tag_read(struct libpuk_tag *tag, unsigned int block, void *data,
		    uint8_t *lock);

/**
 * libpuk_tag_write() - write one block and confirm it
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @block: as for libpuk_tag_read()
 * @data: the new contents
 * @size: bytes at @data, which must be the block's size
 * @flags: %LIBPUK_CHANGE_SYSTEM or 0
 *
 * Return: as for libpuk_tag_command().
 */
int libpuk_tag_write(struct libpuk_tag *tag, unsigned int block,
		     const void *data, size_t size, unsigned int flags);

/**
 * libpuk_tag_lock() - lock one block for ever, and confirm it
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @block: as for libpuk_tag_read()
 * @flags: %LIBPUK_CHANGE_SYSTEM or 0
 *
 * Return: as for libpuk_tag_command(). A block that is known to be locked
 * already is no error.
 */
int libpuk_tag_lock(struct libpuk_tag *tag, unsigned int block,
		    unsigned int flags);

/**
 * libpuk_tag_command() - send a protocol command to this tag and no other
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @request: an ioctl of the tag's family whose struct has a target
 * @arg: that struct; the target is filled in here
 * @flags: %LIBPUK_CHANGE_SYSTEM or 0
 *
 * The command is addressed, with the subcarrier setting that the tag answers to.
 * A PicoTag is selected first. TIRIS commands have no address, so the id is
 * checked before a change and again after it.
 *
 * A change is checked against the tag before it is sent, and is read back
 * afterwards. Its ISO option flag is chosen by chip. It is sent a second time
 * only with the other flag, and only after the tag has shown that the first
 * changed nothing.
 *
 * Return: 0, and then libpuk_tag_confirmed() says whether a change was read
 * back; or a negative errno, and then libpuk_error_unconfirmed() says whether it
 * may have happened all the same.
 */
int libpuk_tag_command(struct libpuk_tag *tag, unsigned long request, void *arg,
		       unsigned int flags);

/**
 * libpuk_tag_confirmed() - whether the last successful change was read back
 * @tag: the tag that a command or a job has just changed
 *
 * No reader can read the lock of the AFI or the DSFID, and the Pico Mega cannot
 * read those values or any lock. A tag can also leave between acknowledging a
 * change and being read.
 *
 * Return: false if a change was accepted, but could not be read back.
 */
bool libpuk_tag_confirmed(const struct libpuk_tag *tag);

/**
 * libpuk_tag_check_user_blocks() - refuse blocks that are not user memory
 * @tag: from libpuk_tag_find() or libpuk_tag_new()
 * @first: the number of the first block
 * @count: the number of blocks
 *
 * Every change through @tag makes this check, unless %LIBPUK_CHANGE_SYSTEM is
 * given. Call it before you send a change with libpuk_command(). It selects and
 * reads a PicoTag, whose block numbers may wrap around to its system blocks.
 *
 * Return: 0; -EPERM for a system block; -ERANGE for a block past the end of a
 * PicoTag; or another negative errno.
 */
int libpuk_tag_check_user_blocks(struct libpuk_tag *tag, unsigned int first,
				 unsigned int count);

#ifdef __cplusplus
}
#endif

#endif
