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
#include <puk/frame.h>
#include <puk/tsl.h>

#define TSL_START	0x02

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

/* A fence goes to a destination that no reader has, with no real CMD either. */
#define TSL_FENCE_DST	0x80
#define TSL_FENCE_CMD	0x40

static u16 puk_tsl_sum(const u8 *bytes, size_t len)
{
	u16 sum = 0;

	while (len--)
		sum += *bytes++;
	return sum;
}

static const u8 *puk_tsl_seal(struct puk_frame *frame, size_t *len)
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

/* The error reply repeats DST and CMD, which hold 13 bits of the nonce. */
static void puk_tsl_make_fence(struct puk_exchange *x, u16 nonce)
{
	x->request.dst = TSL_FENCE_DST | nonce % TSL_FENCE_DST;
	x->request.cmd = TSL_FENCE_CMD | nonce / TSL_FENCE_DST % TSL_FENCE_CMD;
}

static bool puk_tsl_between(struct puk_deframer *d, u8 byte)
{
	if (d->lost || !byte || byte == TSL_START || !isascii(byte))
		return false;

	puk_deframer_text(d, byte);
	return true;
}

/* Whether a header, as far as it goes, repeats the request's DST and CMD */
static bool puk_tsl_repeats(const struct puk_frame *request, const u8 *head,
			    size_t got)
{
	return (got <= TSL_AT_DST || head[TSL_AT_DST] == request->dst) &&
	       (got <= TSL_AT_CMD || head[TSL_AT_CMD] == request->cmd);
}

static int puk_tsl_measure(const struct puk_deframer *d, const u8 *head,
			   size_t got)
{
	bool error = got <= TSL_AT_OPT || head[TSL_AT_OPT] == PUK_TSL_OPT_ERROR;
	size_t len;

	if (head[TSL_AT_START] != TSL_START ||
	    (got > TSL_AT_ZERO && head[TSL_AT_ZERO]))
		return -ENOMSG;

	/* The error for a damaged request may have any DST and CMD. */
	if (!puk_tsl_repeats(&d->x->request, head, got) && (d->lost || !error))
		return -ENOMSG;

	if (got < TSL_HEAD)
		return 0;

	len = get_unaligned_le16(head + TSL_AT_LEN);
	if (len > (error ? PUK_FRAME_ERROR_MAX : d->x->room))
		return -ENOMSG;
	return TSL_HEAD + len + TSL_TAIL;
}

static int puk_tsl_open(struct puk_deframer *d, const u8 *frame, size_t len)
{
	struct puk_frame *reply = &d->x->reply;
	const u8 *params = frame + TSL_HEAD;
	bool garbled;

	len -= TSL_HEAD + TSL_TAIL;
	if (puk_tsl_sum(frame, TSL_HEAD + len) !=
	    get_unaligned_le16(params + len))
		return -EBADMSG;

	garbled = frame[TSL_AT_OPT] == PUK_TSL_OPT_ERROR && len &&
		  (params[0] == PUK_READER_ERR_LENGTH ||
		   params[0] == PUK_READER_ERR_CHECKSUM);
	if (!garbled && !puk_tsl_repeats(&d->x->request, frame, TSL_HEAD))
		return -ENOMSG;

	reply->dst = frame[TSL_AT_DST];
	reply->cmd = frame[TSL_AT_CMD];
	reply->opt = frame[TSL_AT_OPT];
	reply->len = len;
	memmove(reply->params, params, len);
	return garbled ? -EILSEQ : 0;
}

const struct puk_framing puk_tsl_framing = {
	.protocol	= PUK_PROTOCOL_TSL,
	.seal		= puk_tsl_seal,
	.make_fence	= puk_tsl_make_fence,
	.between	= puk_tsl_between,
	.measure	= puk_tsl_measure,
	.open		= puk_tsl_open,
};
