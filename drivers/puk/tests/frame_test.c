// SPDX-License-Identifier: GPL-2.0-only
/* Framing: the published frames, whole, split and damaged. */

#include <kunit/test.h>
#include <linux/module.h>

#include <puk/frame.h>
#include <puk/mega.h>

struct bytes {
	const u8 *at;
	size_t len;
};

#define BYTES(text)	{ (const u8 *)text, sizeof(text) - 1 }
#define FEED(rig, text) \
	puk_deframer_feed(&(rig)->d, (const u8 *)text, sizeof(text) - 1)

static const struct published {
	const char *name;
	const struct puk_framing *framing;
	struct bytes request;
	struct bytes reply;
} published[] = {
#include "exchanges.h"
};

/* The first row from @row on that has a reply, or NULL */
static const struct published *with_reply(const struct published *row)
{
	for (; row < published + ARRAY_SIZE(published); row++)
		if (row->reply.len)
			return row;
	return NULL;
}

#define ROOM	512

struct rig {
	struct puk_deframer d;
	struct puk_exchange x;
	u8 request[PUK_FRAME_BUFFER(ROOM)];
	u8 reply[PUK_FRAME_BUFFER(ROOM)];
	u8 expected[ROOM];
	size_t expected_len;
	u8 wire[2 * ROOM];
	size_t dropped;
	unsigned int lines;
	char line[PUK_TEXT_MAX + 2];
};

static void on_frame(struct puk_deframer *d, const u8 *bytes, size_t len)
{
}

static void on_line(struct puk_deframer *d, const char *text, size_t len)
{
	struct rig *rig = container_of(d, struct rig, d);

	rig->lines++;
	strscpy(rig->line, text, min(len + 1, sizeof(rig->line)));
}

static void on_drop(struct puk_deframer *d, const u8 *bytes, size_t len)
{
	container_of(d, struct rig, d)->dropped += len;
}

static const struct puk_deframer_ops ops = { on_frame, on_line, on_drop };

static void start(struct rig *rig, const struct puk_framing *framing)
{
	puk_deframer_init(&rig->d, framing, &ops);
	rig->x = (struct puk_exchange){
		.request.params = rig->request + PUK_FRAME_HEAD,
		.reply.params = rig->reply + PUK_FRAME_HEAD,
	};
	rig->dropped = 0;
	rig->lines = 0;
}

/* Take a row apart by the offsets of the protocols, and await its reply. */
static void ask(struct rig *rig, const struct published *row)
{
	bool tsl = row->framing == &puk_tsl_framing;
	const u8 *request = row->request.at;
	size_t head = tsl ? 7 : 5, at, len;

	start(rig, row->framing);
	rig->x.request.dst = request[tsl ? 2 : 1];
	rig->x.request.cmd = request[tsl ? 3 : 4];
	rig->x.request.opt = tsl ? request[4] : 0;
	rig->x.request.len = row->request.len - head - 2;
	memcpy(rig->x.request.params, request + head, rig->x.request.len);

	rig->expected_len = 0;
	for (at = 0; at + head < row->reply.len; at += head + len + 2) {
		len = tsl ? row->reply.at[5] : row->reply.at[at + 3] - 7;
		memcpy(rig->expected + rig->expected_len,
		       row->reply.at + at + head, len);
		rig->expected_len += len;
	}

	rig->x.room = ROOM;
	rig->x.holds_data = !tsl && rig->x.request.cmd == PUK_MEGA_CMD_LIST;
	puk_deframer_expect(&rig->d, &rig->x);
}

/* Whether the row's reply came through, after so many bytes of noise */
static bool ends_well(struct rig *rig, size_t noise)
{
	return !puk_deframer_finish(&rig->d) && !rig->lines &&
	       rig->dropped == noise && rig->d.lost == !!noise &&
	       rig->x.reply.len == rig->expected_len &&
	       !memcmp(rig->x.reply.params, rig->expected, rig->expected_len);
}

/* Await the answer to a TSL "read block", for a block of @size bytes. */
static void ask_block(struct rig *rig, size_t size)
{
	start(rig, &puk_tsl_framing);
	rig->x.request.dst = 0x04;
	rig->x.request.cmd = 0x20;
	rig->x.size = size;
	rig->x.room = PUK_BLOCK_SIZE_MAX;
	rig->x.holds_data = true;
	puk_deframer_expect(&rig->d, &rig->x);
}

#define BLOCK_REPLY	"\x02\x00\x04\x20\x00\x04\x00\x11\x22\x33\x44\xd4\x00"

static void seals_every_published_request(struct kunit *test)
{
	struct rig *rig = test->priv;
	const u8 *bytes;
	size_t i, len;

	KUNIT_EXPECT_EQ(test, ARRAY_SIZE(published), 84);
	for (i = 0; i < ARRAY_SIZE(published); i++) {
		ask(rig, &published[i]);
		bytes = published[i].framing->seal(&rig->x.request, &len);
		KUNIT_ASSERT_EQ_MSG(test, len, published[i].request.len, "%s",
				    published[i].name);
		KUNIT_EXPECT_MEMEQ(test, bytes, published[i].request.at, len);
	}
}

static void reassembles_every_reply_split_anywhere(struct kunit *test)
{
	const struct published *row;
	struct rig *rig = test->priv;
	size_t cut;

	for (row = with_reply(published); row; row = with_reply(row + 1)) {
		for (cut = 0; cut < row->reply.len; cut++) {
			ask(rig, row);
			puk_deframer_feed(&rig->d, row->reply.at, cut);
			KUNIT_ASSERT_TRUE(test, puk_deframer_waiting(&rig->d));
			puk_deframer_feed(&rig->d, row->reply.at + cut,
					  row->reply.len - cut);
			KUNIT_ASSERT_TRUE_MSG(test, ends_well(rig, 0),
					      "%s at %zu", row->name, cut);
		}
	}
}

static void refuses_every_reply_with_a_flipped_bit(struct kunit *test)
{
	const struct published *row;
	struct rig *rig = test->priv;
	size_t bit;

	for (row = with_reply(published); row; row = with_reply(row + 1)) {
		for (bit = 0; bit < 8 * row->reply.len; bit++) {
			ask(rig, row);
			memcpy(rig->wire, row->reply.at, row->reply.len);
			rig->wire[bit / 8] ^= BIT(bit % 8);
			puk_deframer_feed(&rig->d, rig->wire, row->reply.len);
			KUNIT_ASSERT_EQ_MSG(test, puk_deframer_finish(&rig->d),
					    -EBADMSG, "%s, bit %zu", row->name,
					    bit);
			KUNIT_ASSERT_TRUE(test, rig->d.lost);
		}
	}
}

/* A sum cannot miss a zero. What remains then is too short for its decoder. */
static void never_passes_a_reply_with_a_byte_missing(struct kunit *test)
{
	const struct published *row;
	struct rig *rig = test->priv;
	size_t at;
	int err;

	for (row = with_reply(published); row; row = with_reply(row + 1)) {
		for (at = 0; at < row->reply.len; at++) {
			ask(rig, row);
			puk_deframer_feed(&rig->d, row->reply.at, at);
			puk_deframer_feed(&rig->d, row->reply.at + at + 1,
					  row->reply.len - at - 1);
			err = puk_deframer_finish(&rig->d);
			if (!err && !row->reply.at[at] &&
			    rig->x.reply.len < rig->expected_len)
				continue;
			KUNIT_ASSERT_EQ_MSG(test, err, -EBADMSG, "%s, byte %zu",
					    row->name, at);
		}
	}
}

static void refuses_every_reply_with_a_tty_error(struct kunit *test)
{
	const struct published *row;
	struct rig *rig = test->priv;
	size_t at;

	for (row = with_reply(published); row; row = with_reply(row + 1)) {
		for (at = 0; at < row->reply.len; at++) {
			ask(rig, row);
			puk_deframer_feed(&rig->d, row->reply.at, at);
			puk_deframer_bad_byte(&rig->d, row->reply.at[at]);
			puk_deframer_feed(&rig->d, row->reply.at + at + 1,
					  row->reply.len - at - 1);
			KUNIT_ASSERT_EQ_MSG(test, puk_deframer_finish(&rig->d),
					    -EBADMSG, "%s, byte %zu", row->name,
					    at);
		}
	}
}

/* Every start of the reply's own header, up to one with a huge length */
static void finds_every_reply_after_a_false_start(struct kunit *test)
{
	const struct published *row;
	struct rig *rig = test->priv;
	size_t head, len;

	for (row = with_reply(published); row; row = with_reply(row + 1)) {
		head = row->framing == &puk_tsl_framing ? 7 : 5;
		for (len = 1; len <= head; len++) {
			ask(rig, row);
			if (rig->x.holds_data)
				break;
			rig->x.room = rig->expected_len;
			memcpy(rig->wire, row->reply.at, head);
			rig->wire[head - 2] = 0xff;
			rig->wire[head - 1] |= head == 7 ? 0xff : 0;
			puk_deframer_feed(&rig->d, rig->wire, len);
			puk_deframer_feed(&rig->d, row->reply.at,
					  row->reply.len);
			KUNIT_ASSERT_FALSE(test, puk_deframer_waiting(&rig->d));

			/* Here the reply's 02 00 pass for a length: a retry. */
			if (head == 7 && len == 5 && rig->d.result == -EBADMSG)
				continue;
			KUNIT_ASSERT_TRUE_MSG(test, ends_well(rig, len),
					      "%s after %zu", row->name, len);
		}
	}
}

static void takes_no_memory_for_a_frame_or_a_line(struct kunit *test)
{
	static const char memory[32] = "12\r\n" BLOCK_REPLY "E0070000\r\n";
	struct rig *rig = test->priv;
	struct puk_frame outer = {
		.params = rig->wire + PUK_FRAME_HEAD,
		.len = sizeof(memory),
		.dst = 0x04,
		.cmd = 0x20,
	};
	size_t len, lost, bit;

	memcpy(outer.params, memory, sizeof(memory));
	puk_tsl_framing.seal(&outer, &len);

	for (bit = 0; bit < 8 * len; bit++) {
		ask_block(rig, sizeof(memory));
		rig->wire[bit / 8] ^= BIT(bit % 8);
		puk_deframer_feed(&rig->d, rig->wire, len);
		rig->wire[bit / 8] ^= BIT(bit % 8);
		KUNIT_ASSERT_EQ_MSG(test, puk_deframer_finish(&rig->d),
				    -EBADMSG, "bit %zu", bit);
		KUNIT_ASSERT_EQ_MSG(test, rig->lines, 0, "bit %zu", bit);
	}

	for (lost = 1; lost < len; lost++) {
		ask_block(rig, sizeof(memory));
		puk_deframer_feed(&rig->d, rig->wire + lost, len - lost);
		KUNIT_ASSERT_NE_MSG(test, puk_deframer_finish(&rig->d), 0,
				    "%zu bytes lost", lost);
		KUNIT_ASSERT_EQ_MSG(test, rig->lines, 0, "%zu bytes lost",
				    lost);
	}
}

static void trusts_a_whole_block_after_noise(struct kunit *test)
{
	struct rig *rig = test->priv;

	ask_block(rig, 4);
	FEED(rig, "\xff\x02" BLOCK_REPLY);
	KUNIT_EXPECT_EQ(test, puk_deframer_finish(&rig->d), 0);
	KUNIT_EXPECT_MEMEQ(test, rig->x.reply.params, "\x11\x22\x33\x44", 4);
	KUNIT_EXPECT_EQ(test, rig->dropped, 2);
}

static void reassembles_a_long_reply_in_the_callers_buffer(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct puk_frame reply = {
		.params = rig->wire + PUK_FRAME_HEAD,
		.len = ROOM,
		.dst = 0x04,
		.cmd = 0x20,
	};
	size_t len, i;

	for (i = 0; i < ROOM; i++)
		reply.params[i] = i * 7;
	puk_tsl_framing.seal(&reply, &len);

	ask_block(rig, ROOM);
	rig->x.room = ROOM;
	for (i = 0; i < len; i++)
		puk_deframer_feed(&rig->d, rig->wire + i, 1);
	KUNIT_ASSERT_EQ(test, puk_deframer_finish(&rig->d), 0);
	KUNIT_ASSERT_EQ(test, rig->x.reply.len, ROOM);
	KUNIT_EXPECT_MEMEQ(test, rig->x.reply.params, reply.params, ROOM);
}

static void takes_a_checksum_error_under_any_name(struct kunit *test)
{
	struct rig *rig = test->priv;

	ask_block(rig, 4);
	FEED(rig, "\x02\x00\x00\x00\xff\x01\x00\x06\x08\x01");
	KUNIT_EXPECT_EQ(test, puk_deframer_finish(&rig->d), -EILSEQ);
	KUNIT_EXPECT_TRUE(test, rig->d.lost);

	/* Another command's "no tag" is nobody's answer. */
	ask_block(rig, 4);
	FEED(rig, "\x02\x00\x04\x02\xff\x01\x00\x07\x0f\x01");
	KUNIT_EXPECT_TRUE(test, puk_deframer_waiting(&rig->d));
	KUNIT_EXPECT_EQ(test, rig->dropped, 10);
}

static void passes_on_lines_around_a_reply(struct kunit *test)
{
	struct rig *rig = test->priv;

	ask_block(rig, 4);
	FEED(rig, "one\r\n\r\nt\rw\no\r");
	FEED(rig, "\n" BLOCK_REPLY);
	KUNIT_EXPECT_EQ(test, rig->lines, 2);
	KUNIT_EXPECT_STREQ(test, rig->line, "t\rw\no");
	FEED(rig, "three\r\nfo");
	KUNIT_EXPECT_EQ(test, puk_deframer_finish(&rig->d), 0);
	KUNIT_EXPECT_STREQ(test, rig->line, "three");
	FEED(rig, "ur\r\n");
	KUNIT_EXPECT_STREQ(test, rig->line, "four");
	KUNIT_EXPECT_EQ(test, rig->dropped, 0);
}

static void cuts_a_long_line(struct kunit *test)
{
	struct rig *rig = test->priv;
	size_t len;

	start(rig, &puk_tsl_framing);
	memset(rig->wire, 'x', sizeof(rig->wire));
	for (len = PUK_TEXT_MAX; len <= sizeof(rig->wire); len *= 2) {
		puk_deframer_feed(&rig->d, rig->wire, len);
		FEED(rig, "\r\n");
		KUNIT_EXPECT_EQ(test, strlen(rig->line),
				PUK_TEXT_MAX + (len > PUK_TEXT_MAX));
	}
	KUNIT_EXPECT_FALSE(test, rig->d.lost);
}

/* What the reader answers to the fence in @rig, in @rig's wire buffer */
static struct bytes fence(struct rig *rig, u16 nonce, size_t at)
{
	const struct puk_framing *framing = rig->d.framing;
	struct puk_frame answer;
	struct bytes bytes;

	rig->x.fence = true;
	framing->make_fence(&rig->x, nonce);
	puk_deframer_expect(&rig->d, &rig->x);

	answer = rig->x.request;
	answer.params = rig->wire + at + PUK_FRAME_HEAD;
	memcpy(answer.params, rig->x.request.params, answer.len);
	answer.params[answer.len++] = PUK_READER_ERR_DESTINATION;
	answer.opt = 0xff;
	bytes.at = framing->seal(&answer, &bytes.len);
	return bytes;
}

static void check_fence(struct kunit *test, const struct puk_framing *framing)
{
	struct rig *rig = test->priv;
	struct bytes old, new;

	start(rig, framing);
	old = fence(rig, 1, 0);
	KUNIT_EXPECT_EQ(test, puk_deframer_finish(&rig->d), -ETIMEDOUT);

	new = fence(rig, 2, ROOM);
	FEED(rig, BLOCK_REPLY "late\r\n\x01\x01\x01\x07\xff\xf7\x04");
	puk_deframer_feed(&rig->d, old.at, old.len);
	KUNIT_EXPECT_TRUE(test, puk_deframer_waiting(&rig->d));
	KUNIT_EXPECT_TRUE(test, rig->d.lost);
	KUNIT_EXPECT_EQ(test, rig->dropped, 26 + old.len);
	KUNIT_EXPECT_EQ(test, rig->lines, 0);

	puk_deframer_feed(&rig->d, new.at, new.len);
	KUNIT_EXPECT_EQ(test, puk_deframer_finish(&rig->d), 0);
	KUNIT_EXPECT_FALSE(test, rig->d.lost);
}

static void only_the_last_fence_restores_step(struct kunit *test)
{
	struct rig *rig = test->priv;

	check_fence(test, &puk_mega_framing);
	check_fence(test, &puk_tsl_framing);
	FEED(rig, "again\r\n");
	KUNIT_EXPECT_STREQ(test, rig->line, "again");
}

#define UID_FRAME "\x01\x01\x01\x0f\xf2\xe0\x04\x01\x00\x08\x2f\x4c\xc6\xce\x03"

static void refuses_a_list_past_its_room(struct kunit *test)
{
	struct rig *rig = test->priv;

	start(rig, &puk_mega_framing);
	rig->x.request.dst = 1;
	rig->x.request.cmd = PUK_MEGA_CMD_LIST;
	rig->x.room = 2 * PUK_MEGA_UID_SIZE;
	rig->x.holds_data = true;
	puk_deframer_expect(&rig->d, &rig->x);
	FEED(rig, UID_FRAME UID_FRAME UID_FRAME "\x04");
	KUNIT_EXPECT_EQ(test, puk_deframer_finish(&rig->d), -EOVERFLOW);
}

static int frame_test_init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct rig), GFP_KERNEL);
	return test->priv ? 0 : -ENOMEM;
}

static struct kunit_case frame_cases[] = {
	KUNIT_CASE(seals_every_published_request),
	KUNIT_CASE(reassembles_every_reply_split_anywhere),
	KUNIT_CASE(refuses_every_reply_with_a_flipped_bit),
	KUNIT_CASE(never_passes_a_reply_with_a_byte_missing),
	KUNIT_CASE(refuses_every_reply_with_a_tty_error),
	KUNIT_CASE(finds_every_reply_after_a_false_start),
	KUNIT_CASE(takes_no_memory_for_a_frame_or_a_line),
	KUNIT_CASE(trusts_a_whole_block_after_noise),
	KUNIT_CASE(reassembles_a_long_reply_in_the_callers_buffer),
	KUNIT_CASE(takes_a_checksum_error_under_any_name),
	KUNIT_CASE(passes_on_lines_around_a_reply),
	KUNIT_CASE(cuts_a_long_line),
	KUNIT_CASE(only_the_last_fence_restores_step),
	KUNIT_CASE(refuses_a_list_past_its_room),
	{ }
};

static struct kunit_suite frame_suite = {
	.name = "puk_frame",
	.init = frame_test_init,
	.test_cases = frame_cases,
};

kunit_test_suite(frame_suite);

MODULE_DESCRIPTION("KUnit tests of the puk line discipline");
MODULE_LICENSE("GPL");
