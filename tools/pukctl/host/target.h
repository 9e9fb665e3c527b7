/* SPDX-License-Identifier: GPL-2.0-only */
/* What the user names: a port, or a Bluetooth address. */
#ifndef HOST_TARGET_H
#define HOST_TARGET_H

#include <stdbool.h>

#include "host/problem.h"

#define TARGET_SIZE	384
#define TTY_NAME_SIZE	64

/**
 * struct target - where a reader is
 * @name: an absolute path with its links kept, or an address in upper case
 * @bluetooth: @name is an address
 */
struct target {
	char name[TARGET_SIZE];
	bool bluetooth;
};

/**
 * target_parse() - understand a PORT or ADDRESS argument
 * @target: the result
 * @text: an address, a path, or a name below /dev; the port need not exist
 * @problem: set on failure
 *
 * Return: 0 or -1.
 */
int target_parse(struct target *target, const char *text,
		 struct problem *problem);

/**
 * tty_name() - the kernel's name for a serial port or pty, without opening it
 * @path: the port, or a link to it
 * @name: the result, such as "ttyUSB0" or "pts/3"
 * @problem: set on failure
 *
 * Return: 0 or -1.
 */
int tty_name(const char *path, char name[TTY_NAME_SIZE],
	     struct problem *problem);

/**
 * tty_is() - whether a tty is of some kind
 * @name: from tty_name()
 * @kind: the start of such names, such as "rfcomm" or "pts/"
 */
bool tty_is(const char *name, const char *kind);

/**
 * target_has_tty() - whether a target leads to a tty just now
 * @target: the target
 * @name: from tty_name()
 */
bool target_has_tty(const struct target *target, const char *name);

#endif
