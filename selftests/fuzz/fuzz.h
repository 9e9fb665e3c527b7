/* SPDX-License-Identifier: GPL-2.0-only */
/* Properties that must hold for any input. Each aborts if one does not. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(condition)                                                 \
	do {                                                               \
		if (!(condition)) {                                        \
			fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, \
				#condition);                               \
			abort();                                           \
		}                                                          \
	} while (0)

struct input {
	const u8 *at;
	size_t left;
};

/* The next byte, or 0 after the end */
static inline u8 next_byte(struct input *input)
{
	if (!input->left)
		return 0;
	input->left--;
	return *input->at++;
}

/* Bytes of input that describe the exchange; the rest is what is received. */
#define FRAMING_PREAMBLE	6

/* Both return whether the input got as far as a reply that was accepted. */
bool check_framing(const u8 *data, size_t size);
bool check_commands(const u8 *data, size_t size);

#endif
