// SPDX-License-Identifier: GPL-2.0-only
/*
 * An owner's first day, with every firmware that the guides allow. A day is
 * mostly waiting, so many run side by side, each in a process of its own.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "../lib/util.h"
#include "day.h"

#define DAY_LIMIT_S	400
#define LOG_TAIL	60
/* Starting is the only part that keeps the processor busy. */
#define START_GAP_US	200000

static const char usage[] =
"usage: first-day [-j JOBS] [-p] [-v] [WHAT]...\n"
"  WHAT  firmware keys, such as model=hf,gap=50; the seed of a random mix; or\n"
"        a range of seeds, such as 1-300. Without it, every row is run\n"
"  -j    readers at a time (32)\n"
"  -p    at the pace of a real wire and reader\n"
"  -v    print the whole log of every day, not the end of a failed one\n";

struct job {
	struct day day;
	pid_t pid;
	int log;
	int64_t start_us;
};

static struct job *jobs;
static size_t job_count, finished, failed;
static bool paced, verbose;

static void add_job(const struct day *day)
{
	jobs = reallocarray(jobs, job_count + 1, sizeof(*jobs));
	if (!jobs)
		fail("out of memory");
	jobs[job_count++] = (struct job){ .day = *day };
}

static void add_argument(const char *text)
{
	unsigned long first, last;
	char *end;

	if (strchr(text, '=')) {
		add_job(&(struct day){ .keys = text });
		return;
	}
	first = strtoul(text, &end, 10);
	last = *end == '-' ? strtoul(end + 1, &end, 10) : first;
	if (end == text || *end || last < first)
		fail("'%s' is neither firmware keys nor seeds", text);
	while (first <= last)
		add_job(&(struct day){ .keys = "random", .seed = first++ });
}

static void start(struct job *job)
{
	job->log = MUST(memfd_create("log", MFD_CLOEXEC));
	MUST(fcntl(job->log, F_SETFL, O_APPEND));
	job->start_us = now_us();
	job->pid = MUST(fork());
	if (job->pid)
		return;

	dup2(job->log, STDOUT_FILENO);
	dup2(job->log, STDERR_FILENO);
	alarm(DAY_LIMIT_S);
	run_day(&job->day, paced);
	exit(EXIT_SUCCESS);
}

/* Prints the keys, which are the first line, the steps and the last @tail. */
static void print_log(int fd, size_t tail)
{
	size_t room = 0, count = 0;
	FILE *log = fdopen(MUST(dup(fd)), "r");
	char *line = NULL;

	if (!log)
		fail("fdopen: %m");
	rewind(log);
	while (getline(&line, &room, log) > 0)
		count++;
	rewind(log);
	for (size_t i = 0; getline(&line, &room, log) > 0; i++)
		if (!i || count - i <= tail || strstr(line, " step "))
			printf("# %.*s\n", (int)strcspn(line, "\n"), line);
	free(line);
	fclose(log);
}

static void report(const struct job *job, int status)
{
	const struct day *day = &job->day;

	if (status || verbose)
		print_log(job->log, verbose ? SIZE_MAX : LOG_TAIL);
	if (WIFSIGNALED(status))
		printf("# ended by a signal: %s\n", strsignal(WTERMSIG(status)));
	failed += !!status;
	printf("%sok %zu %s", status ? "not " : "", ++finished, day->keys);
	if (!strcmp(day->keys, "random"))
		printf(" mix %u", day->seed);
	if (day->chip)
		printf(" with %s tags", day->chip);
	printf("%s # %.0f s\n", day->name_model ? " with --model" : "",
	       (double)(now_us() - job->start_us) / 1e6);
}

/* Reports a day that has ended; with WNOHANG, returns whether there was one. */
static bool finish_one(int options)
{
	int status;
	pid_t pid = waitpid(-1, &status, options);

	if (pid <= 0)
		return false;
	for (size_t i = 0; i < job_count; i++) {
		if (jobs[i].pid == pid) {
			report(&jobs[i], status);
			close(jobs[i].log);
			jobs[i].pid = 0;
		}
	}
	return true;
}

int main(int argc, char **argv)
{
	size_t at_once = 32;
	int option;

	setvbuf(stdout, NULL, _IOLBF, 0);
	while ((option = getopt(argc, argv, "j:pv")) != -1) {
		if (option == 'j')
			at_once = strtoul(optarg, NULL, 10);
		paced |= option == 'p';
		verbose |= option == 'v';
		if (option == '?' || !at_once) {
			fputs(usage, stderr);
			return 2;
		}
	}
	for (int i = optind; i < argc; i++)
		add_argument(argv[i]);
	for (size_t i = 0; optind == argc && i < row_count; i++)
		add_job(&rows[i]);

	printf("TAP version 13\n1..%zu\n", job_count);
	for (size_t i = 0; i < job_count; i++) {
		if (i - finished == at_once)
			finish_one(0);
		start(&jobs[i]);
		usleep(START_GAP_US);
		while (finish_one(WNOHANG))
			;
	}
	while (finish_one(0))
		;
	printf("# %zu of %zu first days passed\n", job_count - failed, job_count);
	return !!failed;
}
