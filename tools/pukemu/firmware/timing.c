// SPDX-License-Identifier: GPL-2.0-only
/* When the chosen firmware listens, and how long it takes to reply. */
#include <sys/param.h>

#include "firmware/firmware.h"
#include "firmware/timing.h"
#include "reader/reader.h"
#include "util/loop.h"

/* With wake-loss, it sleeps once the line has been idle for this long. */
#define SLEEP_TIME	(3 * SECOND)

static u64 last_input, request_end, reply_start, reply_end, deaf_until;

size_t timing_bytes_lost(size_t len)
{
	static size_t to_lose;

	if (now > last_input + SLEEP_TIME && reader_idle_for(SLEEP_TIME))
		to_lose = firmware.wake_loss;
	last_input = now;
	len = MIN(len, to_lose);
	to_lose -= len;
	return len;
}

bool timing_hears(u64 start, u64 end)
{
	u64 gap = firmware.gap_ms * MS, previous_end = request_end;

	request_end = end;
	if (start < deaf_until || (firmware.drop_when_busy && start < reply_end))
		return false;
	if (!gap)
		return true;
	if (start < previous_end + gap)
		return false;
	return start < reply_start || start >= reply_end + gap;
}

u64 timing_reply_delay(void)
{
	unsigned int spread = firmware.max_delay_ms - firmware.min_delay_ms;
	u64 ms = firmware.min_delay_ms + (spread ? random_below(spread + 1) : 0);

	/* A slow reply's time includes that of leaving sniff mode. */
	if (reader_idle_for(AWAKE_MS * MS))
		ms = MAX(ms, firmware.sniff_delay_ms);
	return ms * MS;
}

void timing_replied(u64 start, u64 end, bool tag_answered)
{
	reply_start = start;
	reply_end = end;
	if (tag_answered && firmware.deaf_after_tag_ms)
		deaf_until = end + firmware.deaf_after_tag_ms * MS;
}
