// SPDX-License-Identifier: GPL-2.0-only
/* Success means a reply of the right shape, with every echo compared. */
#include "../common/harness.h"

#define MAYBE		PUK_STATUS_MAYBE_CHANGED
#define PAST_END	PUK_STATUS_PAST_END
/* Where the ABI leaves the errno open */
#define ANY_ERROR	(-1)

/* A row's call, answered with other parameters, or with "!" and an error's */
struct verdict {
	const char *row, *params;
	int error;
	unsigned int status;
};

#define UID		"E00401000A36A068"
#define OTHER_UID	"E00401000A36A069"

static const struct verdict tsl_verdicts[] = {
	{ "tiris-write", "01 1032547698BADCFF", EIO, MAYBE },
	{ "tiris-write", "00 1032547698BADCFE", EIO, MAYBE },
	{ "tiris-write-page", "02 00 01 0011223344556677", EIO, MAYBE },
	{ "tiris-write-page", "02 05 01 0011223344556677", EIO, MAYBE },
	{ "tiris-write-page", "02 06 02 0011223344556677", EIO, MAYBE },
	{ "tiris-write-page", "02 06 01 0011223344556678", EIO, MAYBE },
	{ "tiris-write-page", "04 06 01 0011223344556677", ANY_ERROR, MAYBE },
	{ "tiris-lock-page", "02 00 00 0011223344556677", EIO, MAYBE },
	{ "tiris-lock-page", "02 00 02 0011223344556677", EIO, MAYBE },
	{ "tiris-lock-page", "02 09 02 0011223344556677", EIO, MAYBE },
	{ "tiris-lock-page", "02 0A 00 0011223344556677", EIO, MAYBE },
	{ "tiris-read-page", "02 00 00 0102030405060708", EREMOTEIO, 0 },
	{ "tiris-read-page", "02 03 00 0102030405060708", EREMOTEIO, PAST_END },
	{ "tiris-read-page", "02 05 00 0102030405060708", EREMOTEIO, 0 },
	{ "tiris-read-page", "02 04 03 0102030405060708", EREMOTEIO, 0 },
	{ "tiris-read-page", "01 0102030405060708", EREMOTEIO, 0 },
	{ "tiris-charge-read", "02 00 00 1122334455667788", EREMOTEIO, 0 },
	{ "tiris-charge-read", "02 02 00 1122334455667788", EREMOTEIO, 0 },
	{ "tagit-get-block", "05 01 11223344", ANY_ERROR, 0 },
	/* These rows go to any tag, and another may have obeyed. */
	{ "tagit-put-block", "!01 12", EREMOTEIO, MAYBE },
	{ "tagit-put-block", "!01 16", EREMOTEIO, MAYBE },
	{ "tagit-lock-block", "!01 18", EREMOTEIO, MAYBE },
	{ "tagit-sid-poll-4", "03 000000000000000000000000000000", EBADMSG, 0 },
	{ "picotag-select", "3F21C3000000C000", ANY_ERROR, 0 },
	{ "picotag-write-block", "7766554433221101", EIO, MAYBE },
	{ "iso-read-block", "!07", ENOMEDIUM, 0 },
	{ "iso-read-block", "!04", EREMOTEIO, 0 },
	{ "iso-read-block", "01", EBADMSG, 0 },
	{ "iso-read-blocks", "01 11223344", EREMOTEIO, PAST_END },
	{ "iso-read-blocks", "01 11223344 00 5566", EBADMSG, 0 },
	{ "iso-write-block", "!07", ENOMEDIUM, MAYBE },
	{ "iso-write-block", "!09", EIO, MAYBE },
	{ "iso-write-block", "!06", ANY_ERROR, MAYBE },
	{ "iso-write-block", "!08", EREMOTEIO, 0 },
	{ "iso-write-block", "!01 12", EREMOTEIO, MAYBE },
	{ "iso-write-block", "!01 0F", EREMOTEIO, MAYBE },
	{ "iso-write-block", "!01 13", EREMOTEIO, MAYBE },
	{ "iso-write-block", "!", EBADMSG, MAYBE },
	{ "iso-lock-block", "!01 11", EREMOTEIO, MAYBE },
	{ "iso-lock-afi", "!09", EIO, MAYBE },
	{ "iso-stay-quiet", "!04", EREMOTEIO, 0 },
	/* The tag's id puts it in slot 2, under mask 6. */
	{ "iso-inventory-4",
	  "00 02 00 26325476000000E0 0000000000000000000000000000",
	  EBADMSG, 0 },
	{ "iso-inventory-4",
	  "0000 02 00 27325476000000E0 00000000000000000000000000",
	  EBADMSG, 0 },
	{}
};

static const struct verdict mega_verdicts[] = {
	{ "read-block", "03 41424344", ANY_ERROR, 0 },
	{ "read-block-addressed", UID "03 45464748", ANY_ERROR, 0 },
	{ "read-block-addressed", OTHER_UID "02 45464748", ANY_ERROR, 0 },
	{ "write-block", "02 41424345", EIO, MAYBE },
	{ "write-block", "03 41424344", ANY_ERROR, MAYBE },
	{ "write-block", "!", ENOMEDIUM, MAYBE },
	{ "write-block-addressed", UID "02 45464749", EIO, MAYBE },
	{ "write-block-addressed", UID "03 45464748", ANY_ERROR, MAYBE },
	{ "write-block-addressed", OTHER_UID "02 45464748", ANY_ERROR, MAYBE },
	{ "write-block-password", "E007C4D2E5C2429C 02 45464749", EIO, MAYBE },
	{ "write-block-password", UID "02 45464748", ANY_ERROR, MAYBE },
	{ "write-afi", "E007000001CD4245 58", ANY_ERROR, MAYBE },
	{ "write-dsfid", UID "18", ANY_ERROR, MAYBE },
	{ "lock-afi", "E007C4D2E5C2429C 02", ANY_ERROR, MAYBE },
	{ "lock-block", "E007C4D2E5C2429C 00 0A", ANY_ERROR, MAYBE },
	{ "carrier-on", "00", ANY_ERROR, MAYBE },
	{ "auto-led", "00", ANY_ERROR, MAYBE },
	{ "outputs", "0C 00", ANY_ERROR, MAYBE },
	{ "set-clock", "01021304150608", ANY_ERROR, MAYBE },
	{ "write-memory", "10000009 5049434F204D454742", ANY_ERROR, MAYBE },
	{ "read-memory", "10000110 5049434F204D454741FFFFFFFFFFFFFF",
	  ANY_ERROR, 0 },
	{}
};

/* Make the row's call, with every attempt answered by @answer. */
static int answer_with(struct rig *rig, const struct row *row,
		       struct bytes answer, struct argument *a)
{
	peer_forget(&rig->peer);
	for (int i = 0; i < ATTEMPTS; i++)
		peer_script(&rig->peer, row_command(row), answer);
	row_argument(row, a);
	return row_call(row, rig->fd, a);
}

static struct bytes frame_of(const struct row *row, const char *params)
{
	unsigned int command = row_command(row);

	if (params[0] != '!')
		return reframe(hex("%s", row->reply), hex("%s", params));
	return command >> 8 ? refusal(command, "%s",
				      params + 1) : no_tag(command);
}

RIG_FIXTURE(replies);
BOTH_PROTOCOLS(replies);

TEST_F(replies, that_do_not_confirm_the_request_are_no_success)
{
	const struct verdict *v = variant->model == PUK_MODEL_MEGA ?
		mega_verdicts : tsl_verdicts;

	for (; v->row; v++) {
		const struct row *row = row_named(v->row, variant->model);
		struct argument a;
		int error = answer_with(&self->rig, row,
					frame_of(row, v->params), &a);

		EXPECT_TRUE(v->error == ANY_ERROR ? error : error == v->error)
			TH_LOG("%s answered %s: %s", v->row, v->params,
			       strerror(error));
		EXPECT_EQ(v->status, a.hdr.status)
			TH_LOG("%s answered %s", v->row, v->params);
	}
}

/* Not so if the reply may have any length, or more exchanges follow it */
static bool has_fixed_shape(const struct row *row)
{
	return *row->reply && !strstr(row->result, "error") &&
	       !row_restarts(row) && row->ioctl != PUK_MEGA_READ_UIDS &&
	       row->ioctl != PUK_MEGA_SET_BAUD && !strstr(row->name, "quiet") &&
	       !strstr(row->name, "set-address") &&
	       !strstr(row->name, "no-tag") &&
	       row->ioctl != PUK_TAGIT_READ_BLOCK &&
	       strcmp(row->name, "iso-read-block");
}

TEST_F(replies, a_byte_too_long_or_too_short_are_ebadmsg)
{
	for_each_row_of(row, variant->model) {
		struct bytes frame = hex("%s", row->reply), params, answer;
		struct argument a;

		if (!has_fixed_shape(row))
			continue;
		/* What is too long may pass for noise; damage ends the wait. */
		params = join(frame_params(frame), hex("00"));
		answer = join(reframe(frame, params), damaged(frame));
		EXPECT_FOR(row->name, EBADMSG,
			   answer_with(&self->rig, row, answer, &a));
		/* Not every guide says that a serial number is padded. */
		if (params.length < 2 || row->ioctl == PUK_READER_READ_SERIAL)
			continue;
		params.length -= 2;
		answer = join(reframe(frame, params), damaged(frame));
		EXPECT_FOR(row->name, EBADMSG,
			   answer_with(&self->rig, row, answer, &a));
	}
}

TEST_F(replies, to_another_command_are_not_taken)
{
	struct rig *rig = &self->rig;

	peer_script(&rig->peer, write_command(rig),
		    variant->model == PUK_MODEL_MEGA ?
		    reply(MEGA_READ_ADDRESSED, "%02X" WRITTEN_DATA,
			  WRITTEN_BLOCK) :
		    reply(ISO_WRITE_BLOCKS));
	EXPECT_NE(0, write_block(rig->fd, 4 * BRIEF_MS));
	EXPECT_TRUE(write_succeeds(rig));
}

TEST(a_block_of_another_size_than_expected_is_no_success)
{
	struct puk_block block = a_read(1);
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	for (int i = 0; i < 1 + ATTEMPTS; i++)
		peer_expect(&rig.peer, reply(ISO_READ, "0102030405060708"));
	EXPECT_EQ(0, call(rig.fd, PUK_ISO15693_READ_BLOCK, &block));
	EXPECT_STREQ("0102030405060708", data_of(&block));
	EXPECT_EQ(0, block.lock);
	block.size = 4;
	EXPECT_NE(0, call(rig.fd, PUK_ISO15693_READ_BLOCK, &block));
}

TEST(a_tag_that_describes_itself_must_be_the_one_asked)
{
	struct puk_iso15693_info info = {
		.target = { .mode = PUK_TARGET_ID, .id = 0xe000000076543211 },
	};
	struct puk_tagit_version version = {
		.target = { .mode = PUK_TARGET_ID, .id = 0x76543211 },
	};
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	for (int i = 0; i < ATTEMPTS; i++) {
		peer_expect(&rig.peer,
			    reply(ISO_SYSTEM_INFO, "00 10325476000000E0"));
		peer_expect(&rig.peer,
			    reply(TAGIT_VERSION, "10325476 0500 01 08 04"));
	}
	EXPECT_NE(0, call(rig.fd, PUK_ISO15693_GET_SYSTEM_INFO, &info));
	EXPECT_NE(0, call(rig.fd, PUK_TAGIT_GET_VERSION, &version));
}

TEST(system_information_says_which_fields_the_tag_told)
{
	struct puk_iso15693_info info = {};
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	peer_expect(&rig.peer,
		    reply(ISO_SYSTEM_INFO, "04 10325476000000E0 FF FF"));
	ASSERT_EQ(0, call(rig.fd, PUK_ISO15693_GET_SYSTEM_INFO, &info));
	EXPECT_EQ(PUK_ISO15693_HAS_SIZE, info.valid);
	EXPECT_EQ(256, info.blocks);
	EXPECT_EQ(32, info.block_size);
}

TEST(a_tagit_lock_that_is_not_the_users_is_told_apart)
{
	const struct row *row = row_named("tagit-get-block", PUK_MODEL_HF);
	struct argument a;
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	ASSERT_EQ(0, answer_with(&rig, row, frame_of(row, "04 02 11223344"),
				 &a));
	EXPECT_EQ(PUK_LOCK_KNOWN | PUK_LOCK_LOCKED | PUK_LOCK_NOT_BY_USER,
		  a.block.lock);
}

TEST(a_sid_poll_with_info_describes_each_tag)
{
	struct puk_inventory poll = { .hdr.flags = PUK_TAGIT_F_INFO };
	const struct puk_slot *slot = &poll.slots[1];
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	peer_expect(&rig.peer,
		    reply(TAGIT_SID_POLL, "00 02 11325476 0500 01 08 04 "
					  "0000000000000000000000000000"));
	ASSERT_EQ(0, call(rig.fd, PUK_TAGIT_SID_POLL, &poll));
	EXPECT_EQ(0x02, peer_await(&rig.peer, TAGIT_SID_POLL, 1)->frame[4]);
	EXPECT_EQ(0x76543211, slot->id);
	EXPECT_EQ(5, slot->version);
	EXPECT_EQ(1, slot->manufacturer);
	EXPECT_EQ(8, slot->blocks);
	EXPECT_EQ(4, slot->block_size);
}

/* The published frames set only some of the bits in the guide's table. */
TEST(each_button_setting_has_its_own_bit)
{
	static const struct {
		__u32 families, flags;
		const char *params;
	} cases[] = {
		{ ISO15693_BIT, 0, "0102" },
		{ PICOTAG_BIT, 0, "0108" },
		{ TAGIT_BIT, PUK_CONFIGURE_F_POWER_SAVE_OFF, "0124" },
		{ TAGIT_BIT, PUK_CONFIGURE_F_POWER_SAVE_AUTO, "0144" },
	};
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct puk_configure settings = {
			.hdr.flags = cases[i].flags,
			.families = cases[i].families,
			.cycles = 1,
		};
		const struct request *sent;

		peer_expect(&rig.peer, reply(TSL_CONFIGURE));
		ASSERT_EQ(0, call(rig.fd, PUK_READER_CONFIGURE, &settings));
		sent = peer_await(&rig.peer, TSL_CONFIGURE, i + 1);
		EXPECT_STREQ(cases[i].params,
			     to_hex(sent->frame + TSL_HEAD, 2));
	}
}

TEST(a_tiris_read_past_the_end_tells_the_highest_page)
{
	const struct row *row = row_named("tiris-read-page", PUK_MODEL_TIRIS);
	struct argument a;
	struct rig rig;

	rig_start(&rig, PUK_MODEL_TIRIS);
	EXPECT_EQ(EREMOTEIO,
		  answer_with(&rig, row,
			      frame_of(row, "02 03 02 0102030405060708"), &a));
	EXPECT_EQ(0, a.hdr.reader_error);
	EXPECT_EQ(PUK_TIRIS_TYPE_MULTIPAGE, a.tiris.type);
	EXPECT_EQ(3, a.tiris.reply_page);
	EXPECT_EQ(PUK_TIRIS_STATUS_LOCKED, a.tiris.reply_status);
}

TEST(a_run_that_ends_early_gives_the_blocks_that_exist)
{
	const struct row *row = row_named("iso-read-blocks", PUK_MODEL_HF);
	struct argument a;
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	EXPECT_EQ(EREMOTEIO,
		  answer_with(&rig, row,
			      frame_of(row, "01 11223344 00 55667788"), &a));
	EXPECT_EQ(2, a.blocks.total);
	EXPECT_STREQ("112233445566778800000000", to_hex(a.data, 12));
}

TEST(the_largest_tag_is_read_and_written_in_one_call)
{
	static uint8_t data[PUK_BLOCKS_MAX * PUK_BLOCK_SIZE_MAX];
	uint8_t locks[PUK_BLOCKS_MAX];
	struct puk_iso15693_blocks run = {
		.hdr.flags = PUK_ISO15693_F_OPTION,
		.target.mode = PUK_TARGET_ANY,
		.data = (uintptr_t)data,
		.locks = (uintptr_t)locks,
		.count = PUK_BLOCKS_MAX,
		.block_size = PUK_BLOCK_SIZE_MAX,
	};
	struct bytes params = { .length = sizeof(data) + sizeof(locks) };
	const struct request *sent;
	uint64_t seed = 1;
	struct rig rig;

	for (size_t i = 0; i < params.length; i++)
		params.data[i] = next_random(&seed);
	rig_start(&rig, PUK_MODEL_HF);
	peer_expect(&rig.peer, tsl_frame(ISO_READ_BLOCKS, 0, params));
	ASSERT_EQ(0, call(rig.fd, PUK_ISO15693_READ_BLOCKS, &run));
	for (size_t i = 0; i < PUK_BLOCKS_MAX; i++) {
		const uint8_t *block =
			params.data + i * (1 + PUK_BLOCK_SIZE_MAX);

		ASSERT_EQ(PUK_LOCK_KNOWN | (block[0] & 1) * PUK_LOCK_LOCKED,
			  locks[i]);
		ASSERT_EQ(0, memcmp(block + 1, data + i * PUK_BLOCK_SIZE_MAX,
				    PUK_BLOCK_SIZE_MAX));
	}

	run.locks = 0;
	peer_expect(&rig.peer, reply(ISO_WRITE_BLOCKS));
	ASSERT_EQ(0, call(rig.fd, PUK_ISO15693_WRITE_BLOCKS, &run));
	sent = peer_await(&rig.peer, ISO_WRITE_BLOCKS, 1);
	EXPECT_STREQ("022000FF", to_hex(sent->frame + TSL_HEAD - 2, 4));
	EXPECT_EQ(0, memcmp(sent->frame + TSL_HEAD + 2, data, sizeof(data)));
}

TEST(raw_gives_what_fits_of_any_reply_and_its_true_length)
{
	uint8_t request[] = { 0xaa, 0xbb }, answer[4] = {};
	struct puk_raw raw = {
		.request = (uintptr_t)request,
		.request_length = sizeof(request),
		.reply = (uintptr_t)answer,
		.reply_capacity = 3,
		.destination = 0x03,
		.command = 0x0b,
		.options = 0x01,
	};
	const struct request *sent;
	struct rig rig;

	rig_start(&rig, PUK_MODEL_TIRIS);
	peer_expect(&rig.peer, tsl_frame(0x030b, 0x02, hex("0102030405")));
	ASSERT_EQ(0, call(rig.fd, PUK_RAW, &raw));
	sent = peer_await(&rig.peer, ANY_COMMAND, 1);
	EXPECT_STREQ("0200030B010200AABB7801",
		     to_hex(sent->frame, sent->length));
	EXPECT_STREQ("01020300", to_hex(answer, sizeof(answer)));
	EXPECT_EQ(5, raw.reply_length);
	EXPECT_EQ(0x0b, raw.reply_command);
	EXPECT_EQ(0x02, raw.reply_options);

	peer_expect(&rig.peer, refusal(0x030b, "01 42"));
	EXPECT_EQ(EREMOTEIO, call(rig.fd, PUK_RAW, &raw));
	EXPECT_EQ(0x42, raw.hdr.tag_error);
	EXPECT_EQ(TSL_OPT_ERROR, raw.reply_options);
	EXPECT_STREQ("0142", to_hex(answer, raw.reply_length));
}

TEST(only_a_plain_refusal_by_the_named_tag_rules_out_a_change)
{
	static const struct {
		const char *params;
		unsigned int status;
	} cases[] = {
		{ "01 03", 0 }, { "01 12", 0 }, { "01 10", PAST_END },
		{ "01 0F", MAYBE }, { "01 13", MAYBE },
	};
	struct puk_block block = a_write(0);
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	block.target = (struct puk_target){ .mode = PUK_TARGET_ID, .id = 1 };
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		peer_expect(&rig.peer,
			    refusal(ISO_WRITE, "%s", cases[i].params));
		EXPECT_EQ(EREMOTEIO,
			  call(rig.fd, PUK_ISO15693_WRITE_BLOCK, &block));
		EXPECT_FOR(cases[i].params, cases[i].status, block.hdr.status);
	}
}

TEST_HARNESS_MAIN
