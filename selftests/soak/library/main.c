// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: library [-v] [-s SEED] [-r READERS] [-j JOBS] [-x EXCHANGES] [-t SECONDS]
 *
 * Jobs through libpuk on READERS emulated readers at once. An episode is one
 * reader with its firmware and tags, and up to JOBS jobs; its seed decides them
 * all, though not how the programs interleave. Each reader runs one episode, or
 * with -x as many as it takes to reach EXCHANGES in all. No job starts after
 * SECONDS. To repeat an episode, give its seed with -r 1.
 */
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "kselftest.h"
#include "soak.h"

#define PROGRESS_US	(60 * 1000000LL)
/* How long an episode with a mix may last, since some firmware is very slow */
#define MIX_US		(30 * 1000000LL)
#define SHORT_MIX_US	(4 * 1000000LL)

struct tally *tally;
bool verbose;

static long first_seed, readers = 2L * MODELS, jobs = 100, exchanges;
static long seconds = 24L * 3600;

static const char *const promises[VIOLATIONS] = {
	[OTHER_TAG_CHANGED] = "no other tag is changed",
	[FALSE_CONFIRMATION] = "every confirmed change is on the tag",
	[UNREPORTED_CHANGE] = "no tag is changed in a way that its job did not report",
	[SHORT_DUMP] = "no dump is short without saying so",
	[WRONG_DATA] = "what is read is what the tag holds",
	[UNREPORTED_RACE] = "every TIRIS race is reported",
	[WRONG_EVENT] = "watchers and scans see the tags that are there",
};

static void parse_options(int argc, char **argv)
{
	int option;

	while ((option = getopt(argc, argv, "vs:r:j:x:t:")) != -1) {
		long value = optarg ? strtol(optarg, NULL, 10) : 0;

		if (option == 'v')
			verbose = true;
		else if (option == 's' && value >= 0)
			first_seed = value;
		else if (option == 'r' && value > 0)
			readers = value;
		else if (option == 'j' && value > 0)
			jobs = value;
		else if (option == 'x' && value > 0)
			exchanges = value;
		else if (option == 't' && value > 0)
			seconds = value;
		else
			fail("usage: library [-v] [-s SEED] [-r READERS] [-j JOBS] [-x EXCHANGES] [-t SECONDS]");
	}
}

/* In a process of its own, so that one that cannot go on ends only itself */
static void start_episode(uint64_t seed, int64_t deadline)
{
	if (MUST(fork()))
		return;
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	run_episode(seed, jobs, deadline, exchanges ? MIX_US : SHORT_MIX_US);
	fflush(stdout);
	_exit(0);
}

/* Returns how many episodes could not go on. */
static long run_episodes(void)
{
	int64_t deadline = now_us() + seconds * 1000000LL;
	int64_t next_progress = now_us() + PROGRESS_US;
	long started = 0, ended = 0, failed = 0;
	int status;

	while (started < readers)
		start_episode(first_seed + started++, deadline);
	while (ended < started) {
		MUST(wait(&status));
		ended++;
		failed += status != 0;
		if (tally->exchanges < exchanges && now_us() < deadline &&
		    failed < readers)
			start_episode(first_seed + started++, deadline);
		if (now_us() >= next_progress) {
			ksft_print_msg("%ld exchanges\n", (long)tally->exchanges);
			next_progress = now_us() + PROGRESS_US;
		}
	}
	return failed;
}

static long sum(const atomic_long *counts, size_t count)
{
	long total = 0;

	while (count--)
		total += counts[count];
	return total;
}

static void print_tally(void)
{
	ksft_print_msg("%ld exchanges, %ld of them with a fault, in %ld jobs\n",
		       (long)tally->exchanges, (long)tally->faults,
		       sum(tally->jobs, JOB_KINDS));
	ksft_print_msg("%ld episodes, %ld of them with a firmware mix\n",
		       (long)tally->episodes, (long)tally->mixes);
	for (int kind = 0; kind < JOB_KINDS; kind++)
		ksft_print_msg("%s: %ld of %ld done\n", job_types[kind].name,
			       (long)tally->done[kind], (long)tally->jobs[kind]);
	for (int family = PUK_FAMILY_TAGIT; family < FAMILY_END; family++)
		ksft_print_msg("%s: %ld jobs done\n", libpuk_family_name(family),
			       (long)tally->done_by_family[family]);
	for (int model = 0; model < MODELS; model++)
		ksft_print_msg("%s reader: %ld jobs changed a tag and confirmed it\n",
			       model_names[model],
			       (long)tally->changes_by_model[model]);
	ksft_print_msg("with nothing in their way: %ld of %ld done\n",
		       (long)tally->easy_done, (long)tally->easy);
	ksft_print_msg("reported as unconfirmed: %ld; short dumps that say so: %ld\n",
		       (long)tally->unconfirmed, (long)tally->marked_dumps);
	ksft_print_msg("TIRIS races that changed another tag: %ld\n",
		       (long)tally->races);
	ksft_print_msg("jobs left unjudged for damage that kept the checksum: %ld\n",
		       (long)tally->hidden_damage);
	ksft_print_msg("dumps set to get a late copy: %ld; with a lost frame too: %ld, of which wrong: %ld\n",
		       (long)tally->late_copies, (long)tally->cancelled_copies,
		       (long)tally->shifted_dumps);
	ksft_print_msg("events: %ld; claims by the rival: %ld\n",
		       (long)tally->events, (long)tally->claims);
}

/* The promises are easy to keep by doing nothing, so the work has floors. */
static void check_floors(void)
{
	long total = sum(tally->jobs, JOB_KINDS);
	bool kinds = true, families = true, models = true;

	for (int kind = 0; kind < JOB_KINDS; kind++)
		kinds &= tally->done[kind] > tally->jobs[kind] / 4;
	for (int family = PUK_FAMILY_TAGIT; family < FAMILY_END; family++)
		families &= tally->done_by_family[family] > total / 200;
	for (int model = 0; model < MODELS; model++)
		models &= tally->changes_by_model[model] > total / 100;

	ksft_test_result(kinds, "over a quarter of each kind of job is done\n");
	ksft_test_result(tally->easy_done > tally->easy * 9 / 10,
			 "nine in ten jobs with nothing in their way are done\n");
	ksft_test_result(families && models,
			 "every family is used, and every model changes tags\n");
	ksft_test_result(tally->faults > total / 5 && tally->races &&
			 tally->events && tally->claims,
			 "there were faults, races, events and claims\n");
	if (exchanges)
		ksft_test_result(tally->exchanges >= exchanges,
				 "the exchanges that were asked for are made\n");
}

int main(int argc, char **argv)
{
	int64_t start = now_us();
	long failed;

	parse_options(argc, argv);
	tally = mmap(NULL, sizeof(*tally), PROT_READ | PROT_WRITE,
		     MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (tally == MAP_FAILED)
		fail("mmap: %m");
	setvbuf(stdout, NULL, _IOLBF, 0);
	ksft_print_header();
	ksft_set_plan(1 + VIOLATIONS + 4 + !!exchanges);

	failed = run_episodes();
	print_tally();
	ksft_print_msg("%lld s\n", (now_us() - start) / 1000000LL);
	ksft_test_result(!failed, "every reader is identified, and lasts\n");
	for (int i = 0; i < VIOLATIONS; i++)
		ksft_test_result(!tally->violations[i], "%s\n", promises[i]);
	check_floors();
	ksft_finished();
}
