// SPDX-License-Identifier: GPL-2.0-only
/* The pieces that requests are made of and replies are taken apart into. */

#include <linux/kernel.h>
#include <linux/string.h>

#include <puk/codec.h>

#define PUK_SLOT_BITS	4

void puk_put_bytes(struct puk_call *call, const void *bytes, size_t len)
{
	struct puk_frame *request = &call->x.request;

	memcpy(request->params + request->len, bytes, len);
	request->len += len;
}

void puk_put(struct puk_call *call, u64 value, size_t len)
{
	__le64 bytes = cpu_to_le64(value);

	puk_put_bytes(call, &bytes, len);
}

void puk_expect(struct puk_call *call, size_t size)
{
	call->x.size = size;
	call->x.room = size;
}

size_t puk_left(const struct puk_call *call)
{
	return call->x.reply.len - min(call->taken, call->x.reply.len);
}

void puk_take_bytes(struct puk_call *call, void *bytes, size_t len)
{
	if (len && len <= puk_left(call))
		memmove(bytes, call->x.reply.params + call->taken, len);
	else
		memset(bytes, 0, len);
	call->taken += len;
}

u64 puk_take(struct puk_call *call, size_t len)
{
	__le64 bytes = 0;

	puk_take_bytes(call, &bytes, len);
	return le64_to_cpu(bytes);
}

bool puk_take_echo(struct puk_call *call, size_t from, size_t len)
{
	bool same = len <= puk_left(call) &&
		    !memcmp(call->x.reply.params + call->taken,
			    call->x.request.params + from, len);

	call->taken += len;
	return same;
}

int puk_check_block(const struct puk_call *call, bool writes)
{
	const struct puk_block *arg = &call->arg.block;

	if (arg->block >= PUK_BLOCKS_MAX || arg->size > PUK_BLOCK_SIZE_MAX ||
	    (writes && !arg->size))
		return -EINVAL;
	return 0;
}

void puk_expect_block(struct puk_call *call, size_t before)
{
	u8 size = call->arg.block.size;

	/* Room for any block, so that another size fails without a timeout */
	call->x.room = before + PUK_BLOCK_SIZE_MAX;
	call->x.size = size ? before + size : call->x.room;
	call->x.holds_data = true;
}

int puk_take_block(struct puk_call *call)
{
	struct puk_block *arg = &call->arg.block;
	size_t size = puk_left(call);

	if (!size || size > PUK_BLOCK_SIZE_MAX ||
	    (arg->size && size != arg->size))
		return -EBADMSG;

	arg->size = size;
	memset(arg->data, 0, sizeof(arg->data));
	puk_take_bytes(call, arg->data, size);
	return 0;
}

int puk_put_mask(struct puk_call *call, unsigned int id_bits)
{
	const struct puk_inventory *arg = &call->arg.inventory;

	if (arg->mask_bits > id_bits - PUK_SLOT_BITS ||
	    arg->mask >> arg->mask_bits)
		return -EINVAL;

	puk_put(call, arg->mask_bits, 1);
	puk_put(call, arg->mask, DIV_ROUND_UP(arg->mask_bits, 8));
	return 0;
}

int puk_take_slots(struct puk_call *call,
		   void (*take_tag)(struct puk_call *call,
				    struct puk_slot *slot))
{
	struct puk_inventory *arg = &call->arg.inventory;
	u64 known = GENMASK_ULL(arg->mask_bits + PUK_SLOT_BITS - 1, 0);
	unsigned int i;

	memset(arg->slots, 0, sizeof(arg->slots));
	for (i = 0; i < PUK_SLOTS; i++) {
		struct puk_slot *slot = &arg->slots[i];

		slot->state = puk_take(call, 1);
		if (slot->state > PUK_SLOT_TAG)
			return -EBADMSG;
		if (slot->state != PUK_SLOT_TAG)
			continue;

		take_tag(call, slot);
		if ((slot->id & known) !=
		    (arg->mask | (u64)i << arg->mask_bits))
			return -EBADMSG;
	}
	return 0;
}
