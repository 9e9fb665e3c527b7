// SPDX-License-Identifier: GPL-2.0-only
/* What each job costs in bytes on a clean link, with the tag's id given */
#include "fixture.h"

#define LINK "https://example.org"

/* The bytes both ways since the last PUT() or count */
static long wire_bytes(FIXTURE_DATA(job) *self)
{
	long bytes = STAT("rx_bytes") + STAT("tx_bytes");

	ASK("clear");
	return bytes;
}

static void count_block(void *count, unsigned int block, const uint8_t *data,
			size_t size, unsigned int lock)
{
	*(int *)count += size == 4 && data[0] == 4 * block &&
			 !!(lock & PUK_LOCK_LOCKED) == (block == 9);
}

static long restore_bytes(FIXTURE_DATA(job) *self, const char *chip)
{
	struct libpuk_restore_report report;
	char full[32];

	snprintf(full, sizeof(full), "%s,fill=ff", chip);
	PUT(full);
	truth(self);
	PUT(chip);
	if (libpuk_tag_restore(self->field.tag, self->truth, 0, NULL, NULL,
			       &report) ||
	    steps(report.blocks, LIBPUK_STEP_DONE) !=
	    libpuk_dump_block_count(self->truth))
		return -1;
	return wire_bytes(self);
}

JOB(dumping_or_reading_64_blocks)
{
	int count = 0;

	PUT("hfi-plus,fill=count,lock=9");
	ASSERT_RESULT(0, take_dump(self));
	EXPECT_EQ(388, wire_bytes(self));
	ASSERT_RESULT(0, libpuk_tag_read_blocks(self->field.tag, 0, 64,
						count_block, &count));
	EXPECT_EQ(388, wire_bytes(self));
	EXPECT_EQ(64, count);
}

JOB(restoring_every_block)
{
	EXPECT_EQ(2871, restore_bytes(self, "hfi-plus"));
	EXPECT_EQ(1403, restore_bytes(self, "slix"));
	field_start(&self->field, "mega");
	EXPECT_EQ(2174, restore_bytes(self, "slix"));
}

JOB(writing_a_link_to_a_blank_tag_and_reading_it)
{
	PUT("hfi-plus");
	ASSERT_RESULT(0, field_write_link(&self->field, LINK, 0));
	EXPECT_EQ(764, wire_bytes(self));
	EXPECT_STREQ(LINK, field_read_link(&self->field));
	EXPECT_EQ(100, wire_bytes(self));
}

JOB(writing_a_library_item_to_a_blank_tag)
{
	struct libpuk_item *item;

	ASSERT_EQ(0, libpuk_item_new(LIBPUK_ITEM_ISO28560_3, "0012345678",
				     "DK-718500", 1, 1, &item));
	PUT("slix");
	ASSERT_RESULT(0, libpuk_tag_write_item(self->field.tag, item, 0));
	EXPECT_EQ(782, wire_bytes(self));
	libpuk_item_free(item);
}

TEST_HARNESS_MAIN
