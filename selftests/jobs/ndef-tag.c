// SPDX-License-Identifier: GPL-2.0-only
/* NDEF messages on the emulator's tags. */
#include "fixture.h"

#define OLD "https://old.example/1"
#define NEW "https://example.org/the/new/one"

static int write_link(FIXTURE_DATA(job) *self, const char *uri,
		      unsigned int flags)
{
	struct libpuk_ndef *message = NULL;
	int err = libpuk_ndef_new(&message);

	if (!err)
		err = libpuk_ndef_add_uri(message, uri);
	if (!err)
		err = libpuk_tag_write_ndef(self->field.tag, message, flags,
					    NULL, NULL);
	libpuk_ndef_free(message);
	return err;
}

/* The first record's text, "" for an empty message, or the error's message */
static const char *read_link(FIXTURE_DATA(job) *self)
{
	const struct libpuk_ndef_record *record;
	struct libpuk_ndef *message;
	static char text[1024];

	if (libpuk_tag_read_ndef(self->field.tag, &message))
		return libpuk_error_message();
	record = libpuk_ndef_get(message, 0);
	snprintf(text, sizeof(text), "%s", record ? record->text.data : "");
	libpuk_ndef_free(message);
	return text;
}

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

TEST_HARNESS_MAIN
