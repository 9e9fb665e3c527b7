// SPDX-License-Identifier: GPL-2.0-only
/* pukctl iso15693 COMMAND */
#include "command/command.h"

#define OPTIONS_RADIO \
	OPTION("slow", NULL, "the slow data rate"), \
	OPTION("one-subcarrier", NULL, "one subcarrier, not two"), \
	OPTION("modulation-10", NULL, "10 % modulation (Triband only)"), \
	OPTION("coding-256", NULL, "1-of-256 coding, not 1-of-4")
#define OPTIONS_TARGET OPTION_TAG, OPTION_ANY, OPTION_SELECTED
#define OPTIONS_READ OPTIONS_TARGET, \
	OPTION("option", NULL, "set the option flag, which asks for lock status"), \
	OPTIONS_RADIO
#define OPTIONS_CHANGE OPTIONS_TARGET, \
	OPTION("exact", NULL, "send it once as given, and do not read back"), \
	OPTION("option", NULL, "set the option flag"), \
	OPTIONS_RADIO
#define OPTION_BLOCK_SIZE \
	OPTION("block-size", "N", "bytes in a block, if the tag is not to be asked")

#define CHANGE_DETAILS "The option flag is chosen by chip, and the change is read back. --any, --selected, --option and the radio options each imply --exact. Then a TSL reader reports success only with --option."

static int parse_first_block(struct operation *op)
{
	const struct call *call = op->call;

	if (parse_block_number(call, &op->first))
		return STATUS_USAGE;
	op->arg.blocks.block = op->first;
	return parse_number("--block-size", option(call, "block-size"), 1,
			    PUK_BLOCK_SIZE_MAX, &op->arg.blocks.block_size);
}

static int parse_lock_status(struct operation *op)
{
	op->arg.blocks.count = 1;
	op->arg.blocks.locks = (uintptr_t)op->locks;
	if (parse_first_block(op))
		return STATUS_USAGE;
	return parse_number("COUNT", op->call->args[1], 1,
			    PUK_BLOCKS_MAX - op->first, &op->arg.blocks.count);
}

static int parse_read_blocks(struct operation *op)
{
	int status = parse_lock_status(op);

	op->arg.blocks.data = (uintptr_t)op->data;
	if (!(op->arg.hdr.flags & PUK_ISO15693_F_OPTION))
		op->arg.blocks.locks = 0;
	return status;
}

static int parse_write_blocks(struct operation *op)
{
	op->arg.blocks.data = (uintptr_t)op->data;
	if (parse_first_block(op))
		return STATUS_USAGE;
	return parse_hex(op->call->args[1], op->data, sizeof(op->data),
			 &op->size);
}

/* Reads the first block that was asked for, since not every tag has a block 0. */
static int find_block_size(struct operation *op)
{
	struct puk_block first = {
		.hdr.flags = op->arg.hdr.flags & ~PUK_ISO15693_F_OPTION,
		.target = op->arg.blocks.target,
		.block = op->first,
	};
	int status;

	if (op->arg.blocks.block_size)
		return STATUS_DONE;
	status = send_command(op, PUK_ISO15693_READ_BLOCK, &first);
	op->arg.blocks.block_size = first.size;
	return status;
}

static int count_blocks(struct operation *op)
{
	struct puk_iso15693_blocks *blocks = &op->arg.blocks;
	int status = find_block_size(op);

	if (status)
		return status;
	if (!blocks->block_size || op->size % blocks->block_size)
		return fail_as("wrong-size", STATUS_FAILED,
			       "this tag's blocks have %u bytes, and %zu is not a multiple of that; give whole blocks",
			       blocks->block_size, op->size);
	op->count = op->size / blocks->block_size;
	if (op->count > PUK_BLOCKS_MAX - op->first)
		return fail_as("no-block", STATUS_FAILED,
			       "the data runs past block %d, the last that these readers reach",
			       PUK_BLOCKS_MAX - 1);
	blocks->count = op->count;
	return STATUS_DONE;
}

static void show_blocks(const struct operation *op)
{
	size_t size = op->arg.blocks.block_size;

	for (unsigned int i = 0; i < op->arg.blocks.total; i++)
		print_block(op->call, op->first + i,
			    size ? op->data + i * size : NULL, size,
			    op->locks[i]);
}

static int parse_value(struct operation *op)
{
	return parse_byte("the value", op->call->args[0], &op->arg.byte.value);
}

static void show_info(const struct operation *op)
{
	const struct puk_iso15693_info *info = &op->arg.system_info;
	struct puk_tag tag = { .id = info->id, .family = PUK_FAMILY_ISO15693 };
	int ic = info->valid & PUK_ISO15693_HAS_IC ? info->ic : -1;
	struct json_object *record = record_new();

	describe_tag(record, &tag, libpuk_chip_find(tag.family, tag.id, ic));
	if (info->valid & PUK_ISO15693_HAS_DSFID)
		add_hex(record, "dsfid", &info->dsfid, 1);
	if (info->valid & PUK_ISO15693_HAS_AFI)
		add_hex(record, "afi", &info->afi, 1);
	if (info->valid & PUK_ISO15693_HAS_SIZE) {
		add_number(record, "block_count", info->blocks);
		add_number(record, "block_size", info->block_size);
	}
	if (ic >= 0)
		add_hex(record, "ic", &info->ic, 1);
	print_record(op->call, record);
}

const struct verb iso15693_verbs[] = {
	{
		.group_summary = "the ISO 15693 commands",
		.name = "iso15693 inventory",
		.summary = "run one round of anticollision",
		.options = OPTIONS(OPTION_AFI, OPTIONS_MASK, OPTIONS_RADIO),
		COMMAND(PUK_ISO15693_INVENTORY, SEARCHES, parse_inventory,
			show_slots),
	}, {
		.name = "iso15693 stay-quiet",
		.summary = "make a tag answer only when it is addressed",
		.options = OPTIONS(OPTION_TAG, OPTIONS_RADIO),
		COMMAND(PUK_ISO15693_STAY_QUIET, TARGETED),
	}, {
		.name = "iso15693 read-block",
		.args = "BLOCK",
		.summary = "read a block",
		.options = OPTIONS(OPTIONS_READ),
		COMMAND(PUK_ISO15693_READ_BLOCK, TARGETED, parse_block,
			show_block),
	}, {
		.name = "iso15693 write-block",
		.args = "BLOCK HEX",
		.summary = "write a block",
		.details = CHANGE_DETAILS,
		.options = OPTIONS(OPTION_SYSTEM, OPTIONS_CHANGE),
		COMMAND(PUK_ISO15693_WRITE_BLOCK, TARGETED | CHANGES,
			parse_block),
	}, {
		.name = "iso15693 lock-block",
		.args = "BLOCK",
		.summary = "lock a block for ever",
		.details = CHANGE_DETAILS,
		.options = OPTIONS(OPTION_YES, OPTION_SYSTEM, OPTIONS_CHANGE),
		COMMAND(PUK_ISO15693_LOCK_BLOCK, TARGETED | CHANGES, parse_block,
			.question = "Lock block"),
	}, {
		.name = "iso15693 read-blocks",
		.args = "BLOCK [COUNT]",
		.summary = "read several blocks with one command",
		.options = OPTIONS(OPTION_BLOCK_SIZE, OPTIONS_READ),
		COMMAND(PUK_ISO15693_READ_BLOCKS, TARGETED, parse_read_blocks,
			show_blocks, find_block_size),
	}, {
		.name = "iso15693 write-blocks",
		.args = "BLOCK HEX",
		.summary = "write several blocks with one command",
		.details = CHANGE_DETAILS,
		.options = OPTIONS(OPTION_BLOCK_SIZE, OPTION_SYSTEM,
				   OPTIONS_CHANGE),
		COMMAND(PUK_ISO15693_WRITE_BLOCKS, TARGETED | CHANGES,
			parse_write_blocks, .prepare = count_blocks),
	}, {
		.name = "iso15693 select",
		.summary = "select a tag, for commands with --selected",
		.options = OPTIONS(OPTION_TAG, OPTIONS_RADIO),
		COMMAND(PUK_ISO15693_SELECT, TARGETED),
	}, {
		.name = "iso15693 reset-to-ready",
		.summary = "wake every quiet tag, or reset one",
		.options = OPTIONS(OPTION_TAG, OPTION_SELECTED, OPTIONS_RADIO),
		COMMAND(PUK_ISO15693_RESET_TO_READY, TARGETED | ANY_TAG),
	}, {
		.name = "iso15693 write-afi",
		.args = "HEX",
		.summary = "write the application family identifier",
		.details = CHANGE_DETAILS,
		.options = OPTIONS(OPTIONS_CHANGE),
		COMMAND(PUK_ISO15693_WRITE_AFI, TARGETED | CHANGES, parse_value),
	}, {
		.name = "iso15693 lock-afi",
		.summary = "lock the AFI for ever",
		.details = CHANGE_DETAILS,
		.options = OPTIONS(OPTION_YES, OPTIONS_CHANGE),
		COMMAND(PUK_ISO15693_LOCK_AFI, TARGETED | CHANGES,
			.question = "Lock the AFI"),
	}, {
		.name = "iso15693 write-dsfid",
		.args = "HEX",
		.summary = "write the data storage format identifier",
		.details = CHANGE_DETAILS,
		.options = OPTIONS(OPTIONS_CHANGE),
		COMMAND(PUK_ISO15693_WRITE_DSFID, TARGETED | CHANGES,
			parse_value),
	}, {
		.name = "iso15693 lock-dsfid",
		.summary = "lock the DSFID for ever",
		.details = CHANGE_DETAILS,
		.options = OPTIONS(OPTION_YES, OPTIONS_CHANGE),
		COMMAND(PUK_ISO15693_LOCK_DSFID, TARGETED | CHANGES,
			.question = "Lock the DSFID"),
	}, {
		.name = "iso15693 get-system-info",
		.summary = "ask a tag for its size, AFI, DSFID and chip",
		.options = OPTIONS(OPTIONS_TARGET, OPTIONS_RADIO),
		COMMAND(PUK_ISO15693_GET_SYSTEM_INFO, TARGETED,
			.show = show_info),
	}, {
		.name = "iso15693 get-lock-status",
		.args = "BLOCK [COUNT]",
		.summary = "ask which blocks are locked",
		.options = OPTIONS(OPTIONS_TARGET, OPTIONS_RADIO),
		COMMAND(PUK_ISO15693_GET_LOCK_STATUS, TARGETED,
			parse_lock_status, show_blocks),
	},
	{}
};
