/* SPDX-License-Identifier: GPL-2.0-only */
/* A tty for the discipline, and the node that the driver makes for it. */
#ifndef SELFTESTS_PORT_H
#define SELFTESTS_PORT_H

#include <termios.h>

/**
 * struct port - a raw tty
 * @tty: the end that takes the discipline
 * @far: the reader's end, or -1 if another process has it
 * @name: the tty's name below /dev
 */
struct port {
	int tty;
	int far;
	char name[64];
};

/** port_open_pty() - make a pty; @speed is a B* constant */
void port_open_pty(struct port *port, speed_t speed);

/** port_open() - open the tty at @path, and its @far end unless that is NULL */
void port_open(struct port *port, const char *path, const char *far,
	       speed_t speed);

/** port_set_speed() - set @speed, in raw mode */
void port_set_speed(const struct port *port, speed_t speed);

/** port_speed() - the speed that the tty has now */
speed_t port_speed(const struct port *port);

/** port_discipline() - the number of the discipline that the tty has now */
int port_discipline(const struct port *port);

/** port_attach() - set the puk discipline; returns 0 or an errno */
int port_attach(const struct port *port);

/** port_detach() - go back to N_TTY; returns 0 or an errno */
int port_detach(const struct port *port);

/** port_close() - close whichever ends are open */
void port_close(struct port *port);

/** node_number() - the N of the port's /dev/pukN, or -1 while it has none */
int node_number(const struct port *port);

/** node_open() - wait for the port's node, and open it with @flags */
int node_open(const struct port *port, int flags);

/** node_attribute() - a sysfs file of the port's node, as by read_text() */
const char *node_attribute(const struct port *port, const char *name);

/** node_counter() - one of the node's statistics, such as "exchanges" */
long node_counter(const struct port *port, const char *name);

#endif
