// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/capability.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "host/system.h"

static volatile sig_atomic_t stopping;

static int open_path(int flags, const char *format, va_list args)
{
	char path[PATH_MAX];

	vsnprintf(path, sizeof(path), format, args);
	return open(path, flags | O_CLOEXEC);
}

ssize_t read_file(char *text, size_t size, const char *format, ...)
{
	ssize_t length;
	va_list args;
	int fd;

	text[0] = '\0';
	va_start(args, format);
	fd = open_path(O_RDONLY, format, args);
	va_end(args);
	if (fd < 0)
		return -1;
	length = read(fd, text, size - 1);
	close(fd);
	if (length > 0 && text[length - 1] == '\n')
		length--;
	if (length >= 0)
		text[length] = '\0';
	return length;
}

int write_file(const char *text, const char *format, ...)
{
	ssize_t length;
	va_list args;
	int fd;

	va_start(args, format);
	fd = open_path(O_WRONLY, format, args);
	va_end(args);
	if (fd < 0)
		return -1;
	length = write(fd, text, strlen(text));
	close(fd);
	return length < 0 ? -1 : 0;
}

bool has_capability(int capability)
{
	struct __user_cap_header_struct header = {
		.version = _LINUX_CAPABILITY_VERSION_3,
	};
	struct __user_cap_data_struct data[_LINUX_CAPABILITY_U32S_3] = {};

	syscall(SYS_capget, &header, data);
	return data[CAP_TO_INDEX(capability)].effective &
	       CAP_TO_MASK(capability);
}

int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void request_stop(int number)
{
	(void)number;
	stopping = 1;
}

void catch_stop_signals(void)
{
	struct sigaction action = { .sa_handler = request_stop }, old;

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	sigaction(SIGPIPE, &action, NULL);
	/* Under nohup it stays ignored. */
	if (!sigaction(SIGHUP, NULL, &old) && old.sa_handler != SIG_IGN)
		sigaction(SIGHUP, &action, NULL);
}

bool stop_requested(void)
{
	return stopping;
}

bool wait_until(struct pollfd *fds, nfds_t count, int64_t deadline)
{
	int64_t left = deadline - now_ms();
	struct timespec timeout = {};
	sigset_t all, old;
	int ready = 0;

	if (left > 0) {
		timeout.tv_sec = (time_t)(left / 1000);
		timeout.tv_nsec = (long)(left % 1000 * 1000000);
	}
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &old);
	if (!stopping)
		ready = ppoll(fds, count, deadline == NEVER ? NULL : &timeout,
			      &old);
	sigprocmask(SIG_SETMASK, &old, NULL);
	return ready > 0;
}
