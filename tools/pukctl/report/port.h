/* SPDX-License-Identifier: GPL-2.0-only */
/* Borrowing a port for a report, which needs no module and no capability */
#ifndef REPORT_PORT_H
#define REPORT_PORT_H

#include "host/connection.h"

/* Sets connection->port.fd to a raw, non-blocking descriptor. Returns 0 or -1. */
int bare_port_open(struct connection *connection, int64_t deadline,
		   struct problem *problem);
/* Puts the port's settings back, and never waits for it to drain. */
void bare_port_close(struct connection *connection);

#endif
