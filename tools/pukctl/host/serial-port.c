// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <linux/serial.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "host/module.h"
#include "host/serial-port.h"
#include "host/system.h"

#define STALE_POLL_MS	5

const unsigned int baud_rates[BAUD_RATES] = {
	57600, 19200, 9600, 4800, 2400, 1200, 600,
};

static const struct {
	unsigned int baud;
	speed_t speed;
} speeds[] = {
	{ 300, B300 }, { 600, B600 }, { 1200, B1200 }, { 2400, B2400 },
	{ 4800, B4800 }, { 9600, B9600 }, { 19200, B19200 }, { 38400, B38400 },
	{ 57600, B57600 }, { 115200, B115200 }, {}
};

bool baud_is_possible(unsigned int baud)
{
	for (int i = 0; i < BAUD_RATES; i++)
		if (baud_rates[i] == baud)
			return true;
	return false;
}

static int apply(const struct port *port, struct termios *settings,
		 unsigned int baud)
{
	for (int i = 0; speeds[i].baud; i++)
		if (speeds[i].baud == baud)
			cfsetspeed(settings, speeds[i].speed);
	return tcsetattr(port->fd, TCSANOW, settings);
}

void port_set_baud(const struct port *port, unsigned int baud)
{
	struct termios settings;

	if (tcgetattr(port->fd, &settings) == 0)
		apply(port, &settings, baud);
}

unsigned int port_baud(const struct port *port)
{
	struct termios settings;
	int i = 0;

	if (tcgetattr(port->fd, &settings) < 0)
		return 0;
	while (speeds[i].baud && speeds[i].speed != cfgetospeed(&settings))
		i++;
	return speeds[i].baud;
}

static int explain(const struct port *port, const char *action,
		   struct problem *problem)
{
	enum problem_kind kind = PROBLEM_LINK_LOST;

	if (errno == EACCES || errno == EPERM)
		kind = PROBLEM_NO_PERMISSION;
	else if (errno == EBUSY)
		kind = PROBLEM_PORT_BUSY;
	else if (errno == ENOMEM || errno == ENOSPC || errno == EINVAL)
		kind = PROBLEM_OTHER;
	/* The ttyS nodes exist whether or not there is a UART behind them. */
	else if (errno == EIO && tty_is(port->tty, "ttyS"))
		return diagnose(problem, PROBLEM_NOT_A_PORT,
				"there is no hardware behind /dev/%s", port->tty);
	return diagnose(problem, kind, "cannot %s /dev/%s: %m", action,
			port->tty);
}

int port_open(struct port *port, const char *path, struct problem *problem)
{
	if (tty_name(path, port->tty, problem))
		return -1;
	port->fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	return port->fd < 0 ? explain(port, "open", problem) : 0;
}

int port_set_discipline(const struct port *port, int number)
{
	int plain = N_TTY;

	if (ioctl(port->fd, TIOCSETD, &plain) < 0)
		return -1;
	tcflush(port->fd, TCIOFLUSH);
	return ioctl(port->fd, TIOCSETD, &number);
}

bool port_has_discipline(const struct port *port)
{
	int number;

	return ioctl(port->fd, TIOCGETD, &number) == 0 &&
	       number == port->discipline;
}

static int save(struct port *port, struct problem *problem)
{
	if (ioctl(port->fd, TIOCGETD, &port->old_discipline) < 0 ||
	    ioctl(port->fd, TIOCGEXCL, &port->old_exclusive) < 0)
		return explain(port, "examine", problem);
	if (port->old_discipline != N_TTY && !port_has_discipline(port))
		return diagnose(problem, PROBLEM_PORT_BUSY,
				"/dev/%s is in use with line discipline %d",
				port->tty, port->old_discipline);
	/* A pty keeps this flag after its user has gone. */
	if (port->old_exclusive && port->old_discipline == N_TTY &&
	    !tty_is(port->tty, "pts/"))
		return diagnose(problem, PROBLEM_PORT_PROBED,
				"/dev/%s is reserved by another program, such as ModemManager",
				port->tty);
	if (tcgetattr(port->fd, &port->old_settings) < 0)
		return explain(port, "examine", problem);
	return 0;
}

/*
 * An FTDI adapter holds a reply back for up to 16 ms, unless this flag is set.
 * Unlike latency_timer in sysfs, the flag can be set from the systemd unit.
 * Returns whether it was changed.
 */
static bool set_low_latency(const struct port *port, bool on)
{
	struct serial_struct serial;

	if (!tty_is(port->tty, "ttyUSB") ||
	    ioctl(port->fd, TIOCGSERIAL, &serial) < 0 ||
	    !!(serial.flags & ASYNC_LOW_LATENCY) == on)
		return false;
	serial.flags ^= ASYNC_LOW_LATENCY;
	return ioctl(port->fd, TIOCSSERIAL, &serial) == 0;
}

struct puk_port_status port_status(const struct port *port)
{
	struct puk_port_status status = {};

	ioctl(port->fd, PUK_GET_PORT_STATUS, &status);
	return status;
}

int port_restart(const struct port *port, struct problem *problem)
{
	if (port_set_discipline(port, port->discipline) < 0)
		return explain(port, "set the line discipline of", problem);
	/* Without any, those of the module parameter stay in force. */
	if (!port->overrides.hdr.flags)
		return 0;

	if (ioctl(port->fd, PUK_SET_OVERRIDES, &port->overrides) < 0) {
		if (errno != ENOTTY)
			return explain(port, "set the overrides of", problem);
		return diagnose(problem, PROBLEM_MODULE_OLD,
				"the puk module that is loaded is too old for --model, --address, --gap and --reverse-blocks");
	}
	/* A node that was made without them is on its way out. */
	while (port_status(port).state == PUK_PORT_STALE && !stop_requested())
		wait_until(NULL, 0, now_ms() + STALE_POLL_MS);
	return 0;
}

int port_attach(struct port *port, unsigned int baud, struct problem *problem)
{
	struct termios settings;

	port->discipline = discipline_number();
	if (save(port, problem)) {
		close(port->fd);
		return -1;
	}
	settings = port->old_settings;
	cfmakeraw(&settings);
	/* Without INPCK a UART keeps its framing errors to itself. */
	settings.c_iflag = INPCK;
	settings.c_cflag &= ~(CSTOPB | CRTSCTS);
	settings.c_cflag |= CLOCAL | CREAD;
	port->low_latency = set_low_latency(port, true);
	if (apply(port, &settings, baud) < 0)
		explain(port, "set up", problem);
	else if (ioctl(port->fd, TIOCEXCL) < 0)
		explain(port, "reserve", problem);
	else if (!port_restart(port, problem))
		return 0;
	port_restore(port);
	return -1;
}

void port_restore(struct port *port)
{
	/* The settings go back last, or echo would answer a late reply. */
	port_set_discipline(port, port->old_discipline);
	tcsetattr(port->fd, TCSANOW, &port->old_settings);
	if (port->low_latency)
		set_low_latency(port, false);
	if (!port->old_exclusive)
		ioctl(port->fd, TIOCNXCL);
	close(port->fd);
}
