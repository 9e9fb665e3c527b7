// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: exchanges [CALLS [TIMEOUT_MS [SEED]]]
 *
 * Four readers, all shared by eight programs, with one reply in 20 faulted.
 * Then late copies of replies, and, counted apart, the two faults that a single
 * call cannot reveal.
 */
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>

#include "../lib/util.h"
#include "kselftest.h"
#include "caller.h"

#define READERS	4
#define CALLS_PER_BATCH	400	/* by each thread, between progress lines */

/* Eleven kinds at this rate strike one request in 20. */
#define RATE "0.00466"

static const char *const line_faults[] = {
	"delay", "flip", "drop", "insert", "truncate", "noise", "surplus",
	"silence", "deaf", "garble", "button",
};

static struct {
	struct reader readers[READERS];
	pthread_barrier_t barrier;	/* before and after each run of calls */
	long calls_each;
} *shared;

static struct reader *readers;
static int program;
static long timeout_ms = 400, seed = 1;

#define for_each_reader(reader) \
	for (struct reader *(reader) = readers; (reader) < readers + READERS; (reader)++)

static void start_readers(void)
{
	shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE,
		      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (shared == MAP_FAILED)
		fail("mmap: %m");
	readers = shared->readers;
	readers[0] = (struct reader){ .model = "hf", .has_tagit = true };
	readers[1] = (struct reader){ .model = "triband", .has_tagit = true,
				  .has_tiris = true };
	readers[2].model = "mega";
	readers[3].model = "mega-family";

	for_each_reader(reader) {
		emu_start(&reader->emu, "-i -n -m %s --seed %ld", reader->model,
			  seed * READERS + (reader - readers));
		add_tags(reader);
		MUST(sem_init(&reader->emu_lock, true, 1));
		close(emu_attach(&reader->emu, &reader->port,
				 reader->has_tagit ? B57600 : B19200));
		snprintf(reader->node, sizeof(reader->node), "/dev/puk%d",
			 node_number(&reader->port));
		reader->timeout_ms = timeout_ms;
	}
}

static void *use_reader(void *reader)
{
	join_reader(reader, program, seed);
	for (;;) {
		pthread_barrier_wait(&shared->barrier);
		make_calls(shared->calls_each);
		pthread_barrier_wait(&shared->barrier);
	}
	return NULL;
}

static void program_died(int signal_number)
{
	_exit(128 + signal_number);
}

/* A program has a thread and a descriptor for each reader. */
static void start_programs(void)
{
	pthread_barrierattr_t across_processes;
	pthread_t thread;

	pthread_barrierattr_init(&across_processes);
	pthread_barrierattr_setpshared(&across_processes, true);
	pthread_barrier_init(&shared->barrier, &across_processes,
			     READERS * PROGRAMS + 1);
	signal(SIGCHLD, program_died);
	for (program = 0; program < PROGRAMS; program++) {
		if (MUST(fork()))
			continue;
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		for_each_reader(reader)
			if (pthread_create(&thread, NULL, use_reader, reader))
				fail("cannot start a thread");
		for (;;)
			pause();
	}
}

static void run_programs(long calls)
{
	long left = (calls - 1) / READERS / PROGRAMS + 1;

	for_each_reader(reader) {
		emu_ask(&reader->emu, "clear");
		memset(&reader->tally, 0, sizeof(reader->tally));
	}
	while (left) {
		shared->calls_each = left < CALLS_PER_BATCH ? left : CALLS_PER_BATCH;
		pthread_barrier_wait(&shared->barrier);
		pthread_barrier_wait(&shared->barrier);
		left -= shared->calls_each;
		if (left)
			ksft_print_msg("%ld calls to go\n",
				       left * READERS * PROGRAMS);
	}
}

static long total_stat(const char *key)
{
	long total = 0;

	for_each_reader(reader)
		total += emu_stat(&reader->emu, key);
	return total;
}

#define TOTAL(field) ({				\
	long total_ = 0;			\
						\
	for_each_reader(reader)			\
		total_ += reader->tally.field;	\
	total_;					\
})

static void report_reader(struct reader *reader)
{
	const struct tally *tally = &reader->tally;

	ksft_print_msg("%s: %ld requests, %ld faulted; %ld retries, %ld fences\n",
		       reader->model, emu_stat(&reader->emu, "requests"),
		       emu_stat(&reader->emu, "faults"),
		       node_counter(&reader->port, "retries"),
		       node_counter(&reader->port, "fences"));
	ksft_print_msg("  reads: %ld of %ld served; wrong answers: %ld\n",
		       tally->reads_served, tally->reads, tally->wrong);
	ksft_print_msg("  writes: %ld of %ld done, %ld doubtful, %ld sent\n",
		       tally->writes_done, tally->writes,
		       tally->writes_doubtful, emu_stat(&reader->emu, "changes"));
}

static void test_line_faults(long calls)
{
	bool blank = true;

	for_each_reader(reader)
		for (size_t i = 0; i < ARRAY_SIZE(line_faults); i++)
			emu_ask(&reader->emu, "fault %s rate=" RATE " ms=%ld",
				line_faults[i], timeout_ms * 5 / 4);
	run_programs(calls);
	for_each_reader(reader) {
		report_reader(reader);
		blank &= bystanders_are_blank(reader);
	}
	ksft_print_msg("damage that happened to keep the checksum: %ld\n",
		       total_stat("hidden_damage"));

	ksft_test_result(total_stat("faults") * 30 > total_stat("requests"),
			 "the line was bad\n");
	ksft_test_result(!TOTAL(wrong), "no answer is wrong\n");
	ksft_test_result(!total_stat("repeated_changes") &&
			 total_stat("changes") <= TOTAL(writes),
			 "no change is sent twice\n");
	ksft_test_result(TOTAL(reads_served) * 100 >= TOTAL(reads) * 99,
			 "99 %% of reads are served\n");
	ksft_test_result(TOTAL(writes_done) * 100 >= TOTAL(writes) * 85 &&
			 total_stat("tag_writes") >= TOTAL(writes_done),
			 "85 %% of writes are done, and reach a tag\n");
	ksft_test_result(blank, "no other tag is written to\n");
}

static void test_late_copies(long sequences)
{
	for_each_reader(reader) {
		reader->only_sequences = true;
		emu_ask(&reader->emu, "fault clear");
		emu_ask(&reader->emu, "fault late-double cmd=%s rate=0.05",
			reader->has_tagit ? "0420" : "F6");
	}
	run_programs(sequences);
	ksft_print_msg("late copies: %ld; runs of reads: %ld of %ld passed the check, %ld of them wrong\n",
		       total_stat("faults"), TOTAL(sequences_served),
		       TOTAL(sequences), TOTAL(wrong));
	ksft_test_result(total_stat("faults") && !TOTAL(wrong) &&
			 TOTAL(sequences_served) > TOTAL(sequences) / 4,
			 "PUK_CHECK_SYNC catches every run that a late copy shifted\n");
	for_each_reader(reader)
		reader->only_sequences = false;
}

static void test_limit(const char *fault, const char *name, long calls)
{
	for_each_reader(reader) {
		reader->expect_wrong = true;
		emu_ask(&reader->emu, "fault clear");
		emu_ask(&reader->emu, "fault %s rate=0.05", fault);
	}
	run_programs(calls);
	ksft_print_msg("%s: %ld times in %ld calls, %ld wrong answers\n", name,
		       total_stat("faults"), TOTAL(reads) + TOTAL(writes),
		       TOTAL(wrong));
	ksft_test_result(TOTAL(wrong) <= total_stat("faults") &&
			 !total_stat("repeated_changes"),
			 "%s spoils one call at most\n", name);
}

int main(int argc, char **argv)
{
	long calls = argc > 1 ? strtol(argv[1], NULL, 10) : 1000;
	int64_t start = now_us();

	if (argc > 2)
		timeout_ms = strtol(argv[2], NULL, 10);
	if (argc > 3)
		seed = strtol(argv[3], NULL, 10);
	if (calls < 1000 || timeout_ms < 1 || seed < 0)
		fail("usage: exchanges [CALLS (from 1000) [TIMEOUT_MS [SEED]]]");

	setvbuf(stdout, NULL, _IOLBF, 0);
	ksft_print_header();
	ksft_set_plan(9);
	start_readers();
	start_programs();
	test_line_faults(calls);
	test_late_copies(30 + calls / 100);
	test_limit("forge", "damage that keeps the checksum", 100 + calls / 50);
	test_limit("double", "a reply that is doubled at once", 100 + calls / 50);
	ksft_print_msg("%lld s\n", (now_us() - start) / 1000000LL);

	signal(SIGCHLD, SIG_DFL);
	for_each_reader(reader)
		emu_stop(&reader->emu);
	ksft_finished();
}
