/* SPDX-License-Identifier: GPL-2.0-only */
/* What the emulated tags really hold, asked of the emulator and not the driver */
#ifndef SOAK_TRUTH_H
#define SOAK_TRUTH_H

#include <linux/puk.h>
#include <stdbool.h>
#include <stdint.h>

#include "../../lib/emu.h"

#define TAGS_MAX	12
#define MEMORY_MAX	2048

/* The AFI and the DSFID */
enum setting { AFI, DSFID, SETTINGS };

/* Blocks are counted from 0 here, even where the tag's own numbers start at 1. */
struct contents {
	uint8_t setting[SETTINGS];
	bool setting_locked[SETTINGS];
	bool locked[PUK_BLOCKS_MAX];
	uint8_t data[MEMORY_MAX];
};

struct true_tag {
	__u64 id;
	bool present;
	unsigned int blocks, block_size;
	struct contents contents;
};

struct truth {
	size_t count;
	struct true_tag tags[TAGS_MAX];
};

/* The tags come in the order in which they were added. */
void truth_read(struct truth *truth, struct emu *emu);

const uint8_t *true_block(const struct true_tag *tag, unsigned int index);
bool same_block(const struct true_tag *a, const struct true_tag *b,
		unsigned int index);
bool same_contents(const struct true_tag *a, const struct true_tag *b);
bool has_locks(const struct true_tag *tag);

#endif
