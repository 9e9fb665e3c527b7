// SPDX-License-Identifier: GPL-2.0-only
/* The tests of timing that both protocols share, and waiting for the user */
#include <limits.h>
#include <sys/param.h>

#include "host/system.h"
#include "report/probe.h"

#define TIMEOUT_MS	1500
#define PATIENT_MS	IDLE_MS
/* Long enough for a reader to fall asleep, and for late replies to arrive */
#define IDLE_MS		3300
/* A shorter time for a reply may be the host's or the radio's. */
#define SLOW_MS		250
/* Power save adds up to 500 ms. */
#define POWER_SAVE_MS	350
#define TAG_POLL_MS	300
#define LONGEST_MS	400
/* A busy host can stretch a pause, so one reply does not show it long enough. */
#define TRIALS		3

static const unsigned int pauses_ms[] = { 0, 20, 50, 100, 200, LONGEST_MS };

/* Each request that is lost leaves the reader idle again for the next. */
static unsigned int probe_waking(struct probe *probe,
				 probe_request_fn ask_version)
{
	struct wire *wire = &probe->wire;

	if (!begin_step(probe, "first request after a pause"))
		return 0;
	wire_listen(wire, IDLE_MS);
	while (!ask_version(probe)) {
		wire->wake_bytes = wire->wake_bytes ? 4 * wire->wake_bytes : 1;
		if (wire->wake_bytes > WAKE_BYTES_MAX) {
			wire->wake_bytes = 0;
			add_finding(probe, "it is not answered");
			return 0;
		}
	}
	if (wire->wake_bytes) {
		add_finding(probe, "it is answered after a filler of %u bytes",
			    wire->wake_bytes);
		add_firmware_key(probe, "wake-loss=%u", wire->wake_bytes);
	} else {
		add_finding(probe, "it is answered");
	}
	return wire->reply_ms;
}

/* The quickest reply counts, because a busy host can only add to the time. */
static void probe_speed(struct probe *probe, probe_request_fn ask_version)
{
	unsigned int quickest = UINT_MAX;

	if (!begin_step(probe, "reply time"))
		return;
	for (int i = 0; i < 2; i++)
		if (ask_version(probe))
			quickest = MIN(quickest, probe->wire.reply_ms);
	if (quickest == UINT_MAX) {
		add_finding(probe, "there is no reply to measure");
		return;
	}
	probe->reply_ms = quickest;
	quickest -= MIN(quickest, version_transmission_ms(probe));
	if (quickest < SLOW_MS) {
		add_finding(probe, "replies are prompt");
		return;
	}
	quickest = (quickest + 25) / 100 * 100;
	add_finding(probe, "a reply takes about %u ms", quickest);
	add_firmware_key(probe, "reply-delay=%u", quickest);
}

unsigned int version_transmission_ms(const struct probe *probe)
{
	/* Request and reply have 20 or 24 bytes together, of ten bits each. */
	return probe->baud ? 1000 * 24 * 10 / probe->baud : 0;
}

void probe_timing(struct probe *probe, probe_request_fn ask_version)
{
	unsigned int first_ms;

	probe->wire.timeout_ms = PATIENT_MS;
	first_ms = probe_waking(probe, ask_version);
	probe_speed(probe, ask_version);
	probe->power_save = first_ms >= probe->reply_ms + POWER_SAVE_MS;
	probe->wire.timeout_ms = TIMEOUT_MS + probe->reply_ms;
}

static bool pause_is_enough(struct probe *probe, unsigned int pause_ms,
			    probe_request_fn first, probe_request_fn second)
{
	for (int trial = 0; trial < TRIALS; trial++) {
		/* Like requests can run on, each being the next one's first. */
		if (!trial || first != second) {
			probe->wire.gap_ms = LONGEST_MS;
			if (!first(probe))
				return false;
		}
		probe->wire.gap_ms = pause_ms;
		if (!second(probe))
			return false;
	}
	return true;
}

int measure_pause(struct probe *probe, unsigned int least_ms,
		  probe_request_fn first, probe_request_fn second)
{
	for (size_t i = 0; i < ARRAY_SIZE(pauses_ms); i++) {
		unsigned int pause_ms = MAX(pauses_ms[i], least_ms);

		if (pause_is_enough(probe, pause_ms, first, second)) {
			/* The later tests must not fail for lack of a pause. */
			probe->wire.gap_ms = i ? 2 * pause_ms : pause_ms;
			return (int)pause_ms;
		}
	}
	probe->wire.gap_ms = LONGEST_MS;
	return -1;
}

bool ask_for_tag(struct probe *probe, const char *what,
		 probe_request_fn find_tag)
{
	struct wire *wire = &probe->wire;
	int64_t until = now_ms() + USER_MS;
	bool found = false;

	if (!probe->interactive || wire->state != WIRE_OPEN)
		return false;
	note("put %s on the reader within %d s, and leave it there", what,
	     USER_MS / 1000);
	wire->unlogged = true;
	while (!found && wire->state == WIRE_OPEN && now_ms() < until) {
		wire_listen(wire, TAG_POLL_MS);
		found = find_tag(probe);
	}
	wire->unlogged = false;
	/* Once more, so that the report shows the frames. */
	return found && find_tag(probe);
}
