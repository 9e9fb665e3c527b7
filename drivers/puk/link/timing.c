// SPDX-License-Identifier: GPL-2.0-only
/*
 * Learning a reader's timing: how slow it is, and what gap it needs.
 *
 * A reader that needs a gap ignores a request that comes too soon, which looks
 * just like a request lost on the line. So a gap is adopted on little evidence,
 * and then put on trial: now and then a request that is safe to repeat goes
 * without it. A reader that hears those loses the gap again.
 */

#include <linux/minmax.h>

#include <puk/link.h>

/* No vendor says how long a reader takes over a command. */
#define PUK_REPLY_MS		1000
#define PUK_DELAY_MAX_MS	4000

#define PUK_GAP_FIRST_MS	64
#define PUK_TAG_GAP_FIRST_MS	128
#define PUK_GAP_LEARNT_MAX_MS	512
/* A trial counts only if the request went out within this time. */
#define PUK_GAP_MARGIN_MS	20

/*
 * Requests until the first trial; each failure makes the wait 8 times longer.
 */
#define PUK_TRIAL_FIRST		8
#define PUK_TRIAL_LAST		32768
#define PUK_TRIALS_TO_PASS	3

unsigned int puk_timing_reply_ms(const struct puk_timing *timing)
{
	return PUK_REPLY_MS + max(timing->power_save_ms, timing->delay_ms);
}

void puk_timing_note_delay(struct puk_timing *timing, unsigned int delay_ms)
{
	unsigned int decayed = timing->delay_ms * 7 / 8;

	WRITE_ONCE(timing->delay_ms,
		   clamp_t(unsigned int, delay_ms, decayed, PUK_DELAY_MAX_MS));
}

unsigned int puk_timing_longest_gap_ms(const struct puk_timing *timing)
{
	unsigned int learnt = max(READ_ONCE(timing->after_reply.ms),
				  READ_ONCE(timing->after_tag.ms));

	return max(learnt, READ_ONCE(timing->min_gap_ms));
}

static unsigned int puk_gap_next_ms(const struct puk_timing *timing,
				    const struct puk_gap *gap)
{
	if (gap->ms)
		return min_t(unsigned int, 2 * gap->ms, PUK_GAP_LEARNT_MAX_MS);
	return gap == &timing->after_tag ? PUK_TAG_GAP_FIRST_MS :
					   PUK_GAP_FIRST_MS;
}

bool puk_timing_is_risky(const struct puk_timing *timing, unsigned int idle_ms)
{
	const struct puk_gap *gap = timing->gap;

	if (!gap ||
	    max(idle_ms, timing->min_gap_ms) >= puk_gap_next_ms(timing, gap))
		return false;
	if (gap->evidence == PUK_GAP_UNTESTED)
		return gap == &timing->after_tag && !gap->ms &&
		       !timing->min_gap_ms;
	return gap->evidence == PUK_GAP_MISSED;
}

unsigned int puk_timing_gap_ms(struct puk_timing *timing,
			       const struct puk_xfer *xfer)
{
	struct puk_gap *gap = timing->gap;

	timing->on_trial = false;
	if (!gap)
		return puk_timing_longest_gap_ms(timing);

	/* Whatever has been learnt, the last attempt must not come too soon. */
	if (xfer->sent == PUK_ATTEMPTS - 1)
		return max(puk_gap_next_ms(timing, gap), timing->min_gap_ms);

	if (gap->ms && gap->until_trial)
		gap->until_trial--;
	else if (gap->ms)
		timing->on_trial = !xfer->once && !xfer->sent &&
				   xfer->attempts > 1 && !xfer->may_be_ignored;
	return max(timing->on_trial ? 0 : gap->ms, timing->min_gap_ms);
}

static void puk_gap_set(struct puk_gap *gap, unsigned int ms)
{
	WRITE_ONCE(gap->ms, ms);
	gap->evidence = ms ? PUK_GAP_UNTESTED : PUK_GAP_HEARD;
	gap->trial_interval = PUK_TRIAL_FIRST;
	gap->until_trial = PUK_TRIAL_FIRST;
	gap->trials_passed = 0;
}

static void puk_gap_end_trial(struct puk_gap *gap, bool heard)
{
	if (heard) {
		if (++gap->trials_passed == PUK_TRIALS_TO_PASS)
			puk_gap_set(gap, 0);
		return;
	}

	if (gap->trial_interval < PUK_TRIAL_LAST)
		gap->trial_interval *= PUK_TRIAL_FIRST;
	gap->until_trial = gap->trial_interval;
	gap->trials_passed = 0;
}

void puk_timing_note_heard(struct puk_timing *timing, unsigned int idle_ms,
			   unsigned int span_ms)
{
	struct puk_gap *gap = timing->gap;

	if (!gap)
		return;

	if (timing->on_trial) {
		if (idle_ms < timing->min_gap_ms + PUK_GAP_MARGIN_MS)
			puk_gap_end_trial(gap, true);
	} else if (span_ms < puk_gap_next_ms(timing, gap) * 3 / 4) {
		/* Latency hides the reader's own gap, but it is within this. */
		gap->evidence = PUK_GAP_HEARD;
	}
}

void puk_timing_note_missed(struct puk_timing *timing, unsigned int idle_ms)
{
	struct puk_gap *gap = timing->gap;

	if (!gap)
		return;

	if (timing->on_trial) {
		puk_gap_end_trial(gap, false);
		return;
	}
	if (idle_ms >= puk_gap_next_ms(timing, gap))
		return;

	/* After a request that was heard, one miss is more likely the line. */
	if (gap->evidence == PUK_GAP_HEARD)
		gap->evidence = PUK_GAP_MISSED;
	else
		puk_gap_set(gap, puk_gap_next_ms(timing, gap));
}
