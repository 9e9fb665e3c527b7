// SPDX-License-Identifier: GPL-2.0-only
/* The Pico Mega's commands for ISO 15693 tags. */
#include <string.h>

#include "firmware/firmware.h"
#include "mega/mega.h"
#include "tag/iso15693.h"
#include "util/loop.h"

#define BLOCK_SIZE	4
#define UID_LIST_TIME	(350 * MS)
#define WRITE_AFI	0xf8

static bool hears(const struct tag *tag, const struct request *rq)
{
	return reader.carrier && iso_hears(tag, rq);
}

/* The reader sets the option flag by itself for a chip that needs it. */
static enum result answer(struct tag *tag, const struct request *rq,
			  struct bytes *reply)
{
	struct request sent = *rq;

	if (rq->effect == CHANGES_TAG && tag->chip.option == OPTION_REQUIRED)
		sent.options = ISO_OPTION;
	return iso_answer(tag, &sent, reply);
}

static struct bytes heard;

/* Sends @command, without the first @skip bytes of the request's data. */
static enum result transceive(answer_fn *fn, const struct request *rq, u8 command,
		       size_t skip)
{
	struct request sent = *rq;
	enum result result;

	sent.command = command;
	sent.data += skip;
	sent.len -= skip;
	if (command == ISO_READ_BLOCK)
		sent.effect = NO_CHANGE;
	result = field_send(ISO15693, hears, fn, &sent, &heard);
	reader.tag_answered |= result != NO_TAG;
	return result == DONE ? DONE : NO_TAG;
}

/* Converts a block between the tag's byte order and the wire's. */
static void convert_block(u8 *block)
{
	if (firmware.reverse_blocks)
		put_le(block, __builtin_bswap32(get_le(block, BLOCK_SIZE)),
		       BLOCK_SIZE);
}

/* The request's data is [password] block data. */
static enum result send_write(answer_fn *fn, const struct request *rq)
{
	u8 data[2 * BLOCK_SIZE + 1];
	struct request sent = *rq;

	memcpy(data, rq->data, rq->len);
	convert_block(data + rq->len - BLOCK_SIZE);
	if (rq->len == sizeof(data))
		convert_block(data);
	sent.data = data;
	return transceive(fn, &sent, ISO_WRITE_BLOCK, 0);
}

/* Sends a change that the reader does not read back. */
static enum result send_change(const struct request *rq, u8 command, size_t skip)
{
	enum result result = transceive(answer, rq, command, skip);

	return firmware.always_echo_changes ? DONE : result;
}

static enum result read_back(const struct request *rq, size_t skip,
			     struct bytes *reply)
{
	if (transceive(answer, rq, ISO_READ_BLOCK, skip) || heard.len != BLOCK_SIZE)
		return NO_TAG;
	bytes_add_byte(reply, rq->data[skip]);
	convert_block(heard.data);
	bytes_add(reply, heard.data, heard.len);
	return DONE;
}

static enum result read_block(const struct request *rq, struct bytes *reply)
{
	return read_back(rq, 0, reply);
}

static enum result write_block(const struct request *rq, struct bytes *reply)
{
	if (send_write(answer, rq))
		return NO_TAG;
	return read_back(rq, 0, reply);
}

static enum result answer_password(struct tag *tag, const struct request *rq,
				   struct bytes *reply UNUSED)
{
	unsigned int key = tag_blocks(tag) - 1, block = rq->data[BLOCK_SIZE];

	if (!(tag->chip.quirks & PASSWORD) || !tag->locked[key] ||
	    memcmp(tag_block(tag, key), rq->data, BLOCK_SIZE) ||
	    block >= tag->chip.blocks)
		return NO_TAG;
	tag_write(tag, block, rq->data + BLOCK_SIZE + 1, BLOCK_SIZE);
	return DONE;
}

static enum result write_locked(const struct request *rq, struct bytes *reply)
{
	if (send_write(answer_password, rq))
		return NO_TAG;
	return read_back(rq, BLOCK_SIZE, reply);
}

static enum result read_uids(const struct request *rq, struct bytes *reply)
{
	bool all = rq->command == MEGA_READ_UIDS;

	if (all && !reader.instant)
		reader.busy += UID_LIST_TIME;
	for_each_tag(tag)
		if (field_reaches(tag, ISO15693) && hears(tag, rq))
			bytes_add_le(reply, __builtin_bswap64(tag->id),
				     MEGA_UID_SIZE);
	reader.tag_answered = reply->len;
	return (all ? reply->len : reply->len == MEGA_UID_SIZE) ? DONE : NO_TAG;
}

static enum result write_byte(const struct request *rq,
			      struct bytes *reply UNUSED)
{
	bool afi = rq->command == WRITE_AFI;

	return send_change(rq, afi ? ISO_WRITE_AFI : ISO_WRITE_DSFID, 0);
}

static enum result lock(const struct request *rq, struct bytes *reply UNUSED)
{
	static const u8 commands[] = {
		ISO_LOCK_BLOCK, ISO_LOCK_AFI, ISO_LOCK_DSFID
	};
	u8 what = rq->data[0];

	if (what >= ARRAY_SIZE(commands) || rq->len != (what ? 1 : 2))
		return BAD_PARAMETERS;
	return send_change(rq, commands[what], 1);
}

static enum result done_unless_empty(void)
{
	for_each_tag(tag)
		if (field_reaches(tag, ISO15693))
			return DONE;
	return reader.ff_when_empty ? NO_TAG : DONE;
}

static enum result stay_quiet(const struct request *rq,
			      struct bytes *reply UNUSED)
{
	transceive(answer, rq, ISO_STAY_QUIET, 0);
	return done_unless_empty();
}

static enum result carrier(const struct request *rq,
			   struct bytes *reply UNUSED)
{
	if (rq->data[0] > 1)
		return BAD_PARAMETERS;
	reader_set_carrier(rq->data[0] ? CARRIER_HF : 0);
	return done_unless_empty();
}

#define UID_BLOCK	(MEGA_ADDRESSED | MEGA_BLOCK)
#define UID_ECHO	(MEGA_ADDRESSED | MEGA_ECHO)

const struct mega_command mega_tag_commands[] = {
	{ 0xf0, 0xf5, 5, 5, CHANGES_TAG, MEGA_BLOCK, write_block },
	{ 0xf1, 0xf6, 5, 5, CHANGES_TAG, UID_BLOCK, write_block },
	{ 0xf2, 0xf2, 0, 0, NO_CHANGE, 0, read_uids },
	{ 0xf3, 0xf3, 0, 0, NO_CHANGE, 0, read_uids },
	{ 0xf4, 0xf4, 1, 1, CHANGES_READER, MEGA_ECHO, carrier },
	{ 0xf5, 0xf5, 1, 1, NO_CHANGE, MEGA_BLOCK, read_block },
	{ 0xf6, 0xf6, 1, 1, NO_CHANGE, UID_BLOCK, read_block },
	{ 0xf7, 0xf6, 9, 9, CHANGES_TAG, UID_BLOCK, write_locked },
	{ 0xf8, 0xf8, 1, 1, CHANGES_TAG, UID_ECHO, write_byte },
	{ 0xf9, 0xf9, 1, 1, CHANGES_TAG, UID_ECHO, write_byte },
	{ 0xfa, 0xfa, 1, 2, CHANGES_TAG, UID_ECHO, lock },
	{ 0xfc, 0x00, 0, 0, NO_CHANGE, MEGA_ADDRESSED, stay_quiet },
	{}
};
