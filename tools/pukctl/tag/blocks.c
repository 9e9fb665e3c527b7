// SPDX-License-Identifier: GPL-2.0-only
/* read, write and lock: the same on every reader and family */
#include "cli/describe.h"
#include "verbs.h"

static void print_read_block(void *call, unsigned int block, const uint8_t *data,
			     size_t size, unsigned int lock)
{
	print_block(call, block, data, size, lock);
}

static int run_read(struct call *call)
{
	unsigned int first = 0, count = 1;
	int status;

	if (parse_block_number(call, &first) ||
	    parse_number("COUNT", call->args[1], 1, PUK_BLOCKS_MAX - first,
			 &count))
		return STATUS_USAGE;
	status = find_tag(call, LIBPUK_OPEN_READ_ONLY);
	if (status)
		return status;
	return check(libpuk_tag_read_blocks(call->tag, first, count,
					    print_read_block, call));
}

static int run_write(struct call *call)
{
	uint8_t data[PUK_BLOCK_SIZE_MAX];
	unsigned int block = 0;
	size_t size = 0;
	int status;

	if (parse_block_number(call, &block) ||
	    parse_hex(call->args[1], data, sizeof(data), &size))
		return STATUS_USAGE;
	status = find_tag(call, 0);
	if (status)
		return status;
	catch_interrupt(call);
	status = check(libpuk_tag_write(call->tag, block, data, size,
					change_flags(call)));
	if (status)
		return status;
	print_changed_block(call, block, data, size, 0,
			    libpuk_tag_confirmed(call->tag));
	return STATUS_DONE;
}

static int run_lock(struct call *call)
{
	unsigned int block = 0;
	char question[32];
	int status;

	if (parse_block_number(call, &block))
		return STATUS_USAGE;
	status = find_tag(call, 0);
	if (status)
		return status;
	snprintf(question, sizeof(question), "Lock block %u", block);
	status = confirm_tag(call, question);
	if (status)
		return status;
	catch_interrupt(call);
	status = check(libpuk_tag_lock(call->tag, block, change_flags(call)));
	if (status)
		return status;
	print_changed_block(call, block, NULL, 0,
			    PUK_LOCK_KNOWN | PUK_LOCK_LOCKED,
			    libpuk_tag_confirmed(call->tag));
	return STATUS_DONE;
}

const struct verb tag_verbs[] = {
	{
		.name = "read",
		.args = "BLOCK [COUNT]",
		.summary = "read blocks of a tag",
		.details = "Blocks count from 0. On a TIRIS tag they are its pages, from 1.",
		.options = OPTIONS(OPTION_TAG, OPTION_FAMILY),
		.run = run_read,
	}, {
		.name = "write",
		.args = "BLOCK HEX",
		.summary = "write one block, and confirm it",
		.details = "HEX is the whole block, in the order that read shows.",
		.options = OPTIONS(OPTION_TAG, OPTION_FAMILY, OPTION_SYSTEM),
		.run = run_write,
	}, {
		.name = "lock",
		.args = "BLOCK",
		.summary = "lock one block for ever",
		.options = OPTIONS(OPTION_TAG, OPTION_FAMILY, OPTION_SYSTEM,
				   OPTION_YES),
		.run = run_lock,
	},
	{}
};
