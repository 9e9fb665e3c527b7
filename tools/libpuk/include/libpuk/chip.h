/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Who made a tag, and what its chip is known to need. */
#ifndef LIBPUK_CHIP_H
#define LIBPUK_CHIP_H

#include <stdbool.h>
#include <stdint.h>

#include <linux/puk.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Send writes and locks with the ISO option flag */
#define LIBPUK_CHIP_OPTION_SET	(1U << 0)
/* Send them without. With neither bit set, either may be right */
#define LIBPUK_CHIP_OPTION_CLEAR	(1U << 1)
/* It has no system information command */
#define LIBPUK_CHIP_NO_SYSTEM_INFO	(1U << 2)
/* Its IC reference, from the system information, may tell which chip it is */
#define LIBPUK_CHIP_ASK_IC		(1U << 3)
/* It has more than the 256 blocks that these readers can address */
#define LIBPUK_CHIP_OUT_OF_REACH	(1U << 4)
/* It takes only 16-bit block numbers, so these readers can address no block */
#define LIBPUK_CHIP_16_BIT_BLOCKS	(1U << 5)
/* It answers only requests for one subcarrier */
#define LIBPUK_CHIP_ONE_SUBCARRIER	(1U << 6)

/**
 * struct libpuk_chip - a first guess at a chip; the tag's own answers overrule
 *	it
 * @maker: such as "NXP", or NULL if not known
 * @name: such as "ICODE SLIX2", or NULL if not known
 * @flags: LIBPUK_CHIP_*; the other bits are private to the library
 * @blocks: its number of blocks, system blocks included, or 0 if not known
 * @block_size: bytes in each, or 0 if not known
 * @user_first: the blocks below this are system blocks
 * @user_end: if not 0, the blocks from this one on are system blocks
 * @read_max: if not 0, the most blocks in one read, which must not cross a
 *	multiple of this number; 1 means that it has no multi-block read
 *
 * The library owns these structs, and may add fields at the end.
 */
struct libpuk_chip {
	const char *maker;
	const char *name;
	uint32_t flags;
	uint16_t blocks;
	uint16_t block_size;
	uint16_t user_first;
	uint16_t user_end;
	uint16_t read_max;
};

/**
 * libpuk_chip_find() - look up a tag's chip
 * @family: the tag's family
 * @id: its id
 * @ic: its IC reference, or -1 if not known
 *
 * Return: never NULL. For an unknown chip, all but perhaps the maker is zero.
 */
const struct libpuk_chip *libpuk_chip_find(enum puk_family family, uint64_t id,
					   int ic);

/**
 * libpuk_chip_first_block() - where the memory of an ISO 15693 chip starts
 * @chip: from libpuk_chip_find()
 *
 * Return: the number of the first of its blocks, which is 0 for most chips.
 */
unsigned int libpuk_chip_first_block(const struct libpuk_chip *chip);

/**
 * libpuk_chip_is_system_block() - whether a block holds more than the user's
 *	data
 * @chip: from libpuk_chip_find()
 * @block: the block's number
 *
 * Return: true for ids, settings, keys and counters, where a wrong write can
 * ruin the tag.
 */
bool libpuk_chip_is_system_block(const struct libpuk_chip *chip,
				 unsigned int block);

#ifdef __cplusplus
}
#endif

#endif /* LIBPUK_CHIP_H */
