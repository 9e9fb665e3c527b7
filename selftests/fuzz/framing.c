// SPDX-License-Identifier: GPL-2.0-only
/* What the deframer promises, whatever it is fed. */

#include <puk/frame.h>

#include "fuzz.h"

enum {
	MEGA		= 0x01,
	HOLDS_DATA	= 0x02,
	RAW		= 0x04,
	FENCE		= 0x08,
	LOST		= 0x10,
	BAD_BYTES	= 0x20,	/* EE comes with a tty error flag */
	LONG		= 0x40,
};

struct outcome {
	int result;
	bool lost;
	size_t bytes;	/* in frames and lines, or dropped */
	u32 digest;	/* of the frames, the lines and the reply */
};

static struct outcome outcome;

static void digest(const void *bytes, size_t len)
{
	for (size_t i = 0; i < len; i++)
		outcome.digest = outcome.digest * 33 + ((const u8 *)bytes)[i];
}

static void on_frame(struct puk_deframer *d, const u8 *bytes, size_t len)
{
	REQUIRE(d->x);
	outcome.bytes += len;
	digest(bytes, len);
}

static void on_line(struct puk_deframer *d, const char *text, size_t len)
{
	REQUIRE(!d->lost && d->framing == &puk_tsl_framing);
	REQUIRE(len && len <= PUK_TEXT_MAX + 1);
	for (size_t i = 0; i < len; i++)
		REQUIRE(text[i] && text[i] != 0x02 && isascii(text[i]));
	outcome.bytes += len;
	digest(text, len);
}

static void on_drop(struct puk_deframer *d, const u8 *bytes, size_t len)
{
	(void)d;
	outcome.bytes += len;
	digest(bytes, len);
}

static const struct puk_deframer_ops ops = { on_frame, on_line, on_drop };

/* A reply that was accepted is in the input, checksum and all. */
static void require_received(struct puk_deframer *d, struct puk_exchange *x,
			     const struct input *input)
{
	const u8 *frame;
	size_t len;

	REQUIRE(x->reply.dst == x->request.dst);
	if (d->framing == &puk_mega_framing) {
		/* Here ANT may differ, and a list is many frames. */
		for (size_t at = 0; at < x->reply.len; at += sizeof(u64))
			REQUIRE(memmem(input->at, input->left,
				       x->reply.params + at,
				       min(x->reply.len - at, sizeof(u64))));
		return;
	}

	REQUIRE(x->reply.cmd == x->request.cmd);
	frame = d->framing->seal(&x->reply, &len);
	REQUIRE(memmem(input->at, input->left, frame, len));
}

static void feed(struct puk_deframer *d, struct input input, size_t chunk,
		 bool bad_bytes)
{
	while (input.left) {
		size_t len = min(chunk, input.left);
		const u8 *bad = bad_bytes ? memchr(input.at, 0xee, len) : NULL;

		puk_deframer_feed(d, input.at,
				  bad ? (size_t)(bad - input.at) : len);
		if (bad) {
			puk_deframer_bad_byte(d, *bad);
			len = bad - input.at + 1;
		}
		input.at += len;
		input.left -= len;
	}
}

static struct outcome run(struct input input, bool in_chunks)
{
	u8 request[PUK_FRAME_BUFFER(PUK_FRAME_FENCE_MAX)];
	struct puk_exchange x = { .request.params = request + PUK_FRAME_HEAD };
	size_t chunk = next_byte(&input) % 16 + 1, room;
	u8 flags = next_byte(&input), *buffer;
	static struct puk_deframer d;

	puk_deframer_init(&d, flags & MEGA ? &puk_mega_framing :
					     &puk_tsl_framing, &ops);
	x.request.dst = next_byte(&input);
	x.request.cmd = next_byte(&input);
	x.size = next_byte(&input);
	x.room = x.size + next_byte(&input) + (flags & LONG ? 1000 : 0);
	x.holds_data = flags & HOLDS_DATA;
	x.raw = flags & RAW;
	x.fence = flags & FENCE;
	if (x.fence)
		d.framing->make_fence(&x, x.request.dst << 8 | x.request.cmd);

	/* No larger than promised, so that the sanitizer sees any overrun */
	room = x.room > PUK_FRAME_ERROR_MAX ? x.room : PUK_FRAME_ERROR_MAX;
	buffer = malloc(PUK_FRAME_BUFFER(room));
	REQUIRE(buffer);
	x.reply.params = buffer + PUK_FRAME_HEAD;

	outcome = (struct outcome){ 0 };
	if (flags & LOST)
		puk_deframer_lose(&d);
	puk_deframer_expect(&d, &x);
	feed(&d, input, in_chunks ? chunk : SIZE_MAX, flags & BAD_BYTES);
	outcome.result = puk_deframer_finish(&d);
	outcome.lost = d.lost;

	REQUIRE(outcome.bytes <= input.left && x.reply.len <= room);
	REQUIRE(!outcome.result || d.lost);
	REQUIRE(!(flags & LOST) || x.fence || d.lost);
	if (!outcome.result) {
		digest(x.reply.params, x.reply.len);
		require_received(&d, &x, &input);
	}
	free(buffer);
	return outcome;
}

bool check_framing(const u8 *data, size_t size)
{
	struct input input = { data, size };
	struct outcome whole = run(input, false), split = run(input, true);

	REQUIRE(whole.result == split.result && whole.lost == split.lost);
	REQUIRE(whole.bytes == split.bytes && whole.digest == split.digest);
	return !whole.result;
}
