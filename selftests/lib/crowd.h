/* SPDX-License-Identifier: GPL-2.0-only */
/* Many emulated tags with random ids, and what it must cost to find them. */
#ifndef SELFTESTS_CROWD_H
#define SELFTESTS_CROWD_H

#include <stdint.h>

#include "emu.h"

#define CROWD_MAX 128

struct crowd {
	size_t count;
	uint64_t id[CROWD_MAX];
};

/** crowd_add() - put @count tags of @chip in the field of @emu */
struct crowd crowd_add(struct emu *emu, const char *chip, size_t count);

/** crowd_rounds() - rounds of anticollision: 1, and 1 per collided slot */
long crowd_rounds(const struct crowd *crowd);

#endif
