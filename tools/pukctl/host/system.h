/* SPDX-License-Identifier: GPL-2.0-only */
/* Small files, capabilities, time, and waits that a signal can end */
#ifndef HOST_SYSTEM_H
#define HOST_SYSTEM_H

#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#define NEVER	INT64_MAX

/**
 * read_file() - read the start of a small file as text
 * @text: gets the text without its last newline; is empty on failure
 * @size: the capacity of @text
 * @format: the file's path, as for printf()
 *
 * Return: the length of @text, or -1 with errno set.
 */
ssize_t read_file(char *text, size_t size, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/* Writes to a file that exists, as in sysfs. Returns 0, or -1 with errno set. */
int write_file(const char *text, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Whether a CAP_* is in this process's effective set */
bool has_capability(int capability);

/* The time by CLOCK_MONOTONIC, which is also the clock of every deadline */
int64_t now_ms(void);

/* After this, SIGINT, SIGTERM, SIGHUP and SIGPIPE only set stop_requested(). */
void catch_stop_signals(void);
bool stop_requested(void);

/*
 * Like poll(), but cannot miss a stop signal that arrives just before the call.
 * @deadline may be NEVER. Returns whether a descriptor is ready.
 */
bool wait_until(struct pollfd *fds, nfds_t count, int64_t deadline);

#endif
