// SPDX-License-Identifier: GPL-2.0-only
/* The arguments and errors of the verbs that deal with ports */
#include <limits.h>

#include "attach/connect.h"
#include "host/port-holders.h"

int problem_status(const struct problem *problem)
{
	return problem_is_absence(problem) ? STATUS_NO_READER : STATUS_FAILED;
}

int complain(const struct problem *problem)
{
	return fail_as(problem_name(problem->kind), problem_status(problem),
		       "%s; %s", problem->cause, problem->remedy);
}

int parse_connection(const struct call *call, struct connection *connection)
{
	unsigned int channel = 0;
	struct problem problem;

	if (target_parse(&connection->target, call->args[0], &problem))
		return fail(STATUS_USAGE, "%s; %s", problem.cause,
			    problem.remedy);
	if (parse_number("--baud", option(call, "baud"), 1, INT_MAX,
			 &connection->baud) ||
	    parse_number("--channel", option(call, "channel"), 1, CHANNEL_MAX,
			 &channel))
		return STATUS_USAGE;
	connection->baud_given = connection->baud;
	connection->bluetooth.channel = (int)channel;
	connection->bluetooth.adapter = option(call, "adapter");

	if (connection->baud && !baud_is_possible(connection->baud))
		return fail(STATUS_USAGE,
			    "no reader works at %u baud; give " BAUD_LIST
			    ", or leave out --baud", connection->baud);
	if (!connection->target.bluetooth && (channel || connection->bluetooth.adapter))
		return fail(STATUS_USAGE,
			    "--channel and --adapter go with a Bluetooth address, not with a port");
	return STATUS_DONE;
}

int parse_overrides(const struct call *call, struct puk_overrides *overrides)
{
	const char *model = option(call, "model"), *gap = option(call, "gap");
	const char *address = option(call, "address");
	unsigned int index = 0, gap_ms = 0, flags = 0;

	if (parse_choice("--model", model, MODEL_NAMES, &index) ||
	    parse_number("--gap", gap, 0, PUK_GAP_MAX_MS, &gap_ms) ||
	    parse_byte("--address", address, &overrides->address))
		return STATUS_USAGE;

	if (address)
		flags |= PUK_OVERRIDE_F_ADDRESS;
	if (option(call, "reverse-blocks"))
		flags |= PUK_OVERRIDE_F_REVERSE_BLOCKS;
	if (model)
		overrides->model = PUK_MODEL_HF + index;
	if (flags && model && overrides->model != PUK_MODEL_MEGA)
		return fail(STATUS_USAGE,
			    "--address and --reverse-blocks are for a Pico Mega, not for --model %s",
			    model);

	overrides->gap_ms = gap_ms;
	overrides->hdr.flags = flags | (model ? PUK_OVERRIDE_F_MODEL : 0) |
			       (gap ? PUK_OVERRIDE_F_GAP : 0);
	return STATUS_DONE;
}

void warn_of_console(const struct target *target)
{
	char tty[TTY_NAME_SIZE];
	struct problem problem;

	if (!target->bluetooth && !tty_name(target->name, tty, &problem) &&
	    holder_check_console(tty, &problem))
		note("warning: %s; %s", problem.cause, problem.remedy);
}
