// SPDX-License-Identifier: LGPL-2.1-or-later
/* The ATR that PC/SC Part 3 makes up for a contactless storage card */
#include <string.h>

#include "atr.h"

enum standard {
	STANDARD_NONE		= 0x00,
	STANDARD_ISO15693_2	= 0x0a,
	STANDARD_ISO15693_3	= 0x0b,
	STANDARD_LOW_FREQUENCY	= 0x40,
};

enum card_name {
	NAME_NONE	= 0x0000,
	NAME_SRF55V10P	= 0x000e,
	NAME_TAG_IT	= 0x0012,
	NAME_LRI512	= 0x0013,
	NAME_ICODE_SLI	= 0x0014,
	NAME_PICOPASS	= 0x0017,
};

/* Common readers give all ISO 15693 chips of one maker the same card name. */
static enum card_name name_by_maker(const struct puk_tag *tag)
{
	static const struct {
		const char *maker;
		enum card_name name;
	} names[] = {
		{ "Infineon",		NAME_SRF55V10P },
		{ "Texas Instruments",	NAME_TAG_IT },
		{ "STMicroelectronics",	NAME_LRI512 },
		{ "NXP",		NAME_ICODE_SLI },
	};
	const char *maker = libpuk_chip_find(tag->family, tag->id, -1)->maker;

	for (size_t i = 0; maker && i < sizeof(names) / sizeof(*names); i++)
		if (!strcmp(maker, names[i].maker))
			return names[i].name;
	return NAME_NONE;
}

static void fill(uint8_t *atr, enum standard standard, enum card_name name)
{
	const uint8_t bytes[ATR_SIZE] = {
		0x3b, 0x8f, 0x80, 0x01,		/* T=0, T=1, 15 historical bytes */
		0x80, 0x4f, 0x0c,		/* an application id of 12 bytes */
		0xa0, 0x00, 0x00, 0x03, 0x06,	/* the PC/SC Workgroup's RID */
		standard, name >> 8, name & 0xff,
	};

	memcpy(atr, bytes, ATR_SIZE);
	for (int i = 1; i < ATR_SIZE - 1; i++)
		atr[ATR_SIZE - 1] ^= atr[i];
}

void atr_build(const struct puk_tag *tag, uint8_t atr[ATR_SIZE])
{
	switch (tag->family) {
	case PUK_FAMILY_ISO15693:
		fill(atr, STANDARD_ISO15693_3, name_by_maker(tag));
		break;
	case PUK_FAMILY_PICOTAG:
		fill(atr, STANDARD_ISO15693_2, NAME_PICOPASS);
		break;
	case PUK_FAMILY_TAGIT:
		fill(atr, STANDARD_NONE, NAME_TAG_IT);
		break;
	case PUK_FAMILY_TIRIS:
	case PUK_FAMILY_EM4102:
		fill(atr, STANDARD_LOW_FREQUENCY, NAME_NONE);
		break;
	default:
		fill(atr, STANDARD_NONE, NAME_NONE);
	}
}
