// SPDX-License-Identifier: LGPL-2.1-or-later
/* The table of chips. */
#include <stddef.h>

#include <libpuk/chip.h>

#include "id/internal.h"

#define SET		LIBPUK_CHIP_OPTION_SET
#define CLEAR		LIBPUK_CHIP_OPTION_CLEAR
#define NO_INFO		LIBPUK_CHIP_NO_SYSTEM_INFO
#define LARGE		(CLEAR | LIBPUK_CHIP_OUT_OF_REACH)
#define LARGE_16_BIT	(LARGE | LIBPUK_CHIP_16_BIT_BLOCKS)
#define ANY_IC		(-1)
/* The layout of the struct is fixed, so the top byte of its flags holds this. */
#define FIRST_BLOCK_SHIFT	24

#define TI		"Texas Instruments"
#define ST		"STMicroelectronics"
#define NXP		"NXP"
#define EM		"EM Microelectronic"

/* The options, the memory, and then any other fields by name */
#define CHIP(maker_, name_, flags_, blocks_, size_, ...) {		\
	.maker = (maker_), .name = (name_), .flags = (flags_),		\
	.blocks = (blocks_), .block_size = (size_), __VA_ARGS__		\
}

/* A chip of which only the name is certain */
#define NAMED(maker_, name_)	{ .maker = (maker_), .name = (name_) }

/*
 * A row matches when the four bytes of the UID after E0, under @mask, equal
 * @value. The first match wins, so a maker's general row comes last. A row that
 * covers chips of several sizes gives no size. Documentation/ids.rst names
 * the sources.
 */
static const struct row {
	uint32_t value;
	uint32_t mask;
	int ic;
	struct libpuk_chip chip;
} iso15693_chips[] = {
	{ 0x07000000, 0xffe00000, ANY_IC,
	  CHIP(TI, "Tag-it HF-I Plus", SET, 64, 4) },
	{ 0x07800000, 0xfffe0000, ANY_IC,
	  CHIP(TI, "Tag-it HF-I Plus", SET, 64, 4) },
	{ 0x07c00000, 0xfffe0000, ANY_IC,
	  CHIP(TI, "Tag-it HF-I Standard", SET | NO_INFO, 11, 4, .user_end = 8,
	       .read_max = 1) },
	{ 0x07c40000, 0xfffe0000, ANY_IC,
	  CHIP(TI, "Tag-it HF-I Pro", SET | NO_INFO, 12, 4, .user_end = 8,
	       .read_max = 1) },
	{ 0x07000000, 0xff000000, ANY_IC, { .maker = TI, .flags = SET } },

	/* The last block of an ICODE 3 and of a SLIX2 is a counter. */
	{ 0x04012000, 0xffff7800, ANY_IC,
	  CHIP(NXP, "ICODE 3", CLEAR, 76, 4, .user_end = 75) },
	{ 0x04010000, 0xffff1800, ANY_IC, CHIP(NXP, "ICODE SLI", CLEAR, 28, 4) },
	{ 0x04011000, 0xffff1800, ANY_IC,
	  CHIP(NXP, "ICODE SLIX", CLEAR, 28, 4) },
	{ 0x04010800, 0xffff1800, ANY_IC,
	  CHIP(NXP, "ICODE SLIX2", CLEAR, 80, 4, .user_end = 79) },
	{ 0x04020000, 0xffff0000, ANY_IC,
	  CHIP(NXP, "ICODE SLI-S/SLIX-S", CLEAR, 40, 4, .read_max = 1) },
	{ 0x04030000, 0xffff1000, ANY_IC,
	  CHIP(NXP, "ICODE SLI-L", CLEAR, 8, 4, .read_max = 1) },
	{ 0x04031000, 0xffff1000, ANY_IC,
	  CHIP(NXP, "ICODE SLIX-L", CLEAR, 8, 4, .read_max = 1) },
	{ 0x04000000, 0xff000000, ANY_IC, { .maker = NXP, .flags = CLEAR } },

	/* ST's IC reference is more exact than the product code in the UID. */
	{ 0x02000000, 0xff000000, 0x5a,
	  CHIP(ST, "M24LR04E", CLEAR, 128, 4, .read_max = 32) },
	{ 0x02000000, 0xff000000, 0x4e,
	  CHIP(ST, "M24LR16E", LARGE_16_BIT, 512, 4) },
	{ 0x02000000, 0xff000000, 0x5e,
	  CHIP(ST, "M24LR64E", LARGE_16_BIT, 2048, 4) },
	{ 0x02000000, 0xff000000, 0x24, CHIP(ST, "ST25DV04K", CLEAR, 128, 4) },
	{ 0x02000000, 0xff000000, 0x26,
	  CHIP(ST, "ST25DV16K/ST25DV64K", LARGE, 0, 4) },
	{ 0x02000000, 0xff000000, 0x50, CHIP(ST, "ST25DV04KC", CLEAR, 128, 4) },
	{ 0x02000000, 0xff000000, 0x51,
	  CHIP(ST, "ST25DV16KC/ST25DV64KC", LARGE, 0, 4) },
	{ 0x02230000, 0xffff0000, ANY_IC,
	  CHIP(ST, "ST25TV02K/ST25TV512", CLEAR, 0, 4) },
	{ 0x02200000, 0xfffc0000, ANY_IC, CHIP(ST, "LRI2K", CLEAR, 64, 4) },
	{ 0x02260000, 0xfffe0000, ANY_IC,
	  CHIP(ST, "ST25DV16K/ST25DV64K", LARGE, 0, 4) },
	{ 0x02280000, 0xfffc0000, ANY_IC,
	  CHIP(ST, "LRIS2K", CLEAR, 64, 4, .read_max = 1) },
	{ 0x022c0000, 0xfffc0000, ANY_IC,
	  CHIP(ST, "M24LR64", LARGE_16_BIT, 2048, 4) },
	{ 0x02400000, 0xfffc0000, ANY_IC, CHIP(ST, "LRI1K", CLEAR, 32, 4) },
	{ 0x02440000, 0xfffc0000, ANY_IC,
	  CHIP(ST, "LRIS64K", LARGE_16_BIT, 2048, 4) },
	{ 0x02480000, 0xffff0000, ANY_IC,
	  CHIP(ST, "ST25TV16K/ST25TV64K", LARGE, 0, 4) },
	{ 0x024c0000, 0xfffc0000, ANY_IC,
	  CHIP(ST, "M24LR16E", LARGE_16_BIT, 512, 4) },
	{ 0x025c0000, 0xfffc0000, ANY_IC,
	  CHIP(ST, "M24LR64E", LARGE_16_BIT, 2048, 4) },
	{ 0x02000000, 0xff000000, ANY_IC,
	  { .maker = ST, .flags = CLEAR | LIBPUK_CHIP_ASK_IC } },

	{ 0x05a10000, 0xffff0000, ANY_IC,
	  CHIP("Infineon", "my-d light", CLEAR | NO_INFO, 13, 4,
	       .user_end = 13) },
	{ 0x05000000, 0xffff0000, ANY_IC, NAMED("Infineon", "SRF55V10P") },
	{ 0x05100000, 0xffff0000, ANY_IC, NAMED("Infineon", "SRF55V10S") },
	{ 0x05400000, 0xffff0000, ANY_IC, NAMED("Infineon", "SRF55V02P") },
	{ 0x05500000, 0xffff0000, ANY_IC, NAMED("Infineon", "SRF55V02S") },
	{ 0x05000000, 0xff000000, ANY_IC, { .maker = "Infineon" } },

	/* It takes either option; with the flag the reader verifies. */
	{ 0x08010000, 0xffff0000, ANY_IC,
	  CHIP("Fujitsu", "MB89R118", SET | LIBPUK_CHIP_ONE_SUBCARRIER, 256, 8,
	       .user_end = 250, .read_max = 2) },
	{ 0x08000000, 0xff000000, ANY_IC, { .maker = "Fujitsu" } },

	/* Where the mask is 7F, the top bit tells only the capacitance. */
	{ 0x16040000, 0xffff0000, ANY_IC, NAMED(EM, "EM4034") },
	{ 0x160c0000, 0xffff0000, ANY_IC, NAMED(EM, "EM4035") },
	{ 0x16100000, 0xffff0000, ANY_IC,
	  CHIP(EM, "EM4135", 13 << FIRST_BLOCK_SHIFT, 36, 8) },
	{ 0x16140000, 0xff7f0000, ANY_IC, NAMED(EM, "EM4036") },
	{ 0x16180000, 0xffff0000, ANY_IC, NAMED(EM, "EM4006") },
	{ 0x161c0000, 0xff7f0000, ANY_IC, NAMED(EM, "EM4133") },
	{ 0x16200000, 0xffff0000, ANY_IC, NAMED(EM, "EM4033") },
	{ 0x16240000, 0xffff0000, ANY_IC, CHIP(EM, "EM4233", 0, 52, 4) },
	{ 0x167c0000, 0xffff0000, ANY_IC, CHIP(EM, "EM4233", 0, 52, 4) },
	{ 0x16280000, 0xff7f0000, ANY_IC, CHIP(EM, "EM4233 SLIC", 0, 32, 4) },
	{ 0x163c0000, 0xff7f0000, ANY_IC, NAMED(EM, "EM4237") },
	{ 0x16780000, 0xffff0000, ANY_IC, NAMED(EM, "EM4425") },
	{ 0x16000000, 0xff000000, ANY_IC, { .maker = EM } },
};

static const struct libpuk_chip unknown_chip;

static const struct libpuk_chip family_chips[] = {
	[PUK_FAMILY_TAGIT]	= CHIP(TI, "Tag-it HF", 0, 0, 0, .read_max = 1),
	[PUK_FAMILY_TIRIS]	= CHIP(TI, "TIRIS", 0, 0, 8, .read_max = 1),
	/* Blocks 0 to 5 hold the id, the configuration, fuses and keys. */
	[PUK_FAMILY_PICOTAG]	= CHIP("Inside", "PicoTag", 0, 0, 8,
				       .user_first = 6, .read_max = 1),
	[PUK_FAMILY_EM4102]	= NAMED(EM, "EM4102"),
};

static const struct row *find_row(uint64_t uid, int ic)
{
	for (size_t i = 0; i < ARRAY_SIZE(iso15693_chips); i++) {
		const struct row *row = &iso15693_chips[i];

		if ((uid >> 24 & row->mask) == row->value &&
		    (row->ic == ANY_IC || row->ic == ic))
			return row;
	}
	return NULL;
}

const struct libpuk_chip *libpuk_chip_find(enum puk_family family, uint64_t id,
					   int ic)
{
	const struct row *row;

	if (family != PUK_FAMILY_ISO15693)
		return family < ARRAY_SIZE(family_chips) ?
			       &family_chips[family] : &unknown_chip;
	if (!is_uid(id))
		return &unknown_chip;
	row = find_row(id, ic);
	return row ? &row->chip : chip_of_maker(id >> 48);
}

bool has_common_maker(uint64_t uid)
{
	return is_uid(uid) && find_row(uid, ANY_IC);
}

unsigned int libpuk_chip_first_block(const struct libpuk_chip *chip)
{
	return chip->flags >> FIRST_BLOCK_SHIFT;
}

bool libpuk_chip_is_system_block(const struct libpuk_chip *chip,
				 unsigned int block)
{
	return block < chip->user_first ||
	       (chip->user_end && block >= chip->user_end);
}
