// SPDX-License-Identifier: GPL-2.0-only
/* Running a command on a reader, and tracking what it changes there. */

#include <linux/ktime.h>

#include <puk/compat.h>

#include "internal.h"

/* Fences to an address that the reader may not have */
#define PUK_ADDRESS_TRIES	2

static struct puk_cmd *puk_scratch_command(struct puk_reader *reader,
					   unsigned int ioctl)
{
	puk_cmd_init(&reader->scratch, &reader->identity.model, ioctl);
	return &reader->scratch;
}

static int puk_resend(struct puk_reader *reader, struct puk_cmd *cmd)
{
	cmd->arg.hdr.status = 0;
	cmd->arg.hdr.reader_error = 0;
	cmd->arg.hdr.tag_error = 0;
	return puk_command_send(reader->link, cmd);
}

/* A field that has only just come on may not have powered the tags yet. */
static int puk_retry_in_warm_field(struct puk_reader *reader,
				   struct puk_cmd *cmd, int err)
{
	struct puk_link *link = reader->link;

	if (!link->was_idle || !(cmd->model->features & PUK_HAS_FIELD_TIMEOUT))
		return err;

	link->was_idle = false;
	if (!cmd->xfer.once && (err == -ENOMEDIUM || (!err && cmd->no_tag)))
		return puk_resend(reader, cmd);
	return err;
}

/*
 * The guide leaves open whether a carrier request without LF has a tuning byte.
 * A request of the wrong length was not carried out, so try the other form.
 */
static int puk_retry_carrier_format(struct puk_reader *reader,
				    struct puk_cmd *cmd, int err)
{
	struct puk_frame *request = &cmd->xfer.request;
	u8 code = cmd->arg.hdr.reader_error;

	if (!puk_carrier_format_is_open(cmd) ||
	    (code != PUK_READER_ERR_LENGTH &&
	     code != PUK_READER_ERR_PARAMETERS))
		return err;

	puk_carrier_set_format(cmd, !request->len);
	err = puk_resend(reader, cmd);
	if (!err)
		WRITE_ONCE(reader->omit_tuning, !request->len);
	return err;
}

/* A switch that may or may not have worked counts as "off". */
static void puk_track_carrier(struct puk_reader *reader, u32 class, int err,
			      bool maybe_changed)
{
	if (class & PUK_REQ_CARRIER_ON && !err)
		reader->carrier = PUK_CARRIER_ON;
	else if (class & PUK_REQ_CARRIER_OFF && maybe_changed)
		reader->carrier = PUK_CARRIER_OFF;
	else if (class & PUK_REQ_WAKES_FIELD &&
		 reader->carrier == PUK_CARRIER_OFF)
		reader->carrier = PUK_CARRIER_UNKNOWN;
}

static void puk_track_selection(struct puk_reader *reader,
				const struct puk_cmd *cmd, u32 class, int err)
{
	struct puk_selection *selection = &reader->selection;
	const struct puk_frame *reply = &cmd->xfer.reply;

	if (!(class & (PUK_REQ_SELECTS | PUK_REQ_DESELECTS)))
		return;
	if (cmd->polling) {
		selection->disturbed = true;
		return;
	}

	selection->valid = class & PUK_REQ_SELECTS && !err &&
			   reply->len == sizeof(selection->id);
	if (selection->valid) {
		selection->id = get_unaligned_le64(reply->params);
		selection->disturbed = false;
	}
}

/* Undo what polling did to the selection, before @cmd relies on it. */
static int puk_restore_selection(struct puk_reader *reader, struct puk_cmd *cmd)
{
	struct puk_selection *selection = &reader->selection;
	struct puk_cmd *select;
	int err;

	if (!selection->disturbed || cmd->polling)
		return 0;
	if (!selection->valid)
		return -ENOMEDIUM;

	select = puk_scratch_command(reader, PUK_PICOTAG_SELECT);
	select->arg.hdr.timeout_ms = cmd->arg.hdr.timeout_ms;
	select->arg.tag.target.mode = PUK_TARGET_ID;
	select->arg.tag.target.id = selection->id;
	err = puk_command_send(reader->link, select);
	err = puk_retry_in_warm_field(reader, select, err);
	cmd->arg.hdr.reader_error = select->arg.hdr.reader_error;
	selection->disturbed = err;
	return err;
}

/*
 * The reply may come at either rate, so a fence decides. It uses the default
 * timeout, since the caller's may be too short for the new rate.
 */
static int puk_track_baud(struct puk_reader *reader, struct puk_cmd *cmd)
{
	struct puk_link *link = reader->link;
	unsigned int old_baud = puk_io_baud(link);
	int err;

	puk_io_set_baud(link, cmd->arg.baud.baud);
	puk_io_lose_sync(link, false);
	err = puk_link_fence(link, PUK_ATTEMPTS, 0);
	if (puk_is_line_error(err))
		puk_io_set_baud(link, old_baud);

	cmd->arg.hdr.status = err ? PUK_STATUS_MAYBE_CHANGED : 0;
	return err;
}

/*
 * A reader whose address is fixed may echo the new one all the same, and what
 * it says of its address may be wrong. So it is where it answers a fence.
 */
static int puk_track_address(struct puk_reader *reader, struct puk_cmd *cmd)
{
	struct puk_cmd *get = puk_scratch_command(reader, PUK_MEGA_GET_ADDRESS);
	u8 asked = cmd->arg.address.address;
	struct puk_link *link = reader->link;
	u8 candidates[] = { asked, link->address };
	unsigned int i;
	int err;

	get->xfer.attempts = 1;
	if (!puk_command_send(link, get) &&
	    get->arg.address.address == link->address)
		swap(candidates[0], candidates[1]);

	cmd->arg.hdr.status = 0;
	for (i = 0; i < ARRAY_SIZE(candidates); i++) {
		link->address = candidates[i];
		err = puk_link_fence(link, PUK_ADDRESS_TRIES, 0);
		if (!err)
			return link->address == asked ? 0 : -EIO;
	}

	/* The reader is lost, so look for it as if it were new. */
	cmd->arg.hdr.status = PUK_STATUS_MAYBE_CHANGED;
	reader->stale(reader);
	return err;
}

static int puk_reader_send(struct puk_reader *reader, struct puk_cmd *cmd,
			   u32 class)
{
	int err;

	if (class & PUK_REQ_ON_SELECTED) {
		err = puk_restore_selection(reader, cmd);
		if (err)
			return err;
	}
	if (puk_carrier_format_is_open(cmd) && reader->omit_tuning)
		puk_carrier_set_format(cmd, false);

	err = puk_command_send(reader->link, cmd);
	if (class & PUK_REQ_WAKES_FIELD)
		return puk_retry_in_warm_field(reader, cmd, err);
	return puk_retry_carrier_format(reader, cmd, err);
}

int puk_reader_run(struct puk_reader *reader, struct puk_cmd *cmd)
{
	bool maybe_changed, stale = false;
	u32 class;
	int err;

	/* The link may already be probing for the next reader. */
	if (puk_reader_is_gone(reader))
		return -ENODEV;

	err = puk_cmd_encode(cmd);
	if (err)
		return err;

	class = puk_cmd_classify(cmd);
	err = puk_reader_send(reader, cmd, class);
	maybe_changed = !err || cmd->arg.hdr.status & PUK_STATUS_MAYBE_CHANGED;
	puk_track_carrier(reader, class, err, maybe_changed);
	puk_track_selection(reader, cmd, class, err);

	if (maybe_changed) {
		if (cmd->op->ioctl == PUK_MEGA_SET_BAUD)
			err = puk_track_baud(reader, cmd);
		else if (cmd->op->ioctl == PUK_MEGA_SET_ADDRESS)
			err = puk_track_address(reader, cmd);
		else
			stale = class & PUK_REQ_NEW_IDENTITY;
	}

	/* A tty can shut down without a hangup, as a pty's slave does. */
	if (stale || err == -ENODEV)
		reader->stale(reader);
	return err;
}

int puk_carrier_restore(struct puk_reader *reader)
{
	bool has_hf = reader->identity.model.carriers & PUK_CARRIER_F_HF;
	struct puk_cmd *cmd;

	if (reader->carrier == PUK_CARRIER_ON)
		return 0;

	cmd = puk_scratch_command(reader, PUK_READER_SET_CARRIER);
	cmd->arg.hdr.flags = has_hf ? PUK_CARRIER_F_HF : PUK_CARRIER_F_LF;
	return puk_reader_run(reader, cmd);
}

/*
 * A TSL reader's field goes off after 3 s without traffic, and tags then forget
 * their state. During a claim this sends a request at least every two ticks.
 */
void puk_carrier_keep_alive(struct puk_arbiter *arb)
{
	struct puk_reader *reader;
	struct puk_link *link;
	struct puk_cmd *cmd;

	reader = container_of(arb, struct puk_reader, arbiter);
	if (!(reader->identity.model.features & PUK_HAS_FIELD_TIMEOUT) ||
	    puk_arbiter_acquire(arb, NULL, PUK_ACQUIRE_HARMLESS))
		return;

	link = reader->link;
	if (reader->carrier != PUK_CARRIER_OFF &&
	    ktime_ms_delta(ktime_get(), link->sent_at) >=
	    PUK_CLAIM_TICK_MS * 9 / 10) {
		cmd = puk_scratch_command(reader, PUK_READER_GET_VERSION);
		cmd->xfer.attempts = 1;
		puk_command_send(link, cmd);
	}
	puk_arbiter_release(arb);
}
