// SPDX-License-Identifier: GPL-2.0-only
/* The commands for TIRIS tags. */

#include "codec.h"

enum {
	TIRIS_READ		= 0x01,
	TIRIS_WRITE		= 0x02,
	TIRIS_READ_PAGE		= 0x03,
	TIRIS_WRITE_PAGE	= 0x04,
	TIRIS_LOCK_PAGE		= 0x05,
};

#define TIRIS_VALUE_SIZE	8
/* type, page, status and value; a tag of one page leaves out the middle two */
#define TIRIS_REPLY_SIZE	(3 + TIRIS_VALUE_SIZE)

#define TIRIS_TO_READ		(PUK_TO_UNNAMED | PUK_TO_ANY)

static int puk_tiris_encode(struct puk_cmd *cmd)
{
	const struct puk_tiris *arg = &cmd->arg.tiris;
	u8 opcode = cmd->codec->opcode;

	if (opcode == TIRIS_READ || opcode == TIRIS_WRITE) {
		if (arg->page)
			return -EINVAL;
	} else {
		if (!arg->page || arg->page > PUK_TIRIS_PAGES)
			return -EINVAL;
		puk_put(cmd, arg->page, 1);
	}

	if (opcode == TIRIS_WRITE || opcode == TIRIS_WRITE_PAGE)
		puk_put(cmd, arg->value, TIRIS_VALUE_SIZE);
	return 0;
}

/* Every command has the same reply format. Returns the value. */
static u64 puk_tiris_get(struct puk_cmd *cmd)
{
	struct puk_tiris *arg = &cmd->arg.tiris;
	bool paged;

	arg->type = puk_get(cmd, 1);
	paged = arg->type > PUK_TIRIS_TYPE_READ_WRITE;
	arg->reply_page = paged ? puk_get(cmd, 1) : 0;
	arg->reply_status = paged ? puk_get(cmd, 1) : 0;
	return puk_get(cmd, TIRIS_VALUE_SIZE);
}

/* Page 0 in a reply is the tag's warning, and is never the page asked for. */
static bool puk_tiris_is_page(const struct puk_tiris *arg, u32 page)
{
	return arg->type == PUK_TIRIS_TYPE_MULTIPAGE &&
	       arg->reply_page == page &&
	       arg->reply_status <= PUK_TIRIS_STATUS_LOCKED;
}

static int puk_tiris_read_decode(struct puk_cmd *cmd)
{
	struct puk_tiris *arg = &cmd->arg.tiris;
	u64 value = puk_tiris_get(cmd);

	if (arg->type > PUK_TIRIS_TYPE_READ_WRITE && !puk_tiris_is_page(arg, 1))
		return -EREMOTEIO;

	arg->value = value;
	return 0;
}

static int puk_tiris_write_decode(struct puk_cmd *cmd)
{
	struct puk_tiris *arg = &cmd->arg.tiris;
	u64 value = puk_tiris_get(cmd);

	if (arg->type != PUK_TIRIS_TYPE_READ_WRITE || value != arg->value)
		return -EIO;
	return 0;
}

static int puk_tiris_read_page_decode(struct puk_cmd *cmd)
{
	struct puk_tiris *arg = &cmd->arg.tiris;
	u64 value = puk_tiris_get(cmd);

	if (puk_tiris_is_page(arg, arg->page)) {
		arg->value = value;
		return 0;
	}

	if (arg->type == PUK_TIRIS_TYPE_MULTIPAGE && arg->reply_page &&
	    arg->reply_page < arg->page)
		arg->hdr.status |= PUK_STATUS_PAST_END;
	return -EREMOTEIO;
}

static int puk_tiris_write_page_decode(struct puk_cmd *cmd)
{
	struct puk_tiris *arg = &cmd->arg.tiris;
	u64 value = puk_tiris_get(cmd);

	if (!puk_tiris_is_page(arg, arg->page) ||
	    arg->reply_status != PUK_TIRIS_STATUS_PROGRAMMED ||
	    value != arg->value)
		return -EIO;
	return 0;
}

static int puk_tiris_lock_page_decode(struct puk_cmd *cmd)
{
	struct puk_tiris *arg = &cmd->arg.tiris;
	u64 value = puk_tiris_get(cmd);

	if (!puk_tiris_is_page(arg, arg->page) ||
	    arg->reply_status != PUK_TIRIS_STATUS_LOCKED)
		return -EIO;

	arg->value = value;
	return 0;
}

const struct puk_op puk_tiris_ops[] = {
	{
		.ioctl = PUK_TIRIS_READ,
		.models = PUK_ON_TSL_LF,
		.targets = TIRIS_TO_READ,
		PUK_RESERVED(puk_tiris),
		.codec = { TIRIS_READ, TIRIS_REPLY_SIZE,
			   puk_tiris_encode, puk_tiris_read_decode },
	}, {
		.ioctl = PUK_TIRIS_WRITE,
		.models = PUK_ON_TSL_LF,
		.traits = PUK_OP_CHANGE,
		.targets = PUK_TO_ANY,
		PUK_RESERVED(puk_tiris),
		.codec = { TIRIS_WRITE, TIRIS_REPLY_SIZE,
			   puk_tiris_encode, puk_tiris_write_decode },
	}, {
		.ioctl = PUK_TIRIS_READ_PAGE,
		.models = PUK_ON_TSL_LF,
		.targets = TIRIS_TO_READ,
		PUK_RESERVED(puk_tiris),
		.codec = { TIRIS_READ_PAGE, TIRIS_REPLY_SIZE,
			   puk_tiris_encode, puk_tiris_read_page_decode },
	}, {
		.ioctl = PUK_TIRIS_WRITE_PAGE,
		.models = PUK_ON_TSL_LF,
		.traits = PUK_OP_CHANGE,
		.targets = PUK_TO_ANY,
		PUK_RESERVED(puk_tiris),
		.codec = { TIRIS_WRITE_PAGE, TIRIS_REPLY_SIZE,
			   puk_tiris_encode, puk_tiris_write_page_decode },
	}, {
		.ioctl = PUK_TIRIS_LOCK_PAGE,
		.models = PUK_ON_TSL_LF,
		.traits = PUK_OP_CHANGE,
		.targets = PUK_TO_ANY,
		PUK_RESERVED(puk_tiris),
		.codec = { TIRIS_LOCK_PAGE, TIRIS_REPLY_SIZE,
			   puk_tiris_encode, puk_tiris_lock_page_decode },
	},
	{ }
};
