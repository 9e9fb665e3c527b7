// SPDX-License-Identifier: GPL-2.0-only
/* Helpers that encoders and decoders share. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "codec.h"

#define PUK_SLOT_BITS	4

void puk_put_bytes(struct puk_cmd *cmd, const void *bytes, size_t len)
{
	struct puk_frame *request = &cmd->xfer.request;

	memcpy(request->params + request->len, bytes, len);
	request->len += len;
}

void puk_put(struct puk_cmd *cmd, u64 value, size_t len)
{
	__le64 bytes = cpu_to_le64(value);

	puk_put_bytes(cmd, &bytes, len);
}

void puk_expect(struct puk_cmd *cmd, size_t len)
{
	cmd->xfer.expected = len;
	cmd->xfer.capacity = len;
}

size_t puk_remaining(const struct puk_cmd *cmd)
{
	return cmd->xfer.reply.len - min(cmd->consumed, cmd->xfer.reply.len);
}

void puk_get_bytes(struct puk_cmd *cmd, void *bytes, size_t len)
{
	if (len && len <= puk_remaining(cmd))
		memmove(bytes, cmd->xfer.reply.params + cmd->consumed, len);
	else
		memset(bytes, 0, len);
	cmd->consumed += len;
}

u64 puk_get(struct puk_cmd *cmd, size_t len)
{
	__le64 bytes = 0;

	puk_get_bytes(cmd, &bytes, len);
	return le64_to_cpu(bytes);
}

bool puk_get_echo(struct puk_cmd *cmd, size_t from, size_t len)
{
	bool same = len <= puk_remaining(cmd) &&
		    !memcmp(cmd->xfer.reply.params + cmd->consumed,
			    cmd->xfer.request.params + from, len);

	cmd->consumed += len;
	return same;
}

int puk_choose_families(const struct puk_model_info *model, u32 families)
{
	if (families & ~PUK_FAMILIES_ALL)
		return -EINVAL;
	if (families & ~model->families)
		return -EOPNOTSUPP;
	return families ? families : model->families;
}

int puk_check_carrier(const struct puk_cmd *cmd)
{
	const struct puk_carrier *arg = &cmd->arg.carrier;
	u32 flags = arg->hdr.flags;

	if (flags & PUK_CARRIER_F_HF && flags & PUK_CARRIER_F_LF)
		return -EINVAL;
	if (arg->lf_tuning >
	    (flags & PUK_CARRIER_F_TUNING ? PUK_CARRIER_TUNING_MAX : 0))
		return -EINVAL;
	return flags & ~cmd->model->carriers ? -EOPNOTSUPP : 0;
}

int puk_check_block(const struct puk_cmd *cmd, bool has_data)
{
	const struct puk_block *arg = &cmd->arg.block;

	if (arg->block >= PUK_BLOCKS_MAX || arg->size > PUK_BLOCK_SIZE_MAX ||
	    (has_data && !arg->size))
		return -EINVAL;
	return 0;
}

void puk_expect_block(struct puk_cmd *cmd, size_t before)
{
	u8 size = cmd->arg.block.size;

	/* Room for any block, so that another size fails without a timeout */
	cmd->xfer.capacity = before + PUK_BLOCK_SIZE_MAX;
	cmd->xfer.expected = size ? before + size : cmd->xfer.capacity;
	cmd->xfer.holds_data = true;
}

int puk_get_block(struct puk_cmd *cmd)
{
	struct puk_block *arg = &cmd->arg.block;
	size_t size = puk_remaining(cmd);

	if (!size || size > PUK_BLOCK_SIZE_MAX ||
	    (arg->size && size != arg->size))
		return -EBADMSG;

	arg->size = size;
	memset(arg->data, 0, sizeof(arg->data));
	puk_get_bytes(cmd, arg->data, size);
	return 0;
}

int puk_put_mask(struct puk_cmd *cmd, unsigned int id_bits)
{
	const struct puk_inventory *arg = &cmd->arg.inventory;

	if (arg->mask_bits > id_bits - PUK_SLOT_BITS ||
	    arg->mask >> arg->mask_bits)
		return -EINVAL;

	puk_put(cmd, arg->mask_bits, 1);
	puk_put(cmd, arg->mask, DIV_ROUND_UP(arg->mask_bits, 8));
	return 0;
}

int puk_get_slots(struct puk_cmd *cmd,
		  void (*get_tag)(struct puk_cmd *cmd,
				  struct puk_slot *slot))
{
	struct puk_inventory *arg = &cmd->arg.inventory;
	u64 known = GENMASK_ULL(arg->mask_bits + PUK_SLOT_BITS - 1, 0);
	unsigned int i;

	memset(arg->slots, 0, sizeof(arg->slots));
	cmd->no_tag = true;
	for (i = 0; i < PUK_SLOTS; i++) {
		struct puk_slot *slot = &arg->slots[i];

		slot->state = puk_get(cmd, 1);
		if (slot->state > PUK_SLOT_TAG)
			return -EBADMSG;
		if (slot->state != PUK_SLOT_EMPTY)
			cmd->no_tag = false;
		if (slot->state != PUK_SLOT_TAG)
			continue;

		get_tag(cmd, slot);
		if ((slot->id & known) !=
		    (arg->mask | (u64)i << arg->mask_bits))
			return -EBADMSG;
	}
	return 0;
}
