// SPDX-License-Identifier: GPL-2.0-only
/* Wiping the emulator's tags */
#include "fixture.h"

static struct libpuk_restore_report report;

static int wipe(FIXTURE_DATA(job) *self)
{
	return libpuk_tag_wipe(self->field.tag, NULL, NULL, &report);
}

JOB(user_memory_is_cleared_and_nothing_else_changes)
{
	static const uint8_t zeros[PUK_BLOCK_SIZE_MAX];
	static const struct {
		const char *spec;
		unsigned int first, end;
	} rows[] = {
		{ "slix,fill=ff", 0, 28 },
		{ "hfi-pro,fill=ff", 0, 8 },
		{ "em4135,fill=ff", 13, 49 },
		{ "tagit,fill=ff", 0, 8 },
		{ "picotag,blocks=8,wrap,fill=ff", 6, 8 },
		{ "tiris-multipage,blocks=3,fill=ff", 2, 4 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		PUT(rows[i].spec);
		ASSERT_RESULT(0, wipe(self));
		ASSERT_RESULT(rows[i].end - rows[i].first, STAT("tag_writes"));
		truth(self);
		for (unsigned int block = rows[i].first; block < rows[i].end;
		     block++) {
			EXPECT_EQ(LIBPUK_STEP_DONE, report.blocks[block]);
			EXPECT_EQ(0, memcmp(libpuk_dump_block(self->truth, block),
					    zeros,
					    libpuk_dump_block_size(self->truth)));
		}
	}
}

JOB(what_cannot_be_cleared_is_named_and_the_rest_is_wiped)
{
	static const char *const rows[][3] = {
		{ "triband", "slix-l,fill=ff,lock=2", "1 locked block, from block 2" },
		{ "triband", "slix-l,fill=ff,protected=2-2", "from block 2" },
		{ "mega", "slix-l,fill=ff,lock=2", "may be locked" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		field_start(&self->field, rows[i][0]);
		PUT(rows[i][1]);
		ASSERT_RESULT(-EROFS, wipe(self));
		EXPECT_MESSAGE(rows[i][2]);
		EXPECT_EQ(LIBPUK_STEP_SKIPPED, report.blocks[2]);
		EXPECT_STREQ("00000000FFFFFFFF00000000",
			     ASK("peek %s 1 3", self->field.id));
	}
}

JOB(a_tag_with_only_an_id_is_refused)
{
	PUT("tiris-rw");
	ASSERT_RESULT(-EOPNOTSUPP, wipe(self));
	EXPECT_EQ(0, STAT("changes"));
	PUT("em4102");
	ASSERT_RESULT(-EOPNOTSUPP, wipe(self));
}

TEST_HARNESS_MAIN
