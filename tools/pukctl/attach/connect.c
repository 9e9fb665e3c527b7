// SPDX-License-Identifier: GPL-2.0-only
/* The arguments and errors of the verbs that deal with ports */
#include <limits.h>

#include "attach/connect.h"

int problem_status(const struct problem *problem)
{
	return problem_is_absence(problem) ? STATUS_NO_READER : STATUS_FAILED;
}

int complain(const struct problem *problem)
{
	return fail(problem_status(problem), "%s; %s", problem->cause,
		    problem->remedy);
}

int parse_connection(const struct call *call, struct connection *connection)
{
	unsigned int channel = 0;
	struct problem problem;

	if (target_parse(&connection->target, call->args[0], &problem)) {
		complain(&problem);
		return STATUS_USAGE;
	}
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
