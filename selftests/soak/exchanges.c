// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: exchanges [CALLS [TIMEOUT_MS [SEED]]]
 *
 * Four readers, each shared by eight programs, with one reply in 20 faulted.
 * Then, counted apart, the two faults that no protocol here can reveal.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "../lib/util.h"
#include "kselftest.h"
#include "program.h"

#define LANES 4

/* Eleven kinds at this rate strike one request in 20. */
#define RATE "0.00466"

static const char *const line_faults[] = {
	"delay", "flip", "drop", "insert", "truncate", "noise", "surplus",
	"silence", "deaf", "garble", "button",
};

static struct lane *lanes;
static long timeout_ms = 500, seed = 1;

#define for_each_lane(lane) \
	for (struct lane *(lane) = lanes; (lane) < lanes + LANES; (lane)++)

static void start_lanes(void)
{
	lanes = mmap(NULL, LANES * sizeof(*lanes), PROT_READ | PROT_WRITE,
		     MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (lanes == MAP_FAILED)
		fail("mmap: %m");
	lanes[0] = (struct lane){ .model = "hf", .has_tagit = true };
	lanes[1] = (struct lane){ .model = "triband", .has_tagit = true,
				  .has_tiris = true };
	lanes[2].model = "mega";
	lanes[3].model = "mega-family";

	for_each_lane(lane) {
		emu_start(&lane->emu, "-i -n -m %s --seed %ld", lane->model,
			  seed * LANES + (lane - lanes));
		add_tags(lane);
		MUST(sem_init(&lane->emu_lock, true, 1));
		close(emu_attach(&lane->emu, &lane->port,
				 lane->has_tagit ? B57600 : B19200));
		lane->timeout_ms = timeout_ms;
	}
}

static void run_programs(long calls)
{
	long each = (calls - 1) / LANES / PROGRAMS + 1;
	int status;

	seed++;
	for_each_lane(lane) {
		emu_ask(&lane->emu, "clear");
		memset(&lane->tally, 0, sizeof(lane->tally));
		for (int number = 0; number < PROGRAMS; number++) {
			if (MUST(fork()))
				continue;
			run_program(lane, number, each, seed);
			exit(0);
		}
	}
	for (int i = 0; i < LANES * PROGRAMS; i++) {
		MUST(wait(&status));
		if (status)
			fail("a program ended with status %#x", status);
	}
}

static long total_stat(const char *key)
{
	long total = 0;

	for_each_lane(lane)
		total += emu_stat(&lane->emu, key);
	return total;
}

#define TOTAL(field) ({				\
	long total_ = 0;			\
						\
	for_each_lane(lane)			\
		total_ += lane->tally.field;	\
	total_;					\
})

static void report_lane(struct lane *lane)
{
	const struct tally *tally = &lane->tally;

	ksft_print_msg("%s: %ld requests, %ld faulted; %ld retries, %ld fences\n",
		       lane->model, emu_stat(&lane->emu, "requests"),
		       emu_stat(&lane->emu, "faults"),
		       node_counter(&lane->port, "retries"),
		       node_counter(&lane->port, "fences"));
	ksft_print_msg("  reads: %ld of %ld served; wrong answers: %ld\n",
		       tally->reads_served, tally->reads, tally->wrong);
	ksft_print_msg("  writes: %ld of %ld done, %ld doubtful, %ld sent\n",
		       tally->writes_done, tally->writes,
		       tally->writes_doubtful, emu_stat(&lane->emu, "changes"));
}

static void test_line_faults(long calls)
{
	bool each_served = true;

	for_each_lane(lane)
		for (size_t i = 0; i < ARRAY_SIZE(line_faults); i++)
			emu_ask(&lane->emu, "fault %s rate=" RATE " ms=%ld",
				line_faults[i], timeout_ms * 5 / 4);
	run_programs(calls);
	for_each_lane(lane) {
		report_lane(lane);
		each_served &= lane->tally.reads_served * 100 >=
			       lane->tally.reads * 99;
	}
	ksft_print_msg("damage that happened to keep the checksum: %ld\n",
		       total_stat("hidden_damage"));

	ksft_test_result(total_stat("faults") * 30 > total_stat("requests"),
			 "the line was bad\n");
	ksft_test_result(!TOTAL(wrong), "no answer is wrong\n");
	ksft_test_result(!total_stat("repeated_changes") &&
			 total_stat("changes") <= TOTAL(writes),
			 "no change is sent twice\n");
	ksft_test_result(each_served, "99 %% of reads are served\n");
}

static void test_limit(const char *fault, const char *name, long calls)
{
	for_each_lane(lane) {
		lane->expect_wrong = true;
		emu_ask(&lane->emu, "fault clear");
		emu_ask(&lane->emu, "fault %s rate=0.05", fault);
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
	ksft_set_plan(6);
	start_lanes();
	test_line_faults(calls);
	test_limit("forge", "damage that keeps the checksum", 100 + calls / 50);
	test_limit("double", "a doubled reply", 100 + calls / 50);
	ksft_print_msg("%lld s\n", (now_us() - start) / 1000000LL);

	for_each_lane(lane)
		emu_stop(&lane->emu);
	ksft_finished();
}
