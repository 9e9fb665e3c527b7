// SPDX-License-Identifier: GPL-2.0-only
/* The same work by each contender in turn, on one reader. */
#include <stdlib.h>
#include <sys/resource.h>

#include "bench.h"

#define EXCHANGES	300
#define WARM_UP		20
/* With their lock bytes these make a reply of 200 parameter bytes. */
#define LONG_REPLY	40
#define LONG_REPLIES	3

/* The Pico Mega's addressed read: 16 bytes out and 20 back, at 19200 baud */
#define MEGA_READ_MS	((16 + 20) * 10 / 19.2)
#define MEGA_GAP_MS	10

static double time_reads(struct station *s, enum contender who, int reads)
{
	int64_t start = now_us();
	char count[16];

	if (who == SCRIPT) {
		snprintf(count, sizeof(count), "%d", reads);
		return run_script(s, who, "exchange", count);
	}
	while (reads--)
		read_blocks(s, 1);
	return now_us() - start;
}

void measure_exchange(int rounds)
{
	static const enum contender rivals[RIVALS] = { PUK, RAW, SCRIPT };
	struct station s;
	char series[32];
	int64_t start;

	station_start(&s, 0, B57600, "--instant -t " TAG);
	for (int turn = 0; turn < rounds * RIVALS; turn++) {
		enum contender who = take_turn(&s, rivals, turn);

		snprintf(series, sizeof(series), "exchange.%s",
			 contender_names[who]);
		time_reads(&s, who, WARM_UP);
		start = now_us();
		sample(time_reads(&s, who, EXCHANGES) / EXCHANGES, "%s",
		       series);
		mark(series, start, EXCHANGES);
	}
	station_stop(&s);
}

static long sleeps(void)
{
	struct rusage usage;

	MUST(getrusage(RUSAGE_THREAD, &usage));
	return usage.ru_nvcsw;
}

static void count_sleeps(int rounds, int baud, speed_t speed)
{
	struct station s;

	station_start(&s, 0, speed, "-t " TAG);
	emu_ask(&s.emu, "set baud %d", baud);
	for (int turn = 0; turn < rounds * 2; turn++) {
		enum contender who = turn % 2 ? RAW : PUK;

		station_give(&s, who);
		for (int i = 0; i < LONG_REPLIES; i++) {
			long before = sleeps();

			read_blocks(&s, LONG_REPLY);
			sample(sleeps() - before, "sleeps.%d.%s", baud,
			       contender_names[who]);
		}
	}
	station_stop(&s);
}

/* The emulator sends a burst each millisecond, so 9600 baud is byte by byte. */
void measure_sleeps(int rounds)
{
	count_sleeps(rounds, 57600, B57600);
	count_sleeps(rounds, 9600, B9600);
}

/* The rival here is the clock: one read per block, and no time lost. */
void measure_mega(int rounds)
{
	struct station s;
	double least;

	station_start(&s, 0, B19200, "-m mega -t " TAG);
	station_give(&s, PUK);
	least = strtod(emu_ask(&s.emu, "get response-time"), NULL);
	least = TAG_BLOCKS * (least + MEGA_READ_MS + MEGA_GAP_MS) - MEGA_GAP_MS;
	while (rounds--) {
		int64_t start;

		emu_ask(&s.emu, "clear");
		start = now_us();
		puk_dump(s.reader, false);
		sample((now_us() - start) / 1000.0, "mega.puk");
		mark("mega.puk", start, TAG_BLOCKS);
		sample(least, "mega.least");
		sample(emu_stat(&s.emu, "gap_violations"), "mega.short-gaps");
	}
	station_stop(&s);
}
