/* SPDX-License-Identifier: GPL-2.0-only */
/* pukemu as a child process, for tests that need tags with real state. */
#ifndef SELFTESTS_EMU_H
#define SELFTESTS_EMU_H

#include <stdio.h>
#include <sys/types.h>

#include "port.h"

/**
 * struct emu - a running pukemu
 * @pid: its process, which dies with the thread that started it
 * @control: the connection to its control socket
 * @where: what it printed when ready: its pty's path, or address and channel
 * @answer: the last answer to emu_ask()
 */
struct emu {
	pid_t pid;
	FILE *control;
	char where[128];
	char *answer;
};

/** emu_start() - start pukemu; the format gives its options, split at spaces */
void emu_start(struct emu *emu, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/** emu_attach() - attach its pty as @port; returns the node, read-write */
int emu_attach(struct emu *emu, struct port *port, speed_t speed);

/** emu_ask() - run a control command; returns its lines until the next call */
const char *emu_ask(struct emu *emu, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/** emu_stat() - one of its statistics, such as "requests" */
long emu_stat(struct emu *emu, const char *key);

/** emu_stop() - kill it */
void emu_stop(struct emu *emu);

#endif
