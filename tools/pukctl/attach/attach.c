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
#include "host/attach-registry.h"
#include "host/module.h"
#include "host/system.h"
#include "verbs.h"

#define BACKGROUND_TIMEOUT_MS	30000
/* A reader that has answered may take this long past the timeout to be identified. */
#define IDENTIFY_GRACE_MS	60000
#define PAUSE_MIN_MS		100
#define PAUSE_MAX_MS		1600
/* How long a search goes on before the user is told of it */
#define REPORT_AFTER_MS		3000
/* Nothing tells of a new baud rate, or of an event that udev has dropped. */
#define RECHECK_MS		5000

struct session {
	struct call *call;
	struct connection connection;
	struct problem problem, reported;
	int64_t deadline;	/* for the first reader */
	int pause_ms;
	bool had_reader;
	int parent;		/* a pipe to the waiting parent, or -1 */
	bool detached;
};

static bool should_stop(const struct session *session)
{
	return stop_requested() || now_ms() >= session->deadline;
}

static void report_problem(struct session *session)
{
	const struct problem *problem = &session->problem;

	if (should_stop(session) || !strcmp(problem->cause, session->reported.cause))
		return;
	session->reported = *problem;
	registry_set_problem(problem);
	if (session->detached)
		syslog(LOG_WARNING, "%s; %s", problem->cause, problem->remedy);
	else
		note("waiting: %s; %s", problem->cause, problem->remedy);
}

static void report_event(const struct session *session, const char *event,
			 const struct node *node)
{
	struct json_object *record = record_new();
	const struct connection *connection = &session->connection;

	add_text(record, "event", event);
	add_text(record, "device", node->path);
	add_text(record, "model", node->model);
	add_text(record, "port", connection->port.tty);
	if (connection->target.bluetooth)
		add_text(record, "address", connection->target.name);
	else
		add_number(record, "baud", connection->baud);
	print_row(session->call, record, 3);
	fflush(stdout);
	if (session->detached)
		syslog(LOG_INFO, "%s %s on %s", event, node->path,
		       connection->target.name);
}

static void release_parent(struct session *session)
{
	int null = open("/dev/null", O_RDWR);

	prctl(PR_SET_PDEATHSIG, 0);
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(null, fd);
	close(null);
	openlog("pukctl", LOG_PID, LOG_DAEMON);
	if (chdir("/") < 0 || write(session->parent, "", 1) < 0)
		raise(SIGTERM);
	close(session->parent);
	session->parent = -1;
	session->detached = true;
}

static void remember_baud(struct connection *connection)
{
	unsigned int baud = port_baud(&connection->port);

	if (baud_is_possible(baud))
		connection->baud = baud;
}

/* Returns when the node has gone. */
static enum node_event serve_reader(struct session *session, struct node *node)
{
	struct connection *connection = &session->connection;
	enum node_event event;

	session->had_reader = true;
	session->deadline = NEVER;
	session->pause_ms = PAUSE_MIN_MS;
	session->reported = (struct problem){};
	registry_set_problem(NULL);
	remember_baud(connection);
	report_event(session, "connected", node);
	if (node_check_loader(node, &session->problem))
		complain(&session->problem);
	if (session->parent >= 0)
		release_parent(session);

	do {
		event = node_wait(&connection->port, now_ms() + RECHECK_MS);
		remember_baud(connection);
	} while (event != NODE_HUNG_UP && event != NODE_REMOVED &&
		 !stop_requested() && node_find(connection->port.tty, node));

	report_event(session, "disconnected", node);
	diagnose(&session->problem, PROBLEM_LINK_LOST, "the link to %s has gone",
		 connection->target.name);
	return event;
}

static bool should_search(const struct session *session,
			  const struct search *search)
{
	if (!should_stop(session))
		return true;
	return !stop_requested() && search_is_holding(search) &&
	       now_ms() - session->deadline < IDENTIFY_GRACE_MS;
}

/* Returns when the tty has hung up. A reset takes only the node away. */
static void serve_port(struct session *session)
{
	struct search search = connection_search(&session->connection);
	int64_t began = now_ms();
	enum node_event event = NODE_NO_EVENT;
	struct node node;

	while (event != NODE_HUNG_UP && should_search(session, &search)) {
		event = search_step(&search, &node, &session->problem);
		if (event == NODE_ADDED) {
			event = serve_reader(session, &node);
			search = connection_search(&session->connection);
			search.status = port_status(search.port);
			began = now_ms();
		} else if (now_ms() - began >= REPORT_AFTER_MS) {
			report_problem(session);
		}
	}
}

/* Once there has been a reader, any problem is worth waiting out. */
static bool is_fatal(const struct session *session)
{
	if (session->connection.pty_link.tv_sec &&
	    tty_is(session->connection.target.name, "/dev/pts/"))
		return true;
	return !session->had_reader && !problem_may_pass(&session->problem);
}

static int keep_connected(struct session *session)
{
	struct connection *connection = &session->connection;
	bool waiting = session->parent >= 0;

	do {
		if (!connection_attach(connection, session->deadline, &session->problem)) {
			registry_set_tty(connection->port.tty);
			serve_port(session);
			port_restore(&connection->port);
		}
		registry_set_tty(NULL);
		if (is_fatal(session))
			break;
		report_problem(session);
		wait_until(NULL, 0,
			   MIN(session->deadline, now_ms() + session->pause_ms));
		session->pause_ms = MIN(2 * session->pause_ms, PAUSE_MAX_MS);
	} while (!should_stop(session));

	/* An attempt that the deadline cut short says less than the one before. */
	if (should_stop(session) && session->reported.kind != PROBLEM_NONE &&
	    session->problem.kind != PROBLEM_UNRECOGNISED)
		session->problem = session->reported;
	if (!stop_requested())
		return complain(&session->problem);
	if (waiting && !session->had_reader)
		return fail(STATUS_NO_READER, "stopped before a reader answered");
	return STATUS_DONE;
}

static int run_session(struct session *session)
{
	int status;

	catch_stop_signals();
	if (module_load(&session->problem) < 0 ||
	    registry_join(&session->connection.target, &session->problem))
		return complain(&session->problem);
	diagnose(&session->problem, PROBLEM_SILENT, "no reader answers on %s",
		 session->connection.target.name);
	status = keep_connected(session);
	registry_leave();
	return status;
}

static int run_in_background(struct session *session)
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
		session->parent = dup2(ends[1], STDERR_FILENO + 1);
		closefrom(STDERR_FILENO + 2);
		return getppid() == parent ? run_session(session) : STATUS_FAILED;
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
	struct session session = {
		.call = call,
		.pause_ms = PAUSE_MIN_MS,
		.parent = -1,
	};

	if (parse_connection(call, &session.connection) ||
	    parse_overrides(call, &session.connection.port.overrides) ||
	    parse_seconds("--timeout", option(call, "timeout"), &timeout_ms))
		return STATUS_USAGE;
	if (!has_capability(CAP_SYS_ADMIN)) {
		diagnose(&session.problem, PROBLEM_NO_PERMISSION,
			 "attaching a reader needs the privilege CAP_SYS_ADMIN");
		return complain(&session.problem);
	}
	warn_of_console(&session.connection.target);
	fill_standard_descriptors();
	session.deadline = timeout_ms ? now_ms() + timeout_ms : NEVER;
	return background ? run_in_background(&session) : run_session(&session);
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
			OPTIONS_OVERRIDES,
			OPTION_CHANNEL,
			OPTION_ADAPTER),
		.run = run_attach,
	},
	{}
};
