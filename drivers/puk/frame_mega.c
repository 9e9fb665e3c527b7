// SPDX-License-Identifier: GPL-2.0-only
/*
 * The framing of the Pico Mega:
 *
 *	01 ADDR ANT LEN CMD data LRC 04
 *
 * A list of UIDs is one frame for each, ending in 03, and then a single 04. It
 * is passed on as one reply with all the UIDs as its parameters.
 */

#include <linux/string.h>

#include <puk/frame.h>
#include <puk/mega.h>

#define MEGA_START	0x01
#define MEGA_MORE	0x03
#define MEGA_END	0x04

enum { MEGA_AT_START, MEGA_AT_ADDR, MEGA_AT_ANT, MEGA_AT_LEN, MEGA_AT_CMD };

#define MEGA_HEAD	5
#define MEGA_TAIL	2
#define MEGA_FRAMING	(MEGA_HEAD + MEGA_TAIL)

static u8 puk_mega_lrc(const u8 *bytes, size_t len)
{
	u8 lrc = 0;

	while (len--)
		lrc -= *bytes++;
	return lrc;
}

static bool puk_mega_is_for_tag(u8 cmd)
{
	return cmd >= PUK_MEGA_CMD_WRITE;
}

/* Writes are answered as reads. */
static u8 puk_mega_reply_cmd(u8 cmd)
{
	switch (cmd) {
	case PUK_MEGA_CMD_WRITE:
		return PUK_MEGA_CMD_READ;
	case PUK_MEGA_CMD_WRITE_UID:
	case PUK_MEGA_CMD_WRITE_LOCKED:
		return PUK_MEGA_CMD_READ_UID;
	default:
		return cmd;
	}
}

static const u8 *puk_mega_seal(struct puk_frame *frame, size_t *len)
{
	u8 *head = frame->params - MEGA_HEAD;
	u8 *tail = frame->params + frame->len;

	*len = frame->len + MEGA_FRAMING;
	head[MEGA_AT_START] = MEGA_START;
	head[MEGA_AT_ADDR] = frame->dst;
	head[MEGA_AT_ANT] = puk_mega_is_for_tag(frame->cmd);
	head[MEGA_AT_LEN] = *len;
	head[MEGA_AT_CMD] = frame->cmd;
	tail[0] = puk_mega_lrc(head, tail - head);
	tail[1] = MEGA_END;
	return head;
}

/* A read of one byte of the reader's memory, which echoes page and offset */
static void puk_mega_make_fence(struct puk_exchange *x, u16 nonce)
{
	u8 page = (nonce >> 8) % PUK_MEGA_PAGES, offset = nonce & 0xff;
	const u8 params[] = { 0, page, offset, 1 };

	x->request.dst = PUK_MEGA_UNIVERSAL;
	x->request.cmd = PUK_MEGA_CMD_READ_MEMORY;
	x->request.len = sizeof(params);
	memcpy(x->request.params, params, sizeof(params));
	x->size = sizeof(params) + 1;
	x->room = x->size;
}

static bool puk_mega_between(struct puk_deframer *d, u8 byte)
{
	if (byte != MEGA_END || !puk_deframer_waiting(d) || !d->x->reply.len)
		return false;

	d->ops->frame(d, &byte, 1);
	d->result = 0;
	return true;
}

static bool puk_mega_answers(const struct puk_exchange *x, u8 cmd, size_t len)
{
	u8 asked = x->request.cmd;

	if (cmd == PUK_MEGA_CMD_NO_TAG && !len)
		return (x->raw || puk_mega_is_for_tag(asked)) && !x->reply.len;
	if (asked == PUK_MEGA_CMD_LIST)
		return cmd == asked && len == PUK_MEGA_UID_SIZE;
	return (x->raw || cmd == puk_mega_reply_cmd(asked)) && len <= x->room;
}

static int puk_mega_measure(const struct puk_deframer *d, const u8 *head,
			    size_t got)
{
	if (head[MEGA_AT_START] != MEGA_START ||
	    (got > MEGA_AT_ADDR && head[MEGA_AT_ADDR] != d->x->request.dst))
		return -ENOMSG;

	if (got < MEGA_HEAD)
		return 0;

	if (head[MEGA_AT_ANT] > 1 || head[MEGA_AT_LEN] < MEGA_FRAMING ||
	    !puk_mega_answers(d->x, head[MEGA_AT_CMD],
			      head[MEGA_AT_LEN] - MEGA_FRAMING))
		return -ENOMSG;
	return head[MEGA_AT_LEN];
}

static int puk_mega_open(struct puk_deframer *d, const u8 *frame, size_t len)
{
	const struct puk_frame *request = &d->x->request;
	bool more = request->cmd == PUK_MEGA_CMD_LIST &&
		    frame[MEGA_AT_CMD] == PUK_MEGA_CMD_LIST;
	struct puk_frame *reply = &d->x->reply;
	const u8 *data = frame + MEGA_HEAD;

	len -= MEGA_FRAMING;
	if (data[len] != puk_mega_lrc(frame, MEGA_HEAD + len) ||
	    data[len + 1] != (more ? MEGA_MORE : MEGA_END))
		return -EBADMSG;

	if (d->x->fence &&
	    (len != d->x->size || memcmp(data, request->params, request->len)))
		return -ENOMSG;

	if (reply->len + len > d->x->room)
		return -EOVERFLOW;

	reply->dst = frame[MEGA_AT_ADDR];
	reply->cmd = frame[MEGA_AT_CMD];
	reply->opt = 0;
	memcpy(reply->params + reply->len, data, len);
	reply->len += len;
	return more ? -EINPROGRESS : 0;
}

const struct puk_framing puk_mega_framing = {
	.protocol	= PUK_PROTOCOL_MEGA,
	.seal		= puk_mega_seal,
	.make_fence	= puk_mega_make_fence,
	.between	= puk_mega_between,
	.measure	= puk_mega_measure,
	.open		= puk_mega_open,
};
