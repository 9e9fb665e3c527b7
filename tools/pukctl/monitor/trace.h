/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's tracepoints, through a tracefs instance of our own. */
#ifndef MONITOR_TRACE_H
#define MONITOR_TRACE_H

#include <stddef.h>
#include <stdint.h>

#include "host/problem.h"

#define TRACE_DATA_MAX	512	/* the driver records no more of a frame */

enum trace_type {
	TRACE_REQUEST,
	TRACE_REPLY,
	TRACE_TEXT,
	TRACE_DROPPED,
	TRACE_RESULT,
	TRACE_LOST,
};

/**
 * struct trace_event - one record
 * @type: which tracepoint, or TRACE_LOST if the buffer has overflowed
 * @time_us: by CLOCK_MONOTONIC
 * @minor: the N of /dev/pukN
 * @number: a positive errno or 0 for TRACE_RESULT, a count for TRACE_LOST,
 *	which is 0 if the kernel had no room to store it
 * @size: bytes in @data
 * @data: a frame, a line or discarded bytes
 */
struct trace_event {
	enum trace_type type;
	int64_t time_us;
	unsigned int minor;
	int number;
	size_t size;
	uint8_t data[TRACE_DATA_MAX];
};

/*
 * Starts to record the reader whose node is @device, or every reader for NULL.
 * Other users of tracefs are not disturbed. Returns a descriptor to poll() once
 * trace_next() has returned false, or -1.
 */
int trace_start(const char *device, struct problem *problem);
void trace_stop(void);

/* Takes the next event without waiting, and returns whether there was one. */
bool trace_next(struct trace_event *event);

#endif
