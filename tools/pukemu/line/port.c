// SPDX-License-Identifier: GPL-2.0-only
/* The pty or tty, and taking the link down and up. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "line/port.h"
#include "line/wire.h"
#include "reader/reader.h"
#include "reader/stats.h"
#include "util/loop.h"

static const struct {
	unsigned int baud;
	speed_t speed;
} speeds[] = {
	{ 300, B300 }, { 600, B600 }, { 1200, B1200 }, { 2400, B2400 },
	{ 4800, B4800 }, { 9600, B9600 }, { 19200, B19200 }, { 38400, B38400 },
	{ 57600, B57600 }, { 115200, B115200 }, { 230400, B230400 },
};

static void receive(struct source *source);
static void restore_link(void);
static void drop_link(void);

struct port_options port_options = { .channel = 1 };

static struct source line = { .fd = -1, .ready = receive };
static struct timer down_timer = { .expired = drop_link };
static struct timer up_timer = { .expired = restore_link };
static u64 up_again;
static char name[PATH_MAX];
static unsigned int tty_baud;
static bool up;

static speed_t speed_of(unsigned int baud)
{
	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++)
		if (speeds[i].baud == baud)
			return speeds[i].speed;
	return B0;
}

int port_check_baud(unsigned int baud)
{
	if (speed_of(baud) == B0)
		return fail("%u is not a standard rate from 300 to 230400",
			    baud);
	return 0;
}

/* tcgetattr() on a pty's master gives the settings of its slave. */
static bool speed_is_wrong(void)
{
	struct termios termios;

	return reader.strict_speed && !tcgetattr(line.fd, &termios) &&
	       cfgetospeed(&termios) != speed_of(reader.baud);
}

static void disconnect(void)
{
	source_close(&line);
	wire_forget_input();
	wire_forget_output();
}

static void receive(struct source *source)
{
	u8 data[1024];
	ssize_t len;

	/* After a short read, epoll fires again for a tty but not a socket. */
	do {
		len = read(source->fd, data, sizeof(data));
		if (len <= 0)
			break;
		stats[RX_BYTES] += len;
		if (up && !speed_is_wrong())
			wire_receive(data, len);
	} while (len == sizeof(data) || port_options.adapter);

	if (port_options.adapter && (!len || errno != EAGAIN))
		disconnect();
}

int port_connect(int fd)
{
	if (line.fd >= 0) {
		close(fd);
		return fail("a host is connected already");
	}
	stats[CONNECTIONS]++;
	return source_open(&line, fd);
}

static int connect_raw(int fd, const char *path)
{
	struct termios termios;

	if (fd < 0)
		return fail("cannot open %s: %m", path);
	if (tcgetattr(fd, &termios)) {
		close(fd);
		return fail("%s is not a tty", path);
	}
	cfmakeraw(&termios);
	termios.c_cflag |= CLOCAL | CREAD;
	termios.c_cflag &= ~(CRTSCTS | CSTOPB);
	termios.c_iflag &= ~IXOFF;
	tcsetattr(fd, TCSANOW, &termios);
	return port_connect(fd);
}

void port_follow_baud(void)
{
	struct termios termios;

	if (!port_options.tty || tty_baud == reader.baud ||
	    tcgetattr(line.fd, &termios))
		return;
	tty_baud = reader.baud;
	cfsetspeed(&termios, speed_of(reader.baud));
	tcsetattr(line.fd, TCSADRAIN, &termios);
}

static int open_tty(const char *path)
{
	snprintf(name, sizeof(name), "%s", path);
	if (line.fd < 0 &&
	    connect_raw(open(path, O_RDWR | O_NOCTTY | O_NONBLOCK), path))
		return -1;
	port_follow_baud();
	return 0;
}

static int make_link(const char *path)
{
	struct stat status;

	if (!lstat(path, &status) && S_ISLNK(status.st_mode))
		unlink(path);
	if (symlink(name, path))
		return fail("cannot make the link %s: %m", path);
	return 0;
}

/* Leaves it alone if another emulator has taken it over. */
static void remove_link(const char *path)
{
	char target[PATH_MAX] = "";

	if (readlink(path, target, sizeof(target) - 1) > 0 &&
	    !strcmp(target, name))
		unlink(path);
}

static int open_pty(void)
{
	int ret;

	if (connect_raw(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK), "a pty"))
		return -1;
	if (grantpt(line.fd) || unlockpt(line.fd) ||
	    ptsname_r(line.fd, name, sizeof(name)))
		ret = fail("cannot set up a pty: %m");
	else
		ret = port_options.link ? make_link(port_options.link) : 0;
	if (ret)
		disconnect();
	return ret;
}

int port_up(void)
{
	timer_set(&up_timer, 0);
	if (up)
		return 0;
	if (port_options.adapter)
		up = !rfcomm_listen(name, sizeof(name));
	else
		up = !(port_options.tty ? open_tty(port_options.tty) :
					  open_pty());
	return up ? 0 : -1;
}

void port_down(void)
{
	timer_set(&down_timer, 0);
	timer_set(&up_timer, 0);
	if (!up)
		return;
	up = false;
	if (port_options.link)
		remove_link(port_options.link);
	if (port_options.adapter)
		rfcomm_close();

	/* A cable that is pulled leaves the host's tty as it was. */
	if (port_options.tty) {
		wire_forget_input();
		wire_forget_output();
	} else {
		disconnect();
	}
}

static void drop_link(void)
{
	port_down();
	timer_set(&up_timer, up_again);
}

static void restore_link(void)
{
	if (port_up())
		warnx("%s", last_error());
}

void port_schedule(u64 down_at, u64 up_at)
{
	timer_set(&down_timer, down_at);
	up_again = up_at;
}

const char *port_name(void)
{
	return name;
}

bool port_connected(void)
{
	return up && line.fd >= 0;
}

bool port_has_input(void)
{
	struct pollfd wanted = { .fd = line.fd, .events = POLLIN };

	return poll(&wanted, 1, 0) > 0 && wanted.revents & POLLIN;
}

ssize_t port_write(const u8 *data, size_t len)
{
	return write(line.fd, data, len);
}
