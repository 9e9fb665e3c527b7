// SPDX-License-Identifier: GPL-2.0-only
/* What the encoders and decoders promise, for any struct and any reply. */

#include <puk/cmd.h>

#include "fuzz.h"

/* Mostly zero, as a valid struct is: a count, then pairs of offset and value */
static void fill_struct(struct puk_call *call, struct input *input)
{
	u8 *arg = (u8 *)&call->arg;

	for (int n = next_byte(input) % 16; n; n--) {
		size_t at = next_byte(input) % _IOC_SIZE(call->op->ioctl);

		arg[at] = next_byte(input);
	}
	call->arg.hdr.status = 0;
	call->arg.hdr.reader_error = 0;
	call->arg.hdr.tag_error = 0;
}

/* No more may be stored in a caller's arrays than its struct has room for. */
static size_t capacity(const struct puk_call *call, unsigned int ioctl,
		       int which)
{
	const union puk_arg *arg = &call->arg;

	switch (ioctl) {
	case PUK_RAW:
		return which ? 0 : arg->raw.reply_capacity;
	case PUK_MEGA_READ_UIDS:
		return which ? 0 : arg->uids.capacity * sizeof(u64);
	case PUK_ISO15693_READ_BLOCKS:
	case PUK_ISO15693_GET_LOCK_STATUS:
		return (size_t)arg->blocks.count *
		       (which ? 1 : arg->blocks.block_size);
	default:
		return 0;
	}
}

static void require_results_in_bounds(const struct puk_call *call)
{
	static u8 copy[PUK_RAW_MAX];
	size_t size = _IOC_SIZE(call->op->ioctl);

	REQUIRE(!memchr_inv((const u8 *)&call->arg + size, 0,
			    sizeof(call->arg) - size));
	for (int i = 0; i < 2; i++) {
		const struct puk_span *span = &call->out[i];

		if (!span->bytes)
			continue;
		REQUIRE(span->len <= capacity(call, call->op->ioctl, i));
		REQUIRE(span->len <= sizeof(copy));
		memcpy(copy, span->bytes, span->len);
	}
}

static int decode(struct puk_call *call, struct input *input)
{
	struct puk_frame *reply = &call->x.reply;
	size_t room = call->x.room, echo;
	int err;

	reply->opt = next_byte(input);
	reply->cmd = next_byte(input);
	echo = next_byte(input);
	if (room < PUK_FRAME_ERROR_MAX)
		room = PUK_FRAME_ERROR_MAX;

	/* The reply may start as its request did. It has no room to spare. */
	echo = min(echo, min(call->x.request.len, room));
	reply->len = min(echo + input->left, room);
	reply->params = malloc(reply->len ?: 1);
	REQUIRE(reply->params);
	memcpy(reply->params, call->x.request.params, echo);
	memcpy(reply->params + echo, input->at, reply->len - echo);

	err = puk_call_decode(call);
	REQUIRE(!err || err == -EBADMSG || err == -ENOMEDIUM ||
		err == -EREMOTEIO || err == -EIO);
	REQUIRE(err || (!call->arg.hdr.reader_error && !call->arg.hdr.status));
	/* An attempt that is repeated leaves no codes behind. */
	REQUIRE(err != -EBADMSG ||
		(!call->arg.hdr.reader_error && !call->arg.hdr.status));
	REQUIRE(!puk_call_refused(call) || err == -EREMOTEIO);
	require_results_in_bounds(call);
	free(reply->params);
	return err;
}

bool check_commands(const u8 *data, size_t size)
{
	struct input input = { data, size };
	const struct puk_op *op = puk_op_find(next_byte(&input));
	enum puk_model model = next_byte(&input) % (PUK_MODEL_MEGA + 1);
	static struct puk_call call;
	int err;

	if (!op || !(op->models & BIT(model)))
		return false;

	puk_call_init(&call, model, op->ioctl);
	fill_struct(&call, &input);
	err = puk_call_encode(&call);
	REQUIRE(!err || err == -EINVAL || err == -EOPNOTSUPP);
	REQUIRE(call.x.request.len <= PUK_CALL_REQUEST);
	if (err || (!call.codec->cmd && !call.x.raw))
		return false;

	REQUIRE(call.x.request.len + call.in.len <= PUK_RAW_MAX);
	REQUIRE(call.x.size <= call.x.room && call.x.room <= PUK_RAW_MAX);
	return !decode(&call, &input);
}
