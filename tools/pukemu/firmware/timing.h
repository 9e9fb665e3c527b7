/* SPDX-License-Identifier: GPL-2.0-only */
/* When the chosen firmware listens, and how long it takes to reply. */
#ifndef PUKEMU_TIMING_H
#define PUKEMU_TIMING_H

#include "util/util.h"

/* How many of these @len bytes, arriving now, are lost while it wakes up. */
size_t timing_bytes_lost(size_t len);
/* Whether it hears a request that was on the wire from @start to @end. */
bool timing_hears(u64 start, u64 end);
/* The delay that it adds to the reply to a request that arrives now. */
u64 timing_reply_delay(void);
/* Records when a reply is on the wire, and whether a tag had answered. */
void timing_replied(u64 start, u64 end, bool tag_answered);

#endif
