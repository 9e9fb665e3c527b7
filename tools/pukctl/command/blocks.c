// SPDX-License-Identifier: GPL-2.0-only
/* Blocks, slots and ids, which the commands of several families share */
#include "command/command.h"

int parse_block(struct job *job)
{
	const struct call *call = job->call;

	if (parse_block_number(call, &job->first) ||
	    (call->args[1] && parse_hex(call->args[1], job->block.data,
					sizeof(job->block.data), &job->size)))
		return STATUS_USAGE;
	job->block.block = job->first;
	job->block.size = job->size;
	return STATUS_DONE;
}

void show_block(const struct job *job)
{
	print_block(job->call, job->block.block, job->block.data,
		    job->block.size, job->block.lock);
}

int parse_inventory(struct job *job)
{
	unsigned int most = job->family == PUK_FAMILY_TAGIT ? 28 : 60, bits = 0;
	const struct call *call = job->call;
	uint64_t mask = 0;

	if (parse_hex_number("--mask", option(call, "mask"), 16, &mask) ||
	    parse_number("--mask-bits", option(call, "mask-bits"), 0, most,
			 &bits) ||
	    parse_byte("--afi", option(call, "afi"), &job->inventory.afi))
		return STATUS_USAGE;
	if (mask >> bits)
		return fail(STATUS_USAGE,
			    "the mask does not fit in %u bits; give --mask-bits",
			    bits);
	job->inventory.mask = mask;
	job->inventory.mask_bits = bits;
	if (option(call, "afi"))
		job->hdr.flags |= PUK_ISO15693_F_AFI;
	if (option(call, "info"))
		job->hdr.flags |= PUK_TAGIT_F_INFO;
	return STATUS_DONE;
}

static void add_slot_tag(struct json_object *record, const struct job *job,
			 const struct puk_slot *slot)
{
	add_tag(record, &(struct puk_tag){ .id = slot->id,
					   .family = job->family });
	if (job->family == PUK_FAMILY_ISO15693)
		add_hex(record, "dsfid", &slot->dsfid, 1);
	else if (option(job->call, "info"))
		add_tagit_version(record, slot);
}

void show_slots(const struct job *job)
{
	for (int i = 0; i < PUK_SLOTS; i++) {
		const struct puk_slot *slot = &job->inventory.slots[i];
		struct json_object *record;

		if (slot->state == PUK_SLOT_EMPTY)
			continue;
		record = record_new();
		add_number(record, "slot", i);
		if (slot->state == PUK_SLOT_TAG)
			add_slot_tag(record, job, slot);
		else
			add_bool(record, "collision", true);
		print_row(job->call, record, 0);
	}
}

void show_id(const struct job *job)
{
	print_id(job, job->id.id);
}

void add_tagit_version(struct json_object *record, const struct puk_slot *slot)
{
	add_format(record, "tagit_version", "%04X", slot->version);
	add_hex(record, "manufacturer", &slot->manufacturer, 1);
	add_number(record, "block_count", slot->blocks);
	add_number(record, "block_size", slot->block_size);
}
