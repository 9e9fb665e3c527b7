// SPDX-License-Identifier: GPL-2.0-only
/* The commands for ISO 15693 tags on the TSL readers. */

#include "codec.h"

enum {
	ISO_INVENTORY		= 0x01,
	ISO_STAY_QUIET		= 0x02,
	ISO_READ_BLOCK		= 0x20,
	ISO_WRITE_BLOCK		= 0x21,
	ISO_LOCK_BLOCK		= 0x22,
	ISO_READ_BLOCKS		= 0x23,
	ISO_WRITE_BLOCKS	= 0x24,
	ISO_SELECT		= 0x25,
	ISO_RESET_TO_READY	= 0x26,
	ISO_WRITE_AFI		= 0x27,
	ISO_LOCK_AFI		= 0x28,
	ISO_WRITE_DSFID		= 0x29,
	ISO_LOCK_DSFID		= 0x2a,
	ISO_SYSTEM_INFO		= 0x2b,
	ISO_LOCK_STATUS		= 0x2c,
};

#define ISO_OPT_OPTION		BIT(0)
#define ISO_OPT_FAST		BIT(1)
#define ISO_OPT_ONE_SUBCARRIER	BIT(2)
#define ISO_OPT_MODULATION_100	BIT(3)
#define ISO_OPT_CODING_256	BIT(4)
#define ISO_OPT_AFI		BIT(5)
#define ISO_OPT_ADDRESSED	BIT(6)
#define ISO_OPT_SELECTED	BIT(7)

#define ISO_UID_SIZE		8
#define ISO_INFO_SIZE_MAX	(ISO_UID_SIZE + 6)
#define ISO_INFO_FIELDS		GENMASK(3, 0)
#define ISO_INFO_BLOCK_SIZE	GENMASK(4, 0)
#define ISO_LOCKED		BIT(0)

/* Time on the air, rounded up, at the slow rate and in 1-of-256 coding */
#define ISO_READ_BYTE_MS	2
#define ISO_WRITE_BYTE_MS	5
#define ISO_PROGRAM_MS		20

#define ISO_F_RADIO		(PUK_ISO15693_F_SLOW | \
				 PUK_ISO15693_F_ONE_SUBCARRIER | \
				 PUK_ISO15693_F_MODULATION_10 | \
				 PUK_ISO15693_F_CODING_256)
#define ISO_F_ALL		(ISO_F_RADIO | PUK_ISO15693_F_OPTION)
#define ISO_TO_CHANGE		(PUK_TO_ID | PUK_TO_SELECTED | PUK_TO_ANY)
#define ISO_TO_READ		(ISO_TO_CHANGE | PUK_TO_UNNAMED)

static bool puk_iso_has_option(const struct puk_cmd *cmd)
{
	return cmd->arg.hdr.flags & PUK_ISO15693_F_OPTION;
}

static int puk_iso_put_options(struct puk_cmd *cmd)
{
	u8 opt = ISO_OPT_FAST | ISO_OPT_MODULATION_100;
	u32 flags = cmd->arg.hdr.flags;

	if (flags & PUK_ISO15693_F_OPTION)
		opt |= ISO_OPT_OPTION;
	if (flags & PUK_ISO15693_F_AFI)
		opt |= ISO_OPT_AFI;
	if (flags & PUK_ISO15693_F_SLOW)
		opt &= ~ISO_OPT_FAST;
	if (flags & PUK_ISO15693_F_ONE_SUBCARRIER)
		opt |= ISO_OPT_ONE_SUBCARRIER;
	if (flags & PUK_ISO15693_F_MODULATION_10)
		opt &= ~ISO_OPT_MODULATION_100;
	if (flags & PUK_ISO15693_F_CODING_256)
		opt |= ISO_OPT_CODING_256;
	cmd->xfer.request.opt = opt;

	if (flags & PUK_ISO15693_F_MODULATION_10 &&
	    !(cmd->model->features & PUK_HAS_MODULATION_10))
		return -EOPNOTSUPP;
	return 0;
}

static int puk_iso_encode(struct puk_cmd *cmd)
{
	const struct puk_target *target = &cmd->arg.tag.target;
	int err = puk_iso_put_options(cmd);

	if (target->mode == PUK_TARGET_SELECTED)
		cmd->xfer.request.opt |= ISO_OPT_SELECTED;
	if (target->mode == PUK_TARGET_ID) {
		cmd->xfer.request.opt |= ISO_OPT_ADDRESSED;
		puk_put(cmd, target->id, ISO_UID_SIZE);
	}
	return err;
}

static int puk_iso_inventory_encode(struct puk_cmd *cmd)
{
	const struct puk_inventory *arg = &cmd->arg.inventory;
	int err;

	if (arg->hdr.flags & PUK_ISO15693_F_AFI)
		puk_put(cmd, arg->afi, 1);
	else if (arg->afi)
		return -EINVAL;

	puk_expect(cmd, PUK_SLOTS * (2 + ISO_UID_SIZE));
	err = puk_put_mask(cmd, 8 * ISO_UID_SIZE);
	if (err)
		return err;
	return puk_iso_put_options(cmd);
}

static void puk_iso_get_tag(struct puk_cmd *cmd, struct puk_slot *slot)
{
	slot->dsfid = puk_get(cmd, 1);
	slot->id = puk_get(cmd, ISO_UID_SIZE);
}

static int puk_iso_inventory_decode(struct puk_cmd *cmd)
{
	return puk_get_slots(cmd, puk_iso_get_tag);
}

static u8 puk_iso_get_lock(struct puk_cmd *cmd)
{
	return PUK_LOCK_KNOWN |
	       (puk_get(cmd, 1) & ISO_LOCKED ? PUK_LOCK_LOCKED : 0);
}

static int puk_iso_block_encode(struct puk_cmd *cmd)
{
	int err = puk_iso_encode(cmd);

	puk_put(cmd, cmd->arg.block.block, 1);
	return cmd->arg.block.block < PUK_BLOCKS_MAX ? err : -EINVAL;
}

static int puk_iso_read_encode(struct puk_cmd *cmd)
{
	int err = puk_check_block(cmd, false);

	if (err)
		return err;

	puk_expect_block(cmd, puk_iso_has_option(cmd));
	return puk_iso_block_encode(cmd);
}

static int puk_iso_read_decode(struct puk_cmd *cmd)
{
	cmd->arg.block.lock = puk_iso_has_option(cmd) ?
			       puk_iso_get_lock(cmd) : 0;
	return puk_get_block(cmd);
}

static int puk_iso_write_encode(struct puk_cmd *cmd)
{
	int err;

	err = puk_check_block(cmd, true);
	if (err)
		return err;
	err = puk_iso_block_encode(cmd);
	if (err)
		return err;

	puk_put_bytes(cmd, cmd->arg.block.data, cmd->arg.block.size);
	return 0;
}

static int puk_iso_blocks_encode(struct puk_cmd *cmd, bool has_data)
{
	struct puk_iso15693_blocks *arg = &cmd->arg.blocks;
	int err;

	arg->total = 0;
	if (arg->block >= PUK_BLOCKS_MAX || !arg->count ||
	    arg->count > PUK_BLOCKS_MAX - arg->block)
		return -EINVAL;
	if (arg->block_size > PUK_BLOCK_SIZE_MAX ||
	    (has_data ? !arg->block_size : arg->block_size || arg->data))
		return -EINVAL;

	err = puk_iso_encode(cmd);
	puk_put(cmd, arg->block, 1);
	puk_put(cmd, arg->count - 1, 1);
	return err;
}

/* Lock status is a read of blocks that have a lock byte and no data. */
static bool puk_iso_blocks_has_locks(const struct puk_cmd *cmd)
{
	return puk_iso_has_option(cmd) || cmd->codec->opcode == ISO_LOCK_STATUS;
}

static int puk_iso_read_blocks_encode(struct puk_cmd *cmd)
{
	const struct puk_iso15693_blocks *arg = &cmd->arg.blocks;
	bool locks = puk_iso_blocks_has_locks(cmd);
	int err;

	if (arg->locks && !locks)
		return -EINVAL;

	err = puk_iso_blocks_encode(cmd, cmd->codec->opcode == ISO_READ_BLOCKS);
	if (err)
		return err;

	puk_expect(cmd, (size_t)arg->count * (locks + arg->block_size));
	cmd->xfer.holds_data = true;
	cmd->xfer.work_ms = cmd->xfer.expected * ISO_READ_BYTE_MS;
	return 0;
}

static int puk_iso_read_blocks_decode(struct puk_cmd *cmd)
{
	struct puk_iso15693_blocks *arg = &cmd->arg.blocks;
	bool locks = puk_iso_blocks_has_locks(cmd);
	size_t stride = locks + arg->block_size;
	size_t total = puk_remaining(cmd) / stride;
	u8 *data = cmd->xfer.reply.params;
	size_t i;

	if (!total || total > arg->count || puk_remaining(cmd) % stride)
		return -EBADMSG;

	/* Pack the blocks in place, over the lock bytes. */
	for (i = 0; i < total; i++) {
		if (locks)
			cmd->locks[i] = puk_iso_get_lock(cmd);
		puk_get_bytes(cmd, data + i * arg->block_size,
			      arg->block_size);
	}

	arg->total = total;
	cmd->out[0].address = arg->data;
	cmd->out[0].len = total * arg->block_size;
	cmd->out[0].bytes = data;
	cmd->out[1].address = arg->locks;
	cmd->out[1].len = arg->locks || !arg->block_size ? total : 0;
	cmd->out[1].bytes = cmd->locks;
	if (total == arg->count)
		return 0;

	arg->hdr.status |= PUK_STATUS_PAST_END;
	return -EREMOTEIO;
}

static int puk_iso_write_blocks_encode(struct puk_cmd *cmd)
{
	const struct puk_iso15693_blocks *arg = &cmd->arg.blocks;
	int err;

	if (arg->locks)
		return -EINVAL;

	err = puk_iso_blocks_encode(cmd, true);
	if (err)
		return err;

	cmd->in.address = arg->data;
	cmd->in.len = (size_t)arg->count * arg->block_size;
	cmd->xfer.work_ms = arg->count * ISO_PROGRAM_MS;
	if (arg->hdr.flags & PUK_ISO15693_F_CODING_256)
		cmd->xfer.work_ms += cmd->in.len * ISO_WRITE_BYTE_MS;
	return 0;
}

static int puk_iso_write_blocks_decode(struct puk_cmd *cmd)
{
	if (puk_remaining(cmd))
		return -EBADMSG;

	cmd->arg.blocks.total = cmd->arg.blocks.count;
	return 0;
}

static int puk_iso_byte_encode(struct puk_cmd *cmd)
{
	int err = puk_iso_encode(cmd);

	puk_put(cmd, cmd->arg.byte.value, 1);
	return err;
}

static int puk_iso_info_decode(struct puk_cmd *cmd)
{
	struct puk_iso15693_info *arg = &cmd->arg.system_info;
	u8 valid = puk_get(cmd, 1) & ISO_INFO_FIELDS;

	arg->valid = valid;
	arg->id = puk_get(cmd, ISO_UID_SIZE);
	arg->dsfid = valid & PUK_ISO15693_HAS_DSFID ? puk_get(cmd, 1) : 0;
	arg->afi = valid & PUK_ISO15693_HAS_AFI ? puk_get(cmd, 1) : 0;
	arg->blocks = 0;
	arg->block_size = 0;
	if (valid & PUK_ISO15693_HAS_SIZE) {
		arg->blocks = puk_get(cmd, 1) + 1;
		arg->block_size = (puk_get(cmd, 1) & ISO_INFO_BLOCK_SIZE) + 1;
	}
	arg->ic = valid & PUK_ISO15693_HAS_IC ? puk_get(cmd, 1) : 0;

	if (arg->target.mode == PUK_TARGET_ID && arg->id != arg->target.id)
		return -EBADMSG;
	return 0;
}

const struct puk_op puk_iso15693_ops[] = {
	{
		.ioctl = PUK_ISO15693_INVENTORY,
		.models = PUK_ON_TSL_HF,
		.flags = ISO_F_RADIO | PUK_ISO15693_F_AFI,
		PUK_RESERVED(puk_inventory),
		.codec = { ISO_INVENTORY, 0,
			   puk_iso_inventory_encode, puk_iso_inventory_decode },
	}, {
		.ioctl = PUK_ISO15693_STAY_QUIET,
		.models = PUK_ON_TSL_HF | PUK_ON_MEGA,
		.traits = PUK_OP_NO_TAG_OK,
		.flags = ISO_F_RADIO,
		.targets = PUK_TO_ID,
		.codec = { ISO_STAY_QUIET, 0, puk_iso_encode },
	}, {
		.ioctl = PUK_ISO15693_READ_BLOCK,
		.models = PUK_ON_TSL_HF | PUK_ON_MEGA,
		.flags = ISO_F_ALL,
		.targets = ISO_TO_READ,
		PUK_RESERVED(puk_block),
		.codec = { ISO_READ_BLOCK, 0,
			   puk_iso_read_encode, puk_iso_read_decode },
	}, {
		.ioctl = PUK_ISO15693_WRITE_BLOCK,
		.models = PUK_ON_TSL_HF | PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.flags = ISO_F_ALL,
		.targets = ISO_TO_CHANGE,
		PUK_RESERVED(puk_block),
		.codec = { ISO_WRITE_BLOCK, 0, puk_iso_write_encode },
	}, {
		.ioctl = PUK_ISO15693_LOCK_BLOCK,
		.models = PUK_ON_TSL_HF | PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.flags = ISO_F_ALL,
		.targets = ISO_TO_CHANGE,
		PUK_RESERVED(puk_block),
		.codec = { ISO_LOCK_BLOCK, 0, puk_iso_block_encode },
	}, {
		.ioctl = PUK_ISO15693_READ_BLOCKS,
		.models = PUK_ON_TSL_HF,
		.flags = ISO_F_ALL,
		.targets = ISO_TO_READ,
		.codec = { ISO_READ_BLOCKS, 0, puk_iso_read_blocks_encode,
			   puk_iso_read_blocks_decode },
	}, {
		.ioctl = PUK_ISO15693_WRITE_BLOCKS,
		.models = PUK_ON_TSL_HF,
		.traits = PUK_OP_CHANGE,
		.flags = ISO_F_ALL,
		.targets = ISO_TO_CHANGE,
		.codec = { ISO_WRITE_BLOCKS, 0, puk_iso_write_blocks_encode,
			   puk_iso_write_blocks_decode },
	}, {
		.ioctl = PUK_ISO15693_SELECT,
		.models = PUK_ON_TSL_HF,
		.flags = ISO_F_RADIO,
		.targets = PUK_TO_ID,
		.codec = { ISO_SELECT, 0, puk_iso_encode },
	}, {
		.ioctl = PUK_ISO15693_RESET_TO_READY,
		.models = PUK_ON_TSL_HF,
		.flags = ISO_F_RADIO,
		.targets = ISO_TO_READ,
		.codec = { ISO_RESET_TO_READY, 0, puk_iso_encode },
	}, {
		.ioctl = PUK_ISO15693_WRITE_AFI,
		.models = PUK_ON_TSL_HF | PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.flags = ISO_F_ALL,
		.targets = ISO_TO_CHANGE,
		PUK_RESERVED(puk_iso15693_byte),
		.codec = { ISO_WRITE_AFI, 0, puk_iso_byte_encode },
	}, {
		.ioctl = PUK_ISO15693_LOCK_AFI,
		.models = PUK_ON_TSL_HF | PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.flags = ISO_F_ALL,
		.targets = ISO_TO_CHANGE,
		.codec = { ISO_LOCK_AFI, 0, puk_iso_encode },
	}, {
		.ioctl = PUK_ISO15693_WRITE_DSFID,
		.models = PUK_ON_TSL_HF | PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.flags = ISO_F_ALL,
		.targets = ISO_TO_CHANGE,
		PUK_RESERVED(puk_iso15693_byte),
		.codec = { ISO_WRITE_DSFID, 0, puk_iso_byte_encode },
	}, {
		.ioctl = PUK_ISO15693_LOCK_DSFID,
		.models = PUK_ON_TSL_HF | PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.flags = ISO_F_ALL,
		.targets = ISO_TO_CHANGE,
		.codec = { ISO_LOCK_DSFID, 0, puk_iso_encode },
	}, {
		.ioctl = PUK_ISO15693_GET_SYSTEM_INFO,
		.models = PUK_ON_TSL_HF,
		.flags = ISO_F_RADIO,
		.targets = ISO_TO_READ,
		PUK_RESERVED(puk_iso15693_info),
		.codec = { ISO_SYSTEM_INFO, ISO_INFO_SIZE_MAX,
			   puk_iso_encode, puk_iso_info_decode },
	}, {
		/* The reader ignores the option flag, which the vendor sets. */
		.ioctl = PUK_ISO15693_GET_LOCK_STATUS,
		.models = PUK_ON_TSL_HF,
		.flags = ISO_F_ALL,
		.targets = ISO_TO_READ,
		.codec = { ISO_LOCK_STATUS, 0, puk_iso_read_blocks_encode,
			   puk_iso_read_blocks_decode },
	},
	{ }
};
