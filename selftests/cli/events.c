// SPDX-License-Identifier: GPL-2.0-only
/* libpuk's watch: ids in button lines, several readers, and a fixed node */
#include <errno.h>
#include <poll.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include <libpuk.h>

#include "kselftest_harness.h"

#include "../lib/emu.h"
#include "../lib/util.h"

#define ISO15693 PUK_FAMILY_BIT(PUK_FAMILY_ISO15693)
#define UID 0xE007000012345678
#define ANIMAL 0x8000F9DCBE991A14

struct bench {
	struct emu emu;
	struct port port;
};

FIXTURE(watch) {
	struct bench first, second;
	struct libpuk_reader *reader;
	struct libpuk_watch *watch;
};

FIXTURE_SETUP(watch)
{
}

static void attach(struct bench *bench, const char *options)
{
	emu_start(&bench->emu, "-i %s", options);
	close(emu_attach(&bench->emu, &bench->port, B57600));
}

static void detach(struct bench *bench)
{
	if (!bench->emu.pid)
		return;
	port_close(&bench->port);
	emu_stop(&bench->emu);
}

FIXTURE_TEARDOWN(watch)
{
	libpuk_watch_free(self->watch);
	libpuk_reader_close(self->reader);
	detach(&self->first);
	detach(&self->second);
}

/* The next event, as an event loop gets it */
static const struct libpuk_event *next(struct libpuk_watch *watch)
{
	struct pollfd input = { libpuk_watch_fd(watch), POLLIN, 0 };
	const struct libpuk_event *event;

	while (MUST(libpuk_watch_next(watch, 0, &event)) == 0)
		if (poll(&input, 1, PATIENCE_MS) < 1)
			fail("no event came");
	return event;
}

static void watch_button(FIXTURE_DATA(watch) *self, const char *options)
{
	attach(&self->first, options);
	MUST(libpuk_reader_open(self->first.port.name, 0, &self->reader));
	MUST(libpuk_watch_new(self->reader, PUK_WATCH_F_BUTTON, 0, 0,
			      &self->watch));
}

/* The id that a press gives, or 0. An empty @line reads the tags. */
static uint64_t press(FIXTURE_DATA(watch) *self, const char *line)
{
	const struct libpuk_event *event;

	emu_ask(&self->first.emu, "button %s", line);
	event = next(self->watch);
	if (event->type != LIBPUK_EVENT_BUTTON)
		fail("event %d came in place of the button's", event->type);
	return event->tag.family ? event->tag.id : 0;
}

TEST_F(watch, a_tiris_id_needs_a_tag_to_show_its_byte_order)
{
	watch_button(self, "-m tiris -n --firmware button-id=lsb");
	EXPECT_EQ(0, press(self, "141A99BEDCF90080"));
	emu_ask(&self->first.emu, "add tiris-ro,id=8000F9DCBE991A14");
	EXPECT_EQ(ANIMAL, press(self, ""));

	/* The order is known now, so the tag need not stay. */
	emu_ask(&self->first.emu, "remove all");
	emu_ask(&self->first.emu, "clear");
	EXPECT_EQ(0x0102030405060708, press(self, "0807060504030201"));
	EXPECT_EQ(0, emu_stat(&self->first.emu, "cmd.0301"));
}

TEST_F(watch, a_tiris_id_may_come_high_byte_first_or_in_decimal)
{
	watch_button(self, "-m tiris -n");
	EXPECT_EQ(0x00600000011A81AC, press(self, "0006 0000000018514348"));
	emu_ask(&self->first.emu, "add tiris-ro,id=8000F9DCBE991A14");
	EXPECT_EQ(ANIMAL, press(self, ""));
}

TEST_F(watch, a_bare_tagit_id_is_told_from_a_barcode)
{
	watch_button(self, "-m hf -t tagit,id=01234567 --firmware button-id=lsb");
	EXPECT_EQ(0x01234567, press(self, ""));
	EXPECT_EQ(0, press(self, "96385074"));
	EXPECT_EQ(0x74503896, press(self, "Tag-it 96385074"));
}

TEST_F(watch, a_uid_needs_e0_at_exactly_one_end)
{
	watch_button(self, "-m hf -n");
	EXPECT_EQ(UID, press(self, "E007000012345678"));
	EXPECT_EQ(UID, press(self, "78563412000007E0"));
	EXPECT_EQ(0, press(self, "E0040150123407E0"));
	emu_ask(&self->first.emu, "add iso15693,id=E0073412500104E0");
	EXPECT_EQ(0xE0073412500104E0, press(self, "E0040150123407E0"));
}

static const char *serial_of_event(struct libpuk_watch *watch)
{
	return libpuk_reader_info(libpuk_watch_reader(watch))->serial;
}

TEST_F(watch, all_follows_readers_that_come_and_come_back)
{
	struct puk_command reset = {};
	struct libpuk_reader *first;

	ASSERT_EQ(0, libpuk_watch_all_new(LIBPUK_WATCH_F_CONNECTIONS, 0, 20,
					  &self->watch));
	attach(&self->first, "-m triband --serial ONE");
	EXPECT_EQ(LIBPUK_EVENT_CONNECTED, next(self->watch)->type);
	first = libpuk_watch_reader(self->watch);
	EXPECT_EQ(UID, next(self->watch)->tag.id);

	/* The same tag arrives at each reader. */
	attach(&self->second, "-m hf --serial TWO");
	EXPECT_EQ(LIBPUK_EVENT_CONNECTED, next(self->watch)->type);
	EXPECT_EQ(UID, next(self->watch)->tag.id);
	EXPECT_STREQ("TWO", serial_of_event(self->watch));

	ASSERT_EQ(0, libpuk_reader_open("ONE", 0, &self->reader));
	ASSERT_EQ(0, libpuk_reader_reset(self->reader, &reset));
	EXPECT_EQ(LIBPUK_EVENT_DISCONNECTED, next(self->watch)->type);
	EXPECT_EQ(-ENODEV, libpuk_reader_claim(first));
	EXPECT_EQ(LIBPUK_EVENT_RECONNECTED, next(self->watch)->type);
	emu_ask(&self->first.emu, "remove all");
	EXPECT_EQ(LIBPUK_EVENT_LEFT, next(self->watch)->type);
	EXPECT_EQ(first, libpuk_watch_reader(self->watch));
}

TEST_F(watch, all_gives_only_what_was_asked_for)
{
	struct puk_command reset = {};

	attach(&self->first, "-m tiris --serial ONE");
	attach(&self->second, "-m triband --serial TWO");
	ASSERT_EQ(1, libpuk_watch_all_new(0, ISO15693, 20, &self->watch));
	EXPECT_EQ(LIBPUK_EVENT_ARRIVED, next(self->watch)->type);
	ASSERT_EQ(0, libpuk_reader_open("TWO", 0, &self->reader));
	ASSERT_EQ(0, libpuk_reader_reset(self->reader, &reset));
	emu_ask(&self->second.emu, "remove all");
	EXPECT_EQ(LIBPUK_EVENT_LEFT, next(self->watch)->type);
}

/* As in a container, /dev has one node, which is never made anew. */
TEST_F(watch, a_fixed_node_works_again_after_a_reset)
{
	struct puk_command reset = {};
	struct libpuk_reader *other;
	struct stat node;

	attach(&self->first, "-m triband");
	MUST(stat("/dev/puk0", &node));
	MUST(unshare(CLONE_NEWNS));
	MUST(mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL));
	MUST(mount("none", "/dev", "tmpfs", 0, NULL));
	MUST(mknod("/dev/puk0", node.st_mode, node.st_rdev));

	ASSERT_EQ(0, libpuk_reader_open("/dev/puk0", 0, &self->reader));
	ASSERT_EQ(0, libpuk_watch_new(self->reader, 0, ISO15693, 20,
				      &self->watch));
	EXPECT_EQ(LIBPUK_EVENT_ARRIVED, next(self->watch)->type);
	ASSERT_EQ(0, libpuk_reader_reset(self->reader, &reset));
	EXPECT_EQ(LIBPUK_EVENT_DISCONNECTED, next(self->watch)->type);
	EXPECT_EQ(LIBPUK_EVENT_RECONNECTED, next(self->watch)->type);
	ASSERT_EQ(0, libpuk_reader_open("/dev/puk0", 0, &other));
	libpuk_reader_close(other);
}

TEST_HARNESS_MAIN
