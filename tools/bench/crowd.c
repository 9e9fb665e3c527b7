// SPDX-License-Identifier: GPL-2.0-only
/* Many programs on one reader, and many readers on one machine. */
#include <linux/tty.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "bench.h"

#define PROGRAMS	8
#define FEW_READERS	25
#define READERS		250
#define INSTANT_US	500000
/* 30 turns or more for each program, so that the odd one counts for little */
#define PACED_US	2000000
#define READERS_US	1500000
/* Longer than any period in the driver */
#define IDLE_S		10
#define TRACING		"/sys/kernel/tracing/"

/**
 * struct tally - what the programs of a crowd share
 * @stop: they are to end
 * @done: the exchanges that each has made
 */
struct tally {
	atomic_bool stop;
	atomic_long done[READERS];
};

static void start_program(struct station *s, struct tally *tally, int index,
			  const int gate[2])
{
	char nothing;

	if (MUST(fork()))
		return;
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	if (s->reader)
		s->reader = station_open(s);
	close(gate[1]);
	MUST(read(gate[0], &nothing, 1));
	while (!tally->stop) {
		read_blocks(s, 1);
		tally->done[index]++;
	}
	_exit(0);
}

/*
 * Run @programs processes, spread over @readers, that read without a pause.
 * Returns the exchanges per second. @least gets what the least served program
 * had, as a part of the mean.
 */
static double run_crowd(const char *series, struct station *stations,
			int readers, int programs, int duration_us,
			double *least)
{
	struct tally *tally = mmap(NULL, sizeof(*tally), PROT_READ | PROT_WRITE,
				   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	long total = 0, fewest = LONG_MAX;
	int gate[2], status;
	int64_t start, elapsed;

	if (tally == MAP_FAILED)
		fail("mmap: %m");
	fflush(stdout);
	MUST(pipe(gate));
	for (int i = 0; i < programs; i++)
		start_program(&stations[i % readers], tally, i, gate);
	close(gate[0]);
	close(gate[1]);

	/* The clock starts when all are at work, and must not wait its turn. */
	MUST(setpriority(PRIO_PROCESS, 0, PRIO_MIN));
	for (int i = 0; i < programs; i++)
		if (!AWAIT(tally->done[i] > 1))
			fail("a program is never served");
	for (int i = 0; i < programs; i++)
		tally->done[i] = 0;
	start = now_us();
	usleep(duration_us);
	for (int i = 0; i < programs; i++) {
		long done = tally->done[i];

		total += done;
		fewest = MIN(fewest, done);
	}
	elapsed = now_us() - start;
	mark(series, start, total);
	tally->stop = true;
	MUST(setpriority(PRIO_PROCESS, 0, 0));

	for (int i = 0; i < programs; i++)
		if (wait(&status) < 0 || status)
			fail("a program failed");
	munmap(tally, sizeof(*tally));
	*least = (double)fewest * programs / total;
	return total * 1e6 / elapsed;
}

static void share(int rounds, const char *options, const char *name,
		  int duration_us)
{
	struct station s;
	char series[32];
	double least;

	station_start(&s, 0, B57600, options);
	station_give(&s, PUK);
	for (int turn = 0; turn < rounds * 2; turn++) {
		int programs = (turn + turn / 2) % 2 ? PROGRAMS : 1;

		snprintf(series, sizeof(series), "sharing.%s.%d", name,
			 programs);
		sample(run_crowd(series, &s, 1, programs, duration_us, &least),
		       "%s", series);
		if (programs > 1)
			sample(least, "sharing.%s.least", name);
	}
	station_stop(&s);
}

void measure_sharing(int rounds)
{
	share(rounds, "-t " TAG, "paced", PACED_US);
	share(rounds, "--instant -t " TAG, "instant", INSTANT_US);
}

/* All that the kernel holds in slabs, vmalloc areas and per-CPU areas */
static long kernel_kib(void)
{
	static const char *const keys[] = {
		"Slab:", "VmallocUsed:", "Percpu:"
	};
	const char *text;
	long total = 0;

	/* What is freed after an RCU grace period or a statistics tick */
	sleep(2);
	text = read_text("/proc/meminfo");
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		const char *line = text ? strstr(text, keys[i]) : NULL;

		if (!line)
			fail("/proc/meminfo has no %s", keys[i]);
		total += strtol(line + strlen(keys[i]), NULL, 10);
	}
	return total;
}

static void give_all(struct station *stations, int count, enum contender who)
{
	for (int i = 0; i < count; i++)
		station_give(&stations[i], who);
}

/* From N_NULL, so that freeing N_TTY's buffers is not to our credit */
static void weigh_readers(struct station *stations)
{
	const int discipline = N_NULL;
	long before;

	for (int i = 0; i < READERS; i++)
		MUST(ioctl(stations[i].port.tty, TIOCSETD, &discipline));
	before = kernel_kib();
	give_all(stations, READERS, PUK);
	sample((double)(kernel_kib() - before) / READERS, "readers.memory");
}

static long traced_calls(void)
{
	const char *trace = read_text(TRACING "trace");
	const char *count = trace ? strstr(trace, "written: ") : NULL;

	if (!count)
		fail("the trace has no count of its entries");
	return strtol(count + strlen("written: "), NULL, 10);
}

/* A timer or work item of the driver's would call one of its functions. */
static void trace_idle_readers(struct station *stations)
{
	long calls;

	shell("cd " TRACING " && echo :mod:puk >set_ftrace_filter && "
	      "echo function >current_tracer");
	sleep(IDLE_S);
	calls = traced_calls();
	read_blocks(stations, 1);
	if (traced_calls() == calls)
		fail("the function tracer does not see the driver");
	shell("echo nop >" TRACING "current_tracer");
	sample(calls, "readers.idle-calls");
}

static void time_readers(struct station *stations, int count,
			 enum contender who, const char *name)
{
	double rate, least;
	char series[32];

	snprintf(series, sizeof(series), "readers.%s.%s", name,
		 contender_names[who]);
	give_all(stations, count, who);
	rate = run_crowd(series, stations, count, count, READERS_US, &least);
	sample(1e6 / rate, "%s", series);
}

void measure_readers(int rounds)
{
	static struct station stations[READERS];

	for (int i = 0; i < READERS; i++)
		station_start(&stations[i], i, B57600, "--instant -t " TAG);
	weigh_readers(stations);
	trace_idle_readers(stations);
	give_all(stations, READERS, RAW);
	while (rounds--) {
		time_readers(stations, FEW_READERS, PUK, "25");
		time_readers(stations, READERS, PUK, "250");
		time_readers(stations, FEW_READERS, PUK, "25-of-250");
		time_readers(stations, READERS, RAW, "250");
		time_readers(stations, FEW_READERS, RAW, "25");
	}
	for (int i = 0; i < READERS; i++)
		station_stop(&stations[i]);
}
