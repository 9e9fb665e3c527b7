// SPDX-License-Identifier: GPL-2.0-only
/* Finding a tag, and reading and changing single blocks and runs of bytes */
#include "fixture.h"

#define ISO15693 PUK_FAMILY_BIT(PUK_FAMILY_ISO15693)

static const uint8_t data[8] = { 1, 2, 3, 4, 5, 6, 7, 8 };

/* Replaces the field's tag object by the one that a search finds. */
static int find(FIXTURE_DATA(job) *self, unsigned int families)
{
	struct libpuk_tag *tag;
	int err = libpuk_tag_find(self->field.reader, families, NULL, &tag);

	if (err)
		return err;
	libpuk_tag_free(self->field.tag);
	self->field.tag = tag;
	return 0;
}

JOB(a_search_that_the_tag_misses_is_repeated)
{
	PUT("tagit");
	ASK("fault miss");
	ASSERT_RESULT(0, find(self, PUK_FAMILY_BIT(PUK_FAMILY_TAGIT)));
	PUT("slix");
	ASK("fault miss cmd=0401 count=2");
	ASSERT_RESULT(0, find(self, ISO15693));
}

JOB(another_family_is_taken_only_if_the_wanted_one_is_absent)
{
	PUT("tagit");
	ASSERT_RESULT(-ENOMEDIUM, find(self, ISO15693));
	ASSERT_RESULT(0, find(self, ISO15693 | LIBPUK_FIND_OR_OTHERS));
	ASK("add picotag");
	ASSERT_RESULT(-EMEDIUMTYPE, find(self, ISO15693 | LIBPUK_FIND_OR_OTHERS));
	ASK("add slix");
	ASSERT_RESULT(0, find(self, ISO15693 | LIBPUK_FIND_OR_OTHERS));
	EXPECT_EQ(PUK_FAMILY_ISO15693,
		  libpuk_tag_identity(self->field.tag)->family);
}

JOB(a_tag_on_one_subcarrier_is_written_once_by_id_or_after_a_search)
{
	for (int i = 0; i < 4; i++) {
		if (i == 2)
			field_start(&self->field, "hf");
		PUT("iso15693,subcarrier=one");
		if (i % 2) {
			ASSERT_RESULT(0, find(self, 0));
		}
		ASSERT_RESULT(0, libpuk_tag_write(self->field.tag, 3, data, 4, 0));
		EXPECT_STREQ("01020304", ASK("peek %s 3", self->field.id));
		EXPECT_EQ(1, STAT("changes"));
	}
}

JOB(a_block_number_that_wraps_on_a_picotag_is_refused)
{
	static const unsigned int blocks[] = { 32, 33, 40, 65, 255 };

	PUT("picotag,wrap,fill=random");
	for (size_t i = 0; i < ARRAY_SIZE(blocks); i++) {
		ASSERT_RESULT(-ERANGE, libpuk_tag_write(self->field.tag,
							blocks[i], data, 8, 0));
	}
	EXPECT_EQ(0, STAT("changes"));
	ASSERT_RESULT(0, libpuk_tag_write(self->field.tag, 31, data, 8, 0));
}

JOB(an_echo_from_the_pico_mega_is_not_a_confirmation)
{
	struct puk_iso15693_byte afi = { .value = 7 };
	struct libpuk_tag *tag;

	field_start(&self->field, "mega");
	PUT("slix");
	tag = self->field.tag;
	ASK("fault weak-write count=2");
	ASSERT_RESULT(0, libpuk_tag_lock(tag, 3, 0));
	EXPECT_FALSE(libpuk_tag_confirmed(tag));
	ASSERT_RESULT(0, libpuk_tag_command(tag, PUK_ISO15693_WRITE_AFI, &afi, 0));
	EXPECT_FALSE(libpuk_tag_confirmed(tag));
	ASSERT_RESULT(0, libpuk_tag_write(tag, 3, data, 4, 0));
	EXPECT_TRUE(libpuk_tag_confirmed(tag));
}

JOB(a_write_that_is_acknowledged_but_not_stored_fails)
{
	PUT("hfi-plus");
	ASK("fault weak-write");
	ASSERT_RESULT(-EIO, libpuk_tag_write(self->field.tag, 3, data, 4, 0));
	EXPECT_FALSE(libpuk_error_unconfirmed());
}

JOB(a_tiris_change_that_reaches_another_tag_is_unconfirmed)
{
	for (unsigned int page = 1; page <= 2; page++) {
		PUT("tiris-multipage");
		ASK("add tiris-multipage,id=0000000000000099,fill=ff");
		ASK("remove 0000000000000099");
		ASK("fault swap cmd=0304");
		EXPECT_GT(0, libpuk_tag_write(self->field.tag, page, data, 8, 0));
		EXPECT_TRUE(libpuk_error_unconfirmed());
		EXPECT_MESSAGE("reached another tag");
	}
}

JOB(the_selected_tag_is_named_and_stays_selected)
{
	static const struct {
		const char *spec;
		unsigned long select;
		int result;
	} rows[] = {
		{ "slix", PUK_ISO15693_SELECT, 0 },
		{ "slix,subcarrier=one", PUK_ISO15693_SELECT, 0 },
		{ "picotag", PUK_PICOTAG_SELECT, 0 },
		{ "slix,info=none", PUK_ISO15693_SELECT, -ENOTUNIQ },
	};
	struct libpuk_reader *reader = self->field.reader;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct puk_tag_command select = {};
		struct libpuk_tag *tag = NULL;
		struct puk_tag want;

		PUT(rows[i].spec);
		want = *libpuk_tag_identity(self->field.tag);
		ASK("add %s", rows[i].spec);
		ASSERT_RESULT(-ENOMEDIUM,
			      libpuk_tag_selected(reader, want.family, &tag));
		ASSERT_RESULT(0, libpuk_tag_command(self->field.tag,
						    rows[i].select, &select, 0));
		ASSERT_RESULT(rows[i].result,
			      libpuk_tag_selected(reader, want.family, &tag));
		if (tag) {
			EXPECT_EQ(want.id, libpuk_tag_identity(tag)->id);
		}
		EXPECT_NE(NULL, strstr(ASK("tags"), "selected"));
		libpuk_tag_free(tag);
	}
}

static void count_right_blocks(void *count, unsigned int block,
			       const uint8_t *bytes, size_t size,
			       unsigned int lock)
{
	(void)lock;
	((int *)count)[bytes[0] == block * size]++;
}

JOB(a_reply_that_comes_twice_does_not_shift_the_blocks_after_it)
{
	int count[2] = {};

	PUT("hfi-standard,fill=count");
	ASK("fault late-double after=1");
	ASSERT_RESULT(0, libpuk_tag_read_blocks(self->field.tag, 0, 8,
						count_right_blocks, count));
	EXPECT_EQ(0, count[false]);
	EXPECT_EQ(8, count[true]);
}

/* The driver's recovery from the second fault discards the surplus reply. */
JOB(a_second_fault_does_not_hide_a_reply_that_came_twice)
{
	static const char *const faults[] = { "flip", "truncate", "drop" };

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		int count[2] = {};

		PUT("hfi-standard,fill=count");
		ASK("fault late-double after=1");
		ASK("fault %s after=5", faults[i]);
		ASSERT_RESULT(0, libpuk_tag_read_blocks(self->field.tag, 0, 8,
							count_right_blocks, count));
		EXPECT_EQ(0, count[false]) TH_LOG("with %s", faults[i]);
		EXPECT_EQ(8, count[true]);
	}
}

JOB(a_run_past_the_end_delivers_the_blocks_before_it)
{
	int count[2] = {};

	PUT("slix,fill=count");
	ASSERT_RESULT(-ERANGE, libpuk_tag_read_blocks(self->field.tag, 20, 10,
						      count_right_blocks, count));
	EXPECT_MESSAGE("no block 28");
	EXPECT_EQ(8, count[true]);
}

JOB(a_run_of_bytes_stays_within_user_memory)
{
	static const struct {
		const char *spec;
		int size;
	} rows[] = {
		{ "slix-l,fill=ff", 32 },
		{ "hfi-pro,fill=ff", 32 },
		{ "em4135,fill=ff", 288 },
		{ "picotag,blocks=8,fill=ff", 16 },
		{ "tiris-multipage,blocks=3,fill=ff", 16 },
	};
	uint8_t back[512];

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct libpuk_tag *tag;

		PUT(rows[i].spec);
		tag = self->field.tag;
		ASSERT_RESULT(-ENOSPC,
			      libpuk_tag_write_bytes(tag, rows[i].size - 2, data,
						     3, NULL, NULL, NULL));
		for (int run = 0; run < 2; run++) {
			ASSERT_RESULT(0, libpuk_tag_write_bytes(tag, 7, data, 2,
								NULL, NULL, NULL));
		}
		ASSERT_RESULT(2, STAT("changes"));
		ASSERT_RESULT(rows[i].size - 6,
			      libpuk_tag_read_bytes(tag, 6, back, sizeof(back)));
		EXPECT_EQ(0, memcmp(back, "\xff\1\2\xff", 4));
	}
}

TEST_HARNESS_MAIN
