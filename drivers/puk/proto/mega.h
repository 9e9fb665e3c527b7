/* SPDX-License-Identifier: GPL-2.0-only */
/* The bytes and times of the Pico Mega's protocol. */
#ifndef PUK_MEGA_H
#define PUK_MEGA_H

#define PUK_MEGA_DATA_MAX	248	/* LEN is a byte, and counts framing */
#define PUK_MEGA_UID_SIZE	8
#define PUK_MEGA_VERSION_SIZE	6

#define PUK_MEGA_LIST_MS	400	/* to list the tags */

enum puk_mega_cmd {
	PUK_MEGA_CMD_STATUS		= 0xc0,
	PUK_MEGA_CMD_OUTPUTS		= 0xc1,
	PUK_MEGA_CMD_AUTO_LED		= 0xc2,
	PUK_MEGA_CMD_SET_ADDRESS	= 0xc3,
	PUK_MEGA_CMD_GET_ADDRESS	= 0xc4,
	PUK_MEGA_CMD_SET_CLOCK		= 0xc5,
	PUK_MEGA_CMD_GET_CLOCK		= 0xc6,
	PUK_MEGA_CMD_WRITE_MEMORY	= 0xc7,
	PUK_MEGA_CMD_READ_MEMORY	= 0xc8,
	PUK_MEGA_CMD_SET_BAUD		= 0xcd,
	PUK_MEGA_CMD_VERSION		= 0xcf,
	PUK_MEGA_CMD_WRITE		= 0xf0,
	PUK_MEGA_CMD_WRITE_UID		= 0xf1,
	PUK_MEGA_CMD_LIST		= 0xf2,
	PUK_MEGA_CMD_UID		= 0xf3,
	PUK_MEGA_CMD_CARRIER		= 0xf4,
	PUK_MEGA_CMD_READ		= 0xf5,
	PUK_MEGA_CMD_READ_UID		= 0xf6,
	PUK_MEGA_CMD_WRITE_LOCKED	= 0xf7,
	PUK_MEGA_CMD_WRITE_AFI		= 0xf8,
	PUK_MEGA_CMD_WRITE_DSFID	= 0xf9,
	PUK_MEGA_CMD_LOCK		= 0xfa,
	PUK_MEGA_CMD_QUIET		= 0xfc,
	PUK_MEGA_CMD_NO_TAG		= 0xff,
};

#endif /* PUK_MEGA_H */
