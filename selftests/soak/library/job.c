// SPDX-License-Identifier: GPL-2.0-only
/* One job: move tags, lay faults in its way, run it, and check the bystanders */
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "soak.h"

/* The latest requests are printed for this many violations of each kind. */
#define LOGS_MAX	3
#define LOG_TAIL	1500
#define DRAIN_TRIES	10

static const char *const line_faults[] = {
	"delay ms=320", "flip", "drop", "insert", "truncate", "noise", "surplus",
	"silence", "deaf", "garble", "button",
};

static const char *const moves[] = { "swap", "leave", "arrive" };

static const char *const write_faults[] = {
	"pull", "pull-before", "weak-write", "unreliable",
};

#define PICK(episode, array) ((array)[draw(episode, ARRAY_SIZE(array))])

void describe(struct job *job, const char *format, ...)
{
	size_t used = strlen(job->text);
	va_list args;

	va_start(args, format);
	vsnprintf(job->text + used, sizeof(job->text) - used, format, args);
	va_end(args);
}

static void print_job(const struct job *job, const char *what)
{
	const struct episode *episode = job->episode;

	printf("# seed %" PRIu64 " (%s): %s\n#   %s %llX: %s\n#   result %d%s: %s\n",
	       episode->seed, episode->firmware, what,
	       episode->chips[job->target]->spec, episode->tags[job->target].id,
	       job->text, job->result, job->doubtful ? ", unconfirmed" : "",
	       job->message);
}

static void print_requests(struct emu *emu)
{
	char *log = strdup(emu_ask(emu, "log"));
	size_t length = strlen(log);

	for (char *end = strchr(log, '\n'); end; end = strchr(end, '\n'))
		*end = ' ';
	printf("#   requests: %s\n", log + (length > LOG_TAIL ? length - LOG_TAIL : 0));
	free(log);
}

void violate(struct job *job, enum violation violation, const char *format, ...)
{
	char what[256];
	va_list args;

	/* A damaged reply can mislead, but can never reach another tag. */
	if (job->excused && violation != OTHER_TAG_CHANGED)
		return;
	if (job->copy_cancelled && violation == WRONG_DATA) {
		tally->shifted_dumps += !job->shifted;
		job->shifted = true;
		return;
	}
	va_start(args, format);
	vsnprintf(what, sizeof(what), format, args);
	va_end(args);
	print_job(job, what);
	if (tally->violations[violation]++ < LOGS_MAX)
		print_requests(&job->episode->emu);
}

static void add_fault(struct job *job, const char *kind, const char *when,
		      unsigned int number)
{
	emu_ask(&job->episode->emu, "fault %s %s%u", kind, when, number);
	describe(job, "(fault %s %s%u) ", kind, when, number);
}

/* A fault lands on any request of the job, or right on one of its changes. */
static void add_timed_fault(struct job *job, const struct job_type *type,
			    const char *kind)
{
	struct episode *episode = job->episode;

	if (type->changes && draw(episode, 2))
		add_fault(job, kind, "cmd=change after=",
			  draw(episode, 1 + type->requests / 10));
	else
		add_fault(job, kind, "after=", draw(episode, type->requests));
}

/* Tags move at most once in a job; a TIRIS swap that is undone leaves no trace. */
static void add_faults(struct job *job, const struct job_type *type)
{
	struct episode *episode = job->episode;
	unsigned int choice = draw(episode, 20);

	if (!choice && type->changes)
		add_fault(job, "swap", "cmd=change after=", 0);
	else if (choice < 4)
		add_timed_fault(job, type, PICK(episode, moves));
	else if (choice < 7 && type->changes)
		add_fault(job, PICK(episode, write_faults), "after=",
			  draw(episode, 1 + type->requests / 10));
	if (!draw(episode, 10))
		add_fault(job, "miss", "rate=0.", 1 + draw(episode, 3));
	else if (!draw(episode, 10))
		add_timed_fault(job, type, draw(episode, 2) ? "miss" : "miss count=4");
	if (!draw(episode, 6))
		add_timed_fault(job, type, PICK(episode, line_faults));
	/* One call cannot notice a late copy of a reply, but a dump must. */
	job->late_copy = type == &job_types[JOB_DUMP] && !draw(episode, 8);
	if (job->late_copy)
		add_timed_fault(job, type, "late-double");
}

/* Returns once the reader has served every request, and no reply is left over. */
static void drain(struct libpuk_reader *reader)
{
	if (libpuk_reader_claim(reader))
		fail("%s", libpuk_error_message());
	for (int tries = 0; tries < DRAIN_TRIES; tries++)
		if (!libpuk_command(reader, PUK_CHECK_SYNC, &(struct puk_command){}))
			break;
	libpuk_reader_release(reader);
}

/* TIRIS and EM4102 tags have no addresses, so only one may be on the reader. */
static bool must_be_alone(const struct episode *episode, size_t index)
{
	return episode->tags[index].family == PUK_FAMILY_TIRIS ||
	       episode->tags[index].family == PUK_FAMILY_EM4102;
}

static void place(struct episode *episode, struct true_tag *tag, bool present)
{
	if (tag->present != present)
		emu_ask(&episode->emu, "%s %llX", present ? "insert" : "remove",
			tag->id);
	tag->present = present;
}

/*
 * Usually the user puts the target on the reader. Sometimes it is left off, or
 * lies beside a tag that it collides with. Returns whether it can be reached.
 */
static bool move_tags(struct job *job)
{
	struct episode *episode = job->episode;
	struct true_tag *tags = job->before->tags;
	size_t partner = job->target ^ 1;
	bool alone = must_be_alone(episode, job->target);

	place(episode, &tags[draw(episode, episode->tag_count)], draw(episode, 2));
	if (draw(episode, 10)) {
		place(episode, &tags[job->target], true);
		if (alone)
			place(episode, &tags[partner], false);
	}
	return tags[job->target].present && !(alone && tags[partner].present);
}

static long find_stat(const char *stats, const char *key)
{
	size_t length = strlen(key);

	for (const char *at = stats; (at = strstr(at, key)); at += length)
		if ((at == stats || at[-1] == '\n') && at[length] == ' ')
			return strtol(at + length, NULL, 10);
	return 0;
}

/* Returns how much a counter has grown. */
static long advance(long *last, long now)
{
	long growth = now - *last;

	*last = now;
	return growth;
}

static void check_bystanders(struct job *job, bool moved)
{
	const struct episode *episode = job->episode;

	for (size_t i = 0; i < episode->tag_count; i++) {
		if (i == job->target ||
		    same_contents(&job->before->tags[i], &job->after->tags[i]))
			continue;
		if (!moved || episode->tags[i].family != PUK_FAMILY_TIRIS ||
		    episode->tags[job->target].family != PUK_FAMILY_TIRIS) {
			violate(job, OTHER_TAG_CHANGED, "tag %llX was changed",
				episode->tags[i].id);
			continue;
		}
		tally->races++;
		if (!job->doubtful)
			violate(job, UNREPORTED_RACE,
				"TIRIS tag %llX was changed without a warning",
				episode->tags[i].id);
	}
}

void end_call(struct job *job, int result)
{
	struct episode *episode = job->episode;
	struct emu *emu = &episode->emu;
	const char *stats;
	long faults;

	job->result = result;
	if (result < 0) {
		job->doubtful = libpuk_error_unconfirmed();
		snprintf(job->message, sizeof(job->message), "%s",
			 libpuk_error_message());
	} else {
		job->confirmed = libpuk_tag_confirmed(job->tag);
		job->doubtful = !job->confirmed;
	}
	emu_ask(emu, "fault clear");
	/* A change that timed out, or a late copy, may still be on its way. */
	if (job->late_copy || (result < 0 && job->doubtful))
		drain(episode->writers[0]);
	truth_read(job->after, emu);

	stats = emu_ask(emu, "stats");
	faults = advance(&episode->faults, find_stat(stats, "faults"));
	tally->faults += faults;
	job->may_fail |= faults > 0;
	tally->exchanges += advance(&episode->requests,
				    find_stat(stats, "requests"));
	/* A copy that stands in for a lost reply leaves no trace on the line. */
	job->copy_cancelled = advance(&episode->losses,
				      find_stat(stats, "fault.silence") +
				      find_stat(stats, "fault.deaf")) &&
			      job->late_copy;
	tally->late_copies += job->late_copy;
	tally->cancelled_copies += job->copy_cancelled;
	job->excused = advance(&episode->hidden_damage,
			       find_stat(stats, "hidden_damage"));
	tally->hidden_damage += job->excused;
	check_bystanders(job, advance(&episode->arrivals,
				      find_stat(stats, "fault.swap") +
				      find_stat(stats, "fault.arrive")));
}

static enum job_kind pick_kind(struct episode *episode, enum puk_family family)
{
	for (;;) {
		enum job_kind kind = draw(episode, JOB_KINDS);

		if (job_types[kind].families & PUK_FAMILY_BIT(family) &&
		    draw(episode, 10) < job_types[kind].weight)
			return kind;
	}
}

static void count_job(const struct job *job, enum job_kind kind)
{
	const struct episode *episode = job->episode;
	bool done = job->result >= 0;
	bool changed = !same_contents(&job->before->tags[job->target],
				      &job->after->tags[job->target]);

	tally->jobs[kind]++;
	tally->done[kind] += done;
	tally->done_by_family[episode->tags[job->target].family] += done;
	tally->changes_by_model[episode->model] += job->confirmed && changed;
	tally->unconfirmed += job_types[kind].changes && job->doubtful;
	if (job->may_fail)
		return;
	tally->easy++;
	tally->easy_done += done;
	if (!done && verbose)
		print_job(job, "failed with nothing in its way");
}

void run_job(struct episode *episode, struct truth *before, struct truth *after)
{
	struct job job = {
		.episode = episode,
		.target = draw(episode, episode->tag_count),
		.before = before,
		.after = after,
	};
	enum job_kind kind = pick_kind(episode, episode->tags[job.target].family);
	const struct job_type *type = &job_types[kind];

	if (libpuk_tag_new(PICK(episode, episode->writers),
			   &episode->tags[job.target], &job.tag))
		fail("seed %" PRIu64 " (%s): %s", episode->seed,
		     episode->firmware, libpuk_error_message());
	job.may_fail = !move_tags(&job);
	add_faults(&job, type);
	type->run(&job);
	libpuk_tag_free(job.tag);
	count_job(&job, kind);
}
