// SPDX-License-Identifier: GPL-2.0-only
/* Running one command, and tracking its effects on the reader. */

#include <linux/jiffies.h>
#include <linux/slab.h>

#include "internal.h"

/* Move a frame from the command's own buffer to one for @len parameters. */
static int puk_frame_enlarge(struct puk_frame *frame, size_t len)
{
	u8 *buffer = kvmalloc(PUK_FRAME_BUFFER(len), GFP_KERNEL);

	if (!buffer)
		return -ENOMEM;

	memcpy(buffer + PUK_FRAME_HEAD, frame->params, frame->len);
	frame->params = buffer + PUK_FRAME_HEAD;
	return 0;
}

static void puk_frame_shrink(struct puk_frame *frame, u8 *own_buffer)
{
	if (frame->params != own_buffer + PUK_FRAME_HEAD)
		kvfree(frame->params - PUK_FRAME_HEAD);
	frame->params = own_buffer + PUK_FRAME_HEAD;
}

int puk_command_prepare(struct puk_cmd *cmd)
{
	struct puk_xfer *xfer = &cmd->xfer;
	size_t request_len;
	int err;

	err = puk_cmd_encode(cmd);
	if (err)
		return err;

	request_len = xfer->request.len + cmd->in.len;
	if (request_len > PUK_CMD_REQUEST_MAX) {
		err = puk_frame_enlarge(&xfer->request, request_len);
		if (err)
			return err;
	}
	if (xfer->capacity > PUK_CMD_REPLY_MAX)
		return puk_frame_enlarge(&xfer->reply, xfer->capacity);
	return 0;
}

void puk_command_cleanup(struct puk_cmd *cmd)
{
	puk_frame_shrink(&cmd->xfer.request, cmd->request_buffer);
	puk_frame_shrink(&cmd->xfer.reply, cmd->reply_buffer);
}

static int puk_command_check(struct puk_xfer *xfer)
{
	return puk_cmd_decode(container_of(xfer, struct puk_cmd, xfer));
}

int puk_command_send(struct puk_link *link, struct puk_cmd *cmd)
{
	struct puk_header *hdr = &cmd->arg.hdr;
	struct puk_xfer *xfer = &cmd->xfer;
	int err;

	if (!cmd->encoded) {
		err = puk_cmd_encode(cmd);
		if (err)
			return err;
	}

	if (cmd->broadcast || puk_cmd_classify(cmd) & PUK_REQ_BROADCAST)
		xfer->request.dst = PUK_ADDRESS_BROADCAST;
	else if (link->proto->addressed)
		xfer->request.dst = link->address;
	xfer->timeout_ms = hdr->timeout_ms;
	xfer->once = cmd->op->traits & PUK_OP_ONCE;
	if (!xfer->attempts)
		xfer->attempts = PUK_ATTEMPTS;
	if (!xfer->check)
		xfer->check = puk_command_check;

	err = puk_link_xfer(link, xfer);
	/* The last reply said that the request arrived damaged. */
	if (err == -EILSEQ)
		err = puk_cmd_decode(cmd);

	if (err && xfer->sent && cmd->op->traits & PUK_OP_WRITE &&
	    !puk_cmd_was_refused(cmd))
		hdr->status |= PUK_STATUS_MAYBE_CHANGED;
	return err;
}

static struct puk_cmd *puk_scratch_command(struct puk_reader *reader,
					   unsigned int ioctl)
{
	puk_cmd_init(&reader->scratch, &reader->identity.model, ioctl);
	return &reader->scratch;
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
	puk_io_lose_sync(link);
	err = puk_link_fence(link, PUK_ATTEMPTS);
	if (err == -ETIMEDOUT || err == -EBADMSG)
		puk_io_set_baud(link, old_baud);

	cmd->arg.hdr.status = err ? PUK_STATUS_MAYBE_CHANGED : 0;
	return err;
}

/* A reader whose address is fixed may echo the new one all the same. */
static int puk_track_address(struct puk_reader *reader, struct puk_cmd *cmd)
{
	struct puk_cmd *get = puk_scratch_command(reader, PUK_MEGA_GET_ADDRESS);
	struct puk_link *link = reader->link;
	int err;

	get->arg.hdr.timeout_ms = cmd->arg.hdr.timeout_ms;
	err = puk_command_send(link, get);
	cmd->arg.hdr.status = err ? PUK_STATUS_MAYBE_CHANGED : 0;
	if (err) {
		link->address = PUK_ADDRESS_BROADCAST;
		return err;
	}

	link->address = get->arg.address.address;
	return link->address == cmd->arg.address.address ? 0 : -EIO;
}

int puk_reader_run(struct puk_reader *reader, struct puk_cmd *cmd)
{
	bool maybe_changed, stale = false;
	u32 class;
	int err;

	/* The link may already be probing for the next reader. */
	if (puk_reader_is_gone(reader))
		return -ENODEV;

	err = puk_command_send(reader->link, cmd);
	class = puk_cmd_classify(cmd);
	maybe_changed = !err || cmd->arg.hdr.status & PUK_STATUS_MAYBE_CHANGED;
	puk_track_carrier(reader, class, err, maybe_changed);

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
	unsigned long idle = msecs_to_jiffies(PUK_CLAIM_TICK_MS * 9 / 10);
	struct puk_reader *reader;
	struct puk_link *link;
	struct puk_cmd *cmd;

	reader = container_of(arb, struct puk_reader, arbiter);
	if (!(reader->identity.model.features & PUK_HAS_FIELD_TIMEOUT) ||
	    puk_arbiter_acquire(arb, NULL, PUK_ACQUIRE_HARMLESS))
		return;

	link = reader->link;
	if (reader->carrier != PUK_CARRIER_OFF &&
	    !time_in_range(jiffies, link->sent_at, link->sent_at + idle)) {
		cmd = puk_scratch_command(reader, PUK_READER_GET_VERSION);
		cmd->xfer.attempts = 1;
		puk_command_send(link, cmd);
	}
	puk_arbiter_release(arb);
}
