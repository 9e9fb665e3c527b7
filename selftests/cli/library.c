// SPDX-License-Identifier: GPL-2.0-only
/* What libpuk promises, and pukctl cannot show */
#include <errno.h>
#include <poll.h>

#include <libpuk.h>

#include "kselftest_harness.h"

#include "../lib/emu.h"
#include "../lib/util.h"

#define UID "E007000012345678"
#define TIRIS_ID "0000000012345678"

static const uint8_t data[8] = { 1, 2, 3, 4, 5, 6, 7, 8 };

FIXTURE(triband) {
	struct emu emu;
	struct port port;
	struct libpuk_reader *reader;
};

FIXTURE_SETUP(triband)
{
	emu_start(&self->emu, "-i -m triband -t hfi-plus,id=" UID
		  " -t tiris-multipage,id=" TIRIS_ID);
	close(emu_attach(&self->emu, &self->port, B57600));
	ASSERT_EQ(0, libpuk_reader_open(self->port.name, 0, &self->reader));
}

FIXTURE_TEARDOWN(triband)
{
	libpuk_reader_close(self->reader);
	port_close(&self->port);
	emu_stop(&self->emu);
}

TEST_F(triband, only_the_outermost_release_ends_a_claim)
{
	struct puk_version version = {};
	struct libpuk_reader *other;

	ASSERT_EQ(0, libpuk_reader_open(self->port.name, LIBPUK_OPEN_NONBLOCK,
					&other));
	ASSERT_EQ(0, libpuk_reader_claim(self->reader));
	ASSERT_EQ(0, libpuk_reader_claim(self->reader));
	libpuk_reader_release(self->reader);
	EXPECT_EQ(-EAGAIN, libpuk_reader_get_version(other, &version));
	libpuk_reader_release(self->reader);
	EXPECT_EQ(0, libpuk_reader_get_version(other, &version));
	libpuk_reader_close(other);
}

TEST_F(triband, bad_calls_change_nothing)
{
	struct puk_tiris page = { .page = 2 };
	struct libpuk_reader *reader;
	struct libpuk_tag *tag;

	EXPECT_EQ(-EINVAL, libpuk_reader_open(NULL, 1U << 31, &reader));
	ASSERT_EQ(0, libpuk_reader_open(self->port.name, LIBPUK_OPEN_READ_ONLY,
					&reader));
	ASSERT_EQ(0, libpuk_tag_find(reader, 0, UID, &tag));
	EXPECT_EQ(-EBADF, libpuk_tag_write(tag, 1, data, 4, 0));
	EXPECT_NE(NULL, strstr(libpuk_error_message(), "read-only"));
	EXPECT_FALSE(libpuk_error_unconfirmed());
	EXPECT_EQ(-EINVAL, libpuk_tag_write(tag, 1, data, 4, 1U << 31));
	EXPECT_EQ(-EMSGSIZE, libpuk_tag_write(tag, 1, data, 260, 0));
	EXPECT_EQ(-ERANGE, libpuk_tag_write(tag, 257, data, 4, 0));
	EXPECT_EQ(-EINVAL,
		  libpuk_tag_command(tag, PUK_TIRIS_WRITE_PAGE, &page, 0));
	EXPECT_EQ(-EINVAL, libpuk_command(reader, PUK_SCAN, NULL));
	EXPECT_EQ(0, emu_stat(&self->emu, "changes"));
	libpuk_tag_free(tag);
	libpuk_reader_close(reader);
}

TEST_F(triband, a_swapped_tiris_tag_is_neither_read_nor_written)
{
	uint8_t page[PUK_BLOCK_SIZE_MAX];
	struct libpuk_tag *tag;

	ASSERT_EQ(0, libpuk_reader_claim(self->reader));
	ASSERT_EQ(0, libpuk_tag_find(self->reader, 0, TIRIS_ID, &tag));
	EXPECT_EQ(8, libpuk_tag_read(tag, 2, page, NULL));
	emu_ask(&self->emu, "remove " TIRIS_ID);
	emu_ask(&self->emu, "add tiris-multipage,id=0000000000000099");
	EXPECT_EQ(-ENOMEDIUM, libpuk_tag_read(tag, 3, page, NULL));
	EXPECT_EQ(-ENOMEDIUM, libpuk_tag_write(tag, 3, data, 8, 0));
	EXPECT_EQ(-ENOMEDIUM, libpuk_tag_lock(tag, 3, 0));
	EXPECT_EQ(0, emu_stat(&self->emu, "changes"));
	libpuk_tag_free(tag);
}

TEST_F(triband, missed_reads_do_not_pass_for_the_end_of_memory)
{
	uint8_t block[PUK_BLOCK_SIZE_MAX], lock;
	struct libpuk_tag *tag;

	ASSERT_EQ(0, libpuk_tag_find(self->reader, 0, UID, &tag));
	for (int misses = 1; misses <= 3; misses++) {
		emu_ask(&self->emu, "fault miss count=%d", misses);
		EXPECT_EQ(4, libpuk_tag_read(tag, 9, block, &lock));
	}
	emu_ask(&self->emu, "remove all");
	EXPECT_EQ(-ENOMEDIUM, libpuk_tag_read(tag, 9, block, &lock));
	libpuk_tag_free(tag);
}

/* The next event's type, as an event loop gets it; 0 if none comes */
static int next_type(struct libpuk_watch *watch)
{
	struct pollfd input = { libpuk_watch_fd(watch), POLLIN, 0 };
	const struct libpuk_event *event;

	while (poll(&input, 1, PATIENCE_MS) > 0)
		if (libpuk_watch_next(watch, 0, &event) > 0)
			return event->type;
	return 0;
}

TEST_F(triband, an_event_loop_follows_a_reset)
{
	struct puk_command reset = {};
	struct libpuk_watch *watch;

	ASSERT_EQ(0, libpuk_watch_new(self->reader, 0,
				      PUK_FAMILY_BIT(PUK_FAMILY_ISO15693), 20,
				      &watch));
	EXPECT_EQ(LIBPUK_EVENT_ARRIVED, next_type(watch));
	ASSERT_EQ(0, libpuk_reader_reset(self->reader, &reset));
	EXPECT_EQ(LIBPUK_EVENT_DISCONNECTED, next_type(watch));
	EXPECT_EQ(LIBPUK_EVENT_RECONNECTED, next_type(watch));
	emu_ask(&self->emu, "remove all");
	EXPECT_EQ(LIBPUK_EVENT_LEFT, next_type(watch));
	libpuk_watch_free(watch);
}

TEST_HARNESS_MAIN
