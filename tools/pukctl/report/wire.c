// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "host/system.h"
#include "report/file.h"
#include "report/wire.h"

/* More than the longest reply to our requests; endless noise is cut to this. */
#define LOGGED_MAX	256
#define WRITE_MS	2000
#define RETRY_MS	10

static void log_bytes(const struct wire *wire, const char *key,
		      const uint8_t *data, size_t size)
{
	char hex[2 * LOGGED_MAX + 1];

	if (wire->unlogged)
		return;
	report_line(wire->call, key, "%s%s",
		    libpuk_hex_format(data, MIN(size, LOGGED_MAX), hex),
		    size > LOGGED_MAX ? "..." : "");
}

static bool is_open(struct wire *wire)
{
	if (stop_requested())
		wire->state = WIRE_INTERRUPTED;
	else if (wire->state == WIRE_OPEN && now_ms() >= wire->deadline)
		wire->state = WIRE_OUT_OF_TIME;
	return wire->state == WIRE_OPEN;
}

static void read_some(struct wire *wire)
{
	const size_t half = WIRE_INPUT_SIZE / 2;
	ssize_t count;

	if (wire->length == WIRE_INPUT_SIZE) {
		memcpy(wire->input, wire->input + half, half);
		wire->length = half;
	}
	count = read(wire->fd, wire->input + wire->length,
		     WIRE_INPUT_SIZE - wire->length);
	if (count > 0) {
		wire->length += count;
		wire->received += count;
		wire->received_at = now_ms();
	} else if (!count || (errno != EAGAIN && errno != EINTR)) {
		wire->state = WIRE_HUNG_UP;
	}
}

/* Looks at the port at least once, even if @until has passed. */
static bool receive(struct wire *wire, int64_t until, wire_match_fn match,
		    void *context)
{
	struct pollfd port = { .fd = wire->fd, .events = POLLIN };

	wire->length = 0;
	while (is_open(wire)) {
		if (wait_until(&port, 1, MIN(until, wire->deadline))) {
			read_some(wire);
			if (match && match(wire->input, wire->length, context))
				return true;
		}
		if (now_ms() >= until)
			break;
	}
	return false;
}

static bool send_all(struct wire *wire, const uint8_t *data, size_t size)
{
	int64_t until = now_ms() + WRITE_MS;

	while (size && is_open(wire)) {
		ssize_t count = write(wire->fd, data, size);

		if (count > 0) {
			data += count;
			size -= count;
		} else if (count && errno != EAGAIN && errno != EINTR) {
			wire->state = WIRE_HUNG_UP;
		} else if (now_ms() >= until) {
			wire->state = WIRE_BLOCKED;
		} else {
			wait_until(NULL, 0, now_ms() + RETRY_MS);
		}
	}
	return !size;
}

static void listen_until(struct wire *wire, int64_t until)
{
	receive(wire, until, NULL, NULL);
	if (wire->length)
		log_bytes(wire, "unasked", wire->input, wire->length);
}

void wire_listen(struct wire *wire, unsigned int ms)
{
	listen_until(wire, now_ms() + ms);
}

bool wire_transfer(struct wire *wire, const uint8_t *request, size_t size,
		   wire_match_fn match, void *context)
{
	static const uint8_t zeros[WAKE_BYTES_MAX];
	/* The clock counts whole milliseconds, so a gap needs one more. */
	unsigned int gap_ms = wire->gap_ms ? wire->gap_ms + 1 : 0;
	int64_t sent_at;
	bool answered;

	listen_until(wire, wire->received_at + gap_ms);
	if (!send_all(wire, zeros, wire->wake_bytes) ||
	    !send_all(wire, request, size))
		return false;
	sent_at = now_ms();
	answered = receive(wire, sent_at + wire->timeout_ms, match, context);
	wire->reply_ms = now_ms() - sent_at;
	if (wire->length == size && !memcmp(wire->input, request, size))
		wire->echoes = true;

	log_bytes(wire, "sent", request, size);
	if (wire->length)
		log_bytes(wire, "received", wire->input, wire->length);
	if (!wire->unlogged)
		report_line(wire->call, "result", "%s after %u ms",
			    answered ? "reply" : "no reply", wire->reply_ms);
	return answered;
}
