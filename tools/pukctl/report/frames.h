/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The frames of both protocols. The driver's parser cannot serve here: a report
 * must also accept, and describe, the replies that the driver would discard.
 */
#ifndef REPORT_FRAMES_H
#define REPORT_FRAMES_H

#include "report/wire.h"

#define PARAMS_MAX	256
/* 02 00 DST CMD OPT LEN(2) params SUM(2) */
#define TSL_OVERHEAD	9
/* No TSL destination has this command, and ISO 15693 reserves it. */
#define UNKNOWN_COMMAND	0x7f

enum tsl_destination {
	TSL_READER = 1,
	TSL_TAGIT,
	TSL_TIRIS,
	TSL_ISO15693,
	TSL_PICOTAG,
	TSL_EM4102,
};

enum tsl_reader_command {
	TSL_VERSION = 0x01,
	TSL_READ_SERIAL = 0x04,
	TSL_CARRIER = 0x10,
};

enum mega_command {
	MEGA_STATUS = 0xc0,
	MEGA_GET_ADDRESS = 0xc4,
	MEGA_READ_MEMORY = 0xc8,
	MEGA_VERSION = 0xcf,
	MEGA_READ_UIDS = 0xf2,
	MEGA_READ_BLOCK = 0xf6,
	MEGA_NO_TAG = 0xff,
};

/**
 * struct frame - a request or a reply
 * @address: DST of a TSL frame, or ADDR of a Pico Mega frame
 * @command: CMD
 * @options: OPT of a TSL frame
 * @long_list_item: a Pico Mega's list had a frame whose LEN is 10, not 0F
 * @offset: how many other bytes came before a reply
 * @size: bytes in @params
 * @params: the parameters; of a list of UIDs, the last
 */
struct frame {
	uint8_t address;
	uint8_t command;
	uint8_t options;
	bool long_list_item;
	size_t offset;
	size_t size;
	uint8_t params[PARAMS_MAX];
};

extern const struct frame tsl_version;

/* Both send @request once, and return whether they have filled in @reply. */
bool tsl_transfer(struct wire *wire, const struct frame *request,
		  struct frame *reply);
bool mega_transfer(struct wire *wire, const struct frame *request,
		   struct frame *reply);

/* The error code in a TSL reply, or 0 if it reports success */
uint8_t tsl_error(const struct frame *reply);

#endif
