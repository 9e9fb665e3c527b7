/* SPDX-License-Identifier: GPL-2.0-only */
/* What attach, detach and doctor share */
#ifndef PUKCTL_CONNECT_H
#define PUKCTL_CONNECT_H

#include "host/connection.h"
#include "pukctl.h"

#define OPTION_CHANNEL \
	OPTION("channel", "N", "the RFCOMM channel, instead of asking the reader")
#define OPTION_ADAPTER \
	OPTION("adapter", "hciN", "the Bluetooth adapter, by name or address")

/* connect.c */
int problem_status(const struct problem *problem);
/* Prints cause and remedy, and returns problem_status(). */
int complain(const struct problem *problem);
/* The first argument, --baud, --channel and --adapter */
int parse_connection(const struct call *call, struct connection *connection);

/* survey.c: doctor --report */
int write_survey(struct call *call);

#endif
