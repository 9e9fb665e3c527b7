/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands of the Pico Mega. */
#ifndef PUKEMU_MEGA_H
#define PUKEMU_MEGA_H

#include "reader/reader.h"

#define MEGA_SET_ADDRESS 0xc3
#define MEGA_GET_ADDRESS 0xc4
#define MEGA_READ_UIDS	0xf2
#define MEGA_UID_SIZE	8

/*
 * @run adds the reply's data. NO_TAG is answered with FF, and any other
 * failure with silence. Lengths leave out the UID. A table ends with code 0.
 */
struct mega_command {
	u8 code;
	u8 reply_code;
	size_t min_len, max_len;
	enum effect effect;
	unsigned int flags;
	enum result (*run)(const struct request *rq, struct bytes *reply);
};

#define MEGA_ADDRESSED	BIT(0)	/* request and reply start with the UID */
#define MEGA_ECHO	BIT(1)	/* the reply starts with the request's data */
#define MEGA_BLOCK	BIT(2)	/* a block operation, with its longer gap */

extern const struct mega_command mega_reader_commands[], mega_tag_commands[];

#endif
