// SPDX-License-Identifier: GPL-2.0-only
/* For the debug kernel: the freezer, allocations that fail, and RFCOMM. */
#include <glob.h>

#include "../common/harness.h"

#define DEBUG_FS "/sys/kernel/debug/"

static void set(const char *path, const char *text)
{
	int error = write_text(path, text);

	if (error)
		fail("cannot write %s to %s: %s", text, path, strerror(error));
}

/* Freeze every task and thaw it again, as the first step of a suspend does. */
static int freeze(void)
{
	set("/sys/power/pm_test", "freezer");
	set("/sys/power/pm_freeze_timeout", "10000");
	set("/sys/module/suspend/parameters/pm_test_delay", "0");
	return write_text("/sys/power/state", "freeze");
}

TEST(the_freezer_stops_calls_and_watchers_and_repeats_no_write)
{
	struct puk_block sent = a_write(PUK_TIMEOUT_MAX_MS), queued = a_read(1);
	struct pending on_the_wire, in_the_queue;
	struct rig busy, mute, silent;
	struct emulated watched;
	__u64 id;

	emulated_start(&watched, PUK_MODEL_HF);
	ASSERT_EQ(0, watch(watched.fd, PUK_WATCH_F_TAGS, 0,
			   PUK_WATCH_INTERVAL_MIN_MS));

	/* One reader ignores its polls, and one its identification. */
	rig_start(&mute, PUK_MODEL_HF);
	ASSERT_EQ(0, watch(mute.fd, PUK_WATCH_F_TAGS, 0, 0));
	rig_prepare(&silent, PUK_MODEL_HF);
	silent.peer.deaf = true;
	ASSERT_EQ(0, port_attach(&silent.port));

	rig_start(&busy, PUK_MODEL_HF);
	peer_expect(&busy.peer, reply(ISO_READ, "11223344"));
	call_start(&on_the_wire, busy.fd, PUK_ISO15693_WRITE_BLOCK, &sent);
	peer_await(&busy.peer, ISO_WRITE, 1);
	call_start(&in_the_queue, busy.fd, PUK_ISO15693_READ_BLOCK, &queued);

	EXPECT_EQ(0, freeze());

	peer_send(&busy.peer, reply(ISO_WRITE));
	EXPECT_EQ(0, call_finish(&on_the_wire));
	EXPECT_EQ(0, call_finish(&in_the_queue));
	EXPECT_EQ(1, peer_count(&busy.peer, ISO_WRITE));
	id = emulated_add(&watched, "slix");
	EXPECT_EQ(id, next_event(watched.fd).tag.id);
}

/* By default only allocations that cannot sleep are made to fail. */
static void allow_faults(void)
{
	set(DEBUG_FS "failslab/ignore-gfp-wait", "N");
	set(DEBUG_FS "failslab/verbose", "0");
	set(DEBUG_FS "fail_usercopy/verbose", "0");
}

static int open_fail_nth(void)
{
	allow_faults();
	return MUST(open("/proc/thread-self/fail-nth", O_RDWR));
}

/* A worker may have gone since its file was opened. */
static void arm(int fail_nth, unsigned int nth)
{
	char text[16];

	if (pwrite(fail_nth, text, sprintf(text, "%u", nth), 0) < 0 &&
	    errno != ESRCH)
		fail("cannot write fail-nth: %m");
}

/* Whether the fault has struck. Reading it could be struck in its place. */
static bool disarm(int fail_nth)
{
	char text[16] = {};
	bool struck = pread(fail_nth, text, sizeof(text),
			    0) > 0 && text[0] == '0';

	while (pwrite(fail_nth, "0", 1, 0) < 0)
		;
	return struck;
}

TEST(an_attach_that_runs_out_of_memory_leaves_a_plain_tty)
{
	int fail_nth = open_fail_nth();
	unsigned int failures = 0;
	bool struck = true;
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	for (unsigned int nth = 1; struck; nth++) {
		int error;

		close(rig.fd);
		ASSERT_EQ(0, port_detach(&rig.port));
		arm(fail_nth, nth);
		error = port_attach(&rig.port);
		struck = disarm(fail_nth);
		if (error) {
			failures += error == ENOMEM;
			EXPECT_EQ(N_TTY, port_discipline(&rig.port));
		}
		rig_attach(&rig);
		ASSERT_TRUE(write_succeeds(&rig));
	}
	EXPECT_GT(failures, 0);
}

/* Open the node and make a call with buffers; returns the first errno. */
static int use(const char *node, unsigned long ioctl, struct argument *a)
{
	int fd = open(node, O_RDWR), error;

	if (fd < 0)
		return errno;
	error = call(fd, ioctl, a);
	close(fd);
	return error;
}

TEST(calls_that_run_out_of_memory_fail_cleanly)
{
	static struct puk_tag room[4];
	static const struct {
		unsigned long ioctl;
		union {
			struct puk_scan scan;
			struct puk_watch watch;
			struct puk_raw raw;
			struct puk_iso15693_blocks run;
		};
	} calls[] = {
		{ PUK_SCAN, .scan = { .families = ISO15693_BIT } },
		{ PUK_WATCH, .watch.hdr.flags = PUK_WATCH_F_TAGS },
		{ PUK_RAW, .raw = { .destination = 1, .command = 1 } },
		{ PUK_ISO15693_READ_BLOCKS,
		  .run = { .count = 2, .block_size = 4 } },
	};
	int fail_nth = open_fail_nth();
	struct emulated reader;
	char node[32];

	emulated_start(&reader, PUK_MODEL_HF);
	emulated_add(&reader, "slix");
	snprintf(node, sizeof(node), "/dev/puk%d", node_number(&reader.port));
	for (size_t i = 0; i < ARRAY_SIZE(calls); i++) {
		bool struck = true;
		int error = 0;

		for (unsigned int nth = 1; struck; nth++) {
			struct argument a = {};

			memcpy(a.bytes, &calls[i].scan,
			       _IOC_SIZE(calls[i].ioctl));
			if (calls[i].ioctl == PUK_ISO15693_READ_BLOCKS)
				a.blocks.data = (uintptr_t)room;
			arm(fail_nth, nth);
			error = use(node, calls[i].ioctl, &a);
			struck = disarm(fail_nth);
			EXPECT_TRUE(!error || error == ENOMEM ||
				    error == EFAULT)
				TH_LOG("call %zu, fault %u: %s", i, nth,
				       strerror(error));
		}
		EXPECT_EQ(0, error);
	}
}

/* The node is made by whichever of the kernel's workers is free. */
static size_t open_workers(int *fds, size_t room)
{
	size_t count = 0;
	glob_t tasks;

	if (glob("/proc/[0-9]*", 0, NULL, &tasks))
		fail("cannot list the processes");
	for (size_t i = 0; i < tasks.gl_pathc && count < room; i++) {
		const char *name = read_text("%s/comm", tasks.gl_pathv[i]);
		char path[64];

		snprintf(path, sizeof(path), "%s/fail-nth", tasks.gl_pathv[i]);
		if (!name || strncmp(name, "kworker/", strlen("kworker/")) != 0)
			continue;
		fds[count] = open(path, O_RDWR);
		count += fds[count] >= 0;
	}
	globfree(&tasks);
	return count;
}

static bool any_struck(const int *fds, size_t count)
{
	char first;

	while (count--)
		if (pread(fds[count], &first, 1, 0) == 1 && first == '0')
			return true;
	return false;
}

TEST(a_node_that_cannot_be_made_is_made_later)
{
	unsigned int struck = 0;
	struct rig rig;
	int fds[64];

	allow_faults();
	rig_start(&rig, PUK_MODEL_HF);
	for (unsigned int nth = 1; nth < 100; nth += 1 + nth / 4) {
		size_t count = open_workers(fds, ARRAY_SIZE(fds));

		close(rig.fd);
		ASSERT_EQ(0, port_detach(&rig.port));
		for (size_t i = 0; i < count; i++)
			arm(fds[i], nth);
		ASSERT_EQ(0, port_attach(&rig.port));
		ASSERT_TRUE(AWAIT(any_struck(fds, count) ||
				  node_number(&rig.port) >= 0));
		struck += any_struck(fds, count);
		for (size_t i = 0; i < count; i++) {
			arm(fds[i], 0);
			close(fds[i]);
		}

		/* New settings cut the driver's pause short. */
		port_set_speed(&rig.port, B57600);
		ASSERT_TRUE(AWAIT(node_number(&rig.port) >= 0));
		rig.fd = -1;
	}
	EXPECT_GT(struck, 5);
	ASSERT_EQ(0, port_detach(&rig.port));
	rig_attach(&rig);
	EXPECT_TRUE(write_succeeds(&rig));
}

#define RFCOMM "/dev/rfcomm0"

/* Only an open that may block waits for the connection. */
static void connect_port(struct port *port)
{
	int fd = MUST(open(RFCOMM, O_RDWR | O_NOCTTY));

	port_open(port, RFCOMM, NULL, B57600);
	close(fd);
}

/* The first descriptor stays open, as a stale ldattach's does. */
TEST(the_next_open_after_a_bluetooth_link_loss_gets_a_plain_tty)
{
	struct puk_version version = {};
	struct port stale, second;
	char command[256];
	struct emu emu;
	int fd;

	ASSERT_EQ(0, system("vm-bluetooth >/dev/null"));
	emu_start(&emu, "--instant --rfcomm hci1");
	snprintf(command, sizeof(command), "rfcomm -i hci0 bind 0 %s",
		 emu.where);
	ASSERT_EQ(0, system(command));
	connect_port(&stale);
	ASSERT_EQ(0, port_attach(&stale));
	fd = node_open(&stale, O_RDWR);

	emu_ask(&emu, "link down");
	ASSERT_TRUE(AWAIT(poll_now(fd) & POLLHUP));
	ASSERT_TRUE(AWAIT(node_number(&stale) < 0));
	emu_ask(&emu, "link up");

	connect_port(&second);
	EXPECT_EQ(N_TTY, port_discipline(&second));
	ASSERT_EQ(0, port_attach(&second));
	EXPECT_EQ(0, call(node_open(&second, O_RDWR), PUK_READER_GET_VERSION,
			  &version));
	EXPECT_EQ(ENODEV, call(fd, PUK_READER_GET_VERSION, &version));
	EXPECT_EQ(0, system("rfcomm -i hci0 release 0"));
}

TEST_HARNESS_MAIN
