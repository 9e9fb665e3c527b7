// SPDX-License-Identifier: GPL-2.0-only
/* The state machine that reassembles a reply, for both protocols. */

#include <linux/ctype.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include <puk/proto.h>

/* Text that stalls for this long may have been noise. */
#define PUK_LINE_STALL_MS	2000
/*
 * Discarded text of this length before a line end is reported as a lost line.
 */
#define PUK_LOST_LINE_MIN	4
/* The shortest frame of either protocol */
#define PUK_FRAME_MIN		7

void puk_parser_init(struct puk_parser *parser, const struct puk_proto *proto,
		     const struct puk_parser_ops *ops)
{
	memset(parser, 0, sizeof(*parser));
	parser->proto = proto;
	parser->ops = ops;
	parser->state = PUK_PARSER_IDLE;
	parser->in_sync = true;
	parser->at_boundary = true;
	parser->frame = parser->small;
}

static void puk_parser_next_frame(struct puk_parser *parser)
{
	parser->frame = parser->small;
	parser->got = 0;
	if (parser->state == PUK_PARSER_BODY)
		parser->state = PUK_PARSER_HEADER;
}

static void puk_parser_deliver_lines(struct puk_parser *parser)
{
	const char *line = parser->text.store;

	while (line < parser->text.store + parser->text.whole) {
		size_t len = strlen(line);

		parser->ops->line(parser, line,
				  min_t(size_t, len, PUK_TEXT_MAX),
				  parser->start_lost || len > PUK_TEXT_MAX);
		parser->start_lost = false;
		line += len + 1;
	}
	puk_text_remove_whole(&parser->text);
}

/*
 * What looks like a line may be tag memory in a reply that has lost its whole
 * header. Hold it back until the header of a complete reply has come, or the
 * transfer has succeeded.
 */
static bool puk_parser_holds_lines(const struct puk_parser *parser)
{
	return parser->xfer && parser->xfer->holds_data;
}

static void puk_parser_drop_text(struct puk_parser *parser)
{
	struct puk_text *text = &parser->text;
	size_t at;

	text->last = 0;
	if (!text->used)
		return;

	parser->ops->drop(parser, (u8 *)text->store, text->used);
	for (at = 0; at < text->whole; at += strlen(text->store + at) + 1)
		parser->ops->line_lost(parser);
	parser->printable = text->used - text->whole;
	text->whole = 0;
	text->used = 0;
}

/* Look for button lines among discarded bytes, so as to report their loss. */
static void puk_parser_scan_noise(struct puk_parser *parser, u8 byte)
{
	if (isascii(byte) && isprint(byte)) {
		parser->printable++;
		return;
	}

	if ((byte == '\r' || byte == '\n') &&
	    parser->printable >= PUK_LOST_LINE_MIN) {
		parser->ops->line_lost(parser);
		parser->start_lost = false;
	}
	parser->printable = 0;
}

static void puk_parser_noise(struct puk_parser *parser, const u8 *bytes,
			     size_t len)
{
	size_t i;

	puk_parser_drop_text(parser);
	if (len) {
		parser->ops->drop(parser, bytes, len);
		parser->at_boundary = false;
	}
	for (i = 0; i < len; i++)
		puk_parser_scan_noise(parser, bytes[i]);

	parser->noise += len;
	parser->in_sync = false;
	if (parser->xfer)
		parser->xfer->noisy = true;
}

/* If text was being discarded up to here, the rest of its line may follow. */
static void puk_parser_boundary(struct puk_parser *parser)
{
	parser->at_boundary = true;
	if (parser->printable)
		parser->start_lost = true;
	parser->printable = 0;
}

void puk_parser_lose_sync(struct puk_parser *parser)
{
	puk_parser_noise(parser, parser->frame, parser->got);
	puk_parser_next_frame(parser);
}

void puk_parser_regain_sync(struct puk_parser *parser)
{
	parser->in_sync = true;
	parser->data_outstanding = false;
}

void puk_parser_pause(struct puk_parser *parser, unsigned int ms)
{
	if (puk_text_may_end(&parser->text)) {
		puk_text_end(&parser->text);
		if (!puk_parser_holds_lines(parser))
			puk_parser_deliver_lines(parser);
	} else if (ms >= PUK_LINE_STALL_MS && puk_text_in_line(&parser->text)) {
		puk_parser_drop_text(parser);
	}

	if (!parser->got)
		puk_parser_boundary(parser);
}

bool puk_parser_text(struct puk_parser *parser, u8 byte)
{
	if (!parser->in_sync &&
	    (parser->data_outstanding || !parser->at_boundary))
		return false;

	/* Only the end is left of the line whose start was discarded. */
	if (parser->start_lost && !parser->text.used && byte == '\r') {
		parser->ops->line_lost(parser);
		parser->start_lost = false;
	}

	if (!puk_text_add(&parser->text, byte))
		puk_parser_noise(parser, &byte, 1);
	else if (!puk_parser_holds_lines(parser))
		puk_parser_deliver_lines(parser);
	return true;
}

void puk_parser_expect(struct puk_parser *parser, struct puk_xfer *xfer)
{
	xfer->reply.len = 0;
	xfer->noisy = !parser->in_sync;
	parser->began_in_sync = parser->in_sync;
	parser->noise = 0;
	parser->data_outstanding |= xfer->holds_data;
	parser->xfer = xfer;
	parser->state = PUK_PARSER_HEADER;
}

static void puk_parser_frame_complete(struct puk_parser *parser)
{
	int result = parser->proto->parse(parser, parser->frame, parser->got);

	if (result != -ENOMSG && result != PUK_PARSE_MORE) {
		parser->result = result;
		parser->state = PUK_PARSER_DONE;
	}

	if (result == -ENOMSG || result == -EBADMSG || result == -EOVERFLOW) {
		puk_parser_lose_sync(parser);
		return;
	}

	parser->ops->frame(parser, parser->frame, parser->got);
	puk_parser_next_frame(parser);
	puk_parser_boundary(parser);
	if (!result && parser->xfer->fence == PUK_FENCE_NONCE)
		puk_parser_regain_sync(parser);
}

/* The header is a window that slides until it fits the request. */
static void puk_parser_header(struct puk_parser *parser, u8 byte)
{
	u8 *head = parser->small;
	int need = 0;

	if (byte == parser->proto->start && !puk_parser_holds_lines(parser) &&
	    puk_text_may_end(&parser->text))
		puk_parser_pause(parser, PUK_PAUSE_MS);

	/* Text that runs into a frame was not a whole line. */
	if (puk_text_in_line(&parser->text))
		puk_parser_lose_sync(parser);

	head[parser->got++] = byte;
	while (parser->got) {
		need = parser->proto->frame_len(parser, head, parser->got);
		if (need >= 0)
			break;
		puk_parser_noise(parser, head, 1);
		memmove(head, head + 1, --parser->got);
	}
	if (need <= 0)
		return;

	parser->state = PUK_PARSER_BODY;
	parser->need = need;
	if (parser->need == PUK_FRAME_BUFFER(parser->xfer->expected))
		puk_parser_deliver_lines(parser);
	if (parser->need > sizeof(parser->small)) {
		parser->frame = parser->xfer->reply.params - parser->got;
		memcpy(parser->frame, head, parser->got);
	}
}

static size_t puk_parser_body(struct puk_parser *parser, const u8 *bytes,
			      size_t len)
{
	len = min(len, parser->need - parser->got);
	memcpy(parser->frame + parser->got, bytes, len);
	parser->got += len;
	if (parser->got == parser->need)
		puk_parser_frame_complete(parser);
	return len;
}

/* Returns the number of bytes consumed, which is at least 1. */
static size_t puk_parser_step(struct puk_parser *parser, const u8 *bytes,
			      size_t len)
{
	if (!parser->got && parser->proto->rx_idle(parser, bytes[0]))
		return 1;

	switch (parser->state) {
	case PUK_PARSER_HEADER:
		puk_parser_header(parser, bytes[0]);
		return 1;
	case PUK_PARSER_BODY:
		return puk_parser_body(parser, bytes, len);
	default:
		if (parser->in_sync && bytes[0] == parser->proto->start)
			parser->surplus++;
		puk_parser_noise(parser, bytes, 1);
		return 1;
	}
}

void puk_parser_feed(struct puk_parser *parser, const u8 *bytes, size_t len)
{
	const u8 *end = bytes + len;

	while (bytes < end)
		bytes += puk_parser_step(parser, bytes, end - bytes);
}

void puk_parser_bad_byte(struct puk_parser *parser, u8 byte)
{
	if (parser->state == PUK_PARSER_BODY) {
		parser->result = -EBADMSG;
		parser->state = PUK_PARSER_DONE;
	}
	puk_parser_lose_sync(parser);
	puk_parser_noise(parser, &byte, 1);
}

/*
 * With noise or loose text around it, a good frame may be tag memory from
 * inside a damaged reply. But it would be shorter than the reply that held it.
 */
static bool puk_parser_trusts_reply(const struct puk_parser *parser)
{
	const struct puk_xfer *xfer = parser->xfer;

	if (!xfer->holds_data ||
	    (xfer->expected && xfer->reply.len == xfer->expected))
		return true;
	return !xfer->noisy && !puk_text_in_line(&parser->text);
}

static int puk_parser_result(const struct puk_parser *parser)
{
	const struct puk_xfer *xfer = parser->xfer;

	if (parser->state != PUK_PARSER_DONE) {
		/* A fence expects noise: discarding it is the fence's job. */
		bool damage = parser->got || xfer->reply.len ||
			      (xfer->noisy && !xfer->fence);

		return damage ? -EBADMSG : -ETIMEDOUT;
	}
	if (parser->result != -EOVERFLOW && !puk_parser_trusts_reply(parser))
		return -EBADMSG;
	return parser->result;
}

int puk_parser_finish(struct puk_parser *parser)
{
	bool held_lines = puk_parser_holds_lines(parser);
	int result = puk_parser_result(parser);

	/* Enough bytes for a frame came, and were not a damaged reply. */
	if (parser->began_in_sync && parser->noise >= PUK_FRAME_MIN &&
	    (parser->state != PUK_PARSER_DONE || !parser->result))
		parser->surplus++;

	parser->xfer = NULL;
	parser->state = PUK_PARSER_IDLE;
	if (!result) {
		puk_parser_deliver_lines(parser);
		if (parser->in_sync)
			parser->data_outstanding = false;
	} else if (result == -ETIMEDOUT && !held_lines) {
		/* A line that is arriving just now is still good. */
		parser->in_sync = false;
	} else {
		puk_parser_lose_sync(parser);
	}
	return result;
}
