// SPDX-License-Identifier: LGPL-2.1-or-later
/* The table of makers and chips. */
#include <stddef.h>

#include <libpuk/chip.h>

#include "core/internal.h"
#include "core/names.h"

#define SET		LIBPUK_CHIP_OPTION_SET
#define CLEAR		LIBPUK_CHIP_OPTION_CLEAR
#define NO_INFO		LIBPUK_CHIP_NO_SYSTEM_INFO
#define ANY_IC		(-1)

#define TI		"Texas Instruments"
#define ST		"STMicroelectronics"
#define EM		"EM Microelectronic"

/*
 * A row matches when the four bytes of the UID after E0, under @mask, equal
 * @value. The first match wins, so a maker's general row comes last.
 */
static const struct row {
	uint32_t value;
	uint32_t mask;
	int ic;
	struct libpuk_chip chip;
} iso15693_chips[] = {
	/* maker, name, flags, blocks, size, user first and end, read max */
	{ 0x07000000, 0xffe00000, ANY_IC,
	  { TI, "Tag-it HF-I Plus", SET, 64, 4, 0, 0, 0 } },
	{ 0x07800000, 0xfffe0000, ANY_IC,
	  { TI, "Tag-it HF-I Plus", SET, 64, 4, 0, 0, 0 } },
	{ 0x07c00000, 0xfffe0000, ANY_IC,
	  { TI, "Tag-it HF-I Standard", SET | NO_INFO, 11, 4, 0, 8, 1 } },
	{ 0x07c40000, 0xfffe0000, ANY_IC,
	  { TI, "Tag-it HF-I Pro", SET | NO_INFO, 12, 4, 0, 8, 1 } },
	{ 0x07000000, 0xff000000, ANY_IC, { .maker = TI, .flags = SET } },

	{ 0x04010000, 0xffff1800, ANY_IC,
	  { "NXP", "ICODE SLI", CLEAR, 28, 4, 0, 0, 0 } },
	{ 0x04011000, 0xffff1800, ANY_IC,
	  { "NXP", "ICODE SLIX", CLEAR, 28, 4, 0, 0, 0 } },
	/* Its last block is a counter. */
	{ 0x04010800, 0xffff1800, ANY_IC,
	  { "NXP", "ICODE SLIX2", CLEAR, 80, 4, 0, 79, 0 } },
	{ 0x04020000, 0xffff0000, ANY_IC,
	  { "NXP", "ICODE SLI-S/SLIX-S", CLEAR, 40, 4, 0, 0, 1 } },
	{ 0x04030000, 0xffff0000, ANY_IC,
	  { "NXP", "ICODE SLIX-L", CLEAR, 8, 4, 0, 0, 1 } },
	{ 0x04000000, 0xff000000, ANY_IC, { .maker = "NXP", .flags = CLEAR } },

	{ 0x02000000, 0xff000000, 0x5a,
	  { ST, "M24LR04E", CLEAR, 128, 4, 0, 0, 32 } },
	{ 0x02000000, 0xff000000, 0x24,
	  { ST, "ST25DV04K", CLEAR, 128, 4, 0, 0, 0 } },
	{ 0x02200000, 0xfffc0000, ANY_IC,
	  { ST, "LRI2K", CLEAR, 64, 4, 0, 0, 0 } },
	{ 0x02000000, 0xff000000, ANY_IC,
	  { .maker = ST, .flags = CLEAR | LIBPUK_CHIP_ASK_IC } },

	{ 0x05a10000, 0xffff0000, ANY_IC,
	  { "Infineon", "my-d light", CLEAR | NO_INFO, 13, 4, 0, 13, 0 } },
	{ 0x05000000, 0xff000000, ANY_IC, { .maker = "Infineon" } },

	/* It takes either option; with the flag the reader verifies. */
	{ 0x08010000, 0xffff0000, ANY_IC,
	  { "Fujitsu", "MB89R118", SET, 256, 8, 0, 250, 2 } },
	{ 0x08000000, 0xff000000, ANY_IC, { .maker = "Fujitsu" } },

	{ 0x16000000, 0xff000000, ANY_IC, { EM, "EM4233", 0, 52, 4, 0, 0, 0 } },
};

static const struct libpuk_chip stranger;

static const struct libpuk_chip family_chips[] = {
	[PUK_FAMILY_TAGIT]	= { TI, "Tag-it HF", 0, 0, 0, 0, 0, 1 },
	[PUK_FAMILY_TIRIS]	= { TI, "TIRIS", 0, 0, 8, 0, 0, 1 },
	/* Blocks 0 to 5 hold the id, the configuration, fuses and keys. */
	[PUK_FAMILY_PICOTAG]	= { "Inside", "PicoTag", 0, 0, 8, 6, 0, 1 },
	[PUK_FAMILY_EM4102]	= { .maker = EM, .name = "EM4102" },
};

const struct libpuk_chip *libpuk_chip_find(enum puk_family family, uint64_t id,
					   int ic)
{
	if (family != PUK_FAMILY_ISO15693)
		return family < ARRAY_SIZE(family_chips) ?
			       &family_chips[family] : &stranger;
	if (!is_uid(id))
		return &stranger;
	for (size_t i = 0; i < ARRAY_SIZE(iso15693_chips); i++) {
		const struct row *row = &iso15693_chips[i];

		if ((id >> 24 & row->mask) == row->value &&
		    (row->ic == ANY_IC || row->ic == ic))
			return &row->chip;
	}
	return &stranger;
}

const char *uid_maker(uint64_t uid)
{
	return libpuk_chip_find(PUK_FAMILY_ISO15693, uid, ANY_IC)->maker;
}

bool libpuk_chip_is_system_block(const struct libpuk_chip *chip,
				 unsigned int block)
{
	return block < chip->user_first ||
	       (chip->user_end && block >= chip->user_end);
}
