// SPDX-License-Identifier: GPL-2.0-only
/* TSL destination 02: Tag-it HF. */
#include "tsl/tsl.h"

#define ADDRESSED	BIT(0)
#define WITH_INFO	BIT(1)

enum { GET_BLOCK = 1, GET_VERSION, PUT, PUT_AND_LOCK, LOCK, SID_POLL, SILENCE };
enum { NO_SUCH_BLOCK = 0x10, ALREADY_LOCKED = 0x12, NOT_PROGRAMMED = 0x16 };

static enum result get_block(struct tag *tag, const struct request *rq,
			     struct bytes *reply)
{
	u8 block = rq->data[0];

	if (block >= tag_blocks(tag))
		return tag_refuses(reply, NO_SUCH_BLOCK);
	bytes_add_byte(reply, block);
	bytes_add_byte(reply, tag->locked[block]);
	tag_read(tag, block, reply);
	return DONE;
}

static enum result identify(struct tag *tag, const struct request *rq,
			    struct bytes *reply)
{
	bytes_add_le(reply, tag->id, 4);
	if (rq->command == GET_VERSION || rq->options & WITH_INFO) {
		bytes_add_le(reply, tag->tagit_version, 2);
		bytes_add_byte(reply, tag->tagit_maker);
		bytes_add_byte(reply, tag->chip.blocks);
		bytes_add_byte(reply, tag->chip.block_size);
	}
	return DONE;
}

static enum result change(struct tag *tag, const struct request *rq,
			  struct bytes *reply)
{
	u8 block = rq->data[0];

	if (block >= tag_blocks(tag))
		return tag_refuses(reply, NO_SUCH_BLOCK);
	if (tag->locked[block])
		return tag_refuses(reply, ALREADY_LOCKED);
	if (rq->command != LOCK) {
		if (rq->len - 1 != tag->chip.block_size)
			return tag_refuses(reply, NOT_PROGRAMMED);
		tag_write(tag, block, rq->data + 1, rq->len - 1);
	}
	if (rq->command != PUT)
		tag_lock(&tag->locked[block]);
	return DONE;
}

static bool joins_poll(const struct tag *tag, const struct request *rq UNUSED)
{
	return tag->state != QUIET;
}

static enum result sid_poll(const struct request *rq, struct bytes *reply)
{
	return field_slots(TAGIT, joins_poll, identify, rq, rq->data, reply);
}

static enum result silence(struct tag *tag, const struct request *rq UNUSED,
			   struct bytes *reply UNUSED)
{
	tag->state = QUIET;
	return NO_TAG;
}

static const struct command commands[] = {
	{ COMMAND(GET_BLOCK, ADDRESSED, 1, 1, NO_CHANGE), .answer = get_block },
	{ COMMAND(GET_VERSION, ADDRESSED, 0, 0, NO_CHANGE), .answer = identify },
	{ COMMAND(PUT, ADDRESSED, 2, 1 + MAX_BLOCK_SIZE, CHANGES_TAG),
	  .answer = change },
	{ COMMAND(PUT_AND_LOCK, ADDRESSED, 2, 1 + MAX_BLOCK_SIZE, CHANGES_TAG),
	  .answer = change },
	{ COMMAND(LOCK, ADDRESSED, 1, 1, CHANGES_TAG), .answer = change },
	{ COMMAND(SID_POLL, WITH_INFO, 1, 5, NO_CHANGE), .run = sid_poll },
	{ COMMAND(SILENCE, ADDRESSED, 0, 0, NO_CHANGE), .answer = silence },
	{}
};

const struct destination tsl_tagit = {
	.models = HF_PUK | TRIBAND,
	.family = TAGIT,
	.carrier = CARRIER_HF,
	.address_option = ADDRESSED,
	.commands = commands,
};
