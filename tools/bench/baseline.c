// SPDX-License-Identifier: GPL-2.0-only
/*
 * The C baseline: write, poll and read on a raw tty. It checks each reply, but
 * has no queue, no retry and no way of getting back in step.
 */
#include <endian.h>
#include <poll.h>
#include <string.h>

#include "bench.h"

enum { AT_CMD = 3, AT_OPT, AT_LEN, HEAD = 7, TAIL = 2 };
enum { READ_BLOCK = 0x20, READ_BLOCKS = 0x23 };

#define ADDRESSED	0x4a
#define WITH_LOCKS	0x01
#define FRAME_MAX	512

static unsigned int sum(const uint8_t *bytes, size_t len)
{
	uint16_t total = 0;

	while (len--)
		total += *bytes++;
	return total;
}

static unsigned int le16(const uint8_t *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static void send_request(int tty, uint8_t cmd, uint8_t opt,
			 const uint8_t *params, size_t len)
{
	uint64_t id = htole64(TAG_ID);
	uint8_t frame[32] = { 2, 0, 4, cmd, opt, sizeof(id) + len };
	unsigned int total;

	memcpy(frame + HEAD, &id, sizeof(id));
	memcpy(frame + HEAD + sizeof(id), params, len);
	len += HEAD + sizeof(id);
	total = sum(frame, len);
	frame[len++] = total;
	frame[len++] = total >> 8;
	if (write(tty, frame, len) != (ssize_t)len)
		fail("the C baseline cannot write: %m");
}

static void receive_reply(int tty, uint8_t cmd, uint8_t *frame)
{
	struct pollfd input = { .fd = tty, .events = POLLIN };
	size_t got = 0, end = HEAD;

	while (got < end + TAIL) {
		if (poll(&input, 1, PATIENCE_MS) != 1)
			fail("the C baseline got no reply");
		got += MUST(read(tty, frame + got, FRAME_MAX - got));
		if (got >= HEAD)
			end = HEAD + le16(frame + AT_LEN);
	}
	if (frame[AT_CMD] != cmd || frame[AT_OPT] ||
	    sum(frame, end) != le16(frame + end))
		fail("the C baseline got a bad reply");
}

void raw_read_blocks(int tty, unsigned int count)
{
	uint8_t cmd = count == 1 ? READ_BLOCK : READ_BLOCKS;
	const uint8_t range[] = { 0, count - 1 };
	uint8_t reply[FRAME_MAX];

	send_request(tty, cmd, ADDRESSED | WITH_LOCKS, range,
		     count == 1 ? 1 : 2);
	receive_reply(tty, cmd, reply);
	for (size_t i = 0; i < count; i++)
		check_block(i, reply + HEAD + i * (1 + TAG_BLOCK_SIZE) + 1);
}
