// SPDX-License-Identifier: GPL-2.0-only
/* The table of ioctls, and the checks that are the same for all of them. */

#include <linux/kernel.h>
#include <linux/string.h>

#include <puk/codec.h>
#include <puk/mega.h>
#include <puk/tsl.h>

#define PUK_DESTINATION(nr)	((nr) >> 4)

#define PUK_FAMILIES_HF		(PUK_FAMILY_BIT(PUK_FAMILY_TAGIT) | \
				 PUK_FAMILY_BIT(PUK_FAMILY_ISO15693) | \
				 PUK_FAMILY_BIT(PUK_FAMILY_PICOTAG))
#define PUK_FAMILIES_ALL	(PUK_FAMILIES_HF | \
				 PUK_FAMILY_BIT(PUK_FAMILY_TIRIS) | \
				 PUK_FAMILY_BIT(PUK_FAMILY_EM4102))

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

u32 puk_model_families(enum puk_model model)
{
	static const u32 families[] = {
		[PUK_MODEL_HF]		= PUK_FAMILIES_HF,
		[PUK_MODEL_TIRIS]	= PUK_FAMILY_BIT(PUK_FAMILY_TIRIS),
		[PUK_MODEL_TRIBAND]	= PUK_FAMILIES_ALL,
		[PUK_MODEL_MEGA]	= PUK_FAMILY_BIT(PUK_FAMILY_ISO15693),
	};

	return families[model];
}

int puk_choose_families(enum puk_model model, u32 families)
{
	u32 has = puk_model_families(model);

	if (families & ~PUK_FAMILIES_ALL)
		return -EINVAL;
	if (families & ~has)
		return -EOPNOTSUPP;
	return families ?: has;
}

void puk_call_init(struct puk_call *call, enum puk_model model,
		   unsigned int ioctl)
{
	memset(call, 0, offsetof(struct puk_call, locks));
	call->op = puk_op_find(_IOC_NR(ioctl));
	call->model = model;
	if (model == PUK_MODEL_MEGA)
		call->codec = puk_mega_stand_in(call->op->ioctl);
	if (!call->codec)
		call->codec = &call->op->codec;
	call->x.request.params = call->request_buffer + PUK_FRAME_HEAD;
	call->x.reply.params = call->reply_buffer + PUK_FRAME_HEAD;
}

static bool puk_target_is_valid(const struct puk_target *target, u8 allowed)
{
	return target->mode <= PUK_TARGET_ANY &&
	       (allowed & BIT(target->mode)) &&
	       (target->mode == PUK_TARGET_ID || !target->id) &&
	       !target->reserved;
}

int puk_call_encode(struct puk_call *call)
{
	const struct puk_header *hdr = &call->arg.hdr;
	const struct puk_op *op = call->op;

	if (hdr->flags & ~op->flags || hdr->timeout_ms > PUK_TIMEOUT_MAX_MS ||
	    hdr->reserved ||
	    memchr_inv((u8 *)&call->arg + op->reserved_at, 0,
		       op->reserved_size))
		return -EINVAL;
	if (op->targets &&
	    !puk_target_is_valid(&call->arg.tag.target, op->targets))
		return -EINVAL;

	call->x.request.dst = PUK_DESTINATION(_IOC_NR(op->ioctl));
	call->x.request.cmd = call->codec->cmd;
	puk_expect(call, call->codec->reply);
	return call->codec->encode ? call->codec->encode(call) : 0;
}

/* The errno for an error reply, or 0 for any other */
static int puk_call_decode_error(struct puk_call *call)
{
	const struct puk_frame *reply = &call->x.reply;
	struct puk_header *hdr = &call->arg.hdr;

	if (call->model == PUK_MODEL_MEGA)
		return reply->cmd == PUK_MEGA_CMD_NO_TAG ? -ENOMEDIUM : 0;

	if (reply->opt != PUK_TSL_OPT_ERROR)
		return 0;
	if (!reply->len)
		return -EBADMSG;

	hdr->reader_error = reply->params[0];
	switch (hdr->reader_error) {
	case PUK_READER_ERR_NO_TAG:
		return -ENOMEDIUM;
	case PUK_READER_ERR_NOT_VERIFIED:
		return -EIO;
	case PUK_READER_ERR_TAG:
		if (reply->len > 1)
			hdr->tag_error = reply->params[1];
		/* Tag-it has the same code. */
		if (hdr->tag_error == PUK_ISO15693_ERR_NO_BLOCK)
			hdr->status |= PUK_STATUS_PAST_END;
		fallthrough;
	default:
		return -EREMOTEIO;
	}
}

/* The Pico Mega may say "no tag" when it switches an empty field. */
static bool puk_call_needs_no_tag(const struct puk_call *call)
{
	return call->op->traits & PUK_OP_SILENT ||
	       (call->model == PUK_MODEL_MEGA &&
		call->op->ioctl == PUK_READER_SET_CARRIER);
}

int puk_call_decode(struct puk_call *call)
{
	struct puk_header *hdr = &call->arg.hdr;
	int err;

	err = puk_call_decode_error(call);
	if (err == -ENOMEDIUM && puk_call_needs_no_tag(call)) {
		hdr->reader_error = 0;
		return 0;
	}

	/* Raw alone passes on the parameters of an error reply too. */
	if (err && !call->x.raw)
		return err;

	call->taken = 0;
	if (call->codec->decode)
		err = call->codec->decode(call) ?: err;
	if (call->taken == call->x.reply.len)
		return err;

	hdr->status = 0;
	return -EBADMSG;
}

bool puk_call_refused(const struct puk_call *call)
{
	const struct puk_header *hdr = &call->arg.hdr;

	switch (hdr->reader_error) {
	case PUK_READER_ERR_DESTINATION:
	case PUK_READER_ERR_COMMAND:
	case PUK_READER_ERR_OPTIONS:
	case PUK_READER_ERR_PARAMETERS:
	case PUK_READER_ERR_SERIAL:
		return true;
	}

	/* One tag's refusal says nothing of others that heard the command. */
	if (call->op->targets && call->arg.tag.target.mode == PUK_TARGET_ANY)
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
		/* A run of blocks may have been written up to the bad one. */
		return call->op->ioctl != PUK_ISO15693_WRITE_BLOCKS &&
		       !call->x.raw;
	}
	return false;
}
