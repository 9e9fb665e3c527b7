/* SPDX-License-Identifier: GPL-2.0-only */
/* The ways in which a reader can be taken from its users. */
#ifndef SOAK_WAYS_H
#define SOAK_WAYS_H

#include <limits.h>

#include "../lib/emu.h"

#define WAYS 6

struct rig {
	const char *option;	/* puts the emulator on its port */
	struct emu emu;
	struct port port;
	speed_t speed;
	int node;		/* outlives the reader; -1 if none was opened */
	pid_t holder;
	char usb_switch[PATH_MAX];
};

/**
 * struct way - one of them
 * @name: what takes the reader away
 * @tenths: its share of the rounds; the slow ways get less
 * @prepare: gets a port ready for the emulator; NULL for a pty
 * @open: opens the host's end of the port
 * @cut: takes the reader away
 * @mend: closes the last descriptor of the node, and makes ready for more
 */
struct way {
	const char *name;
	int tenths;
	void (*prepare)(struct rig *rig);
	void (*open)(struct rig *rig);
	void (*cut)(struct rig *rig);
	void (*mend)(struct rig *rig);
};

extern const struct way ways[WAYS];

#endif
