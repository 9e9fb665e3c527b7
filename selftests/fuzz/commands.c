// SPDX-License-Identifier: GPL-2.0-only
/* What the encoders and decoders promise, for any struct and any reply. */

#include <puk/cmd.h>

#include "fuzz.h"

/* Mostly zero, as a valid struct is: a count, then pairs of offset and value */
static void fill_struct(struct puk_cmd *cmd, struct input *input)
{
	u8 *arg = (u8 *)&cmd->arg;

	for (int n = next_byte(input) % 16; n; n--) {
		size_t at = next_byte(input) % _IOC_SIZE(cmd->op->ioctl);

		arg[at] = next_byte(input);
	}
	cmd->arg.hdr.status = 0;
	cmd->arg.hdr.reader_error = 0;
	cmd->arg.hdr.tag_error = 0;
}

/* No more may be stored in a caller's arrays than its struct has room for. */
static size_t capacity(const struct puk_cmd *cmd, unsigned int ioctl,
		       int which)
{
	const union puk_arg *arg = &cmd->arg;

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

static void require_results_in_bounds(const struct puk_cmd *cmd)
{
	static u8 copy[PUK_RAW_MAX];
	size_t size = _IOC_SIZE(cmd->op->ioctl);

	REQUIRE(!memchr_inv((const u8 *)&cmd->arg + size, 0,
			    sizeof(cmd->arg) - size));
	for (int i = 0; i < 2; i++) {
		const struct puk_user_array *array = &cmd->out[i];

		if (!array->bytes)
			continue;
		REQUIRE(array->len <= capacity(cmd, cmd->op->ioctl, i));
		REQUIRE(array->len <= sizeof(copy));
		memcpy(copy, array->bytes, array->len);
	}
}

static int decode(struct puk_cmd *cmd, struct input *input)
{
	struct puk_frame *reply = &cmd->xfer.reply;
	size_t room = cmd->xfer.capacity, echo;
	int err;

	reply->opt = next_byte(input);
	reply->cmd = next_byte(input);
	echo = next_byte(input);
	if (room < PUK_FRAME_ERROR_MAX)
		room = PUK_FRAME_ERROR_MAX;

	/* The reply may start as its request did. It has no room to spare. */
	echo = min(echo, min(cmd->xfer.request.len, room));
	reply->len = min(echo + input->left, room);
	reply->params = malloc(reply->len ?: 1);
	REQUIRE(reply->params);
	memcpy(reply->params, cmd->xfer.request.params, echo);
	memcpy(reply->params + echo, input->at, reply->len - echo);

	err = puk_cmd_decode(cmd);
	REQUIRE(!err || err == -EBADMSG || err == -ENOMEDIUM ||
		err == -EREMOTEIO || err == -EIO);
	REQUIRE(err || (!cmd->arg.hdr.reader_error && !cmd->arg.hdr.status));
	/* An attempt that is repeated leaves no codes behind. */
	REQUIRE(err != -EBADMSG ||
		(!cmd->arg.hdr.reader_error && !cmd->arg.hdr.status));
	REQUIRE(!puk_cmd_was_refused(cmd) || err == -EREMOTEIO);
	require_results_in_bounds(cmd);
	free(reply->params);
	return err;
}

bool check_commands(const u8 *data, size_t size)
{
	struct input input = { data, size };
	const struct puk_op *op = puk_op_find(next_byte(&input));
	enum puk_model model = next_byte(&input) % PUK_MODELS;
	static struct puk_cmd cmd;
	int err;

	if (!op || !(op->models & BIT(model)))
		return false;

	puk_cmd_init(&cmd, &puk_models[model], op->ioctl);
	fill_struct(&cmd, &input);
	err = puk_cmd_encode(&cmd);
	REQUIRE(!err || err == -EINVAL || err == -EOPNOTSUPP);
	REQUIRE(cmd.xfer.request.len <= PUK_CMD_REQUEST_MAX);
	if (err || (!cmd.codec->opcode && !cmd.xfer.raw))
		return false;

	REQUIRE(cmd.xfer.request.len + cmd.in.len <= PUK_RAW_MAX);
	REQUIRE(cmd.xfer.expected <= cmd.xfer.capacity &&
		cmd.xfer.capacity <= PUK_RAW_MAX);
	return !decode(&cmd, &input);
}
