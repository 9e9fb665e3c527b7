// SPDX-License-Identifier: GPL-2.0-only
/*
 * The framing of the TSL readers:
 *
 *	02 00 DST CMD OPT LEN(2) params SUM(2)
 *
 * Between frames, a PUK's button sends lines of ASCII.
 */

#include <linux/ctype.h>
#include <linux/string.h>

#include <puk/compat.h>
#include <puk/proto.h>

#include "tsl.h"

#define TSL_START	0x02
#define TSL_OPT_ERROR	0xff

enum {
	TSL_AT_START,
	TSL_AT_ZERO,
	TSL_AT_DST,
	TSL_AT_CMD,
	TSL_AT_OPT,
	TSL_AT_LEN
};

#define TSL_HEAD	7
#define TSL_TAIL	2

/* A nonce fence goes to a destination that no reader has, with no real CMD. */
#define TSL_FENCE_DST	0x80
#define TSL_FENCE_CMD	0x40

static u16 puk_tsl_sum(const u8 *bytes, size_t len)
{
	u16 sum = 0;

	while (len--)
		sum += *bytes++;
	return sum;
}

static const u8 *puk_tsl_build(struct puk_frame *frame, size_t *len)
{
	u8 *head = frame->params - TSL_HEAD;

	head[TSL_AT_START] = TSL_START;
	head[TSL_AT_ZERO] = 0;
	head[TSL_AT_DST] = frame->dst;
	head[TSL_AT_CMD] = frame->cmd;
	head[TSL_AT_OPT] = frame->opt;
	put_unaligned_le16(frame->len, head + TSL_AT_LEN);
	put_unaligned_le16(puk_tsl_sum(head, TSL_HEAD + frame->len),
			   frame->params + frame->len);

	*len = TSL_HEAD + frame->len + TSL_TAIL;
	return head;
}

static void puk_tsl_build_fence(struct puk_xfer *xfer, u16 nonce)
{
	struct puk_frame *request = &xfer->request;

	request->dst = PUK_TSL_READER;
	switch (xfer->fence) {
	case PUK_FENCE_VERSION:
		request->cmd = PUK_TSL_VERSION;
		xfer->expected = PUK_TSL_VERSION_SIZE;
		break;
	case PUK_FENCE_SECOND:
		request->cmd = PUK_TSL_READ_SERIAL;
		xfer->expected = PUK_SERIAL_MAX;
		break;
	default:
		/* The error repeats DST and CMD: 13 bits of the nonce. */
		request->dst = TSL_FENCE_DST | nonce % TSL_FENCE_DST;
		request->cmd = TSL_FENCE_CMD |
			       nonce / TSL_FENCE_DST % TSL_FENCE_CMD;
	}
	xfer->capacity = xfer->expected;
}

static bool puk_tsl_rx_idle(struct puk_parser *parser, u8 byte)
{
	return byte && byte != TSL_START && isascii(byte) &&
	       puk_parser_text(parser, byte);
}

/* Whether a header, as far as it goes, repeats the request's DST and CMD */
static bool puk_tsl_echoes(const struct puk_frame *request, const u8 *head,
			   size_t got)
{
	return (got <= TSL_AT_DST || head[TSL_AT_DST] == request->dst) &&
	       (got <= TSL_AT_CMD || head[TSL_AT_CMD] == request->cmd);
}

static int puk_tsl_frame_len(const struct puk_parser *parser, const u8 *head,
			     size_t got)
{
	bool error = got <= TSL_AT_OPT || head[TSL_AT_OPT] == TSL_OPT_ERROR;
	size_t len;

	if (head[TSL_AT_START] != TSL_START ||
	    (got > TSL_AT_ZERO && head[TSL_AT_ZERO]))
		return -ENOMSG;

	/* In sync only one request is outstanding, so any error is its own. */
	if (!puk_tsl_echoes(&parser->xfer->request, head, got) &&
	    (!parser->in_sync || !error))
		return -ENOMSG;

	if (got < TSL_HEAD)
		return 0;

	len = get_unaligned_le16(head + TSL_AT_LEN);
	if (len > (error ? PUK_FRAME_ERROR_MAX : parser->xfer->capacity))
		return -ENOMSG;
	return TSL_HEAD + len + TSL_TAIL;
}

/* The guides do not say which DST and CMD these two kinds of error have. */
static bool puk_tsl_is_damage_error(u8 code)
{
	return code == PUK_READER_ERR_LENGTH || code == PUK_READER_ERR_CHECKSUM;
}

static bool puk_tsl_is_unknown_error(u8 code)
{
	return code == PUK_READER_ERR_DESTINATION ||
	       code == PUK_READER_ERR_COMMAND;
}

static int puk_tsl_parse(struct puk_parser *parser, const u8 *frame, size_t len)
{
	struct puk_frame *reply = &parser->xfer->reply;
	const u8 *params = frame + TSL_HEAD;
	u8 code = 0;

	len -= TSL_HEAD + TSL_TAIL;
	if (puk_tsl_sum(frame, TSL_HEAD + len) !=
	    get_unaligned_le16(params + len))
		return -EBADMSG;

	if (frame[TSL_AT_OPT] == TSL_OPT_ERROR && len)
		code = params[0];

	if (!puk_tsl_is_damage_error(code) &&
	    !puk_tsl_echoes(&parser->xfer->request, frame, TSL_HEAD)) {
		if (parser->xfer->fence || !puk_tsl_is_unknown_error(code))
			return -ENOMSG;
		/* It may have come early, and the rest may cause another. */
		parser->in_sync = false;
	}

	reply->dst = frame[TSL_AT_DST];
	reply->cmd = frame[TSL_AT_CMD];
	reply->opt = frame[TSL_AT_OPT];
	reply->len = len;
	memmove(reply->params, params, len);
	return puk_tsl_is_damage_error(code) ? -EILSEQ : 0;
}

static u32 puk_tsl_classify_picotag(u8 cmd)
{
	switch (cmd) {
	case PUK_PICOTAG_CMD_ANTICOLLISION:
	case PUK_PICOTAG_CMD_SELECT:
		return PUK_REQ_SELECTS;
	case PUK_PICOTAG_CMD_HALT:
		return PUK_REQ_ON_SELECTED | PUK_REQ_DESELECTS;
	default:
		return PUK_REQ_ON_SELECTED;
	}
}

static u32 puk_tsl_classify(const struct puk_frame *request)
{
	if (request->dst == PUK_FAMILY_PICOTAG)
		return PUK_REQ_WAKES_FIELD |
		       puk_tsl_classify_picotag(request->cmd);
	if (request->dst != PUK_TSL_READER)
		return PUK_REQ_WAKES_FIELD;

	switch (request->cmd) {
	case PUK_TSL_VERSION:
		return PUK_REQ_VERSION;
	case PUK_TSL_CARRIER:
		return request->opt ? PUK_REQ_CARRIER_ON : PUK_REQ_CARRIER_OFF;
	case PUK_TSL_RESET:
	case PUK_TSL_ENTER_LOADER:
	case PUK_TSL_WRITE_SERIAL:
		return PUK_REQ_NEW_IDENTITY;
	default:
		return 0;
	}
}

static int puk_tsl_decode_error(const struct puk_frame *reply,
				struct puk_header *hdr)
{
	if (reply->opt != TSL_OPT_ERROR)
		return 0;
	if (!reply->len)
		return -EBADMSG;

	hdr->reader_error = reply->params[0];
	switch (hdr->reader_error) {
	case PUK_READER_ERR_NO_TAG:
		return -ENOMEDIUM;
	case PUK_READER_ERR_NOT_VERIFIED:
		return -EIO;
	case PUK_READER_ERR_TAG:
		if (reply->len > 1)
			hdr->tag_error = reply->params[1];
		/* Tag-it has the same code. */
		if (hdr->tag_error == PUK_ISO15693_ERR_NO_BLOCK)
			hdr->status |= PUK_STATUS_PAST_END;
		fallthrough;
	default:
		return -EREMOTEIO;
	}
}

const struct puk_proto puk_tsl_proto = {
	.id		= PUK_PROTOCOL_TSL,
	.start		= TSL_START,
	.params_max	= PUK_RAW_MAX,
	.probe_ms	= 1000 + PUK_TSL_POWER_SAVE_MS,
	.build		= puk_tsl_build,
	.build_fence	= puk_tsl_build_fence,
	.classify	= puk_tsl_classify,
	.rx_idle	= puk_tsl_rx_idle,
	.frame_len	= puk_tsl_frame_len,
	.parse		= puk_tsl_parse,
	.decode_error	= puk_tsl_decode_error,
};
