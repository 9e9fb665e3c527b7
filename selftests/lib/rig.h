/* SPDX-License-Identifier: GPL-2.0-only */
/* A scripted reader on a pty, attached and open: where most tests start. */
#ifndef SELFTESTS_RIG_H
#define SELFTESTS_RIG_H

#include "call.h"
#include "peer.h"
#include "port.h"
#include "util.h"

#define UART "/dev/ttyS1"

/**
 * struct rig - a reader under test
 * @port: its tty
 * @peer: the reader
 * @fd: its node, open for reading and writing
 */
struct rig {
	struct port port;
	struct peer peer;
	int fd;
};

/** model_name() - an &enum puk_model as sysfs has it */
const char *model_name(unsigned int model);

/** model_speed() - the speed of a model as it is shipped */
speed_t model_speed(unsigned int model);

/** rig_prepare() - make the pty and start the peer, which a test can adjust */
void rig_prepare(struct rig *rig, unsigned int model);

/** rig_prepare_uart() - the same on the guest's serial port, UART */
void rig_prepare_uart(struct rig *rig, unsigned int model);

/** rig_attach() - attach, open the node and empty the peer's log */
void rig_attach(struct rig *rig);

/** rig_start() - rig_prepare() and rig_attach() */
void rig_start(struct rig *rig, unsigned int model);

/** rig_hang_up() - stop the peer and close its end of the pty */
void rig_hang_up(struct rig *rig);

/** rig_stop() - undo rig_start(); the end of the process does as well */
void rig_stop(struct rig *rig);

#endif
