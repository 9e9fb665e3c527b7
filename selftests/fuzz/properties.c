// SPDX-License-Identifier: GPL-2.0-only
/* Seeded property tests of the driver's framing and commands. */

#include "kselftest_harness.h"

#include "../lib/util.h"
#include "fuzz.h"
#include "noise.h"

#define ROUNDS		20000
#define DATA_MAX	40

static uint64_t seed = 1;

static unsigned int below(unsigned int limit)
{
	return next_random(&seed) % limit;
}

/* Bytes that mean something to one of the protocols come up often. */
static u8 random_byte(void)
{
	static const u8 special[] = { 0, 0, 1, 2, 3, 4, '\r', '\n', 0xff };

	return below(4) ? special[below(sizeof(special))] : below(256);
}

/* Put a frame with these parameters at @wire, and return its length. */
static size_t put_frame(u8 *wire, bool mega, const u8 *params, size_t len)
{
	u8 buffer[PUK_FRAME_BUFFER(DATA_MAX)];
	struct puk_frame frame = {
		.params = buffer + PUK_FRAME_HEAD,
		.len = len,
		.dst = mega ? 0x01 : 0x04,
		.cmd = mega ? 0xf6 : 0x20,
	};
	const u8 *bytes;

	memcpy(frame.params, params, len);
	bytes = (mega ? &puk_mega_proto : &puk_tsl_proto)
			->build(&frame, &len);
	memcpy(wire, bytes, len);
	return len;
}

/* Change, remove or insert a byte, or lose the start; gives the new length. */
static size_t damage(u8 *wire, size_t len)
{
	size_t at = below(len);

	switch (below(4)) {
	case 0:
		wire[at] ^= below(255) + 1;
		return len;
	case 1:
		memmove(wire + at, wire + at + 1, len - at - 1);
		return len - 1;
	case 2:
		memmove(wire + at + 1, wire + at, len - at);
		wire[at] = random_byte();
		return len + 1;
	default:
		memmove(wire, wire + at + 1, len - at - 1);
		return len - at - 1;
	}
}

static unsigned int lines;

static void ignore(struct puk_parser *parser, const u8 *bytes, size_t len)
{
	(void)parser, (void)bytes, (void)len;
}

static void ignore_loss(struct puk_parser *parser)
{
	(void)parser;
}

static void count_line(struct puk_parser *parser, const char *text, size_t len,
		       bool cut)
{
	(void)parser, (void)text, (void)len, (void)cut;
	lines++;
}

/* Whether @wire is accepted as the answer to a read of DATA_MAX bytes */
static bool receive(bool mega, const u8 *wire, size_t len, u8 *data)
{
	static const struct puk_parser_ops ops = {
		ignore, count_line, ignore_loss, ignore
	};
	u8 buffer[PUK_FRAME_BUFFER(DATA_MAX)] = { 0 };
	struct puk_xfer xfer = {
		.request.dst = mega ? 0x01 : 0x04,
		.request.cmd = mega ? 0xf6 : 0x20,
		.reply.params = buffer + PUK_FRAME_HEAD,
		.capacity = DATA_MAX,
		.expected = DATA_MAX,
		.holds_data = true,
	};
	static struct puk_parser parser;
	int err;

	puk_parser_init(&parser, mega ? &puk_mega_proto : &puk_tsl_proto,
			&ops);
	puk_parser_expect(&parser, &xfer);
	puk_parser_feed(&parser, wire, len);
	err = puk_parser_finish(&parser);
	memcpy(data, xfer.reply.params, DATA_MAX);
	return !err;
}

/* Memory that holds a line and a frame, at random places */
static void make_memory(u8 *data, bool mega)
{
	static const u8 line[] = { 'A', 'B', '\r', '\n' };
	u8 inner[4] = { below(256), below(256), below(256), below(256) };

	for (size_t i = 0; i < DATA_MAX; i++)
		data[i] = random_byte();
	memcpy(data + below(DATA_MAX - sizeof(line)), line, sizeof(line));
	put_frame(data + below(DATA_MAX - PUK_FRAME_BUFFER(4) + 1), mega, inner,
		  4);
}

TEST(damage_never_turns_memory_into_an_answer_or_a_line)
{
	u8 data[DATA_MAX], got[DATA_MAX], wire[2 * DATA_MAX];
	unsigned int wrong = 0;
	size_t len;

	for (int round = 0; round < ROUNDS; round++) {
		make_memory(data, false);
		len = put_frame(wire, false, data, sizeof(data));
		ASSERT_TRUE(receive(false, wire, len, got));
		ASSERT_EQ(0, memcmp(got, data, sizeof(data)));

		len = damage(wire, len);
		wrong += receive(false, wire, len, got) &&
			 memcmp(got, data, sizeof(data));
	}
	EXPECT_EQ(0U, wrong);
	EXPECT_EQ(0U, lines);
}

TEST(a_good_reply_is_found_after_noise)
{
	u8 data[DATA_MAX], got[DATA_MAX], wire[4 * DATA_MAX];

	for (int round = 0; round < ROUNDS; round++) {
		size_t len = below(DATA_MAX);
		bool mega = round % 2;

		/* Noise that names the command could be a reply. */
		for (size_t i = 0; i < len; i++) {
			wire[i] = random_byte();
			if (wire[i] == (mega ? 0xf6 : 0x20) || wire[i] == 0xff)
				wire[i] = 0xfe;
		}
		make_memory(data, mega);
		len += put_frame(wire + len, mega, data, sizeof(data));
		ASSERT_TRUE(receive(mega, wire, len, got))
			TH_LOG("round %d", round);
		ASSERT_EQ(0, memcmp(got, data, sizeof(data)));
	}
}

TEST(framing_does_not_depend_on_how_bytes_arrive)
{
	u8 data[DATA_MAX], input[FRAMING_PREAMBLE + 8 * DATA_MAX];
	int accepted = 0;

	for (int round = 0; round < ROUNDS; round++) {
		bool mega = round % 2;
		const u8 preamble[FRAMING_PREAMBLE] = {
			below(16),
			(below(2) ? below(256) & ~1 : 0) | mega,
			mega ? 0x01 : 0x04,
			mega ? 0xf6 : 0x20,
			below(41),
			below(41),
		};
		size_t len = sizeof(preamble), one;

		memcpy(input, preamble, len);
		for (int frames = below(3) + 1; frames; frames--) {
			make_memory(data, mega);
			one = put_frame(input + len, mega, data,
					below(DATA_MAX + 1));
			len += below(2) ? one : damage(input + len, one);
		}
		accepted += check_framing(input, len);
	}
	EXPECT_GT(accepted, ROUNDS / 10);
}

TEST(decoders_stay_in_bounds)
{
	int accepted = 0;
	u8 input[200];

	for (int round = 0; round < 10 * ROUNDS; round++) {
		size_t len = 0, fields = below(4);
		size_t reply = below(below(4) ? 18 : 170);

		input[len++] = below(0x80);
		input[len++] = below(PUK_MODEL_MEGA + 1);
		input[len++] = fields;
		while (fields--) {
			input[len++] = 4 * below(16);
			input[len++] = below(5);
		}
		for (reply += 3; reply; reply--)
			input[len++] = below(2) ? 0 : random_byte();
		accepted += check_commands(input, len);
	}
	EXPECT_GT(accepted, ROUNDS / 50);
}

static const struct puk_proto *counted;
static size_t judged;

static int count_frame_len(const struct puk_parser *parser, const u8 *head,
			   size_t got)
{
	judged++;
	return counted->frame_len(parser, head, got);
}

/* Once when it comes and once when it goes, each in constant time */
TEST(no_byte_of_noise_is_judged_more_than_twice)
{
	const size_t len = 84000;

	for (const struct noise *noise = noises; noise->name; noise++) {
		struct puk_proto proto = *noise->proto;

		counted = noise->proto;
		proto.frame_len = count_frame_len;
		judged = 0;
		feed_noise(noise, &proto, len);
		EXPECT_LE(judged, 2 * len)
			TH_LOG("%s", noise->name);
	}
}

TEST_HARNESS_MAIN
