// SPDX-License-Identifier: GPL-2.0-only
#include <sys/ioctl.h>
#include <unistd.h>

#include "host/port-holders.h"
#include "report/port.h"

static int make_raw(struct port *port, struct problem *problem)
{
	struct termios settings;

	if (ioctl(port->fd, TIOCGETD, &port->old_discipline) < 0 ||
	    ioctl(port->fd, TIOCGEXCL, &port->old_exclusive) < 0)
		return diagnose(problem, PROBLEM_LINK_LOST,
				"cannot examine /dev/%s: %m", port->tty);
	if (port->old_discipline != N_TTY) {
		diagnose(problem, PROBLEM_PORT_BUSY,
			 "/dev/%s is in use with line discipline %d", port->tty,
			 port->old_discipline);
		return advise(problem, "if it is attached, run 'sudo pukctl detach /dev/%s' first",
			      port->tty);
	}
	if (tcgetattr(port->fd, &port->old_settings) < 0)
		return diagnose(problem, PROBLEM_LINK_LOST,
				"cannot examine /dev/%s: %m", port->tty);
	settings = port->old_settings;
	cfmakeraw(&settings);
	settings.c_iflag = 0;
	settings.c_cflag &= ~(CSTOPB | CRTSCTS);
	settings.c_cflag |= CLOCAL | CREAD;
	if (tcsetattr(port->fd, TCSANOW, &settings) < 0)
		return diagnose(problem, PROBLEM_LINK_LOST,
				"cannot set up /dev/%s: %m", port->tty);
	ioctl(port->fd, TIOCEXCL);
	tcflush(port->fd, TCIOFLUSH);
	return 0;
}

static int open_wired(struct connection *connection, struct problem *problem)
{
	const char *path = connection->target.name;
	struct port *port = &connection->port;

	if (tty_name(path, port->tty, problem) ||
	    holder_check_free(port->tty, problem))
		return -1;
	if (!port_open(port, path, problem))
		return 0;
	if (problem->kind == PROBLEM_NO_PERMISSION)
		advise(problem, "join the group that 'ls -lL %s' shows and log in again, or use sudo",
		       path);
	return -1;
}

int bare_port_open(struct connection *connection, int64_t deadline,
		   struct problem *problem)
{
	struct port *port = &connection->port;

	/* A socket needs no access to a new /dev/rfcommN. */
	if (connection->target.bluetooth) {
		port->fd = bluetooth_open(&connection->bluetooth,
					  connection->target.name, deadline, NULL,
					  problem);
		return port->fd < 0 ? -1 : 0;
	}
	if (open_wired(connection, problem))
		return -1;
	if (make_raw(port, problem)) {
		close(port->fd);
		return -1;
	}
	if (connection->baud_given)
		port_set_baud(port, connection->baud);
	return 0;
}

void bare_port_close(struct connection *connection)
{
	const struct port *port = &connection->port;

	if (!connection->target.bluetooth) {
		/* close() would wait 30 s for bytes that the port has not sent. */
		tcflush(port->fd, TCIOFLUSH);
		tcsetattr(port->fd, TCSANOW, &port->old_settings);
		if (!port->old_exclusive)
			ioctl(port->fd, TIOCNXCL);
	}
	close(port->fd);
}
