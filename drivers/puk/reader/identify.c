// SPDX-License-Identifier: GPL-2.0-only
/*
 * No command names a reader's model. It follows from the protocol that the
 * reader answers, and from the tag families that it has.
 */

#include <linux/slab.h>

#include "internal.h"

/* The first model of each protocol serves until the true one is known. */
static const struct puk_model_info *
puk_first_model(const struct puk_proto *proto)
{
	const struct puk_model_info *model = puk_models;

	while (model->proto != proto)
		model++;
	return model;
}

/*
 * The first request on a line needs no fence. A late reply to an earlier probe
 * says the same, and the next command differs.
 */
static int puk_probe(struct puk_link *link, struct puk_cmd *cmd,
		     const struct puk_model_info *model)
{
	puk_io_start_probe(link, model->proto);
	link->power_save_ms = model->power_save_ms;
	puk_cmd_init(cmd, model, model->proto->probe_ioctl);
	cmd->arg.hdr.timeout_ms = model->proto->probe_ms;
	cmd->xfer.attempts = 1;
	return puk_command_send(link, cmd);
}

static bool puk_request_was_damaged(const struct puk_cmd *cmd)
{
	return cmd->arg.hdr.reader_error == PUK_READER_ERR_LENGTH ||
	       cmd->arg.hdr.reader_error == PUK_READER_ERR_CHECKSUM;
}

static int puk_accept_any_reply(struct puk_xfer *xfer)
{
	return 0;
}

/* Returns 1 if the reader has an ioctl, whatever a tag says to it, or 0. */
static int puk_reader_has(struct puk_link *link, struct puk_cmd *cmd,
			  unsigned int ioctl)
{
	struct puk_header *hdr = &cmd->arg.hdr;
	int err;

	puk_cmd_init(cmd, cmd->model, ioctl);
	err = puk_cmd_encode(cmd);
	if (err)
		return err;

	cmd->xfer.capacity = PUK_CMD_REPLY_MAX;
	cmd->xfer.check = puk_accept_any_reply;
	err = puk_command_send(link, cmd);
	if (err)
		return err;

	link->proto->decode_error(&cmd->xfer.reply, hdr);
	return hdr->reader_error != PUK_READER_ERR_DESTINATION &&
	       hdr->reader_error != PUK_READER_ERR_COMMAND;
}

static int puk_identify_by_families(struct puk_link *link, struct puk_cmd *cmd,
				    struct puk_identity *identity)
{
	int err, lf, hf;

	identity->version = cmd->arg.version;
	if (!identity->version.firmware.known)
		return 0;

	puk_cmd_init(cmd, cmd->model, PUK_READER_READ_SERIAL);
	err = puk_command_send(link, cmd);
	if (!err)
		identity->serial = cmd->arg.serial;
	else if (err != -EREMOTEIO || puk_request_was_damaged(cmd))
		return err;

	lf = puk_reader_has(link, cmd, PUK_TIRIS_READ);
	if (lf < 0)
		return lf;
	hf = puk_reader_has(link, cmd, PUK_ISO15693_GET_SYSTEM_INFO);
	if (hf < 0)
		return hf;

	if (hf && lf)
		identity->model = puk_models[PUK_MODEL_TRIBAND];
	else if (hf || lf)
		identity->model =
			puk_models[hf ? PUK_MODEL_HF : PUK_MODEL_TIRIS];
	link->power_save_ms = identity->model.power_save_ms;
	return 0;
}

static int puk_identify_by_address(struct puk_link *link, struct puk_cmd *cmd,
				   struct puk_identity *identity)
{
	int err;

	link->address = cmd->arg.address.address;
	puk_cmd_init(cmd, cmd->model, PUK_READER_GET_VERSION);
	err = puk_command_send(link, cmd);
	identity->version = cmd->arg.version;
	return err;
}

static int puk_identify_as(struct puk_link *link, struct puk_cmd *cmd,
			   const struct puk_proto *proto,
			   struct puk_identity *identity)
{
	const struct puk_model_info *model = puk_first_model(proto);
	int err = puk_probe(link, cmd, model);

	/* The reader may have been left with the start of some other frame. */
	if (puk_request_was_damaged(cmd))
		err = puk_probe(link, cmd, model);
	if (err)
		return err;

	memset(identity, 0, sizeof(*identity));
	identity->model = *model;
	if (proto->addressed)
		return puk_identify_by_address(link, cmd, identity);
	return puk_identify_by_families(link, cmd, identity);
}

static const struct puk_proto *puk_likely_proto(unsigned int baud)
{
	const struct puk_model_info *model;

	for (model = puk_models; model < puk_models + PUK_MODELS; model++)
		if (baud && baud < model->proto->likely_below_baud)
			return model->proto;
	return puk_models[PUK_MODEL_UNKNOWN].proto;
}

int puk_identify(struct puk_link *link, unsigned int baud,
		 struct puk_identity *identity)
{
	const struct puk_proto *first = puk_likely_proto(baud);
	struct puk_cmd *cmd = kmalloc(sizeof(*cmd), GFP_KERNEL);
	const struct puk_model_info *model;
	int err;

	if (!cmd)
		return -ENOMEM;

	err = puk_identify_as(link, cmd, first, identity);
	for (model = puk_models; model < puk_models + PUK_MODELS; model++) {
		if (!err || err == -ECANCELED || err == -ENODEV)
			break;
		if (model->proto != first &&
		    model == puk_first_model(model->proto))
			err = puk_identify_as(link, cmd, model->proto,
					      identity);
	}
	kfree(cmd);
	return err;
}
