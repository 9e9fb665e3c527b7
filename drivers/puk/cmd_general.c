// SPDX-License-Identifier: GPL-2.0-only
/* The general ioctls. Only raw is a single command. */

#include <linux/minmax.h>

#include <puk/codec.h>
#include <puk/mega.h>

static int puk_raw_encode(struct puk_call *call)
{
	const struct puk_raw *arg = &call->arg.raw;
	struct puk_exchange *x = &call->x;

	if (arg->request_length > PUK_RAW_MAX)
		return -EINVAL;
	if (call->model == PUK_MODEL_MEGA &&
	    (arg->request_length > PUK_MEGA_DATA_MAX || arg->destination ||
	     arg->options))
		return -EINVAL;

	x->request.dst = arg->destination;
	x->request.cmd = arg->command;
	x->request.opt = arg->options;
	x->room = PUK_RAW_MAX;
	x->holds_data = true;
	x->raw = true;
	call->in.address = arg->request;
	call->in.len = arg->request_length;
	call->out[0].address = arg->reply;
	call->out[0].len = min_t(u32, arg->reply_capacity, PUK_RAW_MAX);
	if (call->model == PUK_MODEL_MEGA) {
		call->universal = arg->command == PUK_MEGA_CMD_GET_ADDRESS;
		call->work_ms = PUK_MEGA_LIST_MS;
	}
	return 0;
}

static int puk_raw_decode(struct puk_call *call)
{
	const struct puk_frame *reply = &call->x.reply;
	struct puk_raw *arg = &call->arg.raw;

	arg->reply_command = reply->cmd;
	arg->reply_options = reply->opt;
	arg->reply_length = reply->len;
	call->out[0].len = min(arg->reply_length, arg->reply_capacity);
	call->out[0].bytes = reply->params;
	call->taken = reply->len;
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
		.flags = PUK_SCAN_F_AFI,
		PUK_RESERVED(puk_scan),
	}, {
		.ioctl = PUK_WATCH,
		.models = PUK_ON_TSL | PUK_ON_MEGA,
		.flags = PUK_WATCH_F_TAGS | PUK_WATCH_F_BUTTON,
	}, {
		.ioctl = PUK_RAW,
		.models = PUK_ON_ALL,
		.traits = PUK_OP_DANGER,
		PUK_RESERVED(puk_raw),
		.codec = { 0, 0, puk_raw_encode, puk_raw_decode },
	},
	{ }
};
