/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's tracepoints, through a tracefs instance of our own. */
#ifndef HOST_TRACE_H
#define HOST_TRACE_H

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
 * @number: a positive errno or 0 for TRACE_RESULT, a count for TRACE_LOST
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

/**
 * trace_start() - begin to record; other users of tracefs are not disturbed
 * @device: only this /dev/pukN, or NULL for every reader
 * @problem: set on failure
 *
 * Return: a descriptor to poll() for events, or -1.
 */
int trace_start(const char *device, struct problem *problem);

/**
 * trace_next() - take the next event, without waiting
 * @event: the result
 *
 * Return: whether there was one.
 */
bool trace_next(struct trace_event *event);

/**
 * trace_stop() - undo trace_start()
 */
void trace_stop(void);

#endif
