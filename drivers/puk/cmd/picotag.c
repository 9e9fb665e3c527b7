// SPDX-License-Identifier: GPL-2.0-only
/* The commands for Inside PicoTags. */

#include "../proto/tsl.h"
#include "codec.h"

#define PICOTAG_ID_SIZE		8

#define PICOTAG_TO_READ		(PUK_TO_UNNAMED | PUK_TO_SELECTED)

static int puk_picotag_id_decode(struct puk_cmd *cmd)
{
	cmd->arg.id.id = puk_get(cmd, PICOTAG_ID_SIZE);
	return 0;
}

static int puk_picotag_select_encode(struct puk_cmd *cmd)
{
	puk_put(cmd, cmd->arg.tag.target.id, PICOTAG_ID_SIZE);
	return 0;
}

static int puk_picotag_select_decode(struct puk_cmd *cmd)
{
	return puk_get_echo(cmd, 0, PICOTAG_ID_SIZE) ? 0 : -EBADMSG;
}

static int puk_picotag_block_encode(struct puk_cmd *cmd)
{
	const struct puk_block *arg = &cmd->arg.block;
	bool writes = cmd->op->traits & PUK_OP_WRITE;

	if (puk_check_block(cmd, writes) ||
	    (arg->size && arg->size != PUK_PICOTAG_BLOCK_SIZE))
		return -EINVAL;

	puk_put(cmd, arg->block, 1);
	if (writes)
		puk_put_bytes(cmd, arg->data, arg->size);
	cmd->xfer.holds_data = true;
	return 0;
}

static int puk_picotag_read_decode(struct puk_cmd *cmd)
{
	cmd->arg.block.size = PUK_PICOTAG_BLOCK_SIZE;
	cmd->arg.block.lock = 0;
	return puk_get_block(cmd);
}

static int puk_picotag_write_decode(struct puk_cmd *cmd)
{
	return puk_get_echo(cmd, 1, PUK_PICOTAG_BLOCK_SIZE) ? 0 : -EIO;
}

const struct puk_op puk_picotag_ops[] = {
	{
		.ioctl = PUK_PICOTAG_ANTICOLLISION,
		.models = PUK_ON_TSL_HF,
		.codec = { PUK_PICOTAG_CMD_ANTICOLLISION, PICOTAG_ID_SIZE,
			   NULL, puk_picotag_id_decode },
	}, {
		.ioctl = PUK_PICOTAG_SELECT,
		.models = PUK_ON_TSL_HF,
		.targets = PUK_TO_ID,
		.codec = { PUK_PICOTAG_CMD_SELECT, PICOTAG_ID_SIZE,
			   puk_picotag_select_encode,
			   puk_picotag_select_decode },
	}, {
		/* A second halt would find no tag selected, and say so. */
		.ioctl = PUK_PICOTAG_HALT,
		.models = PUK_ON_TSL_HF,
		.traits = PUK_OP_ONCE,
		.targets = PICOTAG_TO_READ,
		.codec = { PUK_PICOTAG_CMD_HALT },
	}, {
		.ioctl = PUK_PICOTAG_READ_BLOCK,
		.models = PUK_ON_TSL_HF,
		.targets = PICOTAG_TO_READ,
		PUK_RESERVED(puk_block),
		.codec = { PUK_PICOTAG_CMD_READ_BLOCK, PUK_PICOTAG_BLOCK_SIZE,
			   puk_picotag_block_encode, puk_picotag_read_decode },
	}, {
		.ioctl = PUK_PICOTAG_WRITE_BLOCK,
		.models = PUK_ON_TSL_HF,
		.traits = PUK_OP_CHANGE,
		.targets = PUK_TO_SELECTED,
		PUK_RESERVED(puk_block),
		.codec = { PUK_PICOTAG_CMD_WRITE_BLOCK, PUK_PICOTAG_BLOCK_SIZE,
			   puk_picotag_block_encode, puk_picotag_write_decode },
	},
	{ }
};
