// SPDX-License-Identifier: GPL-2.0-only
/* TSL destination 01: the reader itself, and its loader. */
#include <string.h>

#include "firmware/firmware.h"
#include "line/port.h"
#include "tsl/tsl.h"
#include "util/loop.h"

#define FLASH_BLOCK_SIZE	72
#define COMMON_FLAGS	(START_AWAKE | AUTO_POWER_SAVE | STOP_AT_FIRST_READ)
#define HF_FLAGS	(BUTTON_ISO15693 | BUTTON_TAGIT | BUTTON_PICOTAG)
#define CARRIERS	(CARRIER_HF | CARRIER_LF)

/* Long enough for the reply to get out first. */
#define RESET_LINK_DOWN	(200 * MS)
#define RESET_LINK_UP	(700 * MS)

static enum result acknowledge(struct bytes *reply)
{
	bytes_add_byte(reply, 0x00);
	return DONE;
}

static enum result version(const struct request *rq UNUSED,
			   struct bytes *reply)
{
	if (!reader.loader)
		bytes_add(reply, firmware.version, TSL_VERSION_SIZE);
	bytes_add(reply, firmware.loader_version, TSL_VERSION_SIZE);
	return DONE;
}

static enum result read_serial(const struct request *rq UNUSED,
			       struct bytes *reply)
{
	if (firmware.serial == SERIAL_REFUSED)
		return BAD_COMMAND;
	if (firmware.serial == SERIAL_SILENT)
		return NO_REPLY;
	for (unsigned int i = 0; i < firmware.serial_length; i++) {
		bool blank = firmware.serial == SERIAL_BLANK || i >= SERIAL_SIZE;

		bytes_add_byte(reply, blank ? 0 : reader.serial[i]);
	}
	return DONE;
}

static enum result write_serial(const struct request *rq,
				struct bytes *reply UNUSED)
{
	if (byte_sum(reader.serial, SERIAL_SIZE))
		return SERIAL_NOT_WRITTEN;
	memcpy(reader.serial, rq->data, SERIAL_SIZE);
	return DONE;
}

static enum result carrier(const struct request *rq, struct bytes *reply)
{
	if (rq->options == CARRIERS)
		return BAD_OPTIONS;
	if (firmware.tuning_byte == TUNING_LF_ONLY && rq->len &&
	    !(rq->options & CARRIER_LF))
		return BAD_LENGTH;
	if (firmware.tuning_byte == TUNING_ALWAYS && !rq->len)
		return BAD_LENGTH;
	if (reader.model == TRIBAND && rq->options & CARRIER_LF && !rq->len)
		return BAD_PARAMETERS;
	reader_set_carrier(rq->options);
	return acknowledge(reply);
}

static enum result configure(const struct request *rq,
			     struct bytes *reply UNUSED)
{
	bool tiris = reader.model == TIRIS_PUK;

	if (rq->data[1] & ~(COMMON_FLAGS | (tiris ? BUTTON_TIRIS : HF_FLAGS)))
		return BAD_PARAMETERS;
	reader.cycles = rq->data[0];
	reader.flags = rq->data[1];
	if (tiris)
		reader.power_down = rq->data[2];
	if (reader.flags & AUTO_POWER_SAVE)
		reader.power_save = POWER_SAVE_AUTO;
	return DONE;
}

static enum result power_save(const struct request *rq,
			      struct bytes *reply UNUSED)
{
	reader.power_save = rq->command == 0xb2;
	return DONE;
}

static enum result reset(const struct request *rq UNUSED, struct bytes *reply)
{
	if (reader.downloading)
		reader.firmware = reader.flash_blocks >= reader.firmware_blocks;
	reader_restart();
	if (reader.reset_drops_link)
		port_schedule(now + reader.busy + RESET_LINK_DOWN,
			      now + reader.busy + RESET_LINK_UP);
	return acknowledge(reply);
}

static enum result write_flash(const struct request *rq, struct bytes *reply)
{
	if (!reader.loader)
		return BAD_COMMAND;
	if (!reader.downloading) {
		reader.downloading = true;
		reader.firmware = false;
		reader.flash_blocks = 0;
		reader.flash_sum = 0;
	}
	reader.flash_blocks++;
	reader.flash_sum += byte_sum(rq->data, rq->len);
	return acknowledge(reply);
}

static enum result enter_loader(const struct request *rq UNUSED,
				struct bytes *reply)
{
	reader_restart();
	reader.loader = true;
	return acknowledge(reply);
}

#define CHANGE(code, options, min, max) \
	COMMAND(code, options, min, max, CHANGES_READER)

static const struct command commands[] = {
	{ COMMAND(0x01, 0, 0, 0, NO_CHANGE), .run = version, .in_loader = true },
	{ COMMAND(0x04, 0, 0, 0, NO_CHANGE), .run = read_serial },
	{ CHANGE(0x10, CARRIER_HF, 0, 0), .run = carrier, .models = HF_PUK },
	{ CHANGE(0x10, CARRIER_LF, 0, 0), .run = carrier, .models = TIRIS_PUK },
	{ CHANGE(0x10, CARRIERS, 0, 1), .run = carrier, .models = TRIBAND },
	{ CHANGE(0xb0, 0, 2, 2), .run = configure, .models = HF_PUK },
	{ CHANGE(0xb0, 0, 3, 3), .run = configure, .models = TIRIS_PUK },
	{ CHANGE(0xb2, 0, 0, 0), .run = power_save, .models = PUKS },
	{ CHANGE(0xb3, 0, 0, 0), .run = power_save, .models = PUKS },
	{ CHANGE(0xf0, 0, SERIAL_SIZE, SERIAL_SIZE), .run = write_serial },
	{ CHANGE(0xf1, 0, 0, 0), .run = reset, .in_loader = true },
	{ CHANGE(0xf2, 0, FLASH_BLOCK_SIZE, FLASH_BLOCK_SIZE),
	  .run = write_flash, .models = TRIBAND, .in_loader = true },
	{ CHANGE(0xff, 0, 0, 0), .run = enter_loader, .models = TRIBAND,
	  .in_loader = true },
	{}
};

const struct destination tsl_reader = {
	.models = TSL_READERS,
	.commands = commands,
};
