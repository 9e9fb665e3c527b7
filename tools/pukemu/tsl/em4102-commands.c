// SPDX-License-Identifier: GPL-2.0-only
/* TSL destination 06: EM4102. */
#include "tsl/tsl.h"

static enum result read_id(struct tag *tag, const struct request *rq UNUSED,
			   struct bytes *reply)
{
	bytes_add_le(reply, tag->id, 5);
	return DONE;
}

static const struct command commands[] = {
	{ COMMAND(0x01, 0, 0, 0, NO_CHANGE), .answer = read_id },
	{}
};

const struct destination tsl_em4102 = {
	.models = TRIBAND,
	.family = EM4102,
	.carrier = CARRIER_LF,
	.commands = commands,
};
