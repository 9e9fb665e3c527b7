// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding out what is on a link, with harmless reads: its protocol, address,
 * versions, serial number and fence. model.c then narrows down the model.
 */

#include <linux/slab.h>

#include "internal.h"

/* A reader that sent something, but no reply in time, gets longer timeouts. */
#define PUK_PATIENCE_FACTOR	3

/* The addresses that the Pico Mega's manual gives as the default */
static const u8 puk_default_addresses[] = { 0x01, 0xff, PUK_ADDRESS_BROADCAST };

/*
 * The first request on a line needs no fence. A late reply to an earlier probe
 * says the same, and the next command differs.
 */
static int puk_probe_once(struct puk_probe *probe, unsigned int ioctl)
{
	const struct puk_model_info *model = &probe->identity->model;
	struct puk_cmd *cmd = &probe->cmd;

	puk_io_start_probe(probe->link, model->proto, model->power_save_ms,
			   probe->overrides->gap_ms);
	puk_cmd_init(cmd, model, ioctl);
	cmd->arg.hdr.timeout_ms = model->proto->probe_ms *
				  (probe->patient ? PUK_PATIENCE_FACTOR : 1);
	cmd->xfer.attempts = 1;
	return puk_command_send(probe->link, cmd);
}

static bool puk_request_was_damaged(const struct puk_cmd *cmd)
{
	return cmd->arg.hdr.reader_error == PUK_READER_ERR_LENGTH ||
	       cmd->arg.hdr.reader_error == PUK_READER_ERR_CHECKSUM;
}

static int puk_probe_version(struct puk_probe *probe)
{
	int err = puk_probe_once(probe, PUK_READER_GET_VERSION);

	/* The reader may have been left with the start of some other frame. */
	if (puk_request_was_damaged(&probe->cmd))
		err = puk_probe_once(probe, PUK_READER_GET_VERSION);
	probe->identity->version = probe->cmd.arg.version;
	return err;
}

static bool puk_probe_must_stop(int err)
{
	return !err || err == -ECANCELED || err == -ENODEV;
}

static int puk_probe_address(struct puk_probe *probe, u8 address)
{
	probe->link->address = address;
	return puk_probe_version(probe);
}

/* The first request may be lost, come too soon, or only wake the reader. */
static int puk_probe_likely_address(struct puk_probe *probe, u8 address)
{
	int err = puk_probe_address(probe, address);

	if (puk_probe_must_stop(err))
		return err;
	return puk_probe_address(probe, address);
}

/* What the reader says of its address counts only if it answers there. */
static int puk_probe_addresses(struct puk_probe *probe)
{
	unsigned int i;
	int err;

	if (probe->overrides->hdr.flags & PUK_OVERRIDE_F_ADDRESS)
		return puk_probe_likely_address(probe,
						probe->overrides->address);

	err = puk_probe_once(probe, PUK_MEGA_GET_ADDRESS);
	if (!err)
		err = puk_probe_likely_address(probe,
					       probe->cmd.arg.address.address);

	for (i = 0; i < ARRAY_SIZE(puk_default_addresses); i++) {
		if (puk_probe_must_stop(err))
			break;
		err = puk_probe_address(probe, puk_default_addresses[i]);
	}
	return err;
}

/* Read serial is the second fence, so this finds out whether that works. */
static int puk_probe_serial(struct puk_probe *probe)
{
	struct puk_fence_state *fence = &probe->link->fence;
	struct puk_cmd *cmd = &probe->cmd;
	const struct puk_xfer *xfer = &cmd->xfer;
	int err;

	puk_cmd_init(cmd, cmd->model, PUK_READER_READ_SERIAL);
	err = puk_command_send(probe->link, cmd);
	if (puk_command_was_ignored(cmd, err))
		return 0;
	if (puk_request_was_damaged(cmd) || (err && !cmd->arg.hdr.reader_error))
		return err;

	if (!err)
		probe->identity->serial = cmd->arg.serial;
	if (xfer->reply.dst == xfer->request.dst &&
	    xfer->reply.cmd == xfer->request.cmd) {
		fence->mode = PUK_FENCES_PUBLISHED;
		fence->second_error = cmd->arg.hdr.reader_error;
	}
	return 0;
}

static int puk_identify_addressed(struct puk_probe *probe)
{
	struct puk_link *link = probe->link;
	int err;

	err = puk_probe_addresses(probe);
	if (err)
		return err;

	link->fence.mode = PUK_FENCES_PUBLISHED;
	link->fence.next = PUK_FENCE_SECOND;
	link->fence.repeated = false;
	return puk_link_try_nonce(link, puk_probe_brief_ms(probe));
}

static int puk_identify_unaddressed(struct puk_probe *probe)
{
	bool in_loader;
	int err;

	err = puk_probe_version(probe);
	if (err)
		return err;

	/* A version request that has been answered is not outstanding. */
	probe->link->fence.repeated = false;
	in_loader = !probe->identity->version.firmware.known;
	if (!in_loader) {
		err = puk_probe_serial(probe);
		if (err)
			return err;
	}

	err = puk_link_try_nonce(probe->link, puk_probe_brief_ms(probe));
	if (err || in_loader)
		return err;

	if (probe->overrides->hdr.flags & PUK_OVERRIDE_F_MODEL) {
		probe->identity->model = puk_models[probe->overrides->model];
		return 0;
	}
	return puk_identify_model(probe);
}

/* The first model of each protocol serves until the true one is known. */
static const struct puk_model_info *
puk_first_model(const struct puk_proto *proto)
{
	const struct puk_model_info *model = puk_models;

	while (model->proto != proto)
		model++;
	return model;
}

static int puk_identify_as(struct puk_probe *probe,
			   const struct puk_proto *proto)
{
	struct puk_identity *identity = probe->identity;
	struct puk_link *link = probe->link;
	int err;

	memset(identity, 0, sizeof(*identity));
	identity->model = *puk_first_model(proto);
	identity->overrides = *probe->overrides;
	if (proto->addressed)
		err = puk_identify_addressed(probe);
	else
		err = puk_identify_unaddressed(probe);
	if (err)
		return err;

	if (probe->overrides->hdr.flags & PUK_OVERRIDE_F_REVERSE_BLOCKS)
		identity->model.features |= PUK_HAS_REVERSED_BLOCKS;
	link->timing.power_save_ms = identity->model.power_save_ms;

	/* The first caller should not have to wait for what a probe left. */
	return puk_io_in_sync(link) ? 0 : puk_link_fence(link, PUK_ATTEMPTS, 0);
}

static const struct puk_proto *puk_likely_proto(unsigned int baud)
{
	const struct puk_model_info *model;

	for (model = puk_models; model < puk_models + PUK_MODELS; model++)
		if (baud && baud < model->proto->likely_below_baud)
			return model->proto;
	return puk_models[PUK_MODEL_UNKNOWN].proto;
}

static int puk_identify_any(struct puk_probe *probe, unsigned int baud)
{
	const struct puk_proto *first = puk_likely_proto(baud);
	u64 frames = puk_io_counter(probe->link, PUK_RX_FRAMES);
	const struct puk_model_info *model;
	int err;

	err = puk_identify_as(probe, first);
	for (model = puk_models; model < puk_models + PUK_MODELS; model++) {
		/* A valid frame settles the protocol. */
		if (puk_probe_must_stop(err) ||
		    puk_io_counter(probe->link, PUK_RX_FRAMES) != frames)
			break;
		if (model->proto != first &&
		    model == puk_first_model(model->proto))
			err = puk_identify_as(probe, model->proto);
	}
	return err;
}

int puk_identify(struct puk_link *link, const struct puk_overrides *overrides,
		 unsigned int baud, bool patient, struct puk_identity *identity)
{
	struct puk_probe *probe = kmalloc(sizeof(*probe), GFP_KERNEL);
	int err;

	if (!probe)
		return -ENOMEM;

	probe->link = link;
	probe->overrides = overrides;
	probe->patient = patient;
	probe->identity = identity;
	if (overrides->hdr.flags & PUK_OVERRIDE_F_MODEL)
		err = puk_identify_as(probe,
				      puk_models[overrides->model].proto);
	else
		err = puk_identify_any(probe, baud);
	kfree(probe);
	return err;
}
