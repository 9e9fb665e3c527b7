// SPDX-License-Identifier: GPL-2.0-only
/* attach: connect a reader, and connect it again whenever the link goes */
#include <fcntl.h>
#include <linux/capability.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <syslog.h>
#include <unistd.h>

#include "attach/connect.h"
#include "host/module.h"
#include "host/registry.h"
#include "host/system.h"
#include "verbs.h"

#define BACKGROUND_TIMEOUT_MS	30000
#define PAUSE_MIN_MS		100
#define PAUSE_MAX_MS		1600
/* How long a search goes on before the user is told of it */
#define PATIENCE_MS		3000
/* Nothing tells of a new baud rate, or of news that udev has dropped. */
#define RECHECK_MS		5000

struct keeper {
	struct call *call;
	struct route route;
	struct problem problem, told;
	int64_t deadline;	/* for the first reader */
	int pause_ms;
	bool had_reader;
	int parent;		/* a pipe to the waiting parent, or -1 */
	bool detached;
};

static bool is_over(const struct keeper *keeper)
{
	return stop_requested() || now_ms() >= keeper->deadline;
}

static void tell_problem(struct keeper *keeper)
{
	const struct problem *problem = &keeper->problem;

	if (is_over(keeper) || !strcmp(problem->cause, keeper->told.cause))
		return;
	keeper->told = *problem;
	registry_set_problem(problem);
	if (keeper->detached)
		syslog(LOG_WARNING, "%s; %s", problem->cause, problem->remedy);
	else
		note("waiting: %s; %s", problem->cause, problem->remedy);
}

static void tell_event(const struct keeper *keeper, const char *event,
		       const struct node *node)
{
	struct json_object *record = record_new();
	const struct route *route = &keeper->route;

	add_text(record, "event", event);
	add_text(record, "device", node->path);
	add_text(record, "model", node->model);
	add_text(record, "port", route->port.tty);
	if (route->target.bluetooth)
		add_text(record, "address", route->target.name);
	else
		add_number(record, "baud", route->baud);
	print_row(keeper->call, record, 3);
	fflush(stdout);
	if (keeper->detached)
		syslog(LOG_INFO, "%s %s on %s", event, node->path,
		       route->target.name);
}

static void release_parent(struct keeper *keeper)
{
	int null = open("/dev/null", O_RDWR);

	prctl(PR_SET_PDEATHSIG, 0);
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(null, fd);
	close(null);
	openlog("pukctl", LOG_PID, LOG_DAEMON);
	if (chdir("/") < 0 || write(keeper->parent, "", 1) < 0)
		raise(SIGTERM);
	close(keeper->parent);
	keeper->parent = -1;
	keeper->detached = true;
}

static void note_baud(struct route *route)
{
	unsigned int baud = port_baud(&route->port);

	if (baud_is_possible(baud))
		route->baud = baud;
}

/* Returns when the node has gone. */
static enum node_news keep_reader(struct keeper *keeper, struct node *node)
{
	struct route *route = &keeper->route;
	enum node_news news;

	keeper->had_reader = true;
	keeper->deadline = NEVER;
	keeper->pause_ms = PAUSE_MIN_MS;
	keeper->told = (struct problem){};
	registry_set_problem(NULL);
	note_baud(route);
	tell_event(keeper, "connected", node);
	if (node_check_loader(node, &keeper->problem))
		complain(&keeper->problem);
	if (keeper->parent >= 0)
		release_parent(keeper);

	do {
		news = node_wait(&route->port, now_ms() + RECHECK_MS);
		note_baud(route);
	} while (news != NODE_HUNG_UP && news != NODE_REMOVED &&
		 !stop_requested() && node_find(route->port.tty, node));

	tell_event(keeper, "disconnected", node);
	diagnose(&keeper->problem, PROBLEM_LINK_LOST, "the link to %s has gone",
		 route->target.name);
	return news;
}

/* Returns when the tty has hung up. A reset takes only the node away. */
static void keep_port(struct keeper *keeper)
{
	struct search search = route_search(&keeper->route);
	int64_t began = now_ms();
	enum node_news news = NODE_QUIET;
	struct node node;

	while (news != NODE_HUNG_UP && !is_over(keeper)) {
		news = search_step(&search, &node, &keeper->problem);
		if (news == NODE_ADDED) {
			news = keep_reader(keeper, &node);
			search = route_search(&keeper->route);
			began = now_ms();
		} else if (now_ms() - began >= PATIENCE_MS) {
			tell_problem(keeper);
		}
	}
}

/* Once there has been a reader, whatever stands in the way may pass. */
static bool is_hopeless(const struct keeper *keeper)
{
	if (keeper->route.pty_link.tv_sec &&
	    tty_is(keeper->route.target.name, "/dev/pts/"))
		return true;
	return !keeper->had_reader && !problem_is_absence(&keeper->problem);
}

static int keep_connected(struct keeper *keeper)
{
	struct route *route = &keeper->route;
	bool waiting = keeper->parent >= 0;

	do {
		if (!route_connect(route, keeper->deadline, &keeper->problem)) {
			registry_set_tty(route->port.tty);
			keep_port(keeper);
			port_give_back(&route->port);
		}
		registry_set_tty(NULL);
		if (is_hopeless(keeper))
			break;
		tell_problem(keeper);
		wait_until(NULL, 0,
			   MIN(keeper->deadline, now_ms() + keeper->pause_ms));
		keeper->pause_ms = MIN(2 * keeper->pause_ms, PAUSE_MAX_MS);
	} while (!is_over(keeper));

	/* An attempt that the deadline cut short says less than the one before. */
	if (is_over(keeper) && keeper->told.kind != PROBLEM_NONE)
		keeper->problem = keeper->told;
	if (!stop_requested())
		return complain(&keeper->problem);
	if (waiting && !keeper->had_reader)
		return fail(STATUS_NO_READER, "stopped before a reader answered");
	return STATUS_DONE;
}

static int keep(struct keeper *keeper)
{
	int status;

	catch_stop_signals();
	if (module_load(&keeper->problem) < 0 ||
	    registry_join(&keeper->route.target, &keeper->problem))
		return complain(&keeper->problem);
	diagnose(&keeper->problem, PROBLEM_SILENT, "no reader answers on %s",
		 keeper->route.target.name);
	status = keep_connected(keeper);
	registry_leave();
	return status;
}

static int keep_in_background(struct keeper *keeper)
{
	pid_t child, parent = getpid();
	int ends[2], status;
	char ready;

	if (pipe2(ends, O_CLOEXEC) < 0)
		return fail(STATUS_FAILED, "cannot make a pipe: %m");
	child = fork();
	if (child < 0)
		return fail(STATUS_FAILED, "cannot start a process: %m");
	close(ends[child ? 1 : 0]);
	if (!child) {
		/* Until there is a reader, Ctrl-C on the parent ends this too. */
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		setsid();
		/* A daemon should not keep its caller's files open. */
		keeper->parent = dup2(ends[1], STDERR_FILENO + 1);
		closefrom(STDERR_FILENO + 2);
		return getppid() == parent ? keep(keeper) : STATUS_FAILED;
	}
	if (read(ends[0], &ready, 1) == 1)
		return STATUS_DONE;
	if (waitpid(child, &status, 0) == child && WIFEXITED(status))
		return WEXITSTATUS(status);
	return fail(STATUS_FAILED, "the background process was killed");
}

/* Otherwise the port could become standard error. */
static void fill_standard_descriptors(void)
{
	int fd;

	do
		fd = open("/dev/null", O_RDWR);
	while (fd >= 0 && fd <= STDERR_FILENO);
	close(fd);
}

static int run_attach(struct call *call)
{
	bool background = option(call, "background");
	unsigned int timeout_ms = background ? BACKGROUND_TIMEOUT_MS : 0;
	struct keeper keeper = {
		.call = call,
		.pause_ms = PAUSE_MIN_MS,
		.parent = -1,
	};

	if (parse_route(call, &keeper.route) ||
	    parse_seconds("--timeout", option(call, "timeout"), &timeout_ms))
		return STATUS_USAGE;
	if (!has_capability(CAP_SYS_ADMIN)) {
		diagnose(&keeper.problem, PROBLEM_NO_PERMISSION,
			 "attaching a reader needs the privilege CAP_SYS_ADMIN");
		return complain(&keeper.problem);
	}
	fill_standard_descriptors();
	keeper.deadline = timeout_ms ? now_ms() + timeout_ms : NEVER;
	return background ? keep_in_background(&keeper) : keep(&keeper);
}

const struct verb attach_verbs[] = {
	{
		.name = "attach",
		.args = "PORT|ADDRESS",
		.summary = "connect a reader and keep it connected",
		.details = "Takes a serial port or a Bluetooth address, and needs root. Waits for a reader that is off, connects again when the link goes, and restores the port when it is stopped.",
		.options = OPTIONS(
			OPTION("background", NULL, "return once the reader's node exists"),
			OPTION("timeout", "SECONDS", "give up if no reader has answered by then (30 with --background, otherwise 0, which is never)"),
			OPTION("baud", "RATE", "use this rate, instead of trying each"),
			OPTION_CHANNEL,
			OPTION_ADAPTER),
		.run = run_attach,
	},
	{}
};
