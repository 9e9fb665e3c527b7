/* SPDX-License-Identifier: GPL-2.0-only */
/* Chips, tags and their memory. */
#ifndef PUKEMU_TAG_H
#define PUKEMU_TAG_H

#include "util/util.h"

#define MAX_BLOCKS	256
#define MAX_BLOCK_SIZE	32

enum family { TAGIT, TIRIS, ISO15693, PICOTAG, EM4102, FAMILIES };

struct family_info {
	const char *name;
	int id_digits;
	unsigned int first_block;
};

enum tiris_type { READ_ONLY, READ_WRITE, MULTIPAGE, DST };

/* Whether a chip needs the ISO 15693 option flag on writes and locks. */
enum option_rule { OPTION_EITHER, OPTION_REQUIRED, OPTION_REFUSED };

/* The fields of ISO 15693 system information. */
#define INFO_DSFID	BIT(0)
#define INFO_AFI	BIT(1)
#define INFO_SIZE	BIT(2)
#define INFO_IC		BIT(3)
#define INFO_ALL	0x0f

#define NO_SYSTEM_INFO	BIT(0)
#define NO_LOCK_STATUS	BIT(1)
#define ONLY_0F	BIT(2)	/* 0F if addressed, else silence */
#define SHORT_READS	BIT(3)	/* a read past the end gives fewer blocks */
#define SECTOR_READS	BIT(4)	/* a read stays within max_read blocks */
#define COUNTER		BIT(5)	/* the last block is a counter */
#define PASSWORD	BIT(6)	/* the last block unlocks the others */
#define ONE_SUBCARRIER	BIT(7)	/* ignores requests for two subcarriers */
#define LARGE_MEMORY	BIT(8)	/* too large for its system information */
#define LONG_NUMBERS	BIT(9)	/* refuses 8-bit block numbers */
#define WRAPS		BIT(10)	/* takes block numbers modulo its size */

struct chip {
	const char *name;
	enum family family;
	u64 prefix;
	u64 prefix_mask;		/* the id bits that identify it */
	unsigned int first_block;	/* ISO 15693 only */
	unsigned int blocks;		/* for the user */
	unsigned int system_blocks;	/* after those; the id comes first */
	unsigned int block_size;
	unsigned int max_read;		/* 0: no multi-block read */
	unsigned int max_write;		/* 0: no multi-block write */
	unsigned int quirks;
	enum option_rule option;
	enum tiris_type type;
	u8 ic;
};

enum tag_state { READY, QUIET, SELECTED, HALTED, ABSENT };

/* The AFI or the DSFID. */
struct lockable {
	u8 value;
	bool locked;
};

/* Blocks are indexed from 0 here, whatever the family calls the first. */
struct tag {
	struct tag *next;
	struct chip chip;
	u64 id;
	enum tag_state state;
	struct lockable afi, dsfid;
	u8 info;
	u8 tagit_maker;
	unsigned int tagit_version;
	bool locked[MAX_BLOCKS];
	bool protected[MAX_BLOCKS];	/* by a password: refused with 0F */
	u8 *memory;
};

/* chips.c */
extern const struct family_info families[FAMILIES];
const struct chip *chip_by_name(const char *name);
const struct chip *chip_guess(enum family family, u64 id, u8 ic);
void chip_list(FILE *out);

/* memory.c */
struct tag *tag_new(const struct chip *chip);
void tag_free(struct tag *tag);
unsigned int tag_blocks(const struct tag *tag);
/* The number by which the tag knows the block with index 0. */
unsigned int tag_first_block(const struct tag *tag);
size_t tag_size(const struct tag *tag);
u8 *tag_block(const struct tag *tag, unsigned int index);
void tag_print_id(const struct tag *tag, FILE *out);
int tag_resize(struct tag *tag, unsigned int blocks, unsigned int block_size);
int tag_set_first_block(struct tag *tag, unsigned int number);
/* Puts the id into the blocks that hold it. */
void tag_store_id(struct tag *tag);
/* Stores whole blocks, locked or not. */
void tag_store(struct tag *tag, unsigned int index, const u8 *data, size_t len);

/* dump-file.c */
struct tag *dump_load(const char *path);
void dump_print(const struct tag *tag, FILE *out);

/* spec.c: adds the tags of "CHIP|FILE[,KEY[=VALUE]]..." and prints their ids */
int spec_add(const char *spec, FILE *out);
bool spec_names_file(const char *spec);

#endif
