/* SPDX-License-Identifier: GPL-2.0-only */
/* The PORT or ADDRESS argument, and the tty that it stands for */
#ifndef HOST_PORT_NAME_H
#define HOST_PORT_NAME_H

#include <stdbool.h>

#include "host/problem.h"

#define TARGET_SIZE	384
#define TTY_NAME_SIZE	64

/**
 * struct target - where a reader is
 * @name: an absolute path with its links unresolved, or an address in upper case
 * @bluetooth: true if @name is a Bluetooth address
 */
struct target {
	char name[TARGET_SIZE];
	bool bluetooth;
};

/* @text is an address, a path or a name below /dev. The port need not exist. */
int target_parse(struct target *target, const char *text,
		 struct problem *problem);

/*
 * Finds the kernel's name for a serial port or pty, such as "ttyUSB0" or
 * "pts/3", without opening it. @path may be a symbolic link.
 */
int tty_name(const char *path, char name[TTY_NAME_SIZE],
	     struct problem *problem);

/* Whether a tty's name starts with @kind, such as "rfcomm" or "pts/" */
bool tty_is(const char *name, const char *kind);

/* Whether @target leads to the tty @name at the moment */
bool target_has_tty(const struct target *target, const char *name);

#endif
