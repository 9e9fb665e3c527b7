// SPDX-License-Identifier: GPL-2.0-only
/* The table of ioctls, and the checks that are the same for all of them. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "codec.h"

#define PUK_DESTINATION(nr)	((nr) >> 4)

/* By the high nibble of the ioctl's number, which on a TSL reader is DST too */
static const struct puk_op *const puk_destinations[] = {
	puk_general_ops,
	puk_reader_ops,
	puk_tagit_ops,
	puk_tiris_ops,
	puk_iso15693_ops,
	puk_picotag_ops,
	puk_em4102_ops,
	puk_mega_ops,
};

const struct puk_op *puk_op_find(u8 nr)
{
	const struct puk_op *op;

	if (PUK_DESTINATION(nr) >= ARRAY_SIZE(puk_destinations))
		return NULL;

	for (op = puk_destinations[PUK_DESTINATION(nr)]; op->ioctl; op++)
		if (_IOC_NR(op->ioctl) == nr)
			return op;
	return NULL;
}

void puk_cmd_init(struct puk_cmd *cmd, const struct puk_model_info *model,
		  unsigned int ioctl)
{
	memset(cmd, 0, offsetof(struct puk_cmd, locks));
	cmd->op = puk_op_find(_IOC_NR(ioctl));
	cmd->model = model;
	if (model->codec)
		cmd->codec = model->codec(cmd->op->ioctl);
	if (!cmd->codec)
		cmd->codec = &cmd->op->codec;
	cmd->xfer.request.params = cmd->request_buffer + PUK_FRAME_HEAD;
	cmd->xfer.reply.params = cmd->reply_buffer + PUK_FRAME_HEAD;
}

static bool puk_target_is_valid(const struct puk_target *target, u8 allowed)
{
	return target->mode <= PUK_TARGET_ANY &&
	       (allowed & BIT(target->mode)) &&
	       (target->mode == PUK_TARGET_ID || !target->id) &&
	       !target->reserved;
}

int puk_cmd_encode(struct puk_cmd *cmd)
{
	const struct puk_header *hdr = &cmd->arg.hdr;
	const struct puk_op *op = cmd->op;

	if (cmd->encoded)
		return 0;
	if (hdr->flags & ~op->flags || hdr->timeout_ms > PUK_TIMEOUT_MAX_MS ||
	    hdr->reserved ||
	    memchr_inv((u8 *)&cmd->arg + op->reserved_at, 0,
		       op->reserved_size))
		return -EINVAL;
	if (op->targets &&
	    !puk_target_is_valid(&cmd->arg.tag.target, op->targets))
		return -EINVAL;

	cmd->encoded = true;
	cmd->xfer.request.dst = PUK_DESTINATION(_IOC_NR(op->ioctl));
	cmd->xfer.request.cmd = cmd->codec->opcode;
	puk_expect(cmd, cmd->codec->reply_len);
	return cmd->codec->encode ? cmd->codec->encode(cmd) : 0;
}

static bool puk_cmd_succeeds_without_tag(const struct puk_cmd *cmd)
{
	if (cmd->op->traits & PUK_OP_NO_TAG_OK)
		return true;
	return !cmd->xfer.raw && puk_cmd_classify(cmd) & PUK_REQ_NO_TAG_OK;
}

int puk_cmd_decode(struct puk_cmd *cmd)
{
	struct puk_header *hdr = &cmd->arg.hdr;
	int err;

	err = cmd->model->proto->decode_error(&cmd->xfer.reply, hdr);
	if (err == -ENOMEDIUM && puk_cmd_succeeds_without_tag(cmd)) {
		hdr->reader_error = 0;
		return 0;
	}

	/* Only raw passes on the parameters of an error reply. */
	if (err && !cmd->xfer.raw)
		return err;

	cmd->consumed = 0;
	if (cmd->codec->decode) {
		int decode_err = cmd->codec->decode(cmd);

		if (decode_err)
			err = decode_err;
	}
	if (cmd->consumed == cmd->xfer.reply.len)
		return err;

	hdr->status = 0;
	return -EBADMSG;
}

bool puk_cmd_was_refused(const struct puk_cmd *cmd)
{
	const struct puk_header *hdr = &cmd->arg.hdr;

	switch (hdr->reader_error) {
	case PUK_READER_ERR_DESTINATION:
	case PUK_READER_ERR_COMMAND:
	case PUK_READER_ERR_OPTIONS:
	case PUK_READER_ERR_PARAMETERS:
	case PUK_READER_ERR_SERIAL:
		return true;
	}

	/* One tag's refusal says nothing of others that heard the command. */
	if (cmd->op->targets && cmd->arg.tag.target.mode == PUK_TARGET_ANY)
		return false;

	/* Tag-it's codes for these are the same. */
	switch (hdr->tag_error) {
	case PUK_ISO15693_ERR_UNSUPPORTED:
	case PUK_ISO15693_ERR_NOT_RECOGNISED:
	case PUK_ISO15693_ERR_OPTION:
		return true;
	case PUK_ISO15693_ERR_NO_BLOCK:
	case PUK_ISO15693_ERR_ALREADY_LOCKED:
	case PUK_ISO15693_ERR_LOCKED:
		/* A range of blocks may have been written up to the bad one. */
		return cmd->op->ioctl != PUK_ISO15693_WRITE_BLOCKS &&
		       !cmd->xfer.raw;
	}
	return false;
}
