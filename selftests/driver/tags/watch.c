// SPDX-License-Identifier: GPL-2.0-only
/* Watching for tags: one event each way, from one loop for all watchers. */
#include "../common/harness.h"

#define OFTEN		PUK_WATCH_INTERVAL_MIN_MS
#define SELDOM		PUK_WATCH_INTERVAL_MAX_MS
#define WATCHERS	8

static int watcher(const struct emulated *reader, __u32 families,
		   __u32 interval_ms)
{
	int fd = node_open(&reader->port, O_RDONLY);

	if (watch(fd, PUK_WATCH_F_TAGS, families, interval_ms))
		fail("cannot watch: %m");
	return fd;
}

static bool next_is(int fd, __u32 type, __u64 id)
{
	struct puk_event event = next_event(fd);

	if (event.type != type || event.tag.id != id)
		printf("# the event has type %u and id %llX\n", event.type,
		       event.tag.id);
	return event.type == type && event.tag.id == id;
}

/* Wait until the reader has had @count more requests that @key counts. */
static void await_more(struct emulated *reader, const char *key, long count)
{
	emu_ask(&reader->emu, "wait %s %ld", key,
		emu_stat(&reader->emu, key) + count);
}

static long polls(struct emulated *reader)
{
	return emu_stat(&reader->emu, "cmd.0401");
}

/* The call lets a poll that was already on its way finish. */
static bool polling_has_stopped(struct emulated *reader)
{
	struct puk_version version = {};
	long before;

	call(reader->fd, PUK_READER_GET_VERSION, &version);
	before = polls(reader);
	return STAYS(polls(reader) == before);
}

FIXTURE(tag) {
	struct emulated reader;
	__u64 id;
	int fd;
};

/* @poll is pukemu's count of the command that begins a poll. */
FIXTURE_VARIANT(tag) {
	unsigned int model, family;
	const char *chip, *poll;
	unsigned long silence;
};

FIXTURE_VARIANT_ADD(tag, iso15693) {
	PUK_MODEL_HF, PUK_FAMILY_ISO15693, "hfi-standard", "0401",
	PUK_ISO15693_STAY_QUIET,
};

FIXTURE_VARIANT_ADD(tag, tagit) {
	PUK_MODEL_HF, PUK_FAMILY_TAGIT, "tagit", "0206", PUK_TAGIT_STAY_QUIET,
};

FIXTURE_VARIANT_ADD(tag, picotag) {
	PUK_MODEL_HF, PUK_FAMILY_PICOTAG, "picotag", "0501", PUK_PICOTAG_HALT,
};

FIXTURE_VARIANT_ADD(tag, mega) {
	PUK_MODEL_MEGA, PUK_FAMILY_ISO15693, "slix", "F2",
	PUK_ISO15693_STAY_QUIET,
};

FIXTURE_VARIANT_ADD(tag, tiris) {
	PUK_MODEL_TIRIS, PUK_FAMILY_TIRIS, "tiris-ro", "0301", 0,
};

FIXTURE_VARIANT_ADD(tag, em4102) {
	PUK_MODEL_TRIBAND, PUK_FAMILY_EM4102, "em4102", "0601", 0,
};

FIXTURE_SETUP(tag)
{
	emulated_start(&self->reader, variant->model);
	self->fd = watcher(&self->reader, PUK_FAMILY_BIT(variant->family),
			   OFTEN);
	self->id = emulated_add(&self->reader, variant->chip);
}

FIXTURE_TEARDOWN(tag)
{
	emu_stop(&self->reader.emu);
}

static int silence(int fd, unsigned long ioctl, __u64 id)
{
	struct puk_tag_command halt = {};

	if (ioctl != PUK_PICOTAG_HALT)
		return ioctl ? call_tag(fd, ioctl, id) : 0;
	if (call_plain(fd, PUK_CLAIM) || call_tag(fd, PUK_PICOTAG_SELECT, id) ||
	    call(fd, ioctl, &halt))
		fail("cannot halt the tag");
	return call_plain(fd, PUK_RELEASE);
}

TEST_F(tag, arrives_once_and_leaves_once_though_missed_or_silenced)
{
	struct emulated *reader = &self->reader;
	struct puk_event event = next_event(self->fd);
	int64_t removed_us;
	char key[16];

	EXPECT_EQ(PUK_EVENT_ARRIVED, event.type);
	EXPECT_EQ(self->id, event.tag.id);
	EXPECT_EQ(variant->family, event.tag.family);
	EXPECT_EQ(1, event.sequence);

	snprintf(key, sizeof(key), "cmd.%s", variant->poll);
	emu_ask(&reader->emu, "fault miss count=2 cmd=%s", variant->poll);
	await_more(reader, key, 6);
	ASSERT_EQ(0, silence(reader->fd, variant->silence, self->id));
	await_more(reader, key, 8);
	EXPECT_EQ(0, poll_now(self->fd));

	removed_us = now_us();
	emu_ask(&reader->emu, "remove all");
	event = next_event(self->fd);
	EXPECT_EQ(PUK_EVENT_LEFT, event.type);
	EXPECT_EQ(self->id, event.tag.id);
	EXPECT_EQ(2, event.sequence);
	EXPECT_GE(event.time_ns / 1000, removed_us);
	EXPECT_LE(event.time_ns / 1000, now_us());

	emu_ask(&reader->emu, "insert all");
	EXPECT_TRUE(next_is(self->fd, PUK_EVENT_ARRIVED, self->id));
}

FIXTURE(loop) {
	struct emulated reader;
};

FIXTURE_SETUP(loop)
{
	emulated_start(&self->reader, PUK_MODEL_HF);
}

FIXTURE_TEARDOWN(loop)
{
	emu_stop(&self->reader.emu);
}

/* With an hour between polls, the count does not depend on the machine. */
TEST_F(loop, many_watchers_cost_no_more_polls_than_one)
{
	struct emulated *reader = &self->reader;
	__u64 id = emulated_add(reader, "slix");
	int fds[WATCHERS];

	for (int i = 0; i < WATCHERS; i++) {
		fds[i] = watcher(reader, ISO15693_BIT, SELDOM);
		EXPECT_TRUE(next_is(fds[i], PUK_EVENT_ARRIVED, id));
	}
	EXPECT_TRUE(polling_has_stopped(reader));
	EXPECT_EQ(1, polls(reader));

	/* What the polls for one of them find, all are told. */
	emu_ask(&reader->emu, "remove all");
	ASSERT_EQ(0, watch(fds[0], PUK_WATCH_F_TAGS, ISO15693_BIT, OFTEN));
	for (int i = 0; i < WATCHERS; i++) {
		EXPECT_TRUE(next_is(fds[i], PUK_EVENT_LEFT, id));
	}
}

TEST_F(loop, takes_the_shortest_interval_and_filters_the_families)
{
	struct emulated *reader = &self->reader;
	int iso = watcher(reader, ISO15693_BIT, SELDOM), tagit;
	__u64 iso_id, tagit_id;

	emu_ask(&reader->emu, "wait cmd.0401 1");
	EXPECT_EQ(0, emu_stat(&reader->emu, "cmd.0206"));
	tagit = watcher(reader, TAGIT_BIT, OFTEN);
	iso_id = emulated_add(reader, "slix");
	EXPECT_TRUE(next_is(iso, PUK_EVENT_ARRIVED, iso_id));
	tagit_id = emulated_add(reader, "tagit");
	EXPECT_TRUE(next_is(tagit, PUK_EVENT_ARRIVED, tagit_id));
	EXPECT_EQ(0, poll_now(iso));
	EXPECT_EQ(0, emu_stat(&reader->emu, "cmd.0501"));
}

TEST_F(loop, runs_only_while_tags_are_watched_and_nobody_has_a_claim)
{
	struct emulated *reader = &self->reader;
	int fd;

	ASSERT_EQ(0, watch(reader->fd, PUK_WATCH_F_BUTTON, 0, 0));
	EXPECT_TRUE(STAYS(!polls(reader)));

	fd = watcher(reader, ISO15693_BIT, OFTEN);
	await_more(reader, "cmd.0401", 2);
	ASSERT_EQ(0, call_plain(reader->fd, PUK_CLAIM));
	EXPECT_TRUE(polling_has_stopped(reader));
	ASSERT_EQ(0, call_plain(reader->fd, PUK_RELEASE));
	await_more(reader, "cmd.0401", 2);

	ASSERT_EQ(0, watch(fd, 0, 0, 0));
	EXPECT_TRUE(polling_has_stopped(reader));
	ASSERT_EQ(0, watch(fd, PUK_WATCH_F_TAGS, ISO15693_BIT, OFTEN));
	await_more(reader, "cmd.0401", 2);
	close(fd);
	EXPECT_TRUE(polling_has_stopped(reader));
}

TEST_F(loop, a_link_that_fails_makes_no_tag_leave)
{
	struct emulated *reader = &self->reader;
	__u64 id = emulated_add(reader, "slix");
	int fd = watcher(reader, ISO15693_BIT, OFTEN);

	ASSERT_TRUE(next_is(fd, PUK_EVENT_ARRIVED, id));
	emu_ask(&reader->emu, "fault garble count=15 cmd=0401");
	await_more(reader, "cmd.0401", 17);
	EXPECT_EQ(0, poll_now(fd));
}

TEST_F(loop, a_carrier_that_is_switched_off_makes_no_tag_leave)
{
	struct emulated *reader = &self->reader;
	__u64 id = emulated_add(reader, "slix");
	int fd = watcher(reader, ISO15693_BIT, OFTEN);
	struct puk_carrier off = {};

	ASSERT_TRUE(next_is(fd, PUK_EVENT_ARRIVED, id));
	ASSERT_EQ(0, call(reader->fd, PUK_READER_SET_CARRIER, &off));
	await_more(reader, "cmd.0401", 12);
	EXPECT_EQ(0, poll_now(fd));
	EXPECT_EQ(2, emu_stat(&reader->emu, "cmd.0110"));
}

TEST_F(loop, a_new_watcher_and_one_that_lost_events_are_told_of_the_tags)
{
	struct emulated *reader = &self->reader;
	__u64 id = emulated_add(reader, "slix");
	int first = watcher(reader, ISO15693_BIT, OFTEN);
	struct puk_event event;

	ASSERT_TRUE(next_is(first, PUK_EVENT_ARRIVED, id));
	ASSERT_EQ(0, watch(reader->fd, PUK_WATCH_F_TAGS | PUK_WATCH_F_BUTTON,
			   ISO15693_BIT, SELDOM));
	event = next_event(reader->fd);
	EXPECT_EQ(id, event.tag.id);
	EXPECT_EQ(PUK_EVENT_F_ALREADY, event.flags);

	/* The claim keeps polls away; the call waits for the lines. */
	ASSERT_EQ(0, call_plain(reader->fd, PUK_CLAIM));
	for (int i = 0; i <= PUK_EVENTS_MAX / 8; i++)
		emu_ask(&reader->emu, "send %1$s%1$s%1$s%1$s", "410D0A410D0A");
	ASSERT_EQ(0, call(reader->fd, PUK_READER_GET_VERSION,
			  &(struct puk_version){}));

	EXPECT_EQ(PUK_EVENT_LOST, next_event(reader->fd).type);
	event = next_event(reader->fd);
	EXPECT_EQ(PUK_EVENT_ARRIVED, event.type);
	EXPECT_EQ(id, event.tag.id);
	EXPECT_EQ(PUK_EVENT_F_ALREADY, event.flags);
	EXPECT_EQ(0, poll_now(first));
}

TEST_F(loop, more_tags_than_the_queue_holds_are_all_told)
{
	const unsigned int count = PUK_EVENTS_MAX + 20;
	struct emulated *reader = &self->reader;
	int fd;

	emu_ask(&reader->emu, "add slix,count=%u", count);
	fd = watcher(reader, ISO15693_BIT, SELDOM);
	for (unsigned int i = 0; i < count; i++) {
		struct puk_event event = next_event(fd);

		ASSERT_EQ(PUK_EVENT_ARRIVED, event.type);
		ASSERT_EQ(0, event.flags);
	}
	EXPECT_EQ(0, poll_now(fd));
}

static int write_selected_picotag(int fd)
{
	struct puk_block block = {
		.target.mode = PUK_TARGET_SELECTED,
		.block = 10,
		.size = PUK_PICOTAG_BLOCK_SIZE,
		.data = { 0xc0, 0xff, 0xee, 0x42 },
	};
	int error;

	MUST(-call_plain(fd, PUK_CLAIM));
	error = call(fd, PUK_PICOTAG_WRITE_BLOCK, &block);
	MUST(-call_plain(fd, PUK_RELEASE));
	return error;
}

/* Counts the tags that hold what was written above, and returns the first. */
static __u64 written_picotag(struct emulated *reader, size_t *count)
{
	const char *line = emu_ask(&reader->emu, "memory"), *end;
	__u64 id = 0;

	for (*count = 0; *line; line = *end ? end + 1 : end) {
		end = strchrnul(line, '\n');
		if (memmem(line, end - line, "C0FFEE42", 8) && !(*count)++)
			id = strtoull(line, NULL, 16);
	}
	return id;
}

TEST_F(loop, does_not_change_which_picotag_a_program_selected)
{
	struct emulated *reader = &self->reader;
	__u64 ids[3];
	size_t count;

	for (size_t i = 0; i < ARRAY_SIZE(ids); i++)
		ids[i] = emulated_add(reader, "picotag");
	watcher(reader, PICOTAG_BIT, OFTEN);
	await_more(reader, "cmd.0501", 8);
	EXPECT_EQ(ENOMEDIUM, write_selected_picotag(reader->fd));

	ASSERT_EQ(0, call_tag(reader->fd, PUK_PICOTAG_SELECT, ids[1]));
	emu_ask(&reader->emu, "remove %016llX", ids[1]);
	await_more(reader, "cmd.0501", 8);
	EXPECT_EQ(ENOMEDIUM, write_selected_picotag(reader->fd));
	EXPECT_EQ(0, written_picotag(reader, &count));

	emu_ask(&reader->emu, "insert all");
	await_more(reader, "cmd.0501", 8);
	EXPECT_EQ(0, write_selected_picotag(reader->fd));
	EXPECT_EQ(ids[1], written_picotag(reader, &count));
	EXPECT_EQ(1, count);
}

TEST(a_watch_that_cannot_be_is_refused)
{
	struct rig rig;

	rig_start(&rig, PUK_MODEL_MEGA);
	EXPECT_EQ(EOPNOTSUPP, watch(rig.fd, PUK_WATCH_F_BUTTON, 0, 0));
	EXPECT_EQ(EOPNOTSUPP, watch(rig.fd, PUK_WATCH_F_TAGS, TIRIS_BIT, 0));
	EXPECT_EQ(EINVAL, watch(rig.fd, PUK_WATCH_F_TAGS, 1U << 31, 0));
	EXPECT_EQ(EINVAL, watch(rig.fd, PUK_WATCH_F_TAGS, 0, OFTEN - 1));
	EXPECT_EQ(EINVAL, watch(rig.fd, PUK_WATCH_F_TAGS, 0, SELDOM + 1));
	EXPECT_EQ(EINVAL, watch(rig.fd, 0, ISO15693_BIT, 0));
	EXPECT_TRUE(sent_nothing(&rig));
}

TEST_HARNESS_MAIN
