// SPDX-License-Identifier: GPL-2.0-only
/* What the generic code assumes of every row in the table of ioctls. */

#include <kunit/test.h>

#include "../cmd/codec.h"

/* The row after @op, the first for NULL, or NULL after the last */
static const struct puk_op *next_op(const struct puk_op *op)
{
	unsigned int nr = op ? _IOC_NR(op->ioctl) + 1 : 0;

	for (op = NULL; !op && nr <= _IOC_NRMASK; nr++)
		op = puk_op_find(nr);
	return op;
}

static void every_struct_fits_a_command(struct kunit *test)
{
	const struct puk_op *op;
	unsigned int size;

	for (op = next_op(NULL); op; op = next_op(op)) {
		size = _IOC_SIZE(op->ioctl);
		KUNIT_EXPECT_LE(test, size, sizeof(union puk_arg));
		KUNIT_EXPECT_LE(test, op->reserved_at + op->reserved_size,
				size);
		KUNIT_EXPECT_GE(test, size, op->targets ?
				sizeof(struct puk_tag_command) :
				sizeof(struct puk_header));
		KUNIT_EXPECT_LE(test, op->codec.reply_len, PUK_CMD_REPLY_MAX);
	}
}

static void no_change_is_repeated_or_unnamed(struct kunit *test)
{
	const struct puk_op *op;

	for (op = next_op(NULL); op; op = next_op(op)) {
		if (!(op->traits & PUK_OP_WRITE))
			continue;
		KUNIT_EXPECT_TRUE_MSG(test, op->traits & PUK_OP_ONCE, "%#x",
				      op->ioctl);
		KUNIT_EXPECT_FALSE_MSG(test, op->targets & PUK_TO_UNNAMED,
				       "%#x", op->ioctl);
	}
}

static void the_mega_has_a_codec_for_all_that_it_shares(struct kunit *test)
{
	const struct puk_op *op;

	for (op = next_op(NULL); op; op = next_op(op))
		KUNIT_EXPECT_EQ_MSG(test, !!puk_mega_codec(op->ioctl),
				    op->codec.opcode &&
					    op->models & PUK_ON_MEGA &&
					    op->models != PUK_ON_MEGA,
				    "%#x", op->ioctl);
}

static unsigned int count_commands(u8 models)
{
	const struct puk_op *op;
	unsigned int count = 0;

	for (op = next_op(NULL); op; op = next_op(op))
		count += op->codec.opcode && op->models & models;
	return count;
}

static void each_model_has_its_published_number_of_commands(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, count_commands(PUK_ON_HF), 35);
	KUNIT_EXPECT_EQ(test, count_commands(PUK_ON_TIRIS), 13);
	KUNIT_EXPECT_EQ(test, count_commands(PUK_ON_TRIBAND | PUK_ON_LOADER),
			40);
}

static struct kunit_case cmd_cases[] = {
	KUNIT_CASE(every_struct_fits_a_command),
	KUNIT_CASE(no_change_is_repeated_or_unnamed),
	KUNIT_CASE(the_mega_has_a_codec_for_all_that_it_shares),
	KUNIT_CASE(each_model_has_its_published_number_of_commands),
	{ }
};

static struct kunit_suite cmd_suite = {
	.name = "puk_cmd",
	.test_cases = cmd_cases,
};

kunit_test_suite(cmd_suite);
