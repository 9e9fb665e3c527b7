/* SPDX-License-Identifier: GPL-2.0-only */
/* Showing what passes between the driver and a reader */
#ifndef MONITOR_TRAFFIC_H
#define MONITOR_TRAFFIC_H

#include "monitor/trace.h"
#include "pukctl.h"

/*
 * decode.c: adds "command" and the fields of a request or a reply. @options is
 * the OPT byte of the last TSL request, on which a reply's layout depends.
 */
void add_decoded(struct json_object *record, const struct trace_event *event,
		 uint8_t *options);

/* traffic.c: prints a line, except for a successful result. Returns whether it did. */
bool print_traffic(const struct call *call, const struct trace_event *event);

#endif
