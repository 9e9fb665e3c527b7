// SPDX-License-Identifier: GPL-2.0-only
/* Framing: the published frames, whole, split and damaged. */

#include <kunit/test.h>
#include <linux/module.h>

#include <puk/proto.h>

#include "../proto/mega.h"

struct bytes {
	const u8 *at;
	size_t len;
};

#define BYTES(text)	{ (const u8 *)text, sizeof(text) - 1 }
#define FEED(rig, text) \
	puk_parser_feed(&(rig)->parser, (const u8 *)text, sizeof(text) - 1)

static const struct published {
	const char *name;
	const struct puk_proto *proto;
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
	struct puk_parser parser;
	struct puk_xfer xfer;
	u8 request[PUK_FRAME_BUFFER(ROOM)];
	u8 reply[PUK_FRAME_BUFFER(ROOM)];
	u8 expected[ROOM];
	size_t expected_len;
	u8 wire[2 * ROOM];
	size_t dropped;
	unsigned int lines;
	unsigned int lost_lines;
	bool cut;
	char line[PUK_TEXT_MAX + 2];
};

static void on_frame(struct puk_parser *parser, const u8 *bytes, size_t len)
{
}

static void on_line(struct puk_parser *parser, const char *text, size_t len,
		    bool cut)
{
	struct rig *rig = container_of(parser, struct rig, parser);

	rig->lines++;
	rig->cut = cut;
	strscpy(rig->line, text, min(len + 1, sizeof(rig->line)));
}

static void on_line_lost(struct puk_parser *parser)
{
	container_of(parser, struct rig, parser)->lost_lines++;
}

static void on_drop(struct puk_parser *parser, const u8 *bytes, size_t len)
{
	container_of(parser, struct rig, parser)->dropped += len;
}

static const struct puk_parser_ops ops = {
	on_frame, on_line, on_line_lost, on_drop
};

static void start(struct rig *rig, const struct puk_proto *proto)
{
	puk_parser_init(&rig->parser, proto, &ops);
	rig->xfer = (struct puk_xfer){
		.request.params = rig->request + PUK_FRAME_HEAD,
		.reply.params = rig->reply + PUK_FRAME_HEAD,
	};
	rig->dropped = 0;
	rig->lines = 0;
	rig->lost_lines = 0;
}

/* Take a row apart by the offsets of the protocols, and await its reply. */
static void expect_row(struct rig *rig, const struct published *row)
{
	bool tsl = row->proto == &puk_tsl_proto;
	const u8 *request = row->request.at;
	size_t head = tsl ? 7 : 5, at, len;

	start(rig, row->proto);
	rig->xfer.request.dst = request[tsl ? 2 : 1];
	rig->xfer.request.cmd = request[tsl ? 3 : 4];
	rig->xfer.request.opt = tsl ? request[4] : 0;
	rig->xfer.request.len = row->request.len - head - 2;
	memcpy(rig->xfer.request.params, request + head, rig->xfer.request.len);

	rig->expected_len = 0;
	for (at = 0; at + head < row->reply.len; at += head + len + 2) {
		len = tsl ? row->reply.at[5] : row->reply.at[at + 3] - 7;
		memcpy(rig->expected + rig->expected_len,
		       row->reply.at + at + head, len);
		rig->expected_len += len;
	}

	rig->xfer.capacity = ROOM;
	rig->xfer.holds_data = !tsl &&
			       rig->xfer.request.cmd == PUK_MEGA_CMD_LIST;
	puk_parser_expect(&rig->parser, &rig->xfer);
}

/* Whether the row's reply came through, after so many bytes of noise */
static bool reply_accepted(struct rig *rig, size_t noise)
{
	return !puk_parser_finish(&rig->parser) && !rig->lines &&
	       rig->dropped == noise && rig->parser.in_sync == !noise &&
	       rig->xfer.reply.len == rig->expected_len &&
	       !memcmp(rig->xfer.reply.params, rig->expected,
		       rig->expected_len);
}

/* Await the answer to a TSL "read block", for a block of @size bytes. */
static void expect_block(struct rig *rig, size_t size)
{
	start(rig, &puk_tsl_proto);
	rig->xfer.request.dst = 0x04;
	rig->xfer.request.cmd = 0x20;
	rig->xfer.expected = size;
	rig->xfer.capacity = PUK_BLOCK_SIZE_MAX;
	rig->xfer.holds_data = true;
	puk_parser_expect(&rig->parser, &rig->xfer);
}

#define BLOCK_REPLY	"\x02\x00\x04\x20\x00\x04\x00\x11\x22\x33\x44\xd4\x00"

static void builds_every_published_request(struct kunit *test)
{
	struct rig *rig = test->priv;
	const u8 *bytes;
	size_t i, len;

	KUNIT_EXPECT_EQ(test, ARRAY_SIZE(published), 84);
	for (i = 0; i < ARRAY_SIZE(published); i++) {
		expect_row(rig, &published[i]);
		bytes = published[i].proto->build(&rig->xfer.request, &len);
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
			expect_row(rig, row);
			puk_parser_feed(&rig->parser, row->reply.at, cut);
			KUNIT_ASSERT_TRUE(test,
					  puk_parser_is_waiting(&rig->parser));
			puk_parser_feed(&rig->parser, row->reply.at + cut,
					row->reply.len - cut);
			KUNIT_ASSERT_TRUE_MSG(test, reply_accepted(rig, 0),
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
			expect_row(rig, row);
			memcpy(rig->wire, row->reply.at, row->reply.len);
			rig->wire[bit / 8] ^= BIT(bit % 8);
			puk_parser_feed(&rig->parser, rig->wire,
					row->reply.len);
			KUNIT_ASSERT_EQ_MSG(test,
					    puk_parser_finish(&rig->parser),
					    -EBADMSG, "%s, bit %zu", row->name,
					    bit);
			KUNIT_ASSERT_FALSE(test, rig->parser.in_sync);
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
			expect_row(rig, row);
			puk_parser_feed(&rig->parser, row->reply.at, at);
			puk_parser_feed(&rig->parser, row->reply.at + at + 1,
					row->reply.len - at - 1);
			err = puk_parser_finish(&rig->parser);
			if (!err && !row->reply.at[at] &&
			    rig->xfer.reply.len < rig->expected_len)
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
			expect_row(rig, row);
			puk_parser_feed(&rig->parser, row->reply.at, at);
			puk_parser_bad_byte(&rig->parser, row->reply.at[at]);
			puk_parser_feed(&rig->parser, row->reply.at + at + 1,
					row->reply.len - at - 1);
			KUNIT_ASSERT_EQ_MSG(test,
					    puk_parser_finish(&rig->parser),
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
		head = row->proto == &puk_tsl_proto ? 7 : 5;
		for (len = 1; len <= head; len++) {
			expect_row(rig, row);
			if (rig->xfer.holds_data)
				break;
			rig->xfer.capacity = rig->expected_len;
			memcpy(rig->wire, row->reply.at, head);
			rig->wire[head - 2] = 0xff;
			rig->wire[head - 1] |= head == 7 ? 0xff : 0;
			puk_parser_feed(&rig->parser, rig->wire, len);
			puk_parser_feed(&rig->parser, row->reply.at,
					row->reply.len);
			KUNIT_ASSERT_FALSE(test,
					   puk_parser_is_waiting(&rig->parser));

			/* Here the reply's 02 00 pass for a length: a retry. */
			if (head == 7 && len == 5 &&
			    rig->parser.result == -EBADMSG)
				continue;
			KUNIT_ASSERT_TRUE_MSG(test, reply_accepted(rig, len),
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
	puk_tsl_proto.build(&outer, &len);

	for (bit = 0; bit < 8 * len; bit++) {
		expect_block(rig, sizeof(memory));
		rig->wire[bit / 8] ^= BIT(bit % 8);
		puk_parser_feed(&rig->parser, rig->wire, len);
		rig->wire[bit / 8] ^= BIT(bit % 8);
		KUNIT_ASSERT_EQ_MSG(test, puk_parser_finish(&rig->parser),
				    -EBADMSG, "bit %zu", bit);
		KUNIT_ASSERT_EQ_MSG(test, rig->lines, 0, "bit %zu", bit);
	}

	for (lost = 1; lost < len; lost++) {
		expect_block(rig, sizeof(memory));
		puk_parser_feed(&rig->parser, rig->wire + lost, len - lost);
		KUNIT_ASSERT_NE_MSG(test, puk_parser_finish(&rig->parser), 0,
				    "%zu bytes lost", lost);
		KUNIT_ASSERT_EQ_MSG(test, rig->lines, 0, "%zu bytes lost",
				    lost);
	}
}

static void trusts_a_whole_block_after_noise(struct kunit *test)
{
	struct rig *rig = test->priv;

	expect_block(rig, 4);
	FEED(rig, "\xff\x02" BLOCK_REPLY);
	KUNIT_EXPECT_EQ(test, puk_parser_finish(&rig->parser), 0);
	KUNIT_EXPECT_MEMEQ(test, rig->xfer.reply.params, "\x11\x22\x33\x44", 4);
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
	puk_tsl_proto.build(&reply, &len);

	expect_block(rig, ROOM);
	rig->xfer.capacity = ROOM;
	for (i = 0; i < len; i++)
		puk_parser_feed(&rig->parser, rig->wire + i, 1);
	KUNIT_ASSERT_EQ(test, puk_parser_finish(&rig->parser), 0);
	KUNIT_ASSERT_EQ(test, rig->xfer.reply.len, ROOM);
	KUNIT_EXPECT_MEMEQ(test, rig->xfer.reply.params, reply.params, ROOM);
}

static void takes_a_checksum_error_with_any_dst_and_cmd(struct kunit *test)
{
	struct rig *rig = test->priv;

	expect_block(rig, 4);
	FEED(rig, "\x02\x00\x00\x00\xff\x01\x00\x06\x08\x01");
	KUNIT_EXPECT_EQ(test, puk_parser_finish(&rig->parser), -EILSEQ);
	KUNIT_EXPECT_FALSE(test, rig->parser.in_sync);

	/* Another command's "no tag" is noise. */
	expect_block(rig, 4);
	FEED(rig, "\x02\x00\x04\x02\xff\x01\x00\x07\x0f\x01");
	KUNIT_EXPECT_TRUE(test, puk_parser_is_waiting(&rig->parser));
	KUNIT_EXPECT_EQ(test, rig->dropped, 10);
}

static void passes_on_lines_around_a_reply(struct kunit *test)
{
	struct rig *rig = test->priv;

	expect_block(rig, 4);
	FEED(rig, "one\r\n\r\nt\rw\no\r");
	FEED(rig, "\n" BLOCK_REPLY);
	KUNIT_EXPECT_EQ(test, rig->lines, 2);
	KUNIT_EXPECT_STREQ(test, rig->line, "t\rw\no");
	FEED(rig, "three\r\nfo");
	KUNIT_EXPECT_EQ(test, puk_parser_finish(&rig->parser), 0);
	KUNIT_EXPECT_STREQ(test, rig->line, "three");
	FEED(rig, "ur\r\n");
	KUNIT_EXPECT_STREQ(test, rig->line, "four");
	KUNIT_EXPECT_EQ(test, rig->dropped, 0);
}

static void cuts_a_long_line(struct kunit *test)
{
	struct rig *rig = test->priv;
	size_t len;

	start(rig, &puk_tsl_proto);
	memset(rig->wire, 'x', sizeof(rig->wire));
	for (len = PUK_TEXT_MAX; len <= sizeof(rig->wire); len *= 2) {
		puk_parser_feed(&rig->parser, rig->wire, len);
		FEED(rig, "\r\n");
		KUNIT_EXPECT_EQ(test, strlen(rig->line), PUK_TEXT_MAX);
		KUNIT_EXPECT_EQ(test, rig->cut, len > PUK_TEXT_MAX);
	}
	KUNIT_EXPECT_TRUE(test, rig->parser.in_sync);
}

static void marks_the_rest_of_a_line_that_lost_its_start(struct kunit *test)
{
	struct rig *rig = test->priv;

	start(rig, &puk_tsl_proto);
	FEED(rig, "400638");
	puk_parser_pause(&rig->parser, 1900);
	FEED(rig, "1333931\r\n");
	KUNIT_EXPECT_STREQ(test, rig->line, "4006381333931");
	KUNIT_EXPECT_FALSE(test, rig->cut);

	FEED(rig, "400638");
	puk_parser_pause(&rig->parser, 2500);
	FEED(rig, "1333931\r\n");
	KUNIT_EXPECT_STREQ(test, rig->line, "1333931");
	KUNIT_EXPECT_TRUE(test, rig->cut);
	FEED(rig, "next\r\n");
	KUNIT_EXPECT_FALSE(test, rig->cut);

	/* Only the line end is left. */
	FEED(rig, "400638");
	puk_parser_pause(&rig->parser, 2500);
	FEED(rig, "\r\nnext\r\n");
	KUNIT_EXPECT_EQ(test, rig->lost_lines, 1);
	KUNIT_EXPECT_FALSE(test, rig->cut);

	/* A reply comes in the middle. */
	expect_block(rig, 4);
	FEED(rig, "4" BLOCK_REPLY);
	KUNIT_EXPECT_EQ(test, puk_parser_finish(&rig->parser), 0);
	puk_parser_regain_sync(&rig->parser);
	FEED(rig, "006381333931\r\n");
	KUNIT_EXPECT_TRUE(test, rig->cut);
}

static void learns_that_lines_end_in_a_lone_cr(struct kunit *test)
{
	struct rig *rig = test->priv;

	start(rig, &puk_tsl_proto);
	FEED(rig, "one\rtwo\r");
	KUNIT_EXPECT_EQ(test, rig->lines, 0);
	puk_parser_pause(&rig->parser, PUK_PAUSE_MS);
	KUNIT_EXPECT_EQ(test, rig->lines, 2);
	KUNIT_EXPECT_STREQ(test, rig->line, "two");
	FEED(rig, "three\r");
	KUNIT_EXPECT_STREQ(test, rig->line, "three");

	/* The LF was only late, so a CR alone is part of a line again. */
	FEED(rig, "\nfo\rur\r\n");
	KUNIT_EXPECT_EQ(test, rig->lines, 4);
	KUNIT_EXPECT_STREQ(test, rig->line, "fo\rur");
}

static void takes_lines_out_of_sync_unless_memory_is_owed(struct kunit *test)
{
	struct rig *rig = test->priv;

	expect_block(rig, 4);
	KUNIT_EXPECT_EQ(test, puk_parser_finish(&rig->parser), -ETIMEDOUT);
	puk_parser_pause(&rig->parser, PUK_PAUSE_MS);
	FEED(rig, "doubtful\r\n");
	KUNIT_EXPECT_EQ(test, rig->lines, 0);
	KUNIT_EXPECT_EQ(test, rig->lost_lines, 1);

	start(rig, &puk_tsl_proto);
	puk_parser_expect(&rig->parser, &rig->xfer);
	FEED(rig, "cer");
	KUNIT_EXPECT_EQ(test, puk_parser_finish(&rig->parser), -ETIMEDOUT);
	FEED(rig, "tain\r\n");
	KUNIT_EXPECT_STREQ(test, rig->line, "certain");

	/* The bytes of a UID in a late inventory reply are not a line. */
	FEED(rig, "\x02\x00\x04\x01XY\r\n");
	KUNIT_EXPECT_EQ(test, rig->lines, 1);
}

static void takes_an_unnamed_error_02_only_in_sync(struct kunit *test)
{
	struct rig *rig = test->priv;

	expect_block(rig, 4);
	FEED(rig, "\x02\x00\x00\x00\xff\x01\x00\x02\x04\x01");
	KUNIT_EXPECT_EQ(test, puk_parser_finish(&rig->parser), 0);
	KUNIT_EXPECT_FALSE(test, rig->parser.in_sync);

	puk_parser_expect(&rig->parser, &rig->xfer);
	FEED(rig, "\x02\x00\x00\x00\xff\x01\x00\x02\x04\x01");
	KUNIT_EXPECT_TRUE(test, puk_parser_is_waiting(&rig->parser));
}

/* What the reader answers to the fence in @rig, in @rig's wire buffer */
static struct bytes fence(struct rig *rig, u16 nonce, size_t at)
{
	const struct puk_proto *proto = rig->parser.proto;
	struct puk_frame answer;
	struct bytes bytes;

	rig->xfer.fence = PUK_FENCE_NONCE;
	proto->build_fence(&rig->xfer, nonce);
	puk_parser_expect(&rig->parser, &rig->xfer);

	answer = rig->xfer.request;
	answer.params = rig->wire + at + PUK_FRAME_HEAD;
	memcpy(answer.params, rig->xfer.request.params, answer.len);
	answer.params[answer.len++] = PUK_READER_ERR_DESTINATION;
	answer.opt = 0xff;
	bytes.at = proto->build(&answer, &bytes.len);
	return bytes;
}

static void check_fence(struct kunit *test, const struct puk_proto *proto)
{
	struct rig *rig = test->priv;
	struct bytes old, new;

	start(rig, proto);
	old = fence(rig, 1, 0);
	KUNIT_EXPECT_EQ(test, puk_parser_finish(&rig->parser), -ETIMEDOUT);

	new = fence(rig, 2, ROOM);
	FEED(rig, BLOCK_REPLY "late\r\n\x01\x01\x01\x07\xff\xf7\x04");
	puk_parser_feed(&rig->parser, old.at, old.len);
	KUNIT_EXPECT_TRUE(test, puk_parser_is_waiting(&rig->parser));
	KUNIT_EXPECT_FALSE(test, rig->parser.in_sync);
	KUNIT_EXPECT_EQ(test, rig->dropped, 26 + old.len);
	KUNIT_EXPECT_EQ(test, rig->lines, 0);

	puk_parser_feed(&rig->parser, new.at, new.len);
	KUNIT_EXPECT_EQ(test, puk_parser_finish(&rig->parser), 0);
	KUNIT_EXPECT_TRUE(test, rig->parser.in_sync);
}

static void only_the_last_fence_restores_sync(struct kunit *test)
{
	struct rig *rig = test->priv;

	check_fence(test, &puk_mega_proto);
	check_fence(test, &puk_tsl_proto);
	FEED(rig, "again\r\n");
	KUNIT_EXPECT_STREQ(test, rig->line, "again");
}

#define UID_FRAME "\x01\x01\x01\x0f\xf2\xe0\x04\x01\x00\x08\x2f\x4c\xc6\xce\x03"

static void refuses_a_list_past_its_capacity(struct kunit *test)
{
	struct rig *rig = test->priv;

	start(rig, &puk_mega_proto);
	rig->xfer.request.dst = 1;
	rig->xfer.request.cmd = PUK_MEGA_CMD_LIST;
	rig->xfer.capacity = 2 * PUK_MEGA_UID_SIZE;
	rig->xfer.holds_data = true;
	puk_parser_expect(&rig->parser, &rig->xfer);
	FEED(rig, UID_FRAME UID_FRAME UID_FRAME "\x04");
	KUNIT_EXPECT_EQ(test, puk_parser_finish(&rig->parser), -EOVERFLOW);
}

static int proto_test_init(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct rig), GFP_KERNEL);
	return test->priv ? 0 : -ENOMEM;
}

static struct kunit_case proto_cases[] = {
	KUNIT_CASE(builds_every_published_request),
	KUNIT_CASE(reassembles_every_reply_split_anywhere),
	KUNIT_CASE(refuses_every_reply_with_a_flipped_bit),
	KUNIT_CASE(never_passes_a_reply_with_a_byte_missing),
	KUNIT_CASE(refuses_every_reply_with_a_tty_error),
	KUNIT_CASE(finds_every_reply_after_a_false_start),
	KUNIT_CASE(takes_no_memory_for_a_frame_or_a_line),
	KUNIT_CASE(trusts_a_whole_block_after_noise),
	KUNIT_CASE(reassembles_a_long_reply_in_the_callers_buffer),
	KUNIT_CASE(takes_a_checksum_error_with_any_dst_and_cmd),
	KUNIT_CASE(passes_on_lines_around_a_reply),
	KUNIT_CASE(cuts_a_long_line),
	KUNIT_CASE(marks_the_rest_of_a_line_that_lost_its_start),
	KUNIT_CASE(learns_that_lines_end_in_a_lone_cr),
	KUNIT_CASE(takes_lines_out_of_sync_unless_memory_is_owed),
	KUNIT_CASE(takes_an_unnamed_error_02_only_in_sync),
	KUNIT_CASE(only_the_last_fence_restores_sync),
	KUNIT_CASE(refuses_a_list_past_its_capacity),
	{ }
};

static struct kunit_suite proto_suite = {
	.name = "puk_proto",
	.init = proto_test_init,
	.test_cases = proto_cases,
};

kunit_test_suite(proto_suite);

MODULE_DESCRIPTION("KUnit tests of the puk line discipline");
MODULE_LICENSE("GPL");
