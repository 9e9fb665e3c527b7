// SPDX-License-Identifier: GPL-2.0-only
/* Finding tags, and waking a reader: measures that need no baseline. */
#include <stdlib.h>

#include "bench.h"
#include "crowd.h"

#define ISO15693	PUK_FAMILY_BIT(PUK_FAMILY_ISO15693)
#define INVENTORIES	"cmd.0401"
#define TAGS_MAX	100
/* A PUK in power save is asleep again after 200 ms without traffic. */
#define DOZE_US		300000

static void scan_new_tags(struct station *s, int count)
{
	struct puk_tag *tags;
	struct crowd crowd;
	int64_t start;
	int found;

	emu_ask(&s->emu, "delete all");
	crowd = crowd_add(&s->emu, "slix", count);

	emu_ask(&s->emu, "clear");
	start = now_us();
	found = check(libpuk_scan(s->reader, ISO15693, LIBPUK_AFI_ANY, &tags));
	sample((now_us() - start) / 1000.0, "scan.%d.time", count);
	sample(emu_stat(&s->emu, "requests"), "scan.%d.rounds", count);
	sample(crowd_rounds(&crowd), "scan.%d.least", count);

	for (int i = 0; i < count; i++) {
		int at = 0;

		while (at < found && tags[at].id != crowd.id[i])
			at++;
		if (at == found || found != count)
			fail("the scan of %d tags was wrong", count);
	}
	free(tags);
}

void measure_scan(int rounds)
{
	struct station s;

	station_start(&s, 0, B57600, "--seed 1");
	station_give(&s, PUK);
	while (rounds--)
		for (int count = 1; count <= TAGS_MAX; count *= 10)
			scan_new_tags(&s, count);
	station_stop(&s);
}

void measure_power_save(int rounds)
{
	/* No id is given, so each job begins with a scan. */
	static const char *const jobs[] = {
		"pukctl dump -o /tmp/tag.json >/dev/null",
		"pukctl ndef write --reformat text $(seq -s, 70) >/dev/null",
		"pukctl restore /tmp/tag.json >/dev/null",
	};
	struct station s;

	station_start(&s, 0, B57600, "-t " TAG);
	station_give(&s, PUK);
	emu_ask(&s.emu, "set power-save 1");
	for (size_t i = 0; i < rounds * ARRAY_SIZE(jobs); i++) {
		usleep(DOZE_US);
		emu_ask(&s.emu, "clear");
		shell(jobs[i % ARRAY_SIZE(jobs)]);
		sample(emu_stat(&s.emu, "power_save_delays"), "power-save");
	}
	station_stop(&s);
}

static void await_event(struct station *s, enum puk_event_type type)
{
	struct puk_event event;

	alarm(PATIENCE_MS / 1000);
	MUST(read(libpuk_reader_fd(s->reader), &event, sizeof(event)));
	alarm(0);
	if (event.type != type || event.tag.id != TAG_ID)
		fail("an unexpected event came");
}

static void watch(struct station *s, unsigned int families)
{
	struct puk_watch arg = {
		.hdr.flags = families ? PUK_WATCH_F_TAGS : 0,
		.families = families,
	};

	check(libpuk_command(s->reader, PUK_WATCH, &arg));
}

static void time_arrival(struct station *s, unsigned int families,
			 const char *name)
{
	struct puk_tag *tags;
	int64_t start;

	/* The worst moment: a poll has just missed the tag. */
	emu_ask(&s->emu, "remove all");
	emu_ask(&s->emu, "clear");
	watch(s, families);
	emu_ask(&s->emu, "wait " INVENTORIES " 2");
	start = now_us();
	emu_ask(&s->emu, "insert all");
	await_event(s, PUK_EVENT_ARRIVED);
	sample((now_us() - start) / 1000.0, "arrival.%s.puk", name);
	watch(s, 0);

	/* This one lets the rest of the poll go by. */
	read_blocks(s, 1);
	start = now_us();
	check(libpuk_scan(s->reader, families, LIBPUK_AFI_ANY, &tags));
	sample(PUK_WATCH_INTERVAL_MS + 2 * (now_us() - start) / 1000.0,
	       "arrival.%s.limit", name);
	free(tags);
}

void measure_arrival(int rounds)
{
	struct station s;

	station_start(&s, 0, B57600, "-t " TAG);
	station_give(&s, PUK);
	while (rounds--) {
		time_arrival(&s, libpuk_reader_info(s.reader)->families, "all");
		time_arrival(&s, ISO15693, "iso15693");
	}
	station_stop(&s);
}
