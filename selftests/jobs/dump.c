// SPDX-License-Identifier: GPL-2.0-only
/* Reading whole tags from the emulator. */
#include "fixture.h"

static bool same_locks(const struct libpuk_dump *a, const struct libpuk_dump *b)
{
	for (unsigned int block = 0; block < PUK_BLOCKS_MAX; block++)
		if (libpuk_dump_get_lock(a, block) != libpuk_dump_get_lock(b, block))
			return false;
	return true;
}

JOB(any_geometry_and_any_read_limit_gives_the_true_memory_and_locks)
{
	static const char *const specs[] = {
		"iso15693,fill=random,blocks=256,block-size=32,lock=255",
		"iso15693,fill=random,blocks=1,block-size=1",
		"iso15693,fill=random,blocks=77,block-size=3,lock=5-70",
		"iso15693,fill=random,max-read=5,lock=63",
		"iso15693,fill=random,blocks=9,max-read=0,lock=2",
		"iso15693,fill=random,blocks=9,block-size=8,info=none,lock=8",
		"iso15693,fill=random,blocks=9,info=03",
		"iso15693,fill=random,blocks=9,info=04",
		"m24lr04e,fill=random,info=04,lock=32",
		"slix,fill=random,info=none,blocks=5",
		"slix-l,fill=random,info=none,blocks=11",
		"em4135,fill=random,lock=48",
		"slix-l,fill=random,subcarrier=one",
		"hfi-pro,fill=random,lock=3",
		"tagit,fill=random,lock=7",
		"tiris-multipage,fill=random,blocks=3,lock=2",
		"tiris-ro",
		"em4102",
	};

	for (size_t i = 0; i < ARRAY_SIZE(specs); i++) {
		PUT(specs[i]);
		ASSERT_RESULT(0, take_dump(self));
		ASSERT_RESULT(-1, first_difference(self->dump, truth(self)));
		ASSERT_RESULT(true, same_locks(self->dump, self->truth));
		EXPECT_EQ(0, STAT("changes"));
	}
}

JOB(a_dump_has_the_afi_and_the_dsfid)
{
	PUT("hfi-plus,afi=C2,dsfid=01");
	ASSERT_RESULT(0, take_dump(self));
	EXPECT_EQ(0xc2, libpuk_dump_get(self->dump, LIBPUK_DUMP_AFI));
	EXPECT_EQ(0x01, libpuk_dump_get(self->dump, LIBPUK_DUMP_DSFID));
}

JOB(a_known_chip_is_never_asked_for_more_than_it_gives)
{
	PUT("m24lr04e");
	ASSERT_RESULT(0, take_dump(self));
	EXPECT_EQ(128 / 32, STAT("cmd.0423"));
}

JOB(a_picotag_ends_where_its_first_two_blocks_come_round_again)
{
	static const unsigned int blocks[] = { 20, 16 };
	char data[2 * PUK_PICOTAG_BLOCK_SIZE + 1];

	PUT("picotag,fill=random,blocks=20");
	for (unsigned int i = 0; i < ARRAY_SIZE(blocks); i++) {
		snprintf(data, sizeof(data), "%s",
			 ASK("peek %s %u", self->field.id, i));
		ASK("poke %s %u %s", self->field.id, 16 + i, data);
		ASSERT_RESULT(0, take_dump(self));
		EXPECT_EQ(blocks[i], libpuk_dump_block_count(self->dump));
	}
}

static const char *const short_tags[] = {
	"iso15693,fill=random,blocks=3,info=none",
	"slix,fill=random,blocks=3,info=none",
	"iso15693,fill=random,blocks=3,max-read=2",
	"tagit,fill=random,blocks=3",
	"tiris-multipage,fill=random,blocks=3",
	"picotag,fill=random,blocks=7",
};

/* Strikes each request of a dump in turn; it may end in @error, or be right. */
static void strike_each(struct __test_metadata *_metadata,
			FIXTURE_DATA(job) *self, const char *spec,
			const char *fault, int error)
{
	long requests;

	PUT(spec);
	ASSERT_RESULT(0, take_dump(self));
	requests = STAT("requests");
	/* The short form covers the last blocks, and the first look past them. */
	if (!getenv("SWEEP_ALL") &&
	    requests > 2 * libpuk_dump_block_count(self->dump) + 4)
		requests = 2 * libpuk_dump_block_count(self->dump) + 4;
	for (long after = 0; after < requests; after++) {
		int err;

		PUT(spec);
		truth(self);
		ASK("fault %s after=%ld", fault, after);
		err = take_dump(self);
		ASSERT_TRUE(err ? err == error :
				  first_difference(self->dump, self->truth) < 0)
			TH_LOG("%s, %s after %ld: %d, %s", spec, fault, after,
			       err, libpuk_error_message());
	}
}

JOB(a_tag_that_leaves_never_passes_for_a_short_one)
{
	for (size_t i = 0; i < ARRAY_SIZE(short_tags); i++)
		strike_each(_metadata, self, short_tags[i], "leave", -ENOMEDIUM);
}

JOB(a_missed_request_does_not_spoil_a_dump)
{
	for (size_t i = 0; i < ARRAY_SIZE(short_tags); i++)
		strike_each(_metadata, self, short_tags[i], "miss", 0);
}

JOB(the_pico_mega_reads_each_block_once_and_knows_no_locks)
{
	field_start(&self->field, "mega");
	PUT("slix,fill=random,lock=1");
	ASSERT_RESULT(0, take_dump(self));
	/* The block past the end, and a known one after that */
	EXPECT_EQ(28 + 2, STAT("cmd.F6"));
	EXPECT_EQ(-1, first_difference(self->dump, truth(self)));
	EXPECT_EQ(0, libpuk_dump_get_lock(self->dump, 1));

	PUT("slix-l,fill=random,blocks=10");
	ASSERT_RESULT(0, take_dump(self));
	EXPECT_EQ(-1, first_difference(self->dump, truth(self)));
	strike_each(_metadata, self, "slix,blocks=2", "leave", -ENOMEDIUM);
	strike_each(_metadata, self, "slix,blocks=2", "miss", 0);
}

JOB(the_pico_mega_says_that_it_takes_4_byte_blocks_only)
{
	field_start(&self->field, "mega");
	PUT("mb89r118");
	ASSERT_RESULT(-EOPNOTSUPP, take_dump(self));
	EXPECT_MESSAGE("4-byte blocks only");
	PUT("iso15693,block-size=8");
	ASSERT_RESULT(-EOPNOTSUPP, take_dump(self));
	EXPECT_MESSAGE("4-byte blocks only");
}

JOB(a_run_of_missed_reads_is_not_the_end_of_memory)
{
	PUT("picotag,fill=random,blocks=12");
	for (int after = 10; after < 12; after++) {
		for (int count = 2; count < 9; count += 2) {
			ASK("fault miss cmd=0504 after=%d count=%d", after, count);
			ASSERT_RESULT(0, take_dump(self));
			ASSERT_EQ(12, libpuk_dump_block_count(self->dump));
		}
	}
	EXPECT_EQ(LIBPUK_DUMP_SIZE_INFERRED, libpuk_dump_caveats(self->dump));
}

JOB(a_tag_that_misses_many_reads_is_never_dumped_short)
{
	int whole = 0;

	for (int i = 0; i < 12; i++) {
		PUT("iso15693,fill=random,blocks=16,info=none");
		ASK("fault miss rate=0.4");
		if (take_dump(self))
			continue;
		ASSERT_EQ(16, libpuk_dump_block_count(self->dump));
		whole++;
	}
	EXPECT_LE(9, whole);
}

JOB(a_silent_block_before_readable_ones_is_not_the_end_of_memory)
{
	field_start(&self->field, "mega");
	PUT("iso15693,fill=random,blocks=10,protected=2-7");
	ASSERT_RESULT(-EREMOTEIO, take_dump(self));
	EXPECT_STREQ("unreadable", libpuk_error_cause());
}

JOB(a_size_is_marked_as_inferred_unless_the_tag_or_its_chip_gives_it)
{
	static const struct {
		const char *spec;
		unsigned int caveats;
	} rows[] = {
		{ "slix-l", 0 },
		{ "hfi-standard", 0 },
		{ "iso15693,blocks=3,info=none", 0 },
		{ "tiris-multipage,blocks=3", 0 },
		{ "slix,blocks=3,info=none", LIBPUK_DUMP_SIZE_INFERRED },
		{ "picotag,blocks=8,wrap", LIBPUK_DUMP_SIZE_INFERRED },
		{ "iso15693,blocks=256,data=E2400001000003FF",
		  LIBPUK_DUMP_OUT_OF_REACH },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		PUT(rows[i].spec);
		ASSERT_RESULT(0, take_dump(self));
		ASSERT_RESULT(rows[i].caveats, libpuk_dump_caveats(self->dump));
		ASSERT_RESULT(-1, first_difference(self->dump, truth(self)));
	}
}

JOB(protected_blocks_fail_a_dump_and_are_gaps_in_a_partial_one)
{
	uint8_t data[PUK_BLOCK_SIZE_MAX];

	PUT("slix2,fill=count,protected=32-78");
	ASSERT_RESULT(-EREMOTEIO, take_dump(self));
	EXPECT_MESSAGE("refused to give block 32");
	ASSERT_RESULT(-EREMOTEIO, libpuk_tag_read(self->field.tag, 32, data, NULL));
	EXPECT_MESSAGE("refused to give block 32");
	ASSERT_RESULT(-ERANGE, libpuk_tag_read(self->field.tag, 80, data, NULL));

	ASSERT_RESULT(0, libpuk_tag_dump_partial(self->field.tag, NULL, NULL,
						 &self->dump));
	EXPECT_EQ(80, libpuk_dump_block_count(self->dump));
	for (unsigned int block = 0; block < 80; block++)
		EXPECT_EQ(block >= 32 && block < 79,
			  libpuk_dump_is_gap(self->dump, block));
	EXPECT_EQ(32, first_difference(self->dump, truth(self)));
}

JOB(a_chip_that_needs_16_bit_block_numbers_is_refused_for_that_reason)
{
	uint8_t data[PUK_BLOCK_SIZE_MAX];

	PUT("m24lr64e");
	ASSERT_RESULT(-EOPNOTSUPP, take_dump(self));
	EXPECT_MESSAGE("16-bit block numbers");
	ASSERT_RESULT(-EOPNOTSUPP, libpuk_tag_read(self->field.tag, 0, data, NULL));
	EXPECT_MESSAGE("16-bit block numbers");
}

TEST_HARNESS_MAIN
