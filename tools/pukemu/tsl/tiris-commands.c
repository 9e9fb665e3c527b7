// SPDX-License-Identifier: GPL-2.0-only
/* TSL destination 03: TIRIS. */
#include "fault/fault.h"
#include "tsl/tsl.h"

#define VALUE_SIZE 8

enum { CHARGE = 1, WRITE, READ_PAGE, WRITE_PAGE, LOCK_PAGE };
enum { PAGE_UNLOCKED, PAGE_PROGRAMMED, PAGE_LOCKED };

static void answer_multipage(struct tag *tag, const struct request *rq,
			     struct bytes *reply)
{
	unsigned int page = rq->command >= READ_PAGE ? rq->data[0] : 1;
	bool exists = page <= tag_blocks(tag), programmed = false;
	unsigned int index = (exists ? page : tag_blocks(tag)) - 1;

	if (exists && !tag->locked[index]) {
		programmed = rq->command == WRITE_PAGE;
		if (programmed)
			tag_write(tag, index, rq->data + 1, VALUE_SIZE);
		if (rq->command == LOCK_PAGE)
			tag_lock(&tag->locked[index]);
	}

	/* Page 0 is the tag's warning that it had too little power. */
	bytes_add_byte(reply, fired[FAULT_UNRELIABLE] ? 0 : index + 1);
	if (programmed)
		bytes_add_byte(reply, PAGE_PROGRAMMED);
	else
		bytes_add_byte(reply, tag->locked[index] ? PAGE_LOCKED :
							   PAGE_UNLOCKED);
	tag_read(tag, index, reply);
}

/* A tag treats a command for another type as a charge-only read. */
static enum result answer(struct tag *tag, const struct request *rq,
			  struct bytes *reply)
{
	enum tiris_type type = tag->chip.type;

	if (type == DST)
		return NO_TAG;
	bytes_add_byte(reply, type);
	if (type == MULTIPAGE) {
		answer_multipage(tag, rq, reply);
		return DONE;
	}
	if (rq->command == WRITE && !tag->locked[0])
		tag_write(tag, 0, rq->data, VALUE_SIZE);
	tag_read(tag, 0, reply);
	return DONE;
}

static enum result run(const struct request *rq, struct bytes *reply)
{
	if (rq->command >= READ_PAGE && !rq->data[0])
		return BAD_PARAMETERS;
	return field_send(TIRIS, NULL, answer, rq, reply);
}

static const struct command commands[] = {
	{ COMMAND(CHARGE, 0, 0, 0, NO_CHANGE), .run = run },
	{ COMMAND(WRITE, 0, 8, 8, CHANGES_TAG), .run = run },
	{ COMMAND(READ_PAGE, 0, 1, 1, NO_CHANGE), .run = run },
	{ COMMAND(WRITE_PAGE, 0, 9, 9, CHANGES_TAG), .run = run },
	{ COMMAND(LOCK_PAGE, 0, 1, 1, CHANGES_TAG), .run = run },
	{}
};

const struct destination tsl_tiris = {
	.models = TIRIS_PUK | TRIBAND,
	.family = TIRIS,
	.carrier = CARRIER_LF,
	.commands = commands,
};
