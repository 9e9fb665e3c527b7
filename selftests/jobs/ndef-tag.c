// SPDX-License-Identifier: GPL-2.0-only
/* NDEF messages on the emulator's tags. */
#include "fixture.h"

#define OLD "https://old.example/1"
#define NEW "https://example.org/the/new/one"

#define write_link(self, uri, flags) field_write_link(&(self)->field, uri, flags)
#define read_link(self) field_read_link(&(self)->field)

JOB(a_blank_tag_gets_a_container_that_suits_its_chip)
{
	static const char *const rows[][2] = {
		{ "slix", "E1400E01" "0306D101" "02550531" "FE" },
		{ "slix2", "E1402701" "0306" },
		{ "sli-s,fill=ff", "E1401400" "0306" },
		{ "hfi-plus", "E1402011" "0306" },
		{ "hfi-standard", "E1400410" "0306" },
		{ "mb89r118", "E140FA11" "0306" },
		{ "iso15693,blocks=256,block-size=32", "E140FF05" "0306" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		PUT(rows[i][0]);
		EXPECT_STREQ("the tag is not formatted for NDEF",
			     read_link(self));
		ASSERT_RESULT(0, write_link(self, "tel:1", 0));
		EXPECT_EQ(0, strncmp(ASK("peek %s 0 4", self->field.id),
				     rows[i][1], strlen(rows[i][1])))
			TH_LOG("%s: %s", rows[i][0], self->field.emu.answer);
		EXPECT_STREQ("tel:1", read_link(self));
	}
}

JOB(a_write_cut_off_at_any_block_leaves_no_broken_message)
{
	static const char *const faults[] = { "pull-before", "pull" };

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		for (int after = 0;; after++) {
			bool last = after == 8;
			int err;

			PUT("slix");
			ASSERT_RESULT(0, write_link(self, OLD, 0));
			ASK("fault %s after=%d", faults[i], after);
			err = write_link(self, NEW, 0);
			if (!err) {
				EXPECT_EQ(9, after);
				break;
			}
			ASSERT_RESULT(-ENOMEDIUM, err);
			ASK("insert all");
			EXPECT_STREQ(!i && !after ? OLD : i && last ? NEW : "",
				     read_link(self));
			ASSERT_RESULT(0, write_link(self, NEW, 0));
			EXPECT_STREQ(NEW, read_link(self));
		}
	}
}

JOB(a_refused_write_changes_nothing)
{
	static const struct {
		const char *spec;
		int error;
	} rows[] = {
		{ "slix-l", -ENOSPC },
		{ "hfi-standard", -ENOSPC },
		{ "slix,fill=count", -ENOTEMPTY },
		{ "slix,lock=6", -EROFS },
		{ "slix,data=E1430D00", -EROFS },
		{ "slix,fill=count,data=E145A25F", -ENOTEMPTY },
		{ "em4135", -EMEDIUMTYPE },
		{ "iso15693,block-size=2", -EMEDIUMTYPE },
		{ "tagit", -EMEDIUMTYPE },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		PUT(rows[i].spec);
		ASSERT_RESULT(rows[i].error, write_link(self, NEW, 0));
		EXPECT_EQ(0, STAT("changes"));
	}
}

JOB(the_pico_mega_reads_no_further_than_the_message)
{
	field_start(&self->field, "mega");
	PUT("slix,fill=count");
	ASSERT_RESULT(0, write_link(self, "tel:1", LIBPUK_NDEF_REFORMAT));
	ASK("clear");
	EXPECT_STREQ("tel:1", read_link(self));
	EXPECT_EQ(3, STAT("cmd.F6"));

	ASK("clear");
	ASSERT_RESULT(0, write_link(self, "tel:2", 0));
	EXPECT_EQ(1, STAT("changes"));
	EXPECT_GT(7, STAT("cmd.F6"));
	ASSERT_RESULT(0, write_link(self, NEW, 0));
	EXPECT_STREQ(NEW, read_link(self));
}

JOB(a_locked_block_on_the_pico_mega_leaves_the_old_message)
{
	/* Past the old message, within it, and where its length is */
	static const char *const specs[] = {
		"slix,lock=9,data=E1400E01" "0306D101" "02550531" "FE",
		"slix,lock=2,data=E1400E01" "0306D101" "02550531" "FE",
		"slix,lock=1,data=E1400E01" "0306D101" "02550531" "FE",
	};

	field_start(&self->field, "mega");
	for (size_t i = 0; i < ARRAY_SIZE(specs); i++) {
		PUT(specs[i]);
		ASSERT_RESULT(-EIO, write_link(self, NEW "/and/more", 0));
		EXPECT_MESSAGE("still has its old contents");
		EXPECT_STREQ("tel:1", read_link(self));
	}
}

JOB(a_container_made_for_a_smaller_tag_is_named_as_the_cause)
{
	char uri[120] = "a:";

	memset(uri + 2, 'x', 99);
	PUT("slix");
	ASSERT_RESULT(0, write_link(self, uri, 0));
	uri[101] = 'x';
	ASSERT_RESULT(-ENOSPC, write_link(self, uri, 0));
	EXPECT_MESSAGE("room for 106");
	EXPECT_STREQ("no-room", libpuk_error_cause());

	PUT("hfi-plus,data=E1400D010300FE");
	ASSERT_RESULT(-ENOSPC, write_link(self, uri, 0));
	EXPECT_MESSAGE("room for 102");
	EXPECT_STREQ("small-container", libpuk_error_cause());
	ASSERT_RESULT(0, write_link(self, uri, LIBPUK_NDEF_REFORMAT));
}

JOB(a_container_that_goes_beyond_reach_keeps_its_size)
{
	PUT("iso15693,id=E002260012345678,ic=26,info=0B,blocks=256,data=E2400001000003FF03FF05E6C101000005DF5402656E");
	ASSERT_RESULT(0, take_dump(self));
	EXPECT_EQ(LIBPUK_DUMP_OUT_OF_REACH, libpuk_dump_caveats(self->dump));
	EXPECT_NE(NULL, strstr(read_link(self), "out of these readers' reach"));
	ASSERT_RESULT(0, write_link(self, "tel:1", LIBPUK_NDEF_REFORMAT));
	EXPECT_STREQ("E2400001000003FF", ASK("peek %s 0 2", self->field.id));
	EXPECT_STREQ("tel:1", read_link(self));
}

JOB(a_locked_message_is_marked_and_its_blocks_are_locked)
{
	struct libpuk_restore_report report;
	struct libpuk_tag *tag;

	PUT("slix,data=E1400E010300FE");
	tag = self->field.tag;
	ASSERT_RESULT(-ENOMSG, libpuk_tag_lock_ndef(tag, 0, NULL, NULL, &report));
	EXPECT_EQ(0, STAT("changes"));

	ASSERT_RESULT(0, write_link(self, "tel:1", 0));
	ASSERT_RESULT(0, libpuk_tag_lock_ndef(tag, 0, NULL, NULL, &report));
	EXPECT_TRUE(libpuk_tag_confirmed(tag));
	EXPECT_STREQ("E1430E01", ASK("peek %s 0", self->field.id));
	truth(self);
	for (unsigned int block = 0; block < 28; block++)
		EXPECT_EQ(block < 3, !!(libpuk_dump_get_lock(self->truth, block) &
					PUK_LOCK_LOCKED));
	ASSERT_RESULT(-EROFS, write_link(self, "tel:2", LIBPUK_NDEF_REFORMAT));
	EXPECT_STREQ("tel:1", read_link(self));

	ASSERT_RESULT(0, libpuk_tag_lock_ndef(tag, 0, NULL, NULL, &report));
	EXPECT_EQ(3, steps(report.locks, LIBPUK_STEP_SAME));
}

TEST_HARNESS_MAIN
