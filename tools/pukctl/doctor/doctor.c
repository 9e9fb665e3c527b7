// SPDX-License-Identifier: GPL-2.0-only
/* doctor: follow the path to each reader, and name what is in the way */
#include <errno.h>
#include <grp.h>
#include <linux/capability.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attach/connect.h"
#include "host/attached-ports.h"
#include "host/module.h"
#include "host/port-holders.h"
#include "host/system.h"
#include "verbs.h"

#define FINDING_SIZE	512
/* How long a reader that answers is given to be identified */
#define IDENTIFY_MS	60000

struct doctor {
	struct call *call;
	int status;
	char finding[FINDING_SIZE];	/* what a check that passes has seen */
	struct problem problem;		/* what one that fails has */
};

PRINTF(2) static int found(struct doctor *doctor, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(doctor->finding, sizeof(doctor->finding), format, args);
	va_end(args);
	return 0;
}

static void print_line(const char *label, const char *text)
{
	printf("%-9s", label);
	print_escaped(stdout, text, strlen(text));
	putchar('\n');
}

/* Prints the outcome of one check, and passes its result on. */
static int print_check(struct doctor *doctor, const char *subject, int result)
{
	const struct problem *problem = &doctor->problem;

	if (result && doctor->status != STATUS_FAILED)
		doctor->status = problem_status(problem);
	if (doctor->call->json) {
		struct json_object *record = record_new();

		add_text(record, "subject", subject);
		add_bool(record, "ok", !result);
		if (result)
			add_text(record, "problem", problem_name(problem->kind));
		add_text(record, "message",
			 result ? problem->cause : doctor->finding);
		if (result)
			add_text(record, "remedy", problem->remedy);
		print_json(record);
	} else if (result) {
		print_line("problem:", problem->cause);
		print_line("remedy:", problem->remedy);
	} else {
		print_line("ok:", doctor->finding);
	}
	fflush(stdout);
	return result;
}

/* Only an attempt to load it shows everything that can be wrong with it. */
static int check_module(struct doctor *doctor)
{
	if (has_capability(CAP_SYS_MODULE) ? module_load(&doctor->problem) < 0 :
					     module_check(&doctor->problem))
		return -1;
	if (discipline_number() < 0)
		return found(doctor, "the puk module is installed, and not loaded yet");
	return found(doctor, "the puk module is loaded, as line discipline %d",
		     discipline_number());
}

static int explain_access(const char *path, struct problem *problem)
{
	const struct group *group = NULL;
	struct stat st;

	diagnose(problem, PROBLEM_NO_PERMISSION, "this user may not use %s",
		 path);
	if (stat(path, &st) == 0 && st.st_mode & S_IWGRP && st.st_gid)
		group = getgrgid(st.st_gid);
	if (!group)
		return advise(problem, "install 60-puk.rules, which gives it to the group of serial ports, and attach the reader again");
	return advise(problem, "run 'sudo usermod -aG %s $USER' and log in again",
		      group->gr_name);
}

static int check_node(struct doctor *doctor, const struct node *node,
		      const char *tty)
{
	struct problem *problem = &doctor->problem;
	int err;

	if (access(node->path, R_OK | W_OK) < 0 && errno == EACCES)
		return explain_access(node->path, problem);
	if (node_check_loader(node, problem))
		return -1;
	err = node_ping(node);
	if (!err || err == -EAGAIN)
		return found(doctor, "%s (%s) on /dev/%s %s", node->path,
			     node->model, tty,
			     err ? "is claimed by another program" : "answers");
	if (err != -ETIMEDOUT && err != -EBADMSG)
		return diagnose(problem, PROBLEM_OTHER, "%s",
				libpuk_error_message());
	diagnose(problem, PROBLEM_SILENT, "%s on /dev/%s %s", node->path, tty,
		 err == -ETIMEDOUT ? "has stopped answering" :
				     "gives only damaged replies");
	return advise(problem, "check its power and cable; if its baud rate may have changed, detach it and attach it again");
}

/* Tries each rate once, or the only one twice. */
static int find_reader(struct search *search, struct node *node,
		       struct problem *problem)
{
	int64_t give_up = now_ms() + IDENTIFY_MS;
	enum node_event event;
	bool more;

	do {
		event = search_step(search, node, problem);
		if (search_is_holding(search))
			more = !search->status.probes && now_ms() < give_up;
		else
			more = search->step < (search->fixed ? 2 : BAUD_RATES + 2);
	} while (event == NODE_NO_EVENT && more && !stop_requested());
	return event == NODE_ADDED ? 0 : -1;
}

static int wrong_baud(const char *tty, unsigned int has, unsigned int needs,
		      struct problem *problem)
{
	char rate[32] = "an unusual rate";

	if (has)
		snprintf(rate, sizeof(rate), "%u baud", has);
	diagnose(problem, PROBLEM_WRONG_BAUD,
		 "/dev/%s is set to %s, but its reader answers at %u", tty, rate,
		 needs);
	return advise(problem, "give ldattach '-s %u', or use 'pukctl attach', which finds the rate",
		      needs);
}

/* Says what the driver has heard on a port that has no reader. */
static int describe_port(const char *path, struct problem *problem)
{
	struct port port = {};
	bool heard = false;

	if (!port_open(&port, path, problem)) {
		heard = port_status(&port).rx_bytes;
		close(port.fd);
	}
	if (heard)
		return diagnose(problem, PROBLEM_UNRECOGNISED,
				"something answers on %s, but has not been identified",
				path);
	return diagnose(problem, PROBLEM_SILENT, "no reader answers on %s", path);
}

/* Borrows the port from under ldattach, to see whether another rate works. */
static int check_rate(struct doctor *doctor, const char *path)
{
	struct problem *problem = &doctor->problem;
	struct connection connection = {};
	struct search search;
	unsigned int had, needs;
	struct node node;
	int ret;

	/* Without this the discipline could be taken off, but not put back. */
	if (!has_capability(CAP_SYS_ADMIN))
		return describe_port(path, problem);
	if (port_open(&connection.port, path, problem))
		return -1;
	had = port_baud(&connection.port);
	connection.baud = baud_is_possible(had) ? had : baud_rates[0];
	node_listen();
	if (port_attach(&connection.port, connection.baud, problem))
		return -1;
	search = connection_search(&connection);
	ret = find_reader(&search, &node, problem);
	needs = port_baud(&connection.port);
	port_restore(&connection.port);
	if (ret)
		return ret;
	if (needs != had && !search.fixed)
		return wrong_baud(connection.port.tty, had, needs, problem);
	return found(doctor, "a reader (%s) answers on %s", node.model, path);
}

static int check_attached(struct doctor *doctor, const struct attached_port *port)
{
	const struct attachment *attachment = &port->attachment;
	struct holder holder = { .pid = attachment->pid - 1 };
	struct node node;

	if (node_find(attachment->tty, &node))
		return check_node(doctor, &node, attachment->tty);
	if (attachment->problem.kind != PROBLEM_NONE) {
		doctor->problem = attachment->problem;
		return -1;
	}
	if (port->kind != ATTACHED_BY_LDATTACH || !holder_next(&holder, attachment->tty))
		return diagnose(&doctor->problem, PROBLEM_LINK_LOST,
				"the reader on %s has just gone",
				attachment->target.name);
	if (holder_check_stale(&holder, &doctor->problem))
		return -1;
	return check_rate(doctor, attachment->target.name);
}

/* Attaches for as long as it takes to see whether that works. */
static int try_connection(struct doctor *doctor, struct connection *connection)
{
	struct problem *problem = &doctor->problem;
	char tty[TTY_NAME_SIZE], rate[32] = "";
	struct search search;
	struct node node;
	int ret;

	if (!connection->target.bluetooth &&
	    holder_find_tty(connection->target.name, tty, problem))
		return -1;
	if (!has_capability(CAP_SYS_ADMIN))
		return diagnose(problem, PROBLEM_NO_PERMISSION,
				"%s is not attached, and trying it needs the privilege CAP_SYS_ADMIN",
				connection->target.name);
	if (connection_attach(connection, NEVER, problem))
		return -1;
	search = connection_search(connection);
	ret = find_reader(&search, &node, problem);
	if (!ret)
		ret = node_check_loader(&node, problem);
	if (!search.fixed)
		snprintf(rate, sizeof(rate), " at %u baud",
			 port_baud(&connection->port));
	port_restore(&connection->port);
	if (ret)
		return ret;
	return found(doctor, "a reader (%s) answers on %s%s, and is ready to be attached",
		     node.model, connection->target.name, rate);
}

static int run_doctor(struct call *call)
{
	struct doctor doctor = { .call = call };
	struct connection connection = {};
	struct attached_port *ports;
	size_t count;

	if (option(call, "report"))
		return write_survey(call);
	if (option(call, "output"))
		return fail(STATUS_USAGE, "--output goes with --report");
	if (option(call, "try-carrier"))
		return fail(STATUS_USAGE, "--try-carrier goes with --report");
	if (!call->args[0])
		call->args[0] = call->device;
	if (call->args[0] &&
	    (parse_connection(call, &connection) ||
	     parse_overrides(call, &connection.port.overrides)))
		return STATUS_USAGE;
	if (call->args[0])
		warn_of_console(&connection.target);
	if (print_check(&doctor, "module", check_module(&doctor)))
		return doctor.status;

	catch_stop_signals();
	count = list_attached_ports(call->args[0] ? &connection.target : NULL, &ports);
	for (size_t i = 0; i < count && !stop_requested(); i++)
		print_check(&doctor, ports[i].attachment.target.name,
			    check_attached(&doctor, &ports[i]));
	free(ports);
	if (!count && call->args[0])
		print_check(&doctor, connection.target.name, try_connection(&doctor, &connection));
	else if (!count)
		print_check(&doctor, "readers",
			    diagnose(&doctor.problem, PROBLEM_NO_READER,
				     "no reader is attached"));
	return doctor.status;
}

const struct verb doctor_verbs[] = {
	{
		.name = "doctor",
		.args = "[PORT|ADDRESS]",
		.summary = "find out why a reader does not work, and what to do",
		.details = "Checks the module and everything that is attached. As root it also loads the module, tries a port or an address that is not attached, and tries other baud rates where ldattach has found no reader.",
		.options = OPTIONS(
			OPTION("report", NULL, "test what the reader does, change nothing, and save a report; a port that is not attached needs no module and no root"),
			{ "output", "FILE", "where the report goes (puk-report.txt)", 'o' },
			OPTION("baud", "RATE", "try only this rate"),
			OPTIONS_OVERRIDES,
			OPTION("try-carrier", NULL, "with --report: also test a Triband's carrier command, which switches its RF field on"),
			OPTION_CHANNEL,
			OPTION_ADAPTER),
		.run = run_doctor,
	},
	{}
};
