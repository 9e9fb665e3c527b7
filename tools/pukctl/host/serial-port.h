/* SPDX-License-Identifier: GPL-2.0-only */
/* Setting a tty up for a reader, and restoring it afterwards */
#ifndef HOST_SERIAL_PORT_H
#define HOST_SERIAL_PORT_H

#include <linux/puk.h>
#include <termios.h>

#include "host/port-name.h"

#define BAUD_LIST	"57600, 19200, 9600, 4800, 2400, 1200 or 600"
#define BAUD_RATES	7

/* The rates that any of the readers can have, the likeliest first. */
extern const unsigned int baud_rates[BAUD_RATES];

/**
 * struct port - an open tty
 * @fd: its descriptor
 * @tty: its name
 * @discipline: our discipline's number
 * @overrides: given to the driver each time the discipline is set
 * @old_discipline: the discipline to restore
 * @old_exclusive: whether it refused further opens before
 * @old_settings: the settings to restore
 * @low_latency: we have lowered a USB adapter's latency timer
 */
struct port {
	int fd;
	char tty[TTY_NAME_SIZE];
	int discipline;
	struct puk_overrides overrides;
	int old_discipline;
	int old_exclusive;
	struct termios old_settings;
	bool low_latency;
};

/* Whether a rate is one of baud_rates[] */
bool baud_is_possible(unsigned int baud);

/* Opens a tty without waiting for carrier, and changes nothing. */
int port_open(struct port *port, const char *path, struct problem *problem);

/* Makes an open tty raw 8N1 and sets our discipline. Closes it on failure. */
int port_attach(struct port *port, unsigned int baud, struct problem *problem);

/* Sets our discipline anew, so that the driver forgets the reader. */
int port_restart(const struct port *port, struct problem *problem);

/* Undoes port_attach() and closes the tty. */
void port_restore(struct port *port);

/* Without a reader, the driver then starts its identification again. */
void port_set_baud(const struct port *port, unsigned int baud);

/* Returns the rate, or 0 if it is unusual or the tty has hung up. */
unsigned int port_baud(const struct port *port);

/* What the driver has heard; all zero if the module is too old to say */
struct puk_port_status port_status(const struct port *port);

/* Whether the tty is up and has our discipline */
bool port_has_discipline(const struct port *port);

/* Discards what is in the buffers. Returns 0, or -1 with errno set. */
int port_set_discipline(const struct port *port, int number);

#endif
