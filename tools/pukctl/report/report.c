// SPDX-License-Identifier: GPL-2.0-only
/* doctor --report: choose between an attached reader and a bare port */
#include <stdlib.h>

#include "attach/connect.h"
#include "host/reader-node.h"
#include "host/attached-ports.h"
#include "report/file.h"
#include "report/report.h"

static bool find_node(const struct target *target, struct node *node)
{
	struct attached_port *ports;
	size_t count = list_attached_ports(target, &ports);
	bool found = count && node_find(ports[0].attachment.tty, node);

	free(ports);
	return found;
}

/* A reader has other names than its port, such as its serial number. */
static bool names_a_reader(const char *name)
{
	struct libpuk_reader *reader;

	if (libpuk_reader_open(name, LIBPUK_OPEN_READ_ONLY, &reader))
		return false;
	libpuk_reader_close(reader);
	return true;
}

int write_survey(struct call *call)
{
	/* Static, because call->device outlives this function. */
	static struct node node;
	struct connection connection = {};
	int status;

	status = report_file_check(call);
	if (status)
		return status;
	if (call->args[0])
		call->device = call->args[0];
	if (!call->device || names_a_reader(call->device))
		return report_attached(call);

	call->args[0] = call->device;
	status = parse_connection(call, &connection);
	if (status)
		return status;
	if (!find_node(&connection.target, &node))
		return report_bare(call, &connection);
	call->device = node.path;
	return report_attached(call);
}
