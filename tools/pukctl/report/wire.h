/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Requests and replies on a bare port. Nothing here waits past the deadline,
 * whatever the port does. All traffic is printed to the report.
 */
#ifndef REPORT_WIRE_H
#define REPORT_WIRE_H

#include "pukctl.h"

#define WIRE_INPUT_SIZE	4096
#define WAKE_BYTES_MAX	16

/* Once the state is not WIRE_OPEN, nothing more is sent. */
enum wire_state {
	WIRE_OPEN,
	WIRE_OUT_OF_TIME,
	WIRE_BLOCKED,		/* the port does not take or send our bytes */
	WIRE_HUNG_UP,
	WIRE_INTERRUPTED,
};

/**
 * struct wire - the port, and the last thing that came from it
 * @call: says whether to print JSON
 * @fd: a non-blocking tty or RFCOMM socket
 * @state: whether it can still be used
 * @deadline: the end of the report, by now_ms()
 * @gap_ms: the pause between the last byte received and a request
 * @timeout_ms: how long to wait for a reply
 * @wake_bytes: zeros to send first, for a reader that loses bytes as it wakes
 * @unlogged: leave the traffic out of the report
 * @received_at: when the last byte came
 * @reply_ms: how long the last reply took
 * @received: bytes received in all
 * @echoes: a request has come back unchanged
 * @length: bytes in @input
 * @input: the latest bytes since the last request
 */
struct wire {
	const struct call *call;
	int fd;
	enum wire_state state;
	int64_t deadline;
	unsigned int gap_ms;
	unsigned int timeout_ms;
	unsigned int wake_bytes;
	bool unlogged;
	int64_t received_at;
	unsigned int reply_ms;
	uint64_t received;
	bool echoes;
	size_t length;
	uint8_t input[WIRE_INPUT_SIZE];
};

/* Says whether @input holds what the caller is waiting for. */
typedef bool (*wire_match_fn)(const uint8_t *input, size_t length,
			      void *context);

/* Sends a request after the gap, and returns whether its reply came in time. */
bool wire_transfer(struct wire *wire, const uint8_t *request, size_t size,
		   wire_match_fn match, void *context);
/* Receives for @ms without sending. */
void wire_listen(struct wire *wire, unsigned int ms);

#endif
