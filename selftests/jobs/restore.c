// SPDX-License-Identifier: GPL-2.0-only
/* Restoring dumps onto the emulator's tags. */
#include "fixture.h"

static struct libpuk_restore_report report;

static int restore(FIXTURE_DATA(job) *self, unsigned int flags)
{
	return libpuk_tag_restore(self->field.tag, self->dump, flags, NULL, NULL,
				  &report);
}

/* Dumps a tag, and puts another in its place; on @model if that is given. */
static void swap(struct __test_metadata *_metadata, FIXTURE_DATA(job) *self,
		 const char *from, const char *model, const char *to)
{
	PUT(from);
	ASSERT_RESULT(0, take_dump(self));
	ASSERT_RESULT(-1, first_difference(self->dump, truth(self)));
	if (model)
		field_start(&self->field, model);
	PUT(to);
}

#define SWAP(from, model, to) swap(_metadata, self, from, model, to)

JOB(every_chip_and_family_restores_onto_a_blank_tag)
{
	static const char *const chips[] = {
		"hfi-plus", "hfi-standard", "hfi-pro", "sli", "slix", "slix2",
		"sli-s", "slix-s", "slix-l", "lri2k", "m24lr04e", "st25dv04k",
		"em4233", "my-d-light", "mb89r118", "em4135", "tagit", "picotag",
		"tiris-rw", "tiris-multipage",
	};
	char spec[64];

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		snprintf(spec, sizeof(spec), "%s,fill=random", chips[i]);
		SWAP(spec, NULL, chips[i]);
		ASSERT_RESULT(0, restore(self, 0));
		ASSERT_RESULT(-1, first_difference(self->dump, truth(self)));
		ASSERT_RESULT(steps(report.blocks, LIBPUK_STEP_DONE),
			      STAT("tag_writes"));
	}
}

JOB(a_dump_from_one_model_restores_on_another)
{
	static const char *const rows[][3] = {
		{ "hfi-standard,fill=random", "mega", "hfi-standard" },
		{ "slix-l,fill=random", "hf", "slix-l" },
		{ "tagit,fill=random", "triband", "tagit" },
		{ "tiris-multipage,fill=random", "tiris", "tiris-multipage" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		SWAP(rows[i][0], rows[i][1], rows[i][2]);
		ASSERT_RESULT(0, restore(self, 0));
		ASSERT_RESULT(-1, first_difference(self->dump, truth(self)));
	}
}

JOB(what_cannot_work_is_refused_before_the_first_write)
{
	static const struct {
		const char *from, *model, *to;
		int error;
		const char *message;
	} rows[] = {
		{ "slix,fill=ff", NULL, "slix-l", -ENOSPC, "only 32" },
		{ "slix,fill=ff", NULL, "hfi-standard", -ENOSPC, "only 44" },
		{ "slix2,blocks=128", NULL, "slix2", -ENOSPC, "only 320" },
		{ "slix,fill=ff", NULL, "mb89r118", -EMSGSIZE, "8-byte" },
		{ "slix,fill=ff", NULL, "slix,lock=27", -EROFS, "block 27" },
		{ "tagit,fill=ff", NULL, "slix", -EMEDIUMTYPE, "Tag-it" },
		{ "tiris-rw", NULL, "tiris-ro", -EROFS, "block 1" },
		{ "tiris-multipage", NULL, "tiris-rw", -ENOSPC, "only 8" },
		{ "em4102", NULL, "em4102", -ENODATA, "no memory" },
		{ "mb89r118", "mega", "slix2", -EOPNOTSUPP, "4-byte blocks only" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		SWAP(rows[i].from, rows[i].model, rows[i].to);
		ASSERT_RESULT(rows[i].error, restore(self, 0));
		EXPECT_MESSAGE(rows[i].message);
		EXPECT_EQ(0, STAT("changes"));
		EXPECT_EQ(PUK_BLOCKS_MAX, steps(report.blocks, LIBPUK_STEP_NONE));
	}
}

JOB(only_blocks_that_differ_are_written_and_a_dry_run_writes_none)
{
	SWAP("slix,fill=count", NULL, "slix,fill=count,lock=0");
	ASK("poke %s 7 FFFFFFFF", self->field.id);
	ASSERT_RESULT(0, restore(self, LIBPUK_RESTORE_DRY_RUN));
	EXPECT_EQ(LIBPUK_STEP_PENDING, report.blocks[7]);
	EXPECT_EQ(27, steps(report.blocks, LIBPUK_STEP_SAME));
	EXPECT_EQ(0, STAT("changes"));
	ASSERT_RESULT(0, restore(self, 0));
	EXPECT_EQ(1, STAT("changes"));
	EXPECT_STREQ("1C1D1E1F", ASK("peek %s 7", self->field.id));
}

JOB(another_tag_in_the_field_is_left_alone)
{
	SWAP("slix-l,fill=ff", NULL, "slix-l");
	ASK("add slix-l,id=E004035000000099");
	ASSERT_RESULT(0, restore(self, 0));
	EXPECT_STREQ("FFFFFFFF", ASK("peek %s 7", self->field.id));
	EXPECT_STREQ("00000000", ASK("peek E004035000000099 7"));
}

JOB(locks_and_settings_are_restored_only_when_asked_for)
{
	const unsigned int locked = PUK_LOCK_KNOWN | PUK_LOCK_LOCKED;

	SWAP("hfi-plus,lock=3,afi=C2,dsfid=01", NULL, "hfi-plus");
	libpuk_dump_set(self->dump, LIBPUK_DUMP_AFI_LOCKED, 1);
	ASSERT_RESULT(0, restore(self, 0));
	EXPECT_EQ(0, STAT("changes"));
	EXPECT_EQ(LIBPUK_STEP_SKIPPED, report.locks[3]);
	EXPECT_EQ(LIBPUK_STEP_SKIPPED, report.afi);

	for (int run = 0; run < 2; run++) {
		ASSERT_RESULT(0, restore(self, LIBPUK_RESTORE_LOCK |
					       LIBPUK_RESTORE_SETTINGS));
	}
	EXPECT_EQ(locked, libpuk_dump_get_lock(truth(self), 3));
	EXPECT_EQ(PUK_LOCK_KNOWN, libpuk_dump_get_lock(self->truth, 4));
	EXPECT_EQ(0xc2, libpuk_dump_get(self->truth, LIBPUK_DUMP_AFI));
	EXPECT_EQ(0x01, libpuk_dump_get(self->truth, LIBPUK_DUMP_DSFID));
	EXPECT_EQ(1, libpuk_dump_get(self->truth, LIBPUK_DUMP_AFI_LOCKED));
	EXPECT_EQ(0, libpuk_dump_get(self->truth, LIBPUK_DUMP_DSFID_LOCKED));
}

JOB(system_blocks_are_written_only_when_asked_for_and_the_id_never)
{
	SWAP("picotag,blocks=8", NULL, "picotag,blocks=8");
	libpuk_dump_set_block(self->dump, 5, "12345678", 0);
	ASSERT_RESULT(0, restore(self, 0));
	EXPECT_EQ(LIBPUK_STEP_SKIPPED, report.blocks[5]);
	EXPECT_EQ(0, STAT("changes"));
	ASSERT_RESULT(0, restore(self, LIBPUK_CHANGE_SYSTEM));
	EXPECT_EQ(LIBPUK_STEP_SKIPPED, report.blocks[0]);
	EXPECT_STREQ("3132333435363738", ASK("peek %s 5", self->field.id));
}

JOB(an_image_takes_the_block_size_of_the_tag)
{
	ASSERT_EQ(0, libpuk_dump_new(NULL, "0123456789AB", 12, 0, &self->dump));
	PUT("iso15693,block-size=8,fill=ff");
	ASSERT_RESULT(0, restore(self, 0));
	EXPECT_STREQ("303132333435363738394142FFFFFFFF",
		     ASK("peek %s 0 2", self->field.id));
	PUT("tagit,blocks=2");
	ASSERT_RESULT(-ENOSPC, restore(self, 0));
	ASSERT_RESULT(0, restore(self, LIBPUK_RESTORE_TRUNCATE));
	EXPECT_STREQ("3031323334353637", ASK("peek %s 0 2", self->field.id));
}

JOB(the_system_blocks_of_another_chip_need_no_room)
{
	SWAP("hfi-pro,fill=ff", NULL, "slix-l");
	ASSERT_RESULT(0, restore(self, 0));
	EXPECT_EQ(8, steps(report.blocks, LIBPUK_STEP_DONE));
	EXPECT_EQ(4, steps(report.blocks, LIBPUK_STEP_SKIPPED));
}

JOB(a_write_that_does_not_stick_is_a_failure)
{
	SWAP("hfi-plus,fill=random", NULL, "hfi-plus");
	ASK("fault weak-write after=2");
	ASSERT_RESULT(-EIO, restore(self, 0));
	EXPECT_EQ(LIBPUK_STEP_PENDING, report.blocks[2]);
	EXPECT_MESSAGE("writing block 2");
	EXPECT_EQ(2, first_difference(self->dump, truth(self)));
}

static bool report_is_true(const struct libpuk_dump *want,
			   const struct libpuk_dump *tag)
{
	for (unsigned int block = 0; block < PUK_BLOCKS_MAX; block++) {
		int step = report.blocks[block];

		if ((step == LIBPUK_STEP_DONE || step == LIBPUK_STEP_PENDING) &&
		    !memcmp(libpuk_dump_block(want, block),
			    libpuk_dump_block(tag, block),
			    libpuk_dump_block_size(tag)) !=
			    (step == LIBPUK_STEP_DONE))
			return false;
	}
	return true;
}

JOB(a_tag_that_leaves_gets_a_true_report_and_a_second_run_finishes)
{
	static const char *const rows[][2] = {
		{ "slix-l,fill=random", "slix-l" },
		{ "hfi-standard,fill=random", "hfi-standard" },
		{ "tagit,fill=random", "tagit" },
		{ "picotag,blocks=10,fill=random", "picotag,blocks=10" },
		{ "tiris-multipage,blocks=4,fill=random",
		  "tiris-multipage,blocks=4" },
	};
	static const char *const faults[] = {
		"pull after=2", "pull-before after=2",
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows) * ARRAY_SIZE(faults); i++) {
		SWAP(rows[i / 2][0], NULL, rows[i / 2][1]);
		ASK("fault %s", faults[i % 2]);
		ASSERT_RESULT(-ENOMEDIUM, restore(self, 0));
		EXPECT_EQ(2, steps(report.blocks, LIBPUK_STEP_DONE));
		EXPECT_EQ(1, steps(report.blocks, LIBPUK_STEP_UNCONFIRMED));
		EXPECT_TRUE(report_is_true(self->dump, truth(self)));

		ASK("insert all");
		ASSERT_RESULT(0, restore(self, 0));
		EXPECT_LE(2, steps(report.blocks, LIBPUK_STEP_SAME));
		ASSERT_RESULT(-1, first_difference(self->dump, truth(self)));
	}
}

JOB(the_gaps_of_a_partial_dump_are_left_alone)
{
	PUT("slix,fill=ff,protected=4-7");
	ASSERT_RESULT(0, libpuk_tag_dump_partial(self->field.tag, NULL, NULL,
						 &self->dump));
	PUT("slix,fill=count");
	ASSERT_RESULT(0, restore(self, 0));
	EXPECT_EQ(4, steps(report.blocks, LIBPUK_STEP_SKIPPED));
	EXPECT_STREQ("1C1D1E1FFFFFFFFF", ASK("peek %s 7 2", self->field.id));
	PUT("slix,protected=4-7");
	ASSERT_RESULT(0, restore(self, 0));
	PUT("slix,protected=4-8");
	ASSERT_RESULT(-EREMOTEIO, restore(self, 0));
	EXPECT_EQ(0, STAT("changes"));
}

JOB(a_dump_one_block_too_long_does_not_wrap_onto_a_picotags_id)
{
	SWAP("picotag,blocks=9,fill=ff", NULL, "picotag,blocks=8,wrap");
	ASSERT_RESULT(-ENOSPC, restore(self, 0));
	EXPECT_EQ(0, STAT("changes"));
}

JOB(the_pico_mega_finishes_locking_after_a_cut_off)
{
	SWAP("slix-l,lock=1-4", "mega", "slix-l");
	ASK("fault pull-before after=2");
	ASSERT_RESULT(-ENOMEDIUM, restore(self, LIBPUK_RESTORE_LOCK));
	EXPECT_EQ(LIBPUK_STEP_PENDING, report.locks[4]);
	ASK("insert all");
	ASSERT_RESULT(0, restore(self, LIBPUK_RESTORE_LOCK));
	EXPECT_EQ(4, steps(report.locks, LIBPUK_STEP_UNVERIFIED));
	EXPECT_FALSE(libpuk_tag_confirmed(self->field.tag));
	EXPECT_TRUE(libpuk_dump_get_lock(truth(self), 4) & PUK_LOCK_LOCKED);
}

JOB(the_pico_mega_does_not_lock_an_afi_that_it_failed_to_write)
{
	SWAP("slix-l,afi=C2,lock=1", "mega", "slix-l");
	libpuk_dump_set(self->dump, LIBPUK_DUMP_AFI_LOCKED, 1);
	ASK("fault miss cmd=F8");
	ASSERT_RESULT(-EIO, restore(self, LIBPUK_RESTORE_LOCK |
					  LIBPUK_RESTORE_SETTINGS));
	EXPECT_EQ(0, libpuk_dump_get(truth(self), LIBPUK_DUMP_AFI_LOCKED));
	EXPECT_TRUE(libpuk_dump_get_lock(self->truth, 1) & PUK_LOCK_LOCKED);
}

TEST_HARNESS_MAIN
