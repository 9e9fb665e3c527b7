// SPDX-License-Identifier: GPL-2.0-only
/* detach: stop whatever keeps our discipline on a port */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "attach/connect.h"
#include "host/attached-ports.h"
#include "host/module.h"
#include "host/system.h"
#include "verbs.h"

#define EXIT_MS	30000
#define POLL_MS	20

/* A process that has exited has no links in /proc, even as a zombie. */
static bool is_running(pid_t pid)
{
	char path[32], first;

	snprintf(path, sizeof(path), "/proc/%d/exe", pid);
	return readlink(path, &first, 1) > 0 || errno != ENOENT;
}

static int stop_process(pid_t pid, struct problem *problem)
{
	int64_t deadline = now_ms() + EXIT_MS;

	if (kill(pid, SIGTERM) < 0 && errno != ESRCH)
		return diagnose(problem, PROBLEM_NO_PERMISSION,
				"cannot stop process %d: %m", pid);
	kill(pid, SIGCONT);
	while (is_running(pid)) {
		if (now_ms() >= deadline)
			return diagnose(problem, PROBLEM_OTHER,
					"process %d does not stop", pid);
		wait_until(NULL, 0, now_ms() + POLL_MS);
	}
	return 0;
}

/* The discipline outlives ldattach while anything has the port open. */
static int reset_discipline(const char *tty, struct problem *problem)
{
	struct port port = { .discipline = discipline_number() };
	char path[TTY_NAME_SIZE + 8];
	struct node node;
	int ret = 0;

	snprintf(path, sizeof(path), "/dev/%s", tty);
	if (port_open(&port, path, problem))
		return node_find(tty, &node) ? -1 : 0;
	if (port_has_discipline(&port) && port_set_discipline(&port, N_TTY) < 0)
		ret = diagnose(problem, PROBLEM_OTHER,
			       "cannot reset the line discipline of %s: %m",
			       path);
	close(port.fd);
	return ret;
}

static int detach(const struct attached_port *port)
{
	const struct attachment *attachment = &port->attachment;
	struct problem problem;

	if (attachment->pid && stop_process(attachment->pid, &problem))
		return complain(&problem);
	if (port->kind != ATTACHED_BY_PUKCTL &&
	    reset_discipline(attachment->tty, &problem))
		return complain(&problem);
	return STATUS_DONE;
}

/* Carries on after a failure. */
static int detach_each(const struct attached_port *ports, size_t count)
{
	int status = STATUS_DONE;

	for (size_t i = 0; i < count; i++) {
		int result = detach(&ports[i]);

		if (result)
			status = result;
	}
	return status;
}

static int refuse_several(const struct attached_port *ports, size_t count)
{
	int status = fail_as("several-readers", STATUS_USAGE,
			     "several ports are attached; name one, or give --all:");

	for (size_t i = 0; i < count; i++)
		note("  %s", ports[i].attachment.target.name);
	return status;
}

static int run_detach(struct call *call)
{
	const char *name = call->args[0] ? call->args[0] : call->device;
	bool all = option(call, "all");
	int status = STATUS_DONE;
	struct problem problem;
	struct target target;
	struct attached_port *ports;
	size_t count;

	if (name && all)
		return fail(STATUS_USAGE, "give a port or --all, not both");
	if (name && target_parse(&target, name, &problem))
		return fail(STATUS_USAGE, "%s; %s", problem.cause,
			    problem.remedy);
	count = list_attached_ports(name ? &target : NULL, &ports);
	if (!count && !all)
		status = fail(STATUS_NO_READER, "%s is attached%s%s",
			      name ? "nothing" : "no reader", name ? " at " : "",
			      name ? name : "");
	else if (count > 1 && !name && !all)
		status = refuse_several(ports, count);
	else
		status = detach_each(ports, count);
	free(ports);
	return status;
}

const struct verb detach_verbs[] = {
	{
		.name = "detach",
		.args = "[PORT|ADDRESS|DEVICE]",
		.summary = "disconnect a reader and free its port",
		.details = "Stops the pukctl attach or the ldattach that holds the port. Needs root.",
		.options = OPTIONS(OPTION("all", NULL, "every reader")),
		.run = run_detach,
	},
	{}
};
