// SPDX-License-Identifier: GPL-2.0-only
/* TSL destination 05: Inside PicoTag. */
#include "tsl/tsl.h"

#define SIZE 8

enum { ANTICOLLISION = 1, SELECT, HALT, READ, WRITE };

static enum result select_tag(const struct request *rq, struct bytes *reply)
{
	field_deselect(PICOTAG);
	for_each_tag(tag) {
		if (!field_reaches(tag, PICOTAG))
			continue;
		if (rq->command == SELECT ? tag->id == get_le(rq->data, SIZE) :
					    tag->state != HALTED) {
			tag->state = SELECTED;
			bytes_add_le(reply, tag->id, SIZE);
			return DONE;
		}
	}
	return NO_TAG;
}

static bool is_selected(const struct tag *tag,
			const struct request *rq UNUSED)
{
	return tag->state == SELECTED;
}

static enum result halt(struct tag *tag, const struct request *rq UNUSED,
			struct bytes *reply UNUSED)
{
	tag->state = HALTED;
	return DONE;
}

static enum result access_block(struct tag *tag, const struct request *rq,
				struct bytes *reply)
{
	u8 block = rq->data[0];

	if (tag->chip.quirks & WRAPS)
		block %= tag_blocks(tag);
	if (block >= tag_blocks(tag))
		return NO_TAG;
	if (rq->command == WRITE && !tag->locked[block])
		tag_write(tag, block, rq->data + 1, SIZE);
	tag_read(tag, block, reply);
	return DONE;
}

static const struct command commands[] = {
	{ COMMAND(ANTICOLLISION, 0, 0, 0, NO_CHANGE), .run = select_tag },
	{ COMMAND(SELECT, 0, SIZE, SIZE, NO_CHANGE), .run = select_tag },
	{ COMMAND(HALT, 0, 0, 0, NO_CHANGE), .answer = halt },
	{ COMMAND(READ, 0, 1, 1, NO_CHANGE), .answer = access_block },
	{ COMMAND(WRITE, 0, 9, 9, CHANGES_TAG), .answer = access_block },
	{}
};

const struct destination tsl_picotag = {
	.models = HF_PUK | TRIBAND,
	.family = PICOTAG,
	.carrier = CARRIER_HF,
	.hears = is_selected,
	.commands = commands,
};
