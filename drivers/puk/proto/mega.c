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

#include <puk/proto.h>

#include "mega.h"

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

static const u8 *puk_mega_build(struct puk_frame *frame, size_t *len)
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

static void puk_mega_build_fence(struct puk_xfer *xfer, u16 nonce)
{
	u8 page = (nonce >> 8) % PUK_MEGA_PAGES, offset = nonce & 0xff;
	const u8 params[PUK_FENCE_REQUEST_MAX] = { 0, page, offset, 1 };

	switch (xfer->fence) {
	case PUK_FENCE_VERSION:
		xfer->request.cmd = PUK_MEGA_CMD_VERSION;
		xfer->expected = PUK_MEGA_VERSION_SIZE;
		break;
	case PUK_FENCE_SECOND:
		xfer->request.cmd = PUK_MEGA_CMD_STATUS;
		xfer->expected = 1;
		break;
	default:
		/* A read of the reader's memory echoes page and offset. */
		xfer->request.cmd = PUK_MEGA_CMD_READ_MEMORY;
		xfer->request.len = sizeof(params);
		memcpy(xfer->request.params, params, sizeof(params));
		xfer->expected = sizeof(params) + 1;
	}
	xfer->capacity = xfer->expected;
}

static bool puk_mega_rx_idle(struct puk_parser *parser, u8 byte)
{
	if (byte != MEGA_END || !puk_parser_is_waiting(parser) ||
	    !parser->xfer->reply.len)
		return false;

	parser->ops->frame(parser, &byte, 1);
	parser->result = 0;
	parser->state = PUK_PARSER_DONE;
	return true;
}

static bool puk_mega_answers(const struct puk_xfer *xfer, u8 cmd, size_t len)
{
	u8 asked = xfer->request.cmd;

	if (cmd == PUK_MEGA_CMD_NO_TAG && !len)
		return (xfer->raw || puk_mega_is_for_tag(asked)) &&
		       !xfer->reply.len;
	if (asked == PUK_MEGA_CMD_LIST)
		return cmd == asked && len == PUK_MEGA_UID_SIZE;
	return (xfer->raw || cmd == puk_mega_reply_cmd(asked)) &&
	       len <= xfer->capacity;
}

static int puk_mega_frame_len(const struct puk_parser *parser, const u8 *head,
			      size_t got)
{
	u8 dst = parser->xfer->request.dst, len;

	/* A broadcast may be answered from the reader's own address. */
	if (head[MEGA_AT_START] != MEGA_START ||
	    (got > MEGA_AT_ADDR && head[MEGA_AT_ADDR] != dst &&
	     dst != PUK_ADDRESS_BROADCAST))
		return -ENOMSG;

	if (got < MEGA_HEAD)
		return 0;

	/* The manual's table counts the list's final 04 in its last frame. */
	len = head[MEGA_AT_LEN];
	if (head[MEGA_AT_CMD] == PUK_MEGA_CMD_LIST &&
	    len == MEGA_FRAMING + PUK_MEGA_UID_SIZE + 1)
		len--;

	if (head[MEGA_AT_ANT] > 1 || len < MEGA_FRAMING ||
	    !puk_mega_answers(parser->xfer, head[MEGA_AT_CMD],
			      len - MEGA_FRAMING))
		return -ENOMSG;
	return len;
}

static int puk_mega_parse(struct puk_parser *parser, const u8 *frame,
			  size_t len)
{
	const struct puk_frame *request = &parser->xfer->request;
	bool more = request->cmd == PUK_MEGA_CMD_LIST &&
		    frame[MEGA_AT_CMD] == PUK_MEGA_CMD_LIST;
	struct puk_frame *reply = &parser->xfer->reply;
	const u8 *data = frame + MEGA_HEAD;

	len -= MEGA_FRAMING;
	if (data[len] != puk_mega_lrc(frame, MEGA_HEAD + len) ||
	    data[len + 1] != (more ? MEGA_MORE : MEGA_END))
		return -EBADMSG;

	if (parser->xfer->fence &&
	    (len != parser->xfer->expected ||
	     memcmp(data, request->params, request->len)))
		return -ENOMSG;

	if (reply->len + len > parser->xfer->capacity)
		return -EOVERFLOW;

	reply->dst = frame[MEGA_AT_ADDR];
	reply->cmd = frame[MEGA_AT_CMD];
	reply->opt = 0;
	memcpy(reply->params + reply->len, data, len);
	reply->len += len;
	return more ? PUK_PARSE_MORE : 0;
}

static u32 puk_mega_classify(const struct puk_frame *request)
{
	switch (request->cmd) {
	case PUK_MEGA_CMD_GET_ADDRESS:
		return PUK_REQ_BROADCAST;
	case PUK_MEGA_CMD_SET_ADDRESS:
		return PUK_REQ_NEW_IDENTITY;
	case PUK_MEGA_CMD_LIST:
		return PUK_REQ_LIST | PUK_REQ_MAY_DEAFEN;
	case PUK_MEGA_CMD_UID:
		return PUK_REQ_MAY_DEAFEN;
	case PUK_MEGA_CMD_VERSION:
		return PUK_REQ_VERSION;
	case PUK_MEGA_CMD_QUIET:
		return PUK_REQ_NO_REPLY;
	case PUK_MEGA_CMD_CARRIER:
		if (!request->len)
			return 0;
		/*
		 * The reader may say "no tag" when it switches an empty field.
		 */
		return PUK_REQ_NO_TAG_OK | (request->params[0] ?
			PUK_REQ_CARRIER_ON : PUK_REQ_CARRIER_OFF);
	case PUK_MEGA_CMD_WRITE ... PUK_MEGA_CMD_WRITE_UID:
	case PUK_MEGA_CMD_READ ... PUK_MEGA_CMD_LOCK:
		return PUK_REQ_BLOCK_OP | PUK_REQ_MAY_DEAFEN;
	default:
		return 0;
	}
}

/* "No tag" is the only error that is published. */
static int puk_mega_decode_error(const struct puk_frame *reply,
				 struct puk_header *hdr)
{
	return reply->cmd == PUK_MEGA_CMD_NO_TAG ? -ENOMEDIUM : 0;
}

const struct puk_proto puk_mega_proto = {
	.id		= PUK_PROTOCOL_MEGA,
	.start		= MEGA_START,
	.addressed	= true,
	.params_max	= PUK_MEGA_DATA_MAX,
	.gap_us		= 5000,
	.block_gap_us	= 10000,
	.probe_ms	= 400,	/* enough at 600 baud */
	.likely_below_baud = 38400,	/* which is where a pty starts */
	.raw_work_ms	= PUK_MEGA_LIST_MS,
	.build		= puk_mega_build,
	.build_fence	= puk_mega_build_fence,
	.classify	= puk_mega_classify,
	.rx_idle	= puk_mega_rx_idle,
	.frame_len	= puk_mega_frame_len,
	.parse		= puk_mega_parse,
	.decode_error	= puk_mega_decode_error,
};
