// SPDX-License-Identifier: GPL-2.0-only
/* One command on a link: its buffers, and its trip to the reader and back. */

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

	err = puk_cmd_encode(cmd);
	if (err)
		return err;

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

bool puk_command_was_ignored(const struct puk_cmd *cmd, int err)
{
	/* It is sent again only after the reader has answered a fence. */
	return err == -ETIMEDOUT && cmd->xfer.sent == PUK_ATTEMPTS;
}
