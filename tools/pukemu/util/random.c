// SPDX-License-Identifier: GPL-2.0-only
/* A seeded pseudo-random number generator. */
#include "util/util.h"

static u64 random_state;

void random_seed(u64 seed)
{
	random_state = seed;
}

/* SplitMix64, so that a seed gives the same run with any C library. */
u64 random_next(void)
{
	u64 z = random_state += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return z ^ z >> 31;
}

size_t random_below(size_t limit)
{
	return limit ? random_next() % limit : 0;
}
