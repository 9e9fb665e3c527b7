// SPDX-License-Identifier: GPL-2.0-only
/* pukctl picotag COMMAND */
#include "command/command.h"

static int check_size(struct operation *op)
{
	if (op->size == PUK_PICOTAG_BLOCK_SIZE)
		return STATUS_DONE;
	return fail_as("wrong-size", STATUS_FAILED,
		       "PicoTag blocks have 8 bytes, not %zu; give 16 hex digits",
		       op->size);
}

const struct verb picotag_verbs[] = {
	{
		.group_summary = "the PicoTag commands",
		.name = "picotag anticollision",
		.summary = "select one of the tags that are not halted",
		COMMAND(PUK_PICOTAG_ANTICOLLISION, SEARCHES, .show = show_id),
	}, {
		.name = "picotag select",
		.summary = "select a tag, and wake it if it is halted",
		.options = OPTIONS(OPTION_TAG),
		COMMAND(PUK_PICOTAG_SELECT, TARGETED),
	}, {
		.name = "picotag halt",
		.summary = "keep the selected tag out of anticollision",
		.options = OPTIONS(OPTION_TAG),
		COMMAND(PUK_PICOTAG_HALT, TARGETED | SELECTED_TAG),
	}, {
		.name = "picotag read-block",
		.args = "BLOCK",
		.summary = "read a block",
		.options = OPTIONS(OPTION_TAG, OPTION_SELECTED),
		COMMAND(PUK_PICOTAG_READ_BLOCK, TARGETED, parse_block,
			show_block),
	}, {
		.name = "picotag write-block",
		.args = "BLOCK HEX",
		.summary = "write a block",
		.options = OPTIONS(OPTION_TAG, OPTION_SELECTED, OPTION_SYSTEM),
		COMMAND(PUK_PICOTAG_WRITE_BLOCK, TARGETED | CHANGES, parse_block,
			.prepare = check_size),
	},
	{}
};
