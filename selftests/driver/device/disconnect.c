// SPDX-License-Identifier: GPL-2.0-only
/*
 * Losing the link at the worst moments. What these tests cannot see, the
 * kernel's own checkers report, and that fails the run.
 */
#include <sys/syscall.h>

#include "../common/harness.h"

static void detach(struct rig *rig)
{
	if (port_detach(&rig->port))
		fail("cannot detach: %m");
}

static void hang_up_tty(struct rig *rig)
{
	MUST(ioctl(rig->port.tty, TIOCVHANGUP));
}

static void close_tty(struct rig *rig)
{
	hang_up_tty(rig);
	close(rig->port.tty);
	rig->port.tty = -1;
}

FIXTURE(loss) {
	struct rig rig;
};

FIXTURE_VARIANT(loss) {
	void (*strike)(struct rig *rig);
};

FIXTURE_VARIANT_ADD(loss, by_detach) { detach };
FIXTURE_VARIANT_ADD(loss, by_pty_close) { rig_hang_up };
FIXTURE_VARIANT_ADD(loss, by_vhangup) { close_tty };

FIXTURE_SETUP(loss)
{
	rig_prepare(&self->rig, PUK_MODEL_HF);
}

FIXTURE_TEARDOWN(loss)
{
	EXPECT_TRUE(AWAIT(node_number(&self->rig.port) < 0));
	rig_stop(&self->rig);
}

static void *read_event(void *fd)
{
	struct puk_event event;

	return (void *)(long)(read((long)fd, &event,
				   sizeof(event)) < 0 ? errno : 0);
}

TEST_F(loss, ends_every_wait_and_leaves_descriptors_safe)
{
	struct puk_block sent = a_write(PUK_TIMEOUT_MAX_MS), queued = sent;
	struct pending on_the_wire, in_the_queue, claimant;
	struct rig *rig = &self->rig;
	struct puk_command claim = {};
	pthread_t reader;
	void *error;
	long other;

	rig_attach(rig);
	other = node_open(&rig->port, O_RDWR);
	ASSERT_EQ(0, call_plain(rig->fd, PUK_CLAIM));
	ASSERT_EQ(0, watch(other, PUK_WATCH_F_TAGS | PUK_WATCH_F_BUTTON, 0, 0));
	ASSERT_EQ(0, pthread_create(&reader, NULL, read_event, (void *)other));
	call_start(&on_the_wire, rig->fd, PUK_ISO15693_WRITE_BLOCK, &sent);
	peer_await(&rig->peer, ISO_WRITE, 1);
	call_start(&in_the_queue, other, PUK_ISO15693_WRITE_BLOCK, &queued);
	call_start(&claimant, other, PUK_CLAIM, &claim);

	variant->strike(rig);
	EXPECT_EQ(ENODEV, call_finish(&on_the_wire));
	EXPECT_EQ(PUK_STATUS_MAYBE_CHANGED, sent.hdr.status);
	EXPECT_EQ(ENODEV, call_finish(&in_the_queue));
	EXPECT_EQ(0, queued.hdr.status);
	EXPECT_EQ(ENODEV, call_finish(&claimant));
	pthread_join(reader, &error);
	EXPECT_EQ(ENODEV, (long)error);

	EXPECT_EQ(POLLHUP, poll_now(other) & POLLHUP);
	EXPECT_EQ(ENODEV, watch(other, PUK_WATCH_F_TAGS, 0, 0));
	for_each_row(row) {
		struct argument a;

		row_argument(row, &a);
		EXPECT_FOR(row->name, ENODEV, call(rig->fd, row->ioctl, &a));
	}
	EXPECT_EQ(0, close(other));
}

TEST_F(loss, during_identification_leaves_no_node)
{
	struct rig *rig = &self->rig;

	peer_script(&rig->peer, TSL_READ_SERIAL, bytes_of("", 0));
	ASSERT_EQ(0, port_attach(&rig->port));
	peer_await(&rig->peer, TSL_READ_SERIAL, 1);
	variant->strike(rig);
	EXPECT_TRUE(STAYS(node_number(&rig->port) < 0));
}

TEST_F(loss, just_after_a_reset_leaves_no_node)
{
	struct rig *rig = &self->rig;

	rig_attach(rig);
	peer_expect(&rig->peer, reply(TSL_RESET, "00"));
	ASSERT_EQ(0, call_plain(rig->fd, PUK_READER_RESET));
	variant->strike(rig);
	EXPECT_EQ(POLLHUP, poll_now(rig->fd) & POLLHUP);
}

/* The writer owns a copy of the descriptor, and stops when told to. */
struct flood {
	int fd;
	atomic_bool stop;
	atomic_uint writes;
};

static void *flood(void *argument)
{
	struct bytes bytes = join(text_line("line"),
				  reply(ISO_READ, "11223344"));
	struct flood *flood = argument;

	while (!flood->stop && write(flood->fd, bytes.data, bytes.length) > 0)
		if (++flood->writes % 8 == 0)
			usleep(500);
	return NULL;
}

TEST(a_hangup_may_come_while_bytes_arrive)
{
	for (int round = 0; round < 5; round++) {
		struct flood state = {};
		pthread_t thread;
		struct rig rig;

		rig_start(&rig, PUK_MODEL_HF);
		ASSERT_EQ(0, watch(rig.fd, PUK_WATCH_F_BUTTON, 0, 0));
		state.fd = rig.port.far;
		ASSERT_EQ(0, pthread_create(&thread, NULL, flood, &state));
		ASSERT_TRUE(AWAIT(state.writes > 8));
		hang_up_tty(&rig);
		state.stop = true;
		pthread_join(thread, NULL);
		EXPECT_EQ(ENODEV, write_block(rig.fd, 0));
		rig_stop(&rig);
	}
}

TEST(an_old_descriptor_never_reaches_the_next_reader)
{
	struct rig rig;
	int old;

	rig_start(&rig, PUK_MODEL_HF);
	old = rig.fd;
	ASSERT_EQ(0, call_plain(old, PUK_CLAIM));
	detach(&rig);
	rig_attach(&rig);
	EXPECT_EQ(ENODEV, write_block(old, 0));
	close(old);
	EXPECT_TRUE(write_succeeds(&rig));
}

TEST(the_last_close_of_the_tty_removes_the_node)
{
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	close(rig.port.tty);
	rig.port.tty = -1;
	rig_hang_up(&rig);
	EXPECT_TRUE(AWAIT(node_number(&rig.port) < 0));
	EXPECT_EQ(ENODEV, write_block(rig.fd, 0));
}

TEST(a_pty_that_was_closed_without_a_hangup_loses_its_node_when_used)
{
	struct puk_version version = {};
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	peer_stop(&rig.peer);
	ASSERT_EQ(0, close(rig.port.tty));
	EXPECT_EQ(ENODEV, call(rig.fd, PUK_READER_GET_VERSION, &version));
	EXPECT_EQ(POLLHUP, poll_now(rig.fd) & POLLHUP);
	EXPECT_TRUE(AWAIT(node_number(&rig.port) < 0));
}

TEST(a_port_that_accepts_no_output_fails_calls_and_can_be_detached)
{
	struct puk_block unsent = a_write(BRIEF_MS), blocked = a_write(0);
	struct pending pending;
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	MUST(tcflow(rig.port.tty, TCOOFF));
	EXPECT_EQ(ETIMEDOUT, call(rig.fd, PUK_ISO15693_WRITE_BLOCK, &unsent));
	EXPECT_EQ(0, unsent.hdr.status);

	/* When output flows again a waiting call goes on, and only that one. */
	peer_expect(&rig.peer, reply(ISO_WRITE));
	call_start(&pending, rig.fd, PUK_ISO15693_WRITE_BLOCK, &blocked);
	MUST(tcflow(rig.port.tty, TCOON));
	EXPECT_EQ(0, call_finish(&pending));
	EXPECT_EQ(1, peer_count(&rig.peer, ISO_WRITE));

	MUST(tcflow(rig.port.tty, TCOOFF));
	kill_child(call_in_child(rig.fd, PUK_ISO15693_WRITE_BLOCK, &blocked));
	blocked = a_write(PUK_TIMEOUT_MAX_MS);
	call_start(&pending, rig.fd, PUK_ISO15693_WRITE_BLOCK, &blocked);
	detach(&rig);
	EXPECT_EQ(ENODEV, call_finish(&pending));

	/* Identification is stuck from its first byte. */
	ASSERT_EQ(0, port_attach(&rig.port));
	EXPECT_TRUE(STAYS(node_number(&rig.port) < 0));
	detach(&rig);
}

static int unload(void)
{
	return syscall(SYS_delete_module, "puk", O_NONBLOCK) ? errno : 0;
}

/* Unloading right after a watch shows whether any work outlives the port. */
TEST(the_module_stays_while_a_port_or_a_descriptor_uses_it)
{
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	close(rig.fd);
	EXPECT_EQ(EWOULDBLOCK, unload());

	rig.fd = node_open(&rig.port, O_RDONLY);
	ASSERT_EQ(0, watch(rig.fd, PUK_WATCH_F_TAGS, 0,
			   PUK_WATCH_INTERVAL_MIN_MS));
	peer_await(&rig.peer, ANY_COMMAND, 1);
	detach(&rig);
	EXPECT_EQ(EWOULDBLOCK, unload());

	rig_stop(&rig);
	EXPECT_TRUE(AWAIT(!unload()));
	EXPECT_TRUE(STAYS(access("/sys/class/puk", F_OK)));

	/* Setting the discipline loads it again. */
	rig_start(&rig, PUK_MODEL_HF);
	EXPECT_TRUE(write_succeeds(&rig));
}

TEST_HARNESS_MAIN
