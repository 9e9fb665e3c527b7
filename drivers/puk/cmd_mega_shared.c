// SPDX-License-Identifier: GPL-2.0-only
/* How the Pico Mega says the operations that it shares with the TSL readers. */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include <puk/codec.h>
#include <puk/mega.h>

#define MEGA_REF_SIZE		2
#define MEGA_VERSION_SIZE	4	/* "V421" */

enum { MEGA_LOCK_BLOCK, MEGA_LOCK_AFI, MEGA_LOCK_DSFID };

static int puk_mega_version_decode(struct puk_call *call)
{
	struct puk_version *arg = &call->arg.version;
	u8 text[MEGA_VERSION_SIZE];

	memset(&arg->firmware, 0, sizeof(arg->firmware));
	memset(&arg->loader, 0, sizeof(arg->loader));
	memset(arg->maker_ref, 0, sizeof(arg->maker_ref));
	puk_take_bytes(call, arg->maker_ref, MEGA_REF_SIZE);
	puk_take_bytes(call, text, sizeof(text));

	/* Firmware that spells its version otherwise is still a reader. */
	if (text[0] == 'V' && isdigit(text[1]) && isdigit(text[2]) &&
	    isdigit(text[3])) {
		arg->firmware.major = text[1] - '0';
		arg->firmware.minor = text[2] - '0';
		arg->firmware.patch = text[3] - '0';
		arg->firmware.known = 1;
	}
	return 0;
}

static int puk_mega_carrier_encode(struct puk_call *call)
{
	puk_put(call, !!(call->arg.hdr.flags & PUK_CARRIER_F_HF), 1);
	return puk_check_carrier(call);
}

static bool puk_mega_is_addressed(const struct puk_call *call)
{
	return call->arg.tag.target.mode == PUK_TARGET_ID;
}

/*
 * The reader picks the radio settings itself. It confirms every change, as the
 * option flag asks, but cannot give the lock status that it asks of a read.
 */
static int puk_mega_put_target(struct puk_call *call)
{
	const struct puk_tag_command *arg = &call->arg.tag;
	bool writes = call->op->traits & PUK_OP_WRITE;
	__be64 uid = cpu_to_be64(arg->target.id);

	if (arg->hdr.flags & ~(writes ? PUK_ISO15693_F_OPTION : 0) ||
	    arg->target.mode == PUK_TARGET_SELECTED)
		return -EOPNOTSUPP;

	if (puk_mega_is_addressed(call))
		puk_put_bytes(call, &uid, sizeof(uid));
	return 0;
}

/* Bytes of a block's answer that come before its data: [uid] block */
static size_t puk_mega_place_size(const struct puk_call *call)
{
	return (puk_mega_is_addressed(call) ? PUK_MEGA_UID_SIZE : 0) + 1;
}

static void puk_mega_expect_block(struct puk_call *call)
{
	puk_expect(call, puk_mega_place_size(call) + PUK_MEGA_BLOCK_SIZE);
	call->x.holds_data = true;
}

static int puk_mega_block_encode(struct puk_call *call)
{
	const struct puk_block *arg = &call->arg.block;
	bool writes = call->op->traits & PUK_OP_WRITE;
	int err = puk_check_block(call, writes) ?: puk_mega_put_target(call);

	if (err)
		return err;
	if (arg->size && arg->size != PUK_MEGA_BLOCK_SIZE)
		return -EOPNOTSUPP;

	if (puk_mega_is_addressed(call))
		call->x.request.cmd = writes ? PUK_MEGA_CMD_WRITE_UID :
					       PUK_MEGA_CMD_READ_UID;
	puk_put(call, arg->block, 1);
	if (writes)
		puk_put_bytes(call, arg->data, arg->size);
	puk_mega_expect_block(call);
	return 0;
}

int puk_mega_encode_locked_block(struct puk_call *call)
{
	const struct puk_mega_locked_block *arg = &call->arg.locked_block;
	int err = puk_mega_put_target(call);

	puk_put_bytes(call, arg->password, sizeof(arg->password));
	puk_put(call, arg->block, 1);
	puk_put_bytes(call, arg->data, sizeof(arg->data));
	puk_mega_expect_block(call);
	return arg->block < PUK_BLOCKS_MAX ? err : -EINVAL;
}

static int puk_mega_read_decode(struct puk_call *call)
{
	if (!puk_take_echo(call, 0, puk_mega_place_size(call)))
		return -EBADMSG;

	call->arg.block.size = PUK_MEGA_BLOCK_SIZE;
	call->arg.block.lock = 0;
	return puk_take_block(call);
}

/* The request starts with the UID and ends with block and data. */
int puk_mega_decode_write(struct puk_call *call)
{
	size_t data_at = call->x.request.len - PUK_MEGA_BLOCK_SIZE;

	if (!puk_take_echo(call, 0, puk_mega_place_size(call) - 1) ||
	    !puk_take_echo(call, data_at - 1, 1))
		return -EBADMSG;
	return puk_take_echo(call, data_at, PUK_MEGA_BLOCK_SIZE) ? 0 : -EIO;
}

/* The remaining commands need a UID, and are answered with an echo. */
static int puk_mega_put_addressed(struct puk_call *call, const u8 *bytes,
				  size_t len)
{
	int err = puk_mega_put_target(call);

	puk_put_bytes(call, bytes, len);
	puk_expect(call, call->x.request.len);
	return puk_mega_is_addressed(call) ? err : -EOPNOTSUPP;
}

static int puk_mega_byte_encode(struct puk_call *call)
{
	return puk_mega_put_addressed(call, &call->arg.byte.value, 1);
}

static int puk_mega_lock_block_encode(struct puk_call *call)
{
	const u8 what[] = { MEGA_LOCK_BLOCK, call->arg.block.block };

	if (call->arg.block.block >= PUK_BLOCKS_MAX)
		return -EINVAL;
	return puk_mega_put_addressed(call, what, sizeof(what));
}

static int puk_mega_lock_byte_encode(struct puk_call *call)
{
	u8 what = call->op->ioctl == PUK_ISO15693_LOCK_AFI ? MEGA_LOCK_AFI :
							     MEGA_LOCK_DSFID;

	return puk_mega_put_addressed(call, &what, 1);
}

static const struct {
	unsigned int ioctl;
	struct puk_codec codec;
} puk_mega_stand_ins[] = {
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
	  { PUK_MEGA_CMD_VERSION, MEGA_REF_SIZE + MEGA_VERSION_SIZE,
	    NULL, puk_mega_version_decode } },
};

const struct puk_codec *puk_mega_stand_in(unsigned int ioctl)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(puk_mega_stand_ins); i++)
		if (puk_mega_stand_ins[i].ioctl == ioctl)
			return &puk_mega_stand_ins[i].codec;
	return NULL;
}
