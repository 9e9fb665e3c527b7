// SPDX-License-Identifier: GPL-2.0-only
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "port.h"
#include "util.h"

#define CLASS		"/sys/class/puk"
#define LDISC		"/sys/module/puk/parameters/ldisc"
#define TTY_FLAGS	(O_RDWR | O_NOCTTY | O_CLOEXEC)

static void make_raw(int fd, speed_t speed)
{
	struct termios settings;

	MUST(tcgetattr(fd, &settings));
	cfmakeraw(&settings);
	settings.c_cflag |= CLOCAL | CREAD;
	cfsetspeed(&settings, speed);
	MUST(tcsetattr(fd, TCSANOW, &settings));
}

/* Without O_NONBLOCK the open would wait for a carrier. */
static int open_raw(const char *path, speed_t speed)
{
	int fd = must(open(path, TTY_FLAGS | O_NONBLOCK), path);

	make_raw(fd, speed);
	MUST(fcntl(fd, F_SETFL, 0));
	MUST(tcflush(fd, TCIFLUSH));
	return fd;
}

void port_open(struct port *port, const char *path, const char *far,
	       speed_t speed)
{
	port->far = far ? open_raw(far, speed) : -1;
	port->tty = open_raw(path, speed);
	if (ttyname_r(port->tty, port->name, sizeof(port->name)))
		fail("%s has no name", path);
	memmove(port->name, port->name + strlen("/dev/"),
		sizeof(port->name) - strlen("/dev/"));
}

void port_open_pty(struct port *port, speed_t speed)
{
	int master = MUST(posix_openpt(TTY_FLAGS));

	MUST(unlockpt(master));
	port_open(port, ptsname(master), NULL, speed);
	port->far = master;
}

void port_set_speed(const struct port *port, speed_t speed)
{
	make_raw(port->tty, speed);
}

speed_t port_speed(const struct port *port)
{
	struct termios settings;

	return tcgetattr(port->tty, &settings) ? B0 : cfgetospeed(&settings);
}

int port_discipline(const struct port *port)
{
	int number;

	MUST(ioctl(port->tty, TIOCGETD, &number));
	return number;
}

static int set_discipline(const struct port *port, int number)
{
	return ioctl(port->tty, TIOCSETD, &number) ? errno : 0;
}

int port_attach(const struct port *port)
{
	static int number;

	if (!number) {
		const char *text = read_text(LDISC);

		if (!text)
			fail("the puk module is not loaded");
		number = strtol(text, NULL, 10);
	}
	return set_discipline(port, number);
}

int port_detach(const struct port *port)
{
	return set_discipline(port, N_TTY);
}

void port_close(struct port *port)
{
	if (port->far >= 0)
		close(port->far);
	if (port->tty >= 0)
		close(port->tty);
	port->far = -1;
	port->tty = -1;
}

int node_number(const struct port *port)
{
	DIR *class = opendir(CLASS);
	const struct dirent *entry;
	int number = -1;

	if (!class)
		fail(CLASS ": %m");
	while (number < 0 && (entry = readdir(class))) {
		const char *name;

		if (entry->d_name[0] == '.')
			continue;
		name = read_text(CLASS "/%s/port", entry->d_name);
		if (name && !strcmp(name, port->name))
			number = strtol(entry->d_name + strlen("puk"), NULL,
					10);
	}
	closedir(class);
	return number;
}

static int try_open(const struct port *port, int flags)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/puk%d", node_number(port));
	return open(path, flags | O_CLOEXEC);
}

int node_open(const struct port *port, int flags)
{
	int fd;

	if (!AWAIT((fd = try_open(port, flags)) >= 0))
		fail("no node appeared for %s: %m", port->name);
	return fd;
}

const char *node_attribute(const struct port *port, const char *name)
{
	const char *text = read_text(CLASS "/puk%d/%s", node_number(port),
				     name);

	if (!text)
		fail("the node of %s has no %s: %m", port->name, name);
	return text;
}

long node_counter(const struct port *port, const char *name)
{
	char path[64];

	snprintf(path, sizeof(path), "statistics/%s", name);
	return strtol(node_attribute(port, path), NULL, 10);
}
