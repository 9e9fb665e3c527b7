// SPDX-License-Identifier: GPL-2.0-only
/* The general ioctls. Only raw is a single command. */

#include <linux/minmax.h>

#include "codec.h"

static int puk_raw_encode(struct puk_cmd *cmd)
{
	const struct puk_raw *arg = &cmd->arg.raw;
	const struct puk_proto *proto = cmd->model->proto;
	struct puk_xfer *xfer = &cmd->xfer;

	if (arg->request_length > proto->params_max)
		return -EINVAL;
	if (proto->addressed && (arg->destination || arg->options))
		return -EINVAL;

	xfer->request.dst = arg->destination;
	xfer->request.cmd = arg->command;
	xfer->request.opt = arg->options;
	xfer->capacity = PUK_RAW_MAX;
	xfer->holds_data = true;
	xfer->raw = true;
	xfer->work_ms = proto->raw_work_ms;
	cmd->in.address = arg->request;
	cmd->in.len = arg->request_length;
	cmd->out[0].address = arg->reply;
	cmd->out[0].len = min_t(u32, arg->reply_capacity, PUK_RAW_MAX);
	return 0;
}

static int puk_raw_decode(struct puk_cmd *cmd)
{
	const struct puk_frame *reply = &cmd->xfer.reply;
	struct puk_raw *arg = &cmd->arg.raw;

	arg->reply_command = reply->cmd;
	arg->reply_options = reply->opt;
	arg->reply_length = reply->len;
	cmd->out[0].len = min(arg->reply_length, arg->reply_capacity);
	cmd->out[0].bytes = reply->params;
	cmd->consumed = reply->len;
	return 0;
}

const struct puk_op puk_general_ops[] = {
	{
		.ioctl = PUK_GET_INFO,
		.models = PUK_ON_ALL,
	}, {
		.ioctl = PUK_CLAIM,
		.models = PUK_ON_ALL,
	}, {
		.ioctl = PUK_RELEASE,
		.models = PUK_ON_ALL,
	}, {
		.ioctl = PUK_SCAN,
		.models = PUK_ON_TSL | PUK_ON_MEGA,
		.flags = PUK_SCAN_F_AFI | PUK_SCAN_F_ONE_SUBCARRIER,
		PUK_RESERVED(puk_scan),
	}, {
		.ioctl = PUK_WATCH,
		.models = PUK_ON_TSL | PUK_ON_MEGA,
		.flags = PUK_WATCH_F_TAGS | PUK_WATCH_F_BUTTON,
	}, {
		.ioctl = PUK_RAW,
		.models = PUK_ON_ALL,
		.traits = PUK_OP_PRIVILEGED,
		PUK_RESERVED(puk_raw),
		.codec = { 0, 0, puk_raw_encode, puk_raw_decode },
	}, {
		.ioctl = PUK_CHECK_SYNC,
		.models = PUK_ON_ALL,
	},
	{ }
};
