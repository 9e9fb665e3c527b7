// SPDX-License-Identifier: GPL-2.0-only
/* The same work by each contender in turn, on one reader. */
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include "bench.h"

#define EXCHANGES	300
#define WARM_UP		20
/* With their lock bytes these make a reply of 200 parameter bytes. */
#define LONG_REPLY	40
#define LONG_REPLIES	3

/* The Pico Mega's addressed read: 16 bytes out and 20 back, at 19200 baud */
#define MEGA_READ_MS	((16 + 20) * 10 / 19.2)
#define MEGA_GAP_MS	10

static FILE *start_script(void)
{
	int ends[2];

	MUST(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends));
	if (!MUST(fork())) {
		dup2(ends[1], STDIN_FILENO);
		dup2(ends[1], STDOUT_FILENO);
		execl("tools/bench/baseline.py", "baseline.py", NULL);
		_exit(127);
	}
	close(ends[1]);
	return fdopen(ends[0], "r");
}

/* Returns the microseconds that baseline.py took; 0 @reads is a dump. */
static double run_script(const struct station *s, int reads)
{
	static FILE *script;
	char answer[32];

	script = script ?: start_script();
	MUST(dprintf(fileno(script), "%s %d\n", s->emu.where, reads));
	if (!fgets(answer, sizeof(answer), script))
		fail("the pyserial baseline has ended");
	/* pyserial leaves its own settings behind. */
	port_set_speed(&s->port, B57600);
	return strtod(answer, NULL);
}

static double time_reads(struct station *s, enum contender who, int reads)
{
	int64_t start = now_us();

	if (who == SCRIPT)
		return run_script(s, reads);
	while (reads--)
		read_blocks(s, 1);
	return now_us() - start;
}

/* Each contender goes first, second and last equally often. */
static enum contender take_turn(struct station *s, int turn)
{
	enum contender who = (turn + turn / CONTENDERS) % CONTENDERS;

	station_give(s, who);
	return who;
}

void measure_exchange(int rounds)
{
	struct station s;
	char series[32];
	int64_t start;

	station_start(&s, 0, B57600, "--instant -t " TAG);
	for (int turn = 0; turn < rounds * CONTENDERS; turn++) {
		enum contender who = take_turn(&s, turn);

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

static void puk_dump(struct libpuk_reader *reader, bool with_locks)
{
	const struct puk_tag id = {
		.id = TAG_ID, .family = PUK_FAMILY_ISO15693
	};
	struct libpuk_dump *dump;
	struct libpuk_tag *tag;

	check(libpuk_tag_new(reader, &id, &tag));
	check(libpuk_tag_dump(tag, NULL, NULL, &dump));
	if (libpuk_dump_block_count(dump) != TAG_BLOCKS)
		fail("the dump has the wrong size");
	for (unsigned int i = 0; i < TAG_BLOCKS; i++) {
		check_block(i, libpuk_dump_block(dump, i));
		if (with_locks && !libpuk_dump_get_lock(dump, i))
			fail("the dump lacks the lock status of block %u", i);
	}
	libpuk_dump_free(dump);
	libpuk_tag_free(tag);
}

static double time_dump(struct station *s, enum contender who)
{
	int64_t start = now_us();

	if (who == SCRIPT)
		return run_script(s, 0);
	if (who == PUK)
		puk_dump(s->reader, true);
	else
		raw_dump(s->port.tty);
	return now_us() - start;
}

void measure_dump(int rounds)
{
	struct station s;

	station_start(&s, 0, B57600, "-t " TAG);
	for (int turn = 0; turn < rounds * CONTENDERS; turn++) {
		enum contender who = take_turn(&s, turn);
		const char *name = contender_names[who];

		emu_ask(&s.emu, "clear");
		sample(time_dump(&s, who) / 1000, "dump.%s", name);
		sample(emu_stat(&s.emu, "rx_bytes") +
		       emu_stat(&s.emu, "tx_bytes"), "dump.bytes.%s", name);
	}
	station_stop(&s);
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
