// SPDX-License-Identifier: GPL-2.0-only
/* Bytes to the host, each at its time. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "line/port.h"
#include "line/wire.h"
#include "reader/reader.h"
#include "reader/stats.h"
#include "util/loop.h"

#define BITS_PER_BYTE	10
/* Bytes go out in bursts this far apart, to save wake-ups. */
#define BURST_TIME	MS
#define RETRY_TIME	(10 * MS)
/* A line has no flow control: what a host leaves unread beyond this is lost. */
#define MAX_QUEUED	(1 << 20)

struct chunk {
	struct chunk *next;
	u64 start, byte_time;
	size_t len, sent;
	u8 data[];
};

static void flush(void);

static struct chunk *head, **tail = &head;
static size_t queued;
static u64 line_free, last_sent;
static struct timer next_burst = { .expired = flush };

u64 wire_byte_time(void)
{
	return reader.instant ? 0 : BITS_PER_BYTE * SECOND / reader.baud;
}

u64 wire_busy_until(void)
{
	return line_free;
}

u64 wire_last_sent(void)
{
	return last_sent;
}

void wire_trace(char direction, const u8 *data, size_t len)
{
	if (!reader.verbose)
		return;
	fprintf(stderr, "%.6f %c ", (double)now / SECOND, direction);
	print_hex(stderr, data, len);
	putc('\n', stderr);
}

static void pop(void)
{
	struct chunk *chunk = head;

	head = chunk->next;
	if (!head)
		tail = &head;
	queued -= chunk->len;
	free(chunk);
}

static size_t bytes_due(const struct chunk *chunk)
{
	if (now < chunk->start)
		return 0;
	if (!chunk->byte_time)
		return chunk->len;
	return MIN(chunk->len, (now - chunk->start) / chunk->byte_time);
}

/* Returns when to go on with this chunk, or 0 if it is finished. */
static u64 send_due(struct chunk *chunk)
{
	u64 next, end = chunk->start + chunk->len * chunk->byte_time;
	size_t due = bytes_due(chunk);

	if (due > chunk->sent) {
		ssize_t len = port_write(chunk->data + chunk->sent,
					 due - chunk->sent);

		if (len < 0)
			return errno == EAGAIN ? now + RETRY_TIME : 0;
		last_sent = now;
		stats[TX_BYTES] += len;
		chunk->sent += len;
	}
	if (chunk->sent == chunk->len)
		return 0;
	next = chunk->start + (chunk->sent + 1) * chunk->byte_time;
	return MIN(end, MAX(next, now + BURST_TIME));
}

static void flush(void)
{
	u64 again = 0;

	while (head && !(again = send_due(head)))
		pop();
	timer_set(&next_burst, again);
	if (!head)
		port_follow_baud();
}

void wire_send(const struct bytes *bytes, u64 start, u64 byte_time)
{
	struct chunk *chunk;

	if (!bytes->len || !port_connected() || queued > MAX_QUEUED)
		return;
	wire_trace('<', bytes->data, bytes->len);

	chunk = xalloc(malloc(sizeof(*chunk) + bytes->len));
	*chunk = (struct chunk){
		.start = MAX(start, line_free),
		.byte_time = byte_time,
		.len = bytes->len,
	};
	memcpy(chunk->data, bytes->data, bytes->len);
	*tail = chunk;
	tail = &chunk->next;
	queued += chunk->len;
	line_free = chunk->start + chunk->len * byte_time;
	reader.last_traffic = line_free;
	flush();
}

void wire_forget_output(void)
{
	while (head)
		pop();
	line_free = 0;
	late_double_forget();
}
