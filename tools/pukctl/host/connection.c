// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>
#include <sys/stat.h>

#include "host/connection.h"
#include "host/module.h"
#include "host/port-holders.h"

/* A pty never comes back, and its number soon names somebody's terminal. */
static int check_new_pty(const struct connection *connection, struct timespec *made,
			 struct problem *problem)
{
	struct stat st;

	if (lstat(connection->target.name, &st) == 0) {
		*made = st.st_ctim;
		if (!connection->pty_link.tv_sec ||
		    (S_ISLNK(st.st_mode) &&
		     (made->tv_sec != connection->pty_link.tv_sec ||
		      made->tv_nsec != connection->pty_link.tv_nsec)))
			return 0;
	}
	return diagnose(problem, PROBLEM_NO_PORT, "the pty behind %s has closed",
			connection->target.name);
}

static int open_wired(struct connection *connection, struct problem *problem)
{
	struct timespec made = {};
	char tty[TTY_NAME_SIZE];
	struct node node;

	if (holder_find_tty(connection->target.name, tty, problem) ||
	    (tty_is(tty, "pts/") && check_new_pty(connection, &made, problem)) ||
	    holder_check_free(tty, problem))
		return -1;
	if (node_find(tty, &node)) {
		diagnose(problem, PROBLEM_PORT_BUSY,
			 "/dev/%s is already attached, as %s", tty, node.path);
		return advise(problem, "use it as it is, or run 'sudo pukctl detach /dev/%s' first",
			      tty);
	}
	if (port_open(&connection->port, connection->target.name, problem))
		return -1;
	connection->pty_link = made;
	return 0;
}

static int open_tty(struct connection *connection, int64_t deadline,
		    struct problem *problem)
{
	if (!connection->target.bluetooth)
		return open_wired(connection, problem);
	connection->port.fd = bluetooth_open(&connection->bluetooth, connection->target.name,
					deadline, connection->port.tty, problem);
	return connection->port.fd < 0 ? -1 : 0;
}

/* Only a Pico Mega has an address, and it is shipped at the second rate. */
static unsigned int likeliest_baud(const struct puk_overrides *overrides)
{
	bool mega = overrides->model == PUK_MODEL_MEGA ||
		    overrides->hdr.flags & (PUK_OVERRIDE_F_ADDRESS |
					    PUK_OVERRIDE_F_REVERSE_BLOCKS);

	return baud_rates[mega];
}

int connection_attach(struct connection *connection, int64_t deadline,
		      struct problem *problem)
{
	if (module_load(problem) < 0 || open_tty(connection, deadline, problem))
		return -1;
	node_listen();
	if (!connection->baud)
		connection->baud = likeliest_baud(&connection->port.overrides);
	return port_attach(&connection->port, connection->baud, problem);
}

struct search connection_search(const struct connection *connection)
{
	return (struct search){
		.port = &connection->port,
		.first = connection->baud,
		/* Over Bluetooth the rate is only a hint to the far end. */
		.fixed = connection->baud_given || tty_is(connection->port.tty, "rfcomm"),
	};
}
