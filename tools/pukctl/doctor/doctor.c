// SPDX-License-Identifier: GPL-2.0-only
/* doctor: follow the path to each reader, and name what is in the way */
#include <errno.h>
#include <linux/capability.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attach/connect.h"
#include "host/holder.h"
#include "host/module.h"
#include "host/system.h"
#include "host/users.h"
#include "verbs.h"

#define FINDING_SIZE	512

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
static int conclude(struct doctor *doctor, const char *subject, int result)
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
	struct stat st;

	diagnose(problem, PROBLEM_NO_PERMISSION, "this user may not use %s",
		 path);
	if (stat(path, &st) == 0 && !(st.st_mode & S_IWGRP))
		return advise(problem, "install 60-puk.rules, which gives it to the group dialout, and attach the reader again");
	return advise(problem, "run 'sudo usermod -aG dialout $USER' and log in again");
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
	err = node_ask(node);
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
	enum node_news news;

	do
		news = search_step(search, node, problem);
	while (news == NODE_QUIET && !stop_requested() &&
	       search->step < (search->fixed ? 2 : BAUD_RATES + 2));
	return news == NODE_ADDED ? 0 : -1;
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

/* Borrows the port from under ldattach, to see whether another rate works. */
static int check_rate(struct doctor *doctor, const char *path)
{
	struct problem *problem = &doctor->problem;
	struct route route = {};
	struct search search;
	unsigned int had, needs;
	struct node node;
	int ret;

	/* Without this the discipline could be taken off, but not put back. */
	if (!has_capability(CAP_SYS_ADMIN))
		return diagnose(problem, PROBLEM_SILENT,
				"no reader answers on %s", path);
	if (port_open(&route.port, path, problem))
		return -1;
	had = port_baud(&route.port);
	route.baud = baud_is_possible(had) ? had : baud_rates[0];
	node_listen();
	if (port_take(&route.port, route.baud, problem))
		return -1;
	search = route_search(&route);
	ret = find_reader(&search, &node, problem);
	needs = port_baud(&route.port);
	port_give_back(&route.port);
	if (ret)
		return ret;
	if (needs != had && !search.fixed)
		return wrong_baud(route.port.tty, had, needs, problem);
	return found(doctor, "a reader (%s) answers on %s", node.model, path);
}

static int check_user(struct doctor *doctor, const struct user *user)
{
	const struct attachment *what = &user->what;
	struct holder holder = { .pid = what->pid - 1 };
	struct node node;

	if (node_find(what->tty, &node))
		return check_node(doctor, &node, what->tty);
	if (what->problem.kind != PROBLEM_NONE) {
		doctor->problem = what->problem;
		return -1;
	}
	if (user->kind != USER_LDATTACH || !holder_next(&holder, what->tty))
		return diagnose(&doctor->problem, PROBLEM_LINK_LOST,
				"the reader on %s has just gone",
				what->target.name);
	return holder_check_stale(&holder, &doctor->problem) ?:
	       check_rate(doctor, what->target.name);
}

/* Attaches for as long as it takes to see whether that works. */
static int try_route(struct doctor *doctor, struct route *route)
{
	struct problem *problem = &doctor->problem;
	char tty[TTY_NAME_SIZE], rate[32] = "";
	struct search search;
	struct node node;
	int ret;

	if (!route->target.bluetooth &&
	    tty_name(route->target.name, tty, problem))
		return -1;
	if (!has_capability(CAP_SYS_ADMIN))
		return diagnose(problem, PROBLEM_NO_PERMISSION,
				"%s is not attached, and trying it needs the privilege CAP_SYS_ADMIN",
				route->target.name);
	if (route_connect(route, NEVER, problem))
		return -1;
	search = route_search(route);
	ret = find_reader(&search, &node, problem) ?:
	      node_check_loader(&node, problem);
	if (!search.fixed)
		snprintf(rate, sizeof(rate), " at %u baud",
			 port_baud(&route->port));
	port_give_back(&route->port);
	return ret ?: found(doctor, "a reader (%s) answers on %s%s, and is ready to be attached",
			    node.model, route->target.name, rate);
}

static int run_doctor(struct call *call)
{
	struct doctor doctor = { .call = call };
	struct route route = {};
	struct user *users;
	size_t count;

	if (option(call, "report"))
		return write_survey(call);
	if (option(call, "output"))
		return fail(STATUS_USAGE, "--output goes with --report");
	call->args[0] = call->args[0] ?: call->device;
	if (call->args[0] && parse_route(call, &route))
		return STATUS_USAGE;
	if (conclude(&doctor, "module", check_module(&doctor)))
		return doctor.status;

	catch_stop_signals();
	count = list_users(call->args[0] ? &route.target : NULL, &users);
	for (size_t i = 0; i < count && !stop_requested(); i++)
		conclude(&doctor, users[i].what.target.name,
			 check_user(&doctor, &users[i]));
	free(users);
	if (!count && call->args[0])
		conclude(&doctor, route.target.name, try_route(&doctor, &route));
	else if (!count)
		conclude(&doctor, "readers",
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
			OPTION("report", NULL, "run every harmless command, and save the frames and times; needs root"),
			{ "output", "FILE", "where the report goes (puk-report.txt)", 'o' },
			OPTION_CHANNEL,
			OPTION_ADAPTER),
		.run = run_doctor,
	},
	{}
};
