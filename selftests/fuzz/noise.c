// SPDX-License-Identifier: GPL-2.0-only
/* Noise that gets as far as it can without ever being the awaited reply. */

#include "fuzz.h"
#include "noise.h"

#define TSL(name, text) { name, &puk_tsl_proto, text, sizeof(text) - 1 }
#define MEGA(name, text) { name, &puk_mega_proto, text, sizeof(text) - 1 }

const struct noise noises[] = {
	TSL("TSL start bytes", "\x02"),
	TSL("TSL headers with a huge length", "\x02\x00\x02\x00\x02\xff\xff"),
	TSL("TSL headers inside headers", "\x02\x00"),
	TSL("one endless line", "x"),
	TSL("the shortest lines", "x\r\n"),
	MEGA("Mega start bytes", "\x01"),
	MEGA("Mega headers of other replies", "\x01\x01\x01\x01\xff"),
	{ }
};

static void ignore(struct puk_parser *parser, const u8 *bytes, size_t len)
{
	(void)parser, (void)bytes, (void)len;
}

static void ignore_line(struct puk_parser *parser, const char *text, size_t len,
			bool cut)
{
	(void)cut;
	ignore(parser, (const u8 *)text, len);
}

static void ignore_loss(struct puk_parser *parser)
{
	(void)parser;
}

void feed_noise(const struct noise *noise, const struct puk_proto *proto,
		size_t len)
{
	static const struct puk_parser_ops ops = {
		ignore, ignore_line, ignore_loss, ignore
	};
	static u8 reply[PUK_FRAME_BUFFER(PUK_FRAME_ERROR_MAX)];
	struct puk_xfer xfer = {
		/* Chosen so that the patterns match them */
		.request.dst = noise->proto == &puk_tsl_proto ? 0x02 : 0x01,
		.reply.params = reply + PUK_FRAME_HEAD,
		.capacity = 1,
	};
	static struct puk_parser parser;
	u8 chunk[7 * 5 * 3 * 2 * 4];

	for (size_t i = 0; i < sizeof(chunk); i++)
		chunk[i] = noise->pattern[i % noise->len];

	puk_parser_init(&parser, proto, &ops);
	puk_parser_expect(&parser, &xfer);
	for (size_t fed = 0; fed < len; fed += sizeof(chunk))
		puk_parser_feed(&parser, chunk, sizeof(chunk));
	REQUIRE(puk_parser_is_waiting(&parser));
	puk_parser_finish(&parser);
}
