/* SPDX-License-Identifier: GPL-2.0-only */
/* Counters, and the log of requests. */
#ifndef PUKEMU_STATS_H
#define PUKEMU_STATS_H

#include "fault/fault.h"

enum counter {
	RX_BYTES,
	TX_BYTES,
	REQUESTS,
	REPLIES,
	BAD_REQUESTS,
	CHANGES,
	REPEATED_CHANGES,
	TAG_WRITES,
	GAP_VIOLATIONS,
	UNHEARD,
	POWER_SAVE_DELAYS,
	FIELD_TIMEOUTS,
	CONNECTIONS,
	HIDDEN_DAMAGE,
	FAULTS,
	FIRST_FAULT,
	COUNTERS = FIRST_FAULT + FAULT_KINDS
};

extern u64 stats[COUNTERS];

void stats_request(const u8 *frame, size_t len, unsigned int key, bool change);
/* Returns the named counter, or NULL. The pointer stays valid. */
const u64 *stats_find(const char *name);
void stats_print(FILE *out);
void stats_print_log(FILE *out);
void stats_clear(void);

#endif
