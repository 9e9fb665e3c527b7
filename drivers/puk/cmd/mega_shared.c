// SPDX-License-Identifier: GPL-2.0-only
/* The Pico Mega's codecs for the ioctls that it shares with the TSL readers. */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include <puk/compat.h>

#include "../proto/mega.h"
#include "codec.h"

#define MEGA_REF_SIZE		2

enum { MEGA_LOCK_BLOCK, MEGA_LOCK_AFI, MEGA_LOCK_DSFID };

int puk_mega_decode_echo(struct puk_cmd *cmd)
{
	return puk_get_echo(cmd, 0, cmd->xfer.request.len) ? 0 : -EBADMSG;
}

static int puk_mega_version_decode(struct puk_cmd *cmd)
{
	struct puk_version *arg = &cmd->arg.version;
	u8 text[PUK_MEGA_VERSION_SIZE - MEGA_REF_SIZE];	/* "V421" */

	memset(&arg->firmware, 0, sizeof(arg->firmware));
	memset(&arg->loader, 0, sizeof(arg->loader));
	memset(arg->maker_ref, 0, sizeof(arg->maker_ref));
	puk_get_bytes(cmd, arg->maker_ref, MEGA_REF_SIZE);
	puk_get_bytes(cmd, text, sizeof(text));

	/* A version in another format is unknown, but not an error. */
	if (text[0] == 'V' && isdigit(text[1]) && isdigit(text[2]) &&
	    isdigit(text[3])) {
		arg->firmware.major = text[1] - '0';
		arg->firmware.minor = text[2] - '0';
		arg->firmware.patch = text[3] - '0';
		arg->firmware.known = 1;
	}
	return 0;
}

static int puk_mega_carrier_encode(struct puk_cmd *cmd)
{
	puk_put(cmd, !!(cmd->arg.hdr.flags & PUK_CARRIER_F_HF), 1);
	return puk_check_carrier(cmd);
}

static bool puk_mega_is_addressed(const struct puk_cmd *cmd)
{
	return cmd->arg.tag.target.mode == PUK_TARGET_ID;
}

/*
 * The reader picks the radio settings itself. It accepts the option flag on a
 * change, but cannot give the lock status that the flag requests on a read.
 */
static int puk_mega_put_target(struct puk_cmd *cmd)
{
	const struct puk_tag_command *arg = &cmd->arg.tag;
	bool writes = cmd->op->traits & PUK_OP_WRITE;
	__be64 uid = cpu_to_be64(arg->target.id);

	if (arg->hdr.flags & ~(writes ? PUK_ISO15693_F_OPTION : 0) ||
	    arg->target.mode == PUK_TARGET_SELECTED)
		return -EOPNOTSUPP;

	if (puk_mega_is_addressed(cmd))
		puk_put_bytes(cmd, &uid, sizeof(uid));
	return 0;
}

/* Bytes of a block's answer that come before its data: [uid] block */
static size_t puk_mega_prefix_size(const struct puk_cmd *cmd)
{
	return (puk_mega_is_addressed(cmd) ? PUK_MEGA_UID_SIZE : 0) + 1;
}

static void puk_mega_expect_block(struct puk_cmd *cmd)
{
	puk_expect(cmd, puk_mega_prefix_size(cmd) + PUK_MEGA_BLOCK_SIZE);
	cmd->xfer.holds_data = true;
}

/* Between the tag's byte order and the order on the wire */
static void puk_mega_reorder(const struct puk_cmd *cmd, u8 *block)
{
	if (cmd->model->features & PUK_HAS_REVERSED_BLOCKS)
		put_unaligned_le32(get_unaligned_be32(block), block);
}

static void puk_mega_put_block(struct puk_cmd *cmd, const u8 *data)
{
	struct puk_frame *request = &cmd->xfer.request;
	u8 *block = request->params + request->len;

	puk_put_bytes(cmd, data, PUK_MEGA_BLOCK_SIZE);
	puk_mega_reorder(cmd, block);
}

static int puk_mega_block_encode(struct puk_cmd *cmd)
{
	const struct puk_block *arg = &cmd->arg.block;
	bool writes = cmd->op->traits & PUK_OP_WRITE;
	int err;

	err = puk_check_block(cmd, writes);
	if (err)
		return err;
	err = puk_mega_put_target(cmd);
	if (err)
		return err;
	if (arg->size && arg->size != PUK_MEGA_BLOCK_SIZE)
		return -EOPNOTSUPP;

	if (puk_mega_is_addressed(cmd))
		cmd->xfer.request.cmd = writes ? PUK_MEGA_CMD_WRITE_UID :
					       PUK_MEGA_CMD_READ_UID;
	puk_put(cmd, arg->block, 1);
	if (writes)
		puk_mega_put_block(cmd, arg->data);
	puk_mega_expect_block(cmd);
	return 0;
}

int puk_mega_encode_locked_block(struct puk_cmd *cmd)
{
	const struct puk_mega_locked_block *arg = &cmd->arg.locked_block;
	int err = puk_mega_put_target(cmd);

	puk_mega_put_block(cmd, arg->password);
	puk_put(cmd, arg->block, 1);
	puk_mega_put_block(cmd, arg->data);
	puk_mega_expect_block(cmd);
	return arg->block < PUK_BLOCKS_MAX ? err : -EINVAL;
}

static int puk_mega_read_decode(struct puk_cmd *cmd)
{
	int err;

	if (!puk_get_echo(cmd, 0, puk_mega_prefix_size(cmd)))
		return -EBADMSG;

	cmd->arg.block.size = PUK_MEGA_BLOCK_SIZE;
	cmd->arg.block.lock = 0;
	err = puk_get_block(cmd);
	if (!err)
		puk_mega_reorder(cmd, cmd->arg.block.data);
	return err;
}

/* The request starts with the UID and ends with block and data. */
int puk_mega_decode_write(struct puk_cmd *cmd)
{
	size_t data_at = cmd->xfer.request.len - PUK_MEGA_BLOCK_SIZE;

	if (!puk_get_echo(cmd, 0, puk_mega_prefix_size(cmd) - 1) ||
	    !puk_get_echo(cmd, data_at - 1, 1))
		return -EBADMSG;
	return puk_get_echo(cmd, data_at, PUK_MEGA_BLOCK_SIZE) ? 0 : -EIO;
}

/* The remaining commands need a UID, and are answered with an echo. */
static int puk_mega_put_addressed(struct puk_cmd *cmd, const u8 *bytes,
				  size_t len)
{
	int err = puk_mega_put_target(cmd);

	puk_put_bytes(cmd, bytes, len);
	puk_expect(cmd, cmd->xfer.request.len);
	return puk_mega_is_addressed(cmd) ? err : -EOPNOTSUPP;
}

static int puk_mega_byte_encode(struct puk_cmd *cmd)
{
	return puk_mega_put_addressed(cmd, &cmd->arg.byte.value, 1);
}

static int puk_mega_lock_block_encode(struct puk_cmd *cmd)
{
	const u8 what[] = { MEGA_LOCK_BLOCK, cmd->arg.block.block };

	if (cmd->arg.block.block >= PUK_BLOCKS_MAX)
		return -EINVAL;
	return puk_mega_put_addressed(cmd, what, sizeof(what));
}

static int puk_mega_lock_byte_encode(struct puk_cmd *cmd)
{
	u8 what = cmd->op->ioctl == PUK_ISO15693_LOCK_AFI ? MEGA_LOCK_AFI :
							     MEGA_LOCK_DSFID;

	return puk_mega_put_addressed(cmd, &what, 1);
}

static const struct {
	unsigned int ioctl;
	struct puk_codec codec;
} puk_mega_overrides[] = {
	{ PUK_ISO15693_READ_BLOCK,
	  { PUK_MEGA_CMD_READ, 0,
	    puk_mega_block_encode, puk_mega_read_decode } },
	{ PUK_ISO15693_WRITE_BLOCK,
	  { PUK_MEGA_CMD_WRITE, 0,
	    puk_mega_block_encode, puk_mega_decode_write } },
	{ PUK_ISO15693_LOCK_BLOCK,
	  { PUK_MEGA_CMD_LOCK, 0,
	    puk_mega_lock_block_encode, puk_mega_decode_echo } },
	{ PUK_ISO15693_WRITE_AFI,
	  { PUK_MEGA_CMD_WRITE_AFI, 0,
	    puk_mega_byte_encode, puk_mega_decode_echo } },
	{ PUK_ISO15693_LOCK_AFI,
	  { PUK_MEGA_CMD_LOCK, 0,
	    puk_mega_lock_byte_encode, puk_mega_decode_echo } },
	{ PUK_ISO15693_WRITE_DSFID,
	  { PUK_MEGA_CMD_WRITE_DSFID, 0,
	    puk_mega_byte_encode, puk_mega_decode_echo } },
	{ PUK_ISO15693_LOCK_DSFID,
	  { PUK_MEGA_CMD_LOCK, 0,
	    puk_mega_lock_byte_encode, puk_mega_decode_echo } },
	{ PUK_ISO15693_STAY_QUIET,
	  { PUK_MEGA_CMD_QUIET, 0, puk_mega_put_target } },
	{ PUK_READER_SET_CARRIER,
	  { PUK_MEGA_CMD_CARRIER, 1,
	    puk_mega_carrier_encode, puk_mega_decode_echo } },
	{ PUK_READER_GET_VERSION,
	  { PUK_MEGA_CMD_VERSION, PUK_MEGA_VERSION_SIZE,
	    NULL, puk_mega_version_decode } },
};

const struct puk_codec *puk_mega_codec(unsigned int ioctl)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(puk_mega_overrides); i++)
		if (puk_mega_overrides[i].ioctl == ioctl)
			return &puk_mega_overrides[i].codec;
	return NULL;
}
