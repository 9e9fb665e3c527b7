// SPDX-License-Identifier: GPL-2.0-only
/* Blocks, slots and ids, which the commands of several families share */
#include "command/command.h"

int parse_block(struct operation *op)
{
	const struct call *call = op->call;

	if (parse_block_number(call, &op->first) ||
	    (call->args[1] && parse_hex(call->args[1], op->arg.block.data,
					sizeof(op->arg.block.data), &op->size)))
		return STATUS_USAGE;
	op->count = 1;
	op->arg.block.block = op->first;
	op->arg.block.size = op->size;
	return STATUS_DONE;
}

void show_block(const struct operation *op)
{
	print_block(op->call, op->arg.block.block, op->arg.block.data,
		    op->arg.block.size, op->arg.block.lock);
}

int parse_inventory(struct operation *op)
{
	unsigned int most = op->family == PUK_FAMILY_TAGIT ? 28 : 60, bits = 0;
	const struct call *call = op->call;
	uint64_t mask = 0;

	if (parse_hex_number("--mask", option(call, "mask"), 16, &mask) ||
	    parse_number("--mask-bits", option(call, "mask-bits"), 0, most,
			 &bits) ||
	    parse_byte("--afi", option(call, "afi"), &op->arg.inventory.afi))
		return STATUS_USAGE;
	if (mask >> bits)
		return fail(STATUS_USAGE,
			    "the mask does not fit in %u bits; give --mask-bits",
			    bits);
	op->arg.inventory.mask = mask;
	op->arg.inventory.mask_bits = bits;
	if (option(call, "afi"))
		op->arg.hdr.flags |= PUK_ISO15693_F_AFI;
	if (option(call, "info"))
		op->arg.hdr.flags |= PUK_TAGIT_F_INFO;
	return STATUS_DONE;
}

static void add_slot_tag(struct json_object *record, const struct operation *op,
			 const struct puk_slot *slot)
{
	add_tag(record, &(struct puk_tag){ .id = slot->id,
					   .family = op->family });
	if (op->family == PUK_FAMILY_ISO15693)
		add_hex(record, "dsfid", &slot->dsfid, 1);
	else if (option(op->call, "info"))
		add_tagit_version(record, slot);
}

void show_slots(const struct operation *op)
{
	for (int i = 0; i < PUK_SLOTS; i++) {
		const struct puk_slot *slot = &op->arg.inventory.slots[i];
		struct json_object *record;

		if (slot->state == PUK_SLOT_EMPTY)
			continue;
		record = record_new();
		add_number(record, "slot", i);
		if (slot->state == PUK_SLOT_TAG)
			add_slot_tag(record, op, slot);
		else
			add_bool(record, "collision", true);
		print_row(op->call, record, 0);
	}
}

void show_id(const struct operation *op)
{
	print_id(op, op->arg.id.id);
}

void add_tagit_version(struct json_object *record, const struct puk_slot *slot)
{
	add_format(record, "tagit_version", "%04X", slot->version);
	add_hex(record, "manufacturer", &slot->manufacturer, 1);
	add_number(record, "block_count", slot->blocks);
	add_number(record, "block_size", slot->block_size);
}
