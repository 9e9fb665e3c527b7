// SPDX-License-Identifier: GPL-2.0-only
/* The chips that can be emulated. */
#include <string.h>

#include "tag/tag.h"

const struct family_info families[FAMILIES] = {
	[TAGIT]		= { "tagit", 8, 0 },
	[TIRIS]		= { "tiris", 16, 1 },
	[ISO15693]	= { "iso15693", 16, 0 },
	[PICOTAG]	= { "picotag", 16, 0 },
	[EM4102]	= { "em4102", 10, 0 },
};

#define CHIP(_name, _family, _blocks, _size) \
	.name = (_name), .family = (_family), .blocks = (_blocks), \
	.block_size = (_size)
/* @_prefix and @_mask are the top four bytes of the UID. */
#define ISO(_name, _prefix, _mask, _blocks, _size) \
	CHIP(_name, ISO15693, _blocks, _size), \
	.prefix = (u64)(_prefix) << 32, .prefix_mask = (u64)(_mask) << 32
#define ANY		MAX_BLOCKS
#define NXP		(ONLY_0F | SHORT_READS)
#define FEW_COMMANDS		(NO_SYSTEM_INFO | NO_LOCK_STATUS)

/* chip_guess() takes the first match, so generic entries come last. */
static const struct chip chips[] = {
	{ ISO("hfi-standard", 0xe007c000, 0xfffffe00, 8, 4), .quirks = FEW_COMMANDS,
	  .system_blocks = 3, .option = OPTION_REQUIRED },
	{ ISO("hfi-pro", 0xe007c400, 0xfffffe00, 8, 4), .system_blocks = 4,
	  .quirks = FEW_COMMANDS | PASSWORD, .option = OPTION_REQUIRED },
	{ ISO("hfi-plus", 0xe0070000, 0xffff6000, 64, 4), .max_read = ANY,
	  .option = OPTION_REQUIRED, .ic = 0x8b },
	{ ISO("sli", 0xe0040100, 0xffffff18, 28, 4), .max_read = ANY,
	  .quirks = NXP, .ic = 0x01 },
	{ ISO("slix", 0xe0040150, 0xffffff18, 28, 4), .max_read = ANY,
	  .quirks = NXP, .ic = 0x01 },
	{ ISO("slix2", 0xe0040108, 0xffffff18, 80, 4), .max_read = ANY,
	  .quirks = NXP | COUNTER, .ic = 0x01 },
	{ ISO("sli-s", 0xe0040200, 0xffffff10, 40, 4), .quirks = NXP,
	  .option = OPTION_REFUSED, .ic = 0x02 },
	{ ISO("slix-s", 0xe0040250, 0xffffff10, 40, 4), .quirks = NXP,
	  .ic = 0x02 },
	{ ISO("sli-l", 0xe0040300, 0xffffff10, 8, 4), .quirks = NXP,
	  .ic = 0x03 },
	{ ISO("slix-l", 0xe0040350, 0xffffff10, 8, 4), .quirks = NXP,
	  .ic = 0x03 },
	{ ISO("lri2k", 0xe0022000, 0xfffffc00, 64, 4), .max_read = ANY,
	  .ic = 0x22 },
	{ ISO("m24lr04e", 0xe0025800, 0xffff0000, 128, 4), .max_read = 32,
	  .quirks = SECTOR_READS, .ic = 0x5a },
	{ ISO("m24lr64e", 0xe0025c00, 0xffff0000, 256, 4), .max_read = 32,
	  .quirks = LARGE_MEMORY | LONG_NUMBERS, .ic = 0x5e },
	{ ISO("st25dv04k", 0xe0022400, 0xffff0000, 128, 4), .max_read = ANY,
	  .max_write = 4, .ic = 0x24 },
	{ ISO("st25dv64k", 0xe0022600, 0xffff0000, 256, 4), .max_read = ANY,
	  .max_write = 4, .quirks = LARGE_MEMORY, .ic = 0x26 },
	{ ISO("em4135", 0xe0161000, 0xffffff00, 36, 8), .max_read = ANY,
	  .first_block = 13 },
	{ ISO("em4233", 0xe0162400, 0xffffff00, 52, 4), .max_read = ANY,
	  .ic = 0x02 },
	{ ISO("em4233-slic", 0xe0162800, 0xffffff00, 32, 4), .max_read = ANY,
	  .ic = 0x02 },
	{ ISO("my-d-light", 0xe005a100, 0xffffff00, 13, 4), .quirks = FEW_COMMANDS },
	{ ISO("mb89r118", 0xe0080100, 0xffffff00, 250, 8), .max_read = 2,
	  .max_write = 2, .system_blocks = 6, .quirks = ONE_SUBCARRIER },
	{ ISO("iso15693", 0xe0000000, 0, 64, 4), .max_read = ANY,
	  .max_write = ANY },
	{ CHIP("tagit", TAGIT, 8, 4), .prefix = 0x01000000 },
	{ CHIP("tiris-multipage", TIRIS, 17, 8), .type = MULTIPAGE },
	{ CHIP("tiris-ro", TIRIS, 1, 8), .type = READ_ONLY },
	{ CHIP("tiris-rw", TIRIS, 1, 8), .type = READ_WRITE },
	{ CHIP("tiris-dst", TIRIS, 1, 8), .type = DST },
	{ CHIP("picotag", PICOTAG, 32, 8), .prefix = 0x00c0000000000000 },
	{ CHIP("em4102", EM4102, 0, 0), .prefix = 0x0100000000 },
};

#define for_each_chip(chip) \
	for (const struct chip *(chip) = chips; \
	     (chip) < chips + ARRAY_SIZE(chips); (chip)++)

const struct chip *chip_by_name(const char *name)
{
	for_each_chip(chip)
		if (!strcmp(chip->name, name))
			return chip;
	return NULL;
}

const struct chip *chip_guess(enum family family, u64 id, u8 ic)
{
	const struct chip *first = NULL;

	for_each_chip(chip) {
		if (chip->family != family ||
		    (id ^ chip->prefix) & chip->prefix_mask)
			continue;
		/* ST's chips differ only in their IC reference. */
		if (chip->prefix_mask && chip->ic == ic)
			return chip;
		first = first ?: chip;
	}
	return first;
}

void chip_list(FILE *out)
{
	int column = 0;

	for_each_chip(chip) {
		if (column > 60) {
			putc('\n', out);
			column = 0;
		}
		column += fprintf(out, "%s%s", column ? " " : "  ", chip->name);
	}
	putc('\n', out);
}
