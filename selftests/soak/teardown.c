// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: teardown [ROUNDS [SEED]]
 *
 * Attach a reader, use it, and take it away in the middle of that, over and
 * over. tools/vm/run looks for kernel reports and leaks afterwards.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/puk.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "../lib/call.h"
#include "../lib/util.h"
#include "kselftest.h"
#include "disconnect.h"

#define TAG_ID	0xe007000012345678ULL
#define NODE	"/dev/puk0"

/* A thread that repeats its step on its own descriptor until the reader goes */
struct user {
	int (*step)(int node);
	int node;
	atomic_bool started;
	atomic_int error;
	pthread_t thread;
};

static uint64_t random_state = 1;

/* The timeout is longer than the test waits, so only the teardown ends the call. */
static int access_block(int node, unsigned long request, uint32_t flags)
{
	struct puk_block block = {
		.hdr = { .flags = flags, .timeout_ms = PUK_TIMEOUT_MAX_MS },
		.target = { .id = TAG_ID, .mode = PUK_TARGET_ID },
		.size = 4,
	};

	return call_as_is(node, request, &block);
}

static int read_block(int node)
{
	return access_block(node, PUK_ISO15693_READ_BLOCK, 0);
}

static int write_under_claim(int node)
{
	int error = call_plain(node, PUK_CLAIM);

	if (error)
		return error;
	error = access_block(node, PUK_ISO15693_WRITE_BLOCK,
			     PUK_ISO15693_F_OPTION);
	if (error)
		return error;
	return call_plain(node, PUK_RELEASE);
}

static int await_event(int node)
{
	struct puk_watch watch = {
		.hdr.flags = PUK_WATCH_F_TAGS,
		.interval_ms = PUK_WATCH_INTERVAL_MIN_MS,
	};
	struct puk_event event;
	int error = call_as_is(node, PUK_WATCH, &watch);

	while (!error && read(node, &event, sizeof(event)) > 0)
		;
	return error ? error : errno;
}

/* While the port goes away, a call may also see a damaged or missing reply. */
static void *use(void *argument)
{
	struct user *user = argument;
	int error;

	user->started = true;
	do
		error = user->step(user->node);
	while (!error || error == EBADMSG || error == ETIMEDOUT);
	user->error = error;
	return NULL;
}

static pid_t start_killable_caller(const struct port *port, int node)
{
	pid_t pid = MUST(fork());

	if (pid)
		return pid;
	close(port->tty);
	while (read_block(node) != ENODEV)
		;
	_exit(0);
}

static void end_user(struct user *user)
{
	if (!AWAIT(user->error))
		fail("a call is stuck");
	pthread_join(user->thread, NULL);
	if (user->error != ENODEV)
		fail("a call ended with: %s", strerror(user->error));
	close(user->node);
}

static void check_old_descriptor(int node)
{
	struct pollfd wanted = { .fd = node, .events = POLLIN };

	if (poll(&wanted, 1, 0) != 1 || !(wanted.revents & POLLHUP))
		fail("an old descriptor gives no POLLHUP");
	if (read_block(node) != ENODEV)
		fail("an old descriptor gives no ENODEV");
}

/* Cheaper than node_open(), and outlasts the driver's longest back-off. */
static int await_node(void)
{
	for (int tries = 0; tries < 18000; tries++) {
		int node = open(NODE, O_RDWR);

		if (node >= 0)
			return node;
		usleep(5000);
	}
	fail(NODE " did not appear: %m");
}

static void use_and_cut(const struct disconnect *how, struct rig *rig)
{
	struct user users[] = {
		{ .step = read_block },
		{ .step = write_under_claim },
		{ .step = await_event },
	};
	struct emu *emu = &rig->emu;
	int requests = 2 + (int)(next_random(&random_state) % 6);
	bool unanswered = next_random(&random_state) % 2;
	int error, gate;
	pid_t killable;

	rig->node = await_node();
	error = read_block(rig->node);
	if (error)
		fail("the first read failed: %s", strerror(error));

	/* A claim keeps the users asleep, and off the CPUs, until all are ready. */
	gate = MUST(open(NODE, O_RDWR));
	error = call_plain(gate, PUK_CLAIM);
	if (error)
		fail("cannot claim the reader: %s", strerror(error));
	killable = start_killable_caller(&rig->port, rig->node);
	for (size_t i = 0; i < ARRAY_SIZE(users); i++) {
		users[i].node = MUST(open(NODE, O_RDWR));
		if (pthread_create(&users[i].thread, NULL, use, &users[i]))
			fail("cannot start a thread");
	}

	emu_ask(emu, "clear");
	/* Half the time, the request on the wire is never answered. */
	if (unanswered)
		emu_ask(emu, "fault silence after=%d count=always", requests);
	for (size_t i = 0; i < ARRAY_SIZE(users); i++)
		if (!AWAIT(users[i].started))
			fail("a thread did not start");
	call_plain(gate, PUK_RELEASE);
	close(gate);

	emu_ask(emu, "wait requests %d", requests + unanswered);
	if (next_random(&random_state) % 2)
		kill(killable, SIGKILL);
	how->cut(rig);

	for (size_t i = 0; i < ARRAY_SIZE(users); i++)
		end_user(&users[i]);
	kill_child(killable);
	check_old_descriptor(rig->node);
	if (unanswered)
		emu_ask(emu, "fault clear");
}

static bool module_unused(void)
{
	return !strcmp(read_text("/sys/module/puk/refcnt") ?: "", "0");
}

static void run_round(const struct disconnect *how, struct rig *rig, bool early)
{
	rig->node = -1;
	how->open(rig);
	if (port_attach(&rig->port))
		fail("cannot attach %s", rig->port.name);
	if (early) {
		usleep(next_random(&random_state) % 30000);
		how->cut(rig);
	} else {
		use_and_cut(how, rig);
	}
	port_close(&rig->port);
	how->restore(rig);
	if (!AWAIT(access(NODE, F_OK) && module_unused()))
		fail("the node or the module is still held");
}

/* Every tenth round is followed by one that ends during identification. */
static void run_rounds(const struct disconnect *how, struct rig *rig,
		       const char *model, speed_t speed, long rounds)
{
	if (!rounds)
		return;
	rig->speed = speed;
	emu_start(&rig->emu, "-m %s %s", model, rig->option);
	for (long round = 1; round <= rounds; round++) {
		run_round(how, rig, false);
		if (round % 10 == 0)
			run_round(how, rig, true);
	}
	emu_stop(&rig->emu);
}

int main(int argc, char **argv)
{
	long rounds = argc > 1 ? strtol(argv[1], NULL, 10) : 10;

	if (argc > 2)
		random_state = strtoull(argv[2], NULL, 10);
	if (rounds < 1)
		fail("usage: teardown [ROUNDS [SEED]]");

	setvbuf(stdout, NULL, _IOLBF, 0);
	ksft_print_header();
	ksft_set_plan(DISCONNECTS);
	for (const struct disconnect *how = disconnects;
	     how < disconnects + DISCONNECTS; how++) {
		struct rig rig = { .option = "--instant" };
		long share = (rounds * how->percent + 99) / 100;
		int64_t start;

		if (how->prepare)
			how->prepare(&rig);
		start = now_us();
		run_rounds(how, &rig, "hf", B57600, share - share / 2);
		run_rounds(how, &rig, "mega", B19200, share / 2);
		ksft_print_msg("%ld rounds in %lld s\n", share,
			       (now_us() - start) / 1000000LL);
		ksft_test_result_pass("%s ends every call, and frees all\n",
				      how->name);
	}
	ksft_finished();
}
