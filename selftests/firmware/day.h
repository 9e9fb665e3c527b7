/* SPDX-License-Identifier: GPL-2.0-only */
/* An owner's first day with one emulated reader. */
#ifndef SELFTESTS_DAY_H
#define SELFTESTS_DAY_H

#include <stdbool.h>
#include <stddef.h>

/**
 * struct day - the reader to try
 * @keys: the argument of pukemu --firmware
 * @chip: the chip of its ISO 15693 tags, or NULL for the usual one
 * @seed: the argument of pukemu --seed
 * @name_model: give pukctl attach the option --model
 */
struct day {
	const char *keys;
	const char *chip;
	unsigned int seed;
	bool name_model;
};

/* One day for each behaviour that the guides allow. */
extern const struct day rows[];
extern const size_t row_count;

/*
 * Returns if all went well, and otherwise ends the process through fail().
 * The steps and the traffic are logged on standard output and standard error.
 * With @paced, the emulator takes the time of a real wire and reader.
 */
void run_day(const struct day *day, bool paced);

#endif
