// SPDX-License-Identifier: GPL-2.0-only
/* The commands for Tag-it HF tags. */

#include <linux/kernel.h>

#include "codec.h"

enum {
	TAGIT_GET_BLOCK		= 0x01,
	TAGIT_GET_VERSION	= 0x02,
	TAGIT_PUT_BLOCK		= 0x03,
	TAGIT_PUT_BLOCK_LOCK	= 0x04,
	TAGIT_LOCK_BLOCK	= 0x05,
	TAGIT_SID_POLL		= 0x06,
	TAGIT_QUIET		= 0x07,
};

#define TAGIT_OPT_ADDRESSED	BIT(0)
#define TAGIT_OPT_INFO		BIT(1)

#define TAGIT_ID_SIZE		4
#define TAGIT_VERSION_SIZE	9

#define TAGIT_LOCK_BITS		GENMASK(1, 0)
#define TAGIT_LOCK_USER		1

#define TAGIT_TO_CHANGE		(PUK_TO_ID | PUK_TO_ANY)
#define TAGIT_TO_READ		(TAGIT_TO_CHANGE | PUK_TO_UNNAMED)

static int puk_tagit_encode(struct puk_cmd *cmd)
{
	const struct puk_target *target = &cmd->arg.tag.target;

	if (target->id > U32_MAX)
		return -EINVAL;

	if (target->mode == PUK_TARGET_ID) {
		cmd->xfer.request.opt = TAGIT_OPT_ADDRESSED;
		puk_put(cmd, target->id, TAGIT_ID_SIZE);
	}
	return 0;
}

static int puk_tagit_block_encode(struct puk_cmd *cmd)
{
	int err = puk_tagit_encode(cmd);

	puk_put(cmd, cmd->arg.block.block, 1);
	return cmd->arg.block.block < PUK_BLOCKS_MAX ? err : -EINVAL;
}

static int puk_tagit_read_encode(struct puk_cmd *cmd)
{
	int err = puk_check_block(cmd, false);

	if (err)
		return err;

	puk_expect_block(cmd, 2);
	return puk_tagit_block_encode(cmd);
}

static int puk_tagit_read_decode(struct puk_cmd *cmd)
{
	struct puk_block *arg = &cmd->arg.block;
	u8 lock;

	if (puk_get(cmd, 1) != arg->block)
		return -EBADMSG;

	lock = puk_get(cmd, 1) & TAGIT_LOCK_BITS;
	arg->lock = PUK_LOCK_KNOWN;
	if (lock)
		arg->lock |= PUK_LOCK_LOCKED;
	if (lock > TAGIT_LOCK_USER)
		arg->lock |= PUK_LOCK_NOT_BY_USER;
	return puk_get_block(cmd);
}

static int puk_tagit_write_encode(struct puk_cmd *cmd)
{
	int err;

	err = puk_check_block(cmd, true);
	if (err)
		return err;
	err = puk_tagit_block_encode(cmd);
	if (err)
		return err;

	puk_put_bytes(cmd, cmd->arg.block.data, cmd->arg.block.size);
	return 0;
}

static void puk_tagit_get_id(struct puk_cmd *cmd, struct puk_slot *slot)
{
	slot->id = puk_get(cmd, TAGIT_ID_SIZE);
}

static void puk_tagit_get_version(struct puk_cmd *cmd, struct puk_slot *slot)
{
	puk_tagit_get_id(cmd, slot);
	slot->version = puk_get(cmd, 2);
	slot->manufacturer = puk_get(cmd, 1);
	slot->blocks = puk_get(cmd, 1);
	slot->block_size = puk_get(cmd, 1);
}

static int puk_tagit_version_decode(struct puk_cmd *cmd)
{
	struct puk_tagit_version *arg = &cmd->arg.tagit_version;
	struct puk_slot tag;

	puk_tagit_get_version(cmd, &tag);
	if (arg->target.mode == PUK_TARGET_ID && tag.id != arg->target.id)
		return -EBADMSG;

	arg->id = tag.id;
	arg->version = tag.version;
	arg->manufacturer = tag.manufacturer;
	arg->blocks = tag.blocks;
	arg->block_size = tag.block_size;
	return 0;
}

static int puk_tagit_poll_encode(struct puk_cmd *cmd)
{
	bool info = cmd->arg.hdr.flags & PUK_TAGIT_F_INFO;
	size_t tag_size = info ? TAGIT_VERSION_SIZE : TAGIT_ID_SIZE;

	if (cmd->arg.inventory.afi)
		return -EINVAL;

	cmd->xfer.request.opt = info ? TAGIT_OPT_INFO : 0;
	puk_expect(cmd, PUK_SLOTS * (1 + tag_size));
	return puk_put_mask(cmd, 8 * TAGIT_ID_SIZE);
}

static int puk_tagit_poll_decode(struct puk_cmd *cmd)
{
	if (cmd->arg.hdr.flags & PUK_TAGIT_F_INFO)
		return puk_get_slots(cmd, puk_tagit_get_version);
	return puk_get_slots(cmd, puk_tagit_get_id);
}

const struct puk_op puk_tagit_ops[] = {
	{
		.ioctl = PUK_TAGIT_READ_BLOCK,
		.models = PUK_ON_TSL_HF,
		.targets = TAGIT_TO_READ,
		PUK_RESERVED(puk_block),
		.codec = { TAGIT_GET_BLOCK, 0,
			   puk_tagit_read_encode, puk_tagit_read_decode },
	}, {
		.ioctl = PUK_TAGIT_GET_VERSION,
		.models = PUK_ON_TSL_HF,
		.targets = TAGIT_TO_READ,
		PUK_RESERVED(puk_tagit_version),
		.codec = { TAGIT_GET_VERSION, TAGIT_VERSION_SIZE,
			   puk_tagit_encode, puk_tagit_version_decode },
	}, {
		.ioctl = PUK_TAGIT_WRITE_BLOCK,
		.models = PUK_ON_TSL_HF,
		.traits = PUK_OP_CHANGE,
		.targets = TAGIT_TO_CHANGE,
		PUK_RESERVED(puk_block),
		.codec = { TAGIT_PUT_BLOCK, 0, puk_tagit_write_encode },
	}, {
		.ioctl = PUK_TAGIT_WRITE_LOCK_BLOCK,
		.models = PUK_ON_TSL_HF,
		.traits = PUK_OP_CHANGE,
		.targets = TAGIT_TO_CHANGE,
		PUK_RESERVED(puk_block),
		.codec = { TAGIT_PUT_BLOCK_LOCK, 0, puk_tagit_write_encode },
	}, {
		.ioctl = PUK_TAGIT_LOCK_BLOCK,
		.models = PUK_ON_TSL_HF,
		.traits = PUK_OP_CHANGE,
		.targets = TAGIT_TO_CHANGE,
		PUK_RESERVED(puk_block),
		.codec = { TAGIT_LOCK_BLOCK, 0, puk_tagit_block_encode },
	}, {
		.ioctl = PUK_TAGIT_SID_POLL,
		.models = PUK_ON_TSL_HF,
		.flags = PUK_TAGIT_F_INFO,
		PUK_RESERVED(puk_inventory),
		.codec = { TAGIT_SID_POLL, 0,
			   puk_tagit_poll_encode, puk_tagit_poll_decode },
	}, {
		.ioctl = PUK_TAGIT_STAY_QUIET,
		.models = PUK_ON_TSL_HF,
		.traits = PUK_OP_NO_TAG_OK,
		.targets = TAGIT_TO_CHANGE,
		.codec = { TAGIT_QUIET, 0, puk_tagit_encode },
	},
	{ }
};
