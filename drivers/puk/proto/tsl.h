/* SPDX-License-Identifier: GPL-2.0-only */
/* The bytes of the TSL protocol that more than one file needs. */
#ifndef PUK_TSL_H
#define PUK_TSL_H

/* DST of the reader itself; a tag family's DST is its enum puk_family. */
#define PUK_TSL_READER		0x01

enum puk_tsl_reader_cmd {
	PUK_TSL_VERSION		= 0x01,
	PUK_TSL_READ_SERIAL	= 0x04,
	PUK_TSL_CARRIER		= 0x10,
	PUK_TSL_CONFIGURE	= 0xb0,
	PUK_TSL_POWER_SAVE_ON	= 0xb2,
	PUK_TSL_POWER_SAVE_OFF	= 0xb3,
	PUK_TSL_WRITE_SERIAL	= 0xf0,
	PUK_TSL_RESET		= 0xf1,
	PUK_TSL_WRITE_FLASH	= 0xf2,
	PUK_TSL_ENTER_LOADER	= 0xff,
};

enum puk_picotag_cmd {
	PUK_PICOTAG_CMD_ANTICOLLISION	= 0x01,
	PUK_PICOTAG_CMD_SELECT		= 0x02,
	PUK_PICOTAG_CMD_HALT		= 0x03,
	PUK_PICOTAG_CMD_READ_BLOCK	= 0x04,
	PUK_PICOTAG_CMD_WRITE_BLOCK	= 0x05,
};

/* Parameters of the reply to PUK_TSL_VERSION */
#define PUK_TSL_VERSION_SIZE	6

/* How long power save can delay a command */
#define PUK_TSL_POWER_SAVE_MS	500

#endif /* PUK_TSL_H */
