// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>
#include <sys/stat.h>

#include "host/holder.h"
#include "host/module.h"
#include "host/route.h"

/* A pty never comes back, and its number soon names somebody's terminal. */
static int check_new_pty(const struct route *route, struct timespec *made,
			 struct problem *problem)
{
	struct stat st;

	if (lstat(route->target.name, &st) == 0) {
		*made = st.st_ctim;
		if (!route->pty_link.tv_sec ||
		    (S_ISLNK(st.st_mode) &&
		     (made->tv_sec != route->pty_link.tv_sec ||
		      made->tv_nsec != route->pty_link.tv_nsec)))
			return 0;
	}
	return diagnose(problem, PROBLEM_NO_PORT, "the pty behind %s has closed",
			route->target.name);
}

static int open_wired(struct route *route, struct problem *problem)
{
	struct timespec made = {};
	char tty[TTY_NAME_SIZE];
	struct node node;

	if (tty_name(route->target.name, tty, problem) ||
	    (tty_is(tty, "pts/") && check_new_pty(route, &made, problem)) ||
	    holder_check_free(tty, problem))
		return -1;
	if (node_find(tty, &node)) {
		diagnose(problem, PROBLEM_PORT_BUSY,
			 "/dev/%s is already attached, as %s", tty, node.path);
		return advise(problem, "use it as it is, or run 'sudo pukctl detach /dev/%s' first",
			      tty);
	}
	if (port_open(&route->port, route->target.name, problem))
		return -1;
	route->pty_link = made;
	return 0;
}

static int open_tty(struct route *route, int64_t deadline,
		    struct problem *problem)
{
	if (!route->target.bluetooth)
		return open_wired(route, problem);
	route->port.fd = bluetooth_open(&route->bluetooth, route->target.name,
					deadline, route->port.tty, problem);
	return route->port.fd < 0 ? -1 : 0;
}

int route_connect(struct route *route, int64_t deadline,
		  struct problem *problem)
{
	if (module_load(problem) < 0 || open_tty(route, deadline, problem))
		return -1;
	node_listen();
	route->baud = route->baud ?: baud_rates[0];
	return port_take(&route->port, route->baud, problem);
}

struct search route_search(const struct route *route)
{
	return (struct search){
		.port = &route->port,
		.first = route->baud,
		/* Over Bluetooth the rate is only a hint to the far end. */
		.fixed = route->baud_given || tty_is(route->port.tty, "rfcomm"),
	};
}
