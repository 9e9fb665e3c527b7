/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Byte strings and frames, written as hex with printf formats. They are passed
 * by value so that a test can build what it sends in one expression.
 */
#ifndef SELFTESTS_WIRE_H
#define SELFTESTS_WIRE_H

#include <stddef.h>
#include <stdint.h>
#include <linux/puk.h>

#define FORMAT(index) __attribute__((format(printf, index, (index) + 1)))

/* A command is DST << 8 | CMD on the TSL readers, and CMD on the Pico Mega. */
enum {
	TSL_VERSION		= 0x0101,
	TSL_READ_SERIAL		= 0x0104,
	TSL_CARRIER		= 0x0110,
	TSL_CONFIGURE		= 0x01b0,
	TSL_WRITE_SERIAL	= 0x01f0,
	TSL_RESET		= 0x01f1,
	TSL_ENTER_LOADER	= 0x01ff,
	TAGIT_READ		= 0x0201,
	TAGIT_VERSION		= 0x0202,
	TAGIT_SID_POLL		= 0x0206,
	TIRIS_READ		= 0x0301,
	TIRIS_WRITE		= 0x0302,
	TIRIS_READ_PAGE		= 0x0303,
	TIRIS_WRITE_PAGE	= 0x0304,
	TIRIS_LOCK_PAGE		= 0x0305,
	ISO_INVENTORY		= 0x0401,
	ISO_STAY_QUIET		= 0x0402,
	ISO_READ		= 0x0420,
	ISO_WRITE		= 0x0421,
	ISO_READ_BLOCKS		= 0x0423,
	ISO_WRITE_BLOCKS	= 0x0424,
	ISO_SYSTEM_INFO		= 0x042b,
	PICOTAG_ANTICOLLISION	= 0x0501,
	EM4102_READ		= 0x0601,
	MEGA_STATUS		= 0xc0,
	MEGA_OUTPUTS		= 0xc1,
	MEGA_SET_ADDRESS	= 0xc3,
	MEGA_GET_ADDRESS	= 0xc4,
	MEGA_READ_MEMORY	= 0xc8,
	MEGA_SET_BAUD		= 0xcd,
	MEGA_VERSION		= 0xcf,
	MEGA_WRITE		= 0xf0,
	MEGA_READ_UIDS		= 0xf2,
	MEGA_READ		= 0xf5,
	MEGA_READ_ADDRESSED	= 0xf6,
	MEGA_STAY_QUIET		= 0xfc,
	MEGA_NO_TAG		= 0xff,
};

/* Bytes before and after the parameters */
enum { TSL_HEAD = 7, MEGA_HEAD = 5, FRAME_TAIL = 2 };

/* A CMD that no destination has */
#define TSL_UNDEFINED_CMD	0x40
#define TSL_OPT_ERROR	0xff
#define MEGA_END	0x04
#define MEGA_MORE	0x03

struct bytes {
	size_t length;
	uint8_t data[PUK_RAW_MAX + 64];
};

/** bytes_of() - a copy of @length bytes at @data */
struct bytes bytes_of(const void *data, size_t length);

/** hex() - the bytes that pairs of hex digits name; spaces are skipped */
struct bytes hex(const char *format, ...) FORMAT(1);

/** to_hex() - upper-case hex that lasts until this thread's fourth next call */
const char *to_hex(const void *data, size_t length);

/** join() - @first, then @second */
struct bytes join(struct bytes first, struct bytes second);

/** damaged() - @frame with a wrong checksum, in either protocol */
struct bytes damaged(struct bytes frame);

/** tsl_frame() - a TSL frame around @params */
struct bytes tsl_frame(unsigned int command, uint8_t options,
		       struct bytes params);

/** mega_frame() - a Pico Mega frame around @params */
struct bytes mega_frame(uint8_t address, uint8_t command, struct bytes params);

/** frame_command() - the command of the frame at @frame, in either protocol */
unsigned int frame_command(const uint8_t *frame);

/** frame_params() - the parameters of @frame, in either protocol */
struct bytes frame_params(struct bytes frame);

/** reframe() - @frame with other @params, and its length and checksum right */
struct bytes reframe(struct bytes frame, struct bytes params);

/* A reader's answers; a Pico Mega's come from address 01. */
#define reply(command, ...) ((command) >> 8 ?				\
	tsl_frame(command, 0, hex(" " __VA_ARGS__)) :			\
	mega_frame(1, (command) & 0xff, hex(" " __VA_ARGS__)))
#define refusal(command, ...) \
	tsl_frame(command, TSL_OPT_ERROR, hex(__VA_ARGS__))

#endif
