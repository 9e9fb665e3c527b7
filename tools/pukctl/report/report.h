/* SPDX-License-Identifier: GPL-2.0-only */
/* The two kinds of report. Both return an exit status. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "host/connection.h"
#include "pukctl.h"

/* Through the driver, on the reader that call->device names */
int report_attached(struct call *call);
/* Without the driver, on a port or Bluetooth address that is not attached */
int report_bare(const struct call *call, struct connection *connection);

#endif
