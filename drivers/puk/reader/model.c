// SPDX-License-Identifier: GPL-2.0-only
/*
 * No command names a TSL reader's model, so it follows from the bands that the
 * reader has. The guides do not say how a missing family is refused, and "no
 * tag" is one possibility. Where that leaves the model in doubt, the reader is
 * offered the commands of every model that it could be.
 */

#include "internal.h"

/* No guide defines this CMD, so a reader that has the family refuses it. */
#define PUK_UNDEFINED_CMD	0x40

enum puk_evidence {
	PUK_ABSENT,
	PUK_DOUBTFUL,
	PUK_PRESENT,
};

/**
 * struct puk_band - how to test for the tags of one frequency
 * @carrier: its PUK_CARRIER_F_*
 * @reads: a harmless command for each of two families, as firmware may lack one
 * @control: a command of the family that is sent PUK_UNDEFINED_CMD
 */
struct puk_band {
	u32 carrier;
	unsigned int reads[2];
	unsigned int control;
};

static const struct puk_band puk_bands[] = {
	{ PUK_CARRIER_F_LF, { PUK_TIRIS_READ, PUK_EM4102_READ },
	  PUK_TIRIS_READ },
	{ PUK_CARRIER_F_HF,
	  { PUK_ISO15693_GET_SYSTEM_INFO, PUK_TAGIT_GET_VERSION },
	  PUK_TAGIT_GET_VERSION },
};

static int puk_accept_any_reply(struct puk_xfer *xfer)
{
	return 0;
}

/*
 * Returns the reader's error code, 0 for success, or an errno. A request that
 * is ignored counts as one for an unknown destination.
 */
static int puk_model_ask(struct puk_probe *probe, unsigned int ioctl,
			 bool undefined)
{
	struct puk_link *link = probe->link;
	struct puk_cmd *cmd = &probe->cmd;
	int err;

	puk_cmd_init(cmd, cmd->model, ioctl);
	err = puk_cmd_encode(cmd);
	if (err)
		return err;

	if (undefined)
		cmd->xfer.request.cmd = PUK_UNDEFINED_CMD;
	cmd->xfer.capacity = PUK_CMD_REPLY_MAX;
	cmd->xfer.check = puk_accept_any_reply;
	cmd->xfer.may_be_ignored = true;
	/* This reader may have ignored unknown destinations already. */
	if (link->fence.mode != PUK_FENCES_NONCE)
		cmd->arg.hdr.timeout_ms = puk_probe_brief_ms(probe);

	err = puk_command_send(link, cmd);
	if (puk_command_was_ignored(cmd, err))
		return PUK_READER_ERR_DESTINATION;
	if (err)
		return err;

	link->proto->decode_error(&cmd->xfer.reply, &cmd->arg.hdr);
	return cmd->arg.hdr.reader_error;
}

/* Returns an enum puk_evidence, or an errno. */
static int puk_band_evidence(struct puk_probe *probe,
			     const struct puk_band *band)
{
	unsigned int i;
	int code;

	for (i = 0; i < ARRAY_SIZE(band->reads); i++) {
		code = puk_model_ask(probe, band->reads[i], false);
		if (code < 0)
			return code;
		if (!code || code == PUK_READER_ERR_TAG)
			return PUK_PRESENT;
		if (code != PUK_READER_ERR_NO_TAG)
			continue;

		/* "No tag" means nothing if any command gets that reply. */
		code = puk_model_ask(probe, band->control, true);
		if (code < 0)
			return code;
		return code == PUK_READER_ERR_NO_TAG ? PUK_DOUBTFUL :
						       PUK_PRESENT;
	}
	return PUK_ABSENT;
}

static void puk_model_merge(struct puk_model_info *model,
			    const struct puk_model_info *other)
{
	model->op_mask |= other->op_mask;
	model->families |= other->families;
	model->carriers |= other->carriers;
	model->features |= other->features;
	model->power_save_ms = max(model->power_save_ms, other->power_save_ms);
}

static bool puk_model_fits(const struct puk_probe *probe,
			   const struct puk_model_info *model, u32 present,
			   u32 possible)
{
	u32 bands = model->carriers & (PUK_CARRIER_F_HF | PUK_CARRIER_F_LF);

	return model->proto == probe->link->proto && bands &&
	       !(present & ~bands) && !(bands & ~possible);
}

int puk_identify_model(struct puk_probe *probe)
{
	struct puk_model_info *found = &probe->identity->model;
	const struct puk_model_info *model;
	u32 present = 0, possible = 0;
	unsigned int i;
	int evidence;

	for (i = 0; i < ARRAY_SIZE(puk_bands); i++) {
		evidence = puk_band_evidence(probe, &puk_bands[i]);
		if (evidence < 0)
			return evidence;
		if (evidence == PUK_PRESENT)
			present |= puk_bands[i].carrier;
		if (evidence != PUK_ABSENT)
			possible |= puk_bands[i].carrier;
	}

	/* The first that fits, which has the fewest bands, gives the name. */
	for (model = puk_models; model < puk_models + PUK_MODELS; model++) {
		if (!puk_model_fits(probe, model, present, possible))
			continue;
		if (found->id == PUK_MODEL_UNKNOWN)
			*found = *model;
		else
			puk_model_merge(found, model);
	}
	return 0;
}
