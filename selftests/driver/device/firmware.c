// SPDX-License-Identifier: GPL-2.0-only
/* What the driver learns about firmware that differs from the usual guesses. */
#include "../common/harness.h"

static void start(struct emulated *reader, unsigned int model, const char *keys)
{
	emu_start(&reader->emu, "--instant --no-tags --model %s --firmware %s",
		  model_name(model), keys);
	reader->fd =
		emu_attach(&reader->emu, &reader->port, model_speed(model));
}

static const char *attribute(const struct emulated *reader, const char *name)
{
	return node_attribute(&reader->port, name);
}

/* With the default timeout, as lost requests must time out here */
static const char *read_block(struct emulated *reader, unsigned int number)
{
	struct puk_block block = a_read(number);
	int error = call_as_is(reader->fd, PUK_ISO15693_READ_BLOCK, &block);

	return error ? strerror(error) : data_of(&block);
}

static int set_carrier(const struct emulated *reader, __u32 flags)
{
	struct puk_carrier carrier = { .hdr.flags = flags };

	return call(reader->fd, PUK_READER_SET_CARRIER, &carrier);
}

FIXTURE(fence) {
	struct emulated reader;
};

FIXTURE_VARIANT(fence) {
	unsigned int model;
	const char *keys, *fence;
};

FIXTURE_VARIANT_ADD(fence, nonce) {
	PUK_MODEL_TRIBAND, "error-header=echo", "nonce",
};

FIXTURE_VARIANT_ADD(fence, published) {
	PUK_MODEL_TRIBAND, "error-header=zero", "published",
};

FIXTURE_VARIANT_ADD(fence, version) {
	PUK_MODEL_TRIBAND, "error-header=zero,serial=refused", "version",
};

FIXTURE_VARIANT_ADD(fence, mega){
	PUK_MODEL_MEGA,
	"memory-read=silent,broadcast=address-only",
	"published",
};

FIXTURE_SETUP(fence)
{
	start(&self->reader, variant->model, variant->keys);
	emulated_add(&self->reader, "slix,data=0000000011111111");
}

FIXTURE_TEARDOWN(fence)
{
	emu_stop(&self->reader.emu);
}

TEST_F(fence, discards_a_late_reply_and_its_own_repeats)
{
	struct puk_block late = a_read(0);
	struct emulated *reader = &self->reader;

	EXPECT_STREQ(variant->fence, attribute(reader, "fence"));
	emu_ask(&reader->emu, "fault delay ms=600");
	late.hdr.timeout_ms = BRIEF_MS;
	ASSERT_NE(0, call(reader->fd, PUK_ISO15693_READ_BLOCK, &late));

	/* The repeats of a version fence can only be waited out. */
	if (!strcmp(variant->fence, "version"))
		read_block(reader, 1);
	EXPECT_STREQ("11111111", read_block(reader, 1));
	EXPECT_STREQ("00000000", read_block(reader, 0));
}

TEST_F(fence, reveals_a_reply_that_came_twice)
{
	struct emulated *reader = &self->reader;

	EXPECT_EQ(ENOLCK, call_plain(reader->fd, PUK_CHECK_SYNC));
	ASSERT_EQ(0, call_plain(reader->fd, PUK_CLAIM));
	read_block(reader, 0);
	EXPECT_EQ(0, call_plain(reader->fd, PUK_CHECK_SYNC));

	emu_ask(&reader->emu, "fault late-double");
	read_block(reader, 0);
	read_block(reader, 1);
	EXPECT_EQ(EBADMSG, call_plain(reader->fd, PUK_CHECK_SYNC));
	EXPECT_EQ(0, call_plain(reader->fd, PUK_CHECK_SYNC));
}

TEST(a_gap_is_learnt_and_is_dropped_when_it_is_not_needed)
{
	struct emulated reader;

	start(&reader, PUK_MODEL_TRIBAND, "gap=0");
	emulated_add(&reader, "slix");
	EXPECT_STREQ("0", attribute(&reader, "gap_ms"));

	/* Two lost requests in a row look just like a need for a gap. */
	ASSERT_TRUE(AWAIT((emu_ask(&reader.emu,
				   "fault deaf cmd=0420 count=2"),
			   read_block(&reader, 0),
			   strcmp(attribute(&reader, "gap_ms"), "0") != 0)));
	for (int i = 0; i < 200 && strcmp(attribute(&reader, "gap_ms"), "0");
	     i++) {
		ASSERT_STREQ("00000000", read_block(&reader, 0));
		ASSERT_STREQ("00000000", read_block(&reader, 0));
	}
	EXPECT_STREQ("0", attribute(&reader, "gap_ms"));
}

TEST(a_gap_that_is_needed_survives_its_trial)
{
	struct emulated reader;

	start(&reader, PUK_MODEL_TRIBAND, "gap=50");
	emulated_add(&reader, "slix");
	for (int i = 0; i < 12; i++)
		ASSERT_STREQ("00000000", read_block(&reader, 0));
	EXPECT_STRNE("0", attribute(&reader, "gap_ms"));
}

TEST(the_tuning_byte_is_left_out_once_it_has_been_refused)
{
	struct emulated reader;

	start(&reader, PUK_MODEL_TRIBAND, "tuning-byte=lf-only");
	EXPECT_STREQ("tuning-always", attribute(&reader, "carrier_format"));
	EXPECT_EQ(0, set_carrier(&reader, 0));
	EXPECT_STREQ("tuning-with-lf", attribute(&reader, "carrier_format"));

	emu_ask(&reader.emu, "clear");
	EXPECT_EQ(0, set_carrier(&reader, PUK_CARRIER_F_LF));
	EXPECT_EQ(0, set_carrier(&reader, PUK_CARRIER_F_HF));
	EXPECT_EQ(2, emu_stat(&reader.emu, "cmd.0110"));
}

TEST(a_model_in_doubt_has_the_commands_of_both)
{
	struct puk_info info = {};
	struct emulated reader;

	start(&reader, PUK_MODEL_TIRIS, "missing-family=07");
	ASSERT_EQ(0, call(reader.fd, PUK_GET_INFO, &info));
	EXPECT_EQ(PUK_MODEL_TIRIS, info.model);
	EXPECT_TRUE(info.features & PUK_FEATURE_BUTTON);
	EXPECT_TRUE(PUK_INFO_HAS_IOCTL(&info, PUK_READER_POWER_SAVE_ON));
	EXPECT_TRUE(PUK_INFO_HAS_IOCTL(&info, PUK_EM4102_READ));
	EXPECT_EQ(0, set_carrier(&reader, PUK_CARRIER_F_LF));
}

TEST(a_scan_skips_a_missing_family_and_says_so)
{
	static const char *const refusals[] = {
		"lacks=tagit,missing-family=FF",
		"lacks=tagit,missing-family=silent",
	};

	for (size_t i = 0; i < ARRAY_SIZE(refusals); i++) {
		struct puk_scan scan = {};
		struct emulated reader;

		start(&reader, PUK_MODEL_TRIBAND, refusals[i]);
		emulated_add(&reader, "slix");
		for (int round = 0; round < 2; round++) {
			ASSERT_EQ(0, call_as_is(reader.fd, PUK_SCAN, &scan));
			EXPECT_EQ(1, scan.total);
			EXPECT_EQ(PUK_STATUS_FAMILY_SKIPPED, scan.hdr.status);
		}
		EXPECT_STREQ("tagit", attribute(&reader, "refused_families"));

		scan.families = TAGIT_BIT;
		scan.hdr.timeout_ms = 4 * BRIEF_MS;
		EXPECT_NE(0, call(reader.fd, PUK_SCAN, &scan));
		emu_stop(&reader.emu);
	}
}

TEST(a_tag_on_one_subcarrier_is_found_alone_and_in_a_mixed_pile)
{
	struct puk_tag tag;
	struct puk_scan scan = {
		.tags = (uintptr_t)&tag,
		.capacity = 1,
		.families = ISO15693_BIT,
	};
	struct emulated reader;
	__u64 id;

	emulated_start(&reader, PUK_MODEL_TRIBAND);
	id = emulated_add(&reader, "mb89r118");
	ASSERT_EQ(0, call(reader.fd, PUK_SCAN, &scan));
	ASSERT_EQ(1, scan.total);
	EXPECT_TRUE(tag.valid & PUK_TAG_ONE_SUBCARRIER);

	emulated_add(&reader, "slix");
	scan.hdr.flags = PUK_SCAN_F_ONE_SUBCARRIER;
	ASSERT_EQ(0, call(reader.fd, PUK_SCAN, &scan));
	EXPECT_EQ(2, scan.total);

	ASSERT_EQ(0, watch(reader.fd, PUK_WATCH_F_TAGS, ISO15693_BIT,
			   PUK_WATCH_INTERVAL_MIN_MS));
	EXPECT_NE(id, next_event(reader.fd).tag.id);
	EXPECT_EQ(id, next_event(reader.fd).tag.id);
	emu_ask(&reader.emu, "wait cmd.0401 %ld",
		emu_stat(&reader.emu, "cmd.0401") + 20);
	EXPECT_EQ(0, poll_now(reader.fd));
}

TEST(a_read_in_a_cold_field_is_repeated)
{
	struct emulated reader;

	start(&reader, PUK_MODEL_HF, "cold-field=3000");
	emulated_add(&reader, "slix");
	usleep(3200000);
	EXPECT_STREQ("00000000", read_block(&reader, 0));
	EXPECT_EQ(2, emu_stat(&reader.emu, "cmd.0420"));
}

TEST_HARNESS_MAIN
