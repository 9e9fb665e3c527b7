/* SPDX-License-Identifier: GPL-2.0-only */
/* A tty that is borrowed for a reader, and given back as it was. */
#ifndef HOST_SERIAL_PORT_H
#define HOST_SERIAL_PORT_H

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
 * @old_discipline: what it had
 * @old_exclusive: whether it refused further opens
 * @old_settings: what it had
 */
struct port {
	int fd;
	char tty[TTY_NAME_SIZE];
	int discipline;
	int old_discipline;
	int old_exclusive;
	struct termios old_settings;
};

/**
 * baud_is_possible() - whether a rate is one of baud_rates[]
 * @baud: the rate
 */
bool baud_is_possible(unsigned int baud);

/**
 * port_open() - open a tty without waiting for carrier, and change nothing
 * @port: gets @fd and @tty
 * @path: the tty
 * @problem: set on failure
 *
 * Return: 0 or -1.
 */
int port_open(struct port *port, const char *path, struct problem *problem);

/**
 * port_attach() - make an open tty raw 8N1, and set our discipline
 * @port: the tty, which is closed on failure
 * @baud: one of baud_rates[]
 * @problem: set on failure
 *
 * Return: 0 or -1.
 */
int port_attach(struct port *port, unsigned int baud, struct problem *problem);

/**
 * port_restore() - undo port_attach() and close the tty
 * @port: the tty
 */
void port_restore(struct port *port);

/**
 * port_set_baud() - set the rate; the driver then looks for a reader at once
 * @port: the tty
 * @baud: one of baud_rates[]
 */
void port_set_baud(const struct port *port, unsigned int baud);

/**
 * port_baud() - get the rate
 * @port: the tty
 *
 * Return: the rate, or 0 if it is unusual or the tty has hung up.
 */
unsigned int port_baud(const struct port *port);

/**
 * port_has_discipline() - whether the tty is up and has our discipline
 * @port: the tty
 */
bool port_has_discipline(const struct port *port);

/**
 * port_set_discipline() - set a discipline, discarding what is in the buffers
 * @port: the tty
 * @number: the discipline
 *
 * Return: 0, or -1 with errno set.
 */
int port_set_discipline(const struct port *port, int number);

#endif
