/* SPDX-License-Identifier: GPL-2.0-only */
/* The ways in which a reader can be taken from its users. */
#ifndef SOAK_DISCONNECT_H
#define SOAK_DISCONNECT_H

#include <limits.h>

#include "../lib/emu.h"

#define DISCONNECTS 6

struct rig {
	const char *option;	/* puts the emulator on its port */
	struct emu emu;
	struct port port;
	speed_t speed;
	int node;		/* outlives the reader; -1 if none was opened */
	pid_t holder;
	char usb_switch[PATH_MAX];
	int module;		/* the file puk.ko */
};

/**
 * struct disconnect - one way to take a reader away
 * @name: what takes the reader away
 * @percent: its share of the rounds; the slow ways get less
 * @prepare: gets a port ready for the emulator; NULL for a pty
 * @open: opens the host's end of the port
 * @cut: takes the reader away
 * @restore: closes the last descriptor of the node, and prepares the next round
 */
struct disconnect {
	const char *name;
	int percent;
	void (*prepare)(struct rig *rig);
	void (*open)(struct rig *rig);
	void (*cut)(struct rig *rig);
	void (*restore)(struct rig *rig);
};

extern const struct disconnect disconnects[DISCONNECTS];

#endif
