// SPDX-License-Identifier: GPL-2.0-only
/* Noise that gets as far as it can without ever being the awaited reply. */

#include "fuzz.h"
#include "noise.h"

#define TSL(name, text) { name, &puk_tsl_framing, text, sizeof(text) - 1 }
#define MEGA(name, text) { name, &puk_mega_framing, text, sizeof(text) - 1 }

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

static void ignore(struct puk_deframer *d, const u8 *bytes, size_t len)
{
	(void)d, (void)bytes, (void)len;
}

static void ignore_line(struct puk_deframer *d, const char *text, size_t len)
{
	ignore(d, (const u8 *)text, len);
}

void feed_noise(const struct noise *noise, const struct puk_framing *framing,
		size_t len)
{
	static const struct puk_deframer_ops ops = { ignore, ignore_line,
						     ignore };
	static u8 reply[PUK_FRAME_BUFFER(PUK_FRAME_ERROR_MAX)];
	struct puk_exchange x = {
		/* Chosen so that the patterns match them */
		.request.dst = noise->framing == &puk_tsl_framing ? 0x02 : 0x01,
		.reply.params = reply + PUK_FRAME_HEAD,
		.room = 1,
	};
	static struct puk_deframer d;
	u8 chunk[7 * 5 * 3 * 2 * 4];

	for (size_t i = 0; i < sizeof(chunk); i++)
		chunk[i] = noise->pattern[i % noise->len];

	puk_deframer_init(&d, framing, &ops);
	puk_deframer_expect(&d, &x);
	for (size_t fed = 0; fed < len; fed += sizeof(chunk))
		puk_deframer_feed(&d, chunk, sizeof(chunk));
	REQUIRE(puk_deframer_waiting(&d));
	puk_deframer_finish(&d);
}
