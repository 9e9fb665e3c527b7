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

/* In the order of enum puk_model */
#define MODEL_NAMES "hf|tiris|triband|mega"
#define OPTIONS_OVERRIDES \
	OPTION("model", MODEL_NAMES, "the reader's model, where the driver cannot tell"), \
	OPTION("address", "HEX", "a Pico Mega's address, if it ignores address 00"), \
	OPTION("gap", "MS", "the least silence before each request"), \
	OPTION("reverse-blocks", NULL, "this Pico Mega reverses the bytes of each block")

/* connect.c */
int problem_status(const struct problem *problem);
/* Prints cause and remedy, and returns problem_status(). */
int complain(const struct problem *problem);
/* The first argument, --baud, --channel and --adapter */
int parse_connection(const struct call *call, struct connection *connection);
/* OPTIONS_OVERRIDES */
int parse_overrides(const struct call *call, struct puk_overrides *overrides);
/* Says so if kernel messages go to this port. */
void warn_of_console(const struct target *target);

/* survey.c: doctor --report */
int write_survey(struct call *call);

#endif
