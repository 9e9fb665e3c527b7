/* SPDX-License-Identifier: GPL-2.0-only */
/* ISO 15693 tags, shared by the TSL readers and the Pico Mega. */
#ifndef PUKEMU_ISO15693_H
#define PUKEMU_ISO15693_H

#include "tag/field.h"

enum iso_command {
	ISO_INVENTORY		= 0x01,
	ISO_STAY_QUIET		= 0x02,
	ISO_READ_BLOCK		= 0x20,
	ISO_WRITE_BLOCK		= 0x21,
	ISO_LOCK_BLOCK		= 0x22,
	ISO_READ_BLOCKS		= 0x23,
	ISO_WRITE_BLOCKS	= 0x24,
	ISO_SELECT		= 0x25,
	ISO_RESET_TO_READY	= 0x26,
	ISO_WRITE_AFI		= 0x27,
	ISO_LOCK_AFI		= 0x28,
	ISO_WRITE_DSFID		= 0x29,
	ISO_LOCK_DSFID		= 0x2a,
	ISO_SYSTEM_INFO		= 0x2b,
	ISO_LOCK_STATUS		= 0x2c,
};

/* Request options, numbered as the TSL readers have them. */
#define ISO_OPTION	BIT(0)
#define ISO_ONE_SUBCARRIER BIT(2)
#define ISO_RADIO	0x1e
#define ISO_WITH_AFI	BIT(5)
#define ISO_ADDRESSED	BIT(6)
#define ISO_SELECTED	BIT(7)

hears_fn iso_hears;
/* The tag's answer to any command whose length has been checked. */
answer_fn iso_answer;

#endif
