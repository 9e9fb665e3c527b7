// SPDX-License-Identifier: GPL-2.0-only
/* The Pico Mega's commands that involve no tag. */
#include "firmware/firmware.h"
#include "mega/mega.h"

#define PAGES		255
#define PAGE_BYTES	256
#define MAX_ACCESS	16
#define VALID_OUTPUTS	0x1f
#define WRITE_MEMORY	0xc7

/* Inverted, so that blank memory is zero and costs nothing. */
static u8 memory[4][PAGES][PAGE_BYTES];

static enum result version(const struct request *rq UNUSED,
			   struct bytes *reply)
{
	bytes_add(reply, firmware.mega_version, MEGA_VERSION_SIZE);
	return DONE;
}

static enum result status(const struct request *rq UNUSED,
			  struct bytes *reply)
{
	bytes_add_byte(reply, reader.status);
	return DONE;
}

static enum result set_baud(const struct request *rq,
			    struct bytes *reply UNUSED)
{
	static const unsigned int rates[] = {
		57600, 19200, 9600, 4800, 2400, 1200, 600
	};

	if (rq->data[0] >= ARRAY_SIZE(rates))
		return BAD_PARAMETERS;
	reader.baud = rates[rq->data[0]];
	return DONE;
}

static enum result set_clock(const struct request *rq,
			     struct bytes *reply UNUSED)
{
	const struct tm time = {
		.tm_sec = rq->data[0],
		.tm_min = rq->data[1],
		.tm_hour = rq->data[2],
		.tm_wday = rq->data[3],
		.tm_mday = rq->data[4],
		.tm_mon = rq->data[5] - 1,
		.tm_year = rq->data[6] + 100,
	};

	return reader_set_clock(&time) ? DONE : BAD_PARAMETERS;
}

static enum result get_clock(const struct request *rq UNUSED,
			     struct bytes *reply)
{
	u8 *data = bytes_extend(reply, 7);
	struct tm time;

	reader_get_clock(&time);
	data[0] = time.tm_sec;
	data[1] = time.tm_min;
	data[2] = time.tm_hour;
	data[3] = time.tm_wday;
	data[4] = time.tm_mday;
	data[5] = time.tm_mon + 1;
	data[6] = time.tm_year - 100;
	return DONE;
}

static enum result set_address(const struct request *rq,
			       struct bytes *reply UNUSED)
{
	if (reader.model == MEGA_FAMILY)
		reader.address = rq->data[0];
	return DONE;
}

static enum result get_address(const struct request *rq UNUSED,
			       struct bytes *reply)
{
	if (firmware.get_address == GET_ADDRESS_SILENT)
		return NO_REPLY;
	bytes_add_byte(reply, firmware.get_address == GET_ADDRESS_FF ?
			      0xff : reader.address);
	return DONE;
}

static enum result auto_led(const struct request *rq,
			    struct bytes *reply UNUSED)
{
	if (rq->data[0] > 1)
		return BAD_PARAMETERS;
	reader.auto_led = rq->data[0];
	return DONE;
}

static enum result outputs(const struct request *rq, struct bytes *reply)
{
	reader.outputs = rq->data[0] & VALID_OUTPUTS;
	bytes_add_byte(reply, rq->data[0] & ~VALID_OUTPUTS);
	return DONE;
}

static enum result access_memory(const struct request *rq, struct bytes *reply)
{
	u8 bank = rq->data[0], page = rq->data[1];
	size_t offset = rq->data[2], count = rq->data[3];
	bool write = rq->command == WRITE_MEMORY;
	u8 *cell;

	if (bank & ~0x11 || page >= PAGES || !count || count > MAX_ACCESS ||
	    offset + count > PAGE_BYTES || (write && rq->len != 4 + count))
		return BAD_PARAMETERS;
	if (!write && firmware.memory_read_silent)
		return NO_REPLY;

	cell = &memory[(bank >> 3 | bank) & 3][page][offset];
	for (size_t i = 0; i < count; i++) {
		if (write)
			cell[i] = ~rq->data[4 + i];
		else
			bytes_add_byte(reply, ~cell[i]);
	}
	return DONE;
}

const struct mega_command mega_reader_commands[] = {
	{ 0xc0, 0xc0, 0, 0, NO_CHANGE, 0, status },
	{ 0xc1, 0xc1, 1, 1, CHANGES_READER, MEGA_ECHO, outputs },
	{ 0xc2, 0xc2, 1, 1, CHANGES_READER, MEGA_ECHO, auto_led },
	{ 0xc3, 0xc3, 1, 1, CHANGES_READER, MEGA_ECHO, set_address },
	{ 0xc4, 0xc4, 0, 0, NO_CHANGE, 0, get_address },
	{ 0xc5, 0xc5, 7, 7, CHANGES_READER, MEGA_ECHO, set_clock },
	{ 0xc6, 0xc6, 0, 0, NO_CHANGE, 0, get_clock },
	{ 0xc7, 0xc7, 5, 20, CHANGES_READER, MEGA_ECHO, access_memory },
	{ 0xc8, 0xc8, 4, 4, NO_CHANGE, MEGA_ECHO, access_memory },
	{ 0xcd, 0xcd, 1, 1, CHANGES_READER, MEGA_ECHO, set_baud },
	{ 0xcf, 0xcf, 0, 0, NO_CHANGE, 0, version },
	{}
};
