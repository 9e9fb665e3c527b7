// SPDX-License-Identifier: GPL-2.0-only
/* pukctl tagit COMMAND */
#include "command/command.h"

static void show_version(const struct operation *op)
{
	const struct puk_tagit_version *tagit = &op->arg.tagit_version;
	struct json_object *record = record_new();

	add_tag(record, &(struct puk_tag){ .id = tagit->id,
					   .family = PUK_FAMILY_TAGIT });
	add_tagit_version(record, &(struct puk_slot){
		.version = tagit->version,
		.manufacturer = tagit->manufacturer,
		.blocks = tagit->blocks,
		.block_size = tagit->block_size,
	});
	print_record(op->call, record);
}

const struct verb tagit_verbs[] = {
	{
		.group_summary = "the Tag-it HF commands",
		.name = "tagit read-block",
		.args = "BLOCK",
		.summary = "read a block and its lock status",
		.options = OPTIONS(OPTION_TAG, OPTION_ANY),
		COMMAND(PUK_TAGIT_READ_BLOCK, TARGETED, parse_block, show_block),
	}, {
		.name = "tagit get-version",
		.summary = "ask a tag for its id, version and size",
		.options = OPTIONS(OPTION_TAG, OPTION_ANY),
		COMMAND(PUK_TAGIT_GET_VERSION, TARGETED, .show = show_version),
	}, {
		.name = "tagit write-block",
		.args = "BLOCK HEX",
		.summary = "write a block",
		.options = OPTIONS(OPTION_TAG, OPTION_ANY),
		COMMAND(PUK_TAGIT_WRITE_BLOCK, TARGETED | CHANGES, parse_block),
	}, {
		.name = "tagit write-lock-block",
		.args = "BLOCK HEX",
		.summary = "write a block and lock it for ever",
		.options = OPTIONS(OPTION_TAG, OPTION_ANY, OPTION_YES),
		COMMAND(PUK_TAGIT_WRITE_LOCK_BLOCK, TARGETED | CHANGES,
			parse_block, .question = "Write and lock block"),
	}, {
		.name = "tagit lock-block",
		.args = "BLOCK",
		.summary = "lock a block for ever",
		.options = OPTIONS(OPTION_TAG, OPTION_ANY, OPTION_YES),
		COMMAND(PUK_TAGIT_LOCK_BLOCK, TARGETED | CHANGES, parse_block,
			.question = "Lock block"),
	}, {
		.name = "tagit sid-poll",
		.summary = "run one round of anticollision",
		.options = OPTIONS(OPTIONS_MASK,
			OPTION("info", NULL, "ask for each tag's version too")),
		COMMAND(PUK_TAGIT_SID_POLL, SEARCHES, parse_inventory,
			show_slots),
	}, {
		.name = "tagit stay-quiet",
		.summary = "keep a tag out of polls until it loses the field",
		.options = OPTIONS(OPTION_TAG, OPTION_ANY),
		COMMAND(PUK_TAGIT_STAY_QUIET, TARGETED),
	},
	{}
};
