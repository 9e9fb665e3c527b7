/* SPDX-License-Identifier: GPL-2.0-only */
/* Small files, time, and waiting that a signal can end. */
#ifndef HOST_SYSTEM_H
#define HOST_SYSTEM_H

#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#define NEVER	INT64_MAX

/**
 * read_file() - read the start of a small file as text
 * @text: room for it; a last newline is removed, and it is empty on failure
 * @size: bytes at @text
 * @format: its path, as for printf()
 *
 * Return: the length of @text, or -1 with errno set.
 */
ssize_t read_file(char *text, size_t size, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/**
 * write_file() - write to a file that exists, as in sysfs
 * @text: what to write
 * @format: its path, as for printf()
 *
 * Return: 0, or -1 with errno set.
 */
int write_file(const char *text, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/**
 * has_capability() - whether this process has a capability
 * @capability: CAP_*
 */
bool has_capability(int capability);

/**
 * now_ms() - the monotonic time
 */
int64_t now_ms(void);

/**
 * catch_stop_signals() - let INT, TERM, HUP and PIPE set stop_requested()
 */
void catch_stop_signals(void);

/**
 * stop_requested() - whether it is time to tidy up and exit
 */
bool stop_requested(void);

/**
 * wait_until() - poll(), without the race against a stop signal
 * @fds: as for poll()
 * @count: as for poll()
 * @deadline: by now_ms(), or NEVER
 *
 * Return: whether a descriptor is ready.
 */
bool wait_until(struct pollfd *fds, nfds_t count, int64_t deadline);

#endif
