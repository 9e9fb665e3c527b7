// SPDX-License-Identifier: GPL-2.0-only
/* What the parser promises, whatever it is fed. */

#include <puk/proto.h>

#include "fuzz.h"

enum {
	MEGA		= 0x01,
	HOLDS_DATA	= 0x02,
	RAW		= 0x04,
	FENCE		= 0x08,
	OUT_OF_SYNC	= 0x10,
	BAD_BYTES	= 0x20,	/* EE comes with a tty error flag */
	LONG		= 0x40,
};

struct outcome {
	int result;
	bool out_of_sync;
	size_t bytes;	/* in frames and lines, or dropped */
	u32 digest;	/* of the frames, the lines and the reply */
};

static struct outcome outcome;

static void digest(const void *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++)
		outcome.digest = outcome.digest * 33 + ((const u8 *)bytes)[i];
}

static void on_frame(struct puk_parser *parser, const u8 *bytes, size_t len)
{
	REQUIRE(parser->xfer);
	outcome.bytes += len;
	digest(bytes, len);
}

static void on_line(struct puk_parser *parser, const char *text, size_t len,
		    bool cut)
{
	REQUIRE(parser->in_sync || !parser->data_outstanding);
	REQUIRE(parser->proto == &puk_tsl_proto);
	REQUIRE(len && len <= PUK_TEXT_MAX);
	for (size_t i = 0; i < len; i++)
		REQUIRE(text[i] && text[i] != 0x02 && isascii(text[i]));
	outcome.bytes += len;
	digest(text, len);
	digest(&cut, sizeof(cut));
}

static void on_line_lost(struct puk_parser *parser)
{
	(void)parser;
	digest("lost", 4);
}

static void on_drop(struct puk_parser *parser, const u8 *bytes, size_t len)
{
	(void)parser;
	outcome.bytes += len;
	digest(bytes, len);
}

static const struct puk_parser_ops ops = {
	on_frame, on_line, on_line_lost, on_drop
};

/* A reply that was accepted is in the input, checksum and all. */
static void require_received(struct puk_parser *parser, struct puk_xfer *xfer,
			     const struct input *input)
{
	const u8 *frame;
	size_t len;

	if (parser->proto == &puk_mega_proto) {
		REQUIRE(xfer->reply.dst == xfer->request.dst ||
			xfer->request.dst == PUK_ADDRESS_BROADCAST);
		/* Here ANT may differ, and a list is many frames. */
		for (size_t at = 0; at < xfer->reply.len; at += sizeof(u64))
			REQUIRE(memmem(input->at, input->left,
				       xfer->reply.params + at,
				       min(xfer->reply.len - at, sizeof(u64))));
		return;
	}

	/* Only errors 02 and 03 may name another request. */
	REQUIRE((xfer->reply.dst == xfer->request.dst &&
		 xfer->reply.cmd == xfer->request.cmd) ||
		(xfer->reply.opt == 0xff && (xfer->reply.params[0] | 1) == 3));
	frame = parser->proto->build(&xfer->reply, &len);
	REQUIRE(memmem(input->at, input->left, frame, len));
}

static void feed(struct puk_parser *parser, struct input input, size_t chunk,
		 bool bad_bytes)
{
	while (input.left) {
		size_t len = min(chunk, input.left);
		const u8 *bad = bad_bytes ? memchr(input.at, 0xee, len) : NULL;

		puk_parser_feed(parser, input.at,
				bad ? (size_t)(bad - input.at) : len);
		if (bad) {
			puk_parser_bad_byte(parser, *bad);
			len = bad - input.at + 1;
		}
		input.at += len;
		input.left -= len;
	}
}

static struct outcome run(struct input input, bool in_chunks)
{
	u8 request[PUK_FRAME_BUFFER(PUK_FENCE_REQUEST_MAX)];
	struct puk_xfer xfer = { .request.params = request + PUK_FRAME_HEAD };
	size_t chunk = next_byte(&input) % 16 + 1, room;
	u8 flags = next_byte(&input), *buffer;
	static struct puk_parser parser;

	puk_parser_init(&parser, flags & MEGA ? &puk_mega_proto :
					     &puk_tsl_proto, &ops);
	xfer.request.dst = next_byte(&input);
	xfer.request.cmd = next_byte(&input);
	xfer.expected = next_byte(&input);
	xfer.capacity =
		xfer.expected + next_byte(&input) + (flags & LONG ? 1000 : 0);
	xfer.holds_data = flags & HOLDS_DATA;
	xfer.raw = flags & RAW;
	xfer.fence = flags & FENCE ? PUK_FENCE_NONCE : PUK_NOT_A_FENCE;
	if (xfer.fence)
		parser.proto->build_fence(&xfer, xfer.request.dst << 8 |
							 xfer.request.cmd);

	/* No larger than promised, so that the sanitizer sees any overrun */
	room = xfer.capacity > PUK_FRAME_ERROR_MAX ? xfer.capacity :
						     PUK_FRAME_ERROR_MAX;
	buffer = malloc(PUK_FRAME_BUFFER(room));
	REQUIRE(buffer);
	xfer.reply.params = buffer + PUK_FRAME_HEAD;

	outcome = (struct outcome){ 0 };
	if (flags & OUT_OF_SYNC)
		puk_parser_lose_sync(&parser);
	puk_parser_expect(&parser, &xfer);
	feed(&parser, input, in_chunks ? chunk : SIZE_MAX, flags & BAD_BYTES);
	outcome.result = puk_parser_finish(&parser);
	outcome.out_of_sync = !parser.in_sync;

	REQUIRE(outcome.bytes <= input.left && xfer.reply.len <= room);
	REQUIRE(!outcome.result || !parser.in_sync);
	REQUIRE(!(flags & OUT_OF_SYNC) || xfer.fence || !parser.in_sync);
	if (!outcome.result) {
		digest(xfer.reply.params, xfer.reply.len);
		require_received(&parser, &xfer, &input);
	}
	free(buffer);
	return outcome;
}

bool check_framing(const u8 *data, size_t size)
{
	struct input input = { data, size };
	struct outcome whole = run(input, false), split = run(input, true);

	REQUIRE(whole.result == split.result &&
		whole.out_of_sync == split.out_of_sync);
	REQUIRE(whole.bytes == split.bytes && whole.digest == split.digest);
	return !whole.result;
}
