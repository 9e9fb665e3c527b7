/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the libpuk soak share */
#ifndef SOAK_LIBRARY_H
#define SOAK_LIBRARY_H

#include <libpuk.h>
#include <pthread.h>
#include <stdatomic.h>

#include "../../lib/util.h"
#include "truth.h"

#define WRITERS		3
#define WATCHERS	2
#define FAMILY_END	(PUK_FAMILY_EM4102 + 1)
#define MODELS		4

enum violation {
	OTHER_TAG_CHANGED,
	FALSE_CONFIRMATION,
	UNREPORTED_CHANGE,
	SHORT_DUMP,
	WRONG_DATA,
	UNREPORTED_RACE,
	WRONG_EVENT,
	VIOLATIONS
};

enum job_kind {
	JOB_READ,
	JOB_DUMP,
	JOB_WRITE,
	JOB_LOCK,
	JOB_SETTING,
	JOB_RESTORE,
	JOB_NDEF,
	JOB_KINDS
};

/* The totals of all readers, in memory that their processes share */
struct tally {
	atomic_long episodes, mixes, exchanges, faults, events, claims;
	atomic_long jobs[JOB_KINDS], done[JOB_KINDS];
	atomic_long done_by_family[FAMILY_END], changes_by_model[MODELS];
	atomic_long easy, easy_done;
	atomic_long unconfirmed, marked_dumps, races, hidden_damage;
	atomic_long late_copies, cancelled_copies, shifted_dumps;
	atomic_long violations[VIOLATIONS];
};

extern struct tally *tally;
extern bool verbose;

/**
 * struct chip - a kind of tag that an episode may put on the reader
 * @family: its family
 * @spec: for pukemu's add command
 * @blocks: how many blocks a whole dump has at least
 * @first_user: the first block that jobs change, counted from 0
 * @user_blocks: how many they change
 * @needs_tsl: a Pico Mega cannot use it
 */
struct chip {
	enum puk_family family;
	const char *spec;
	unsigned int blocks, first_user, user_blocks;
	bool needs_tsl;
};

struct watcher {
	struct episode *episode;
	pthread_t thread;
	atomic_uint present;	/* a bit for each tag, by the events so far */
};

/* One emulated reader with one firmware and one set of tags, from one seed */
struct episode {
	uint64_t seed, random;
	unsigned int model;
	char firmware[512];
	struct emu emu;
	struct port port;
	char node[32];
	unsigned int families, timeout_ms;

	size_t tag_count;
	const struct chip *chips[TAGS_MAX];
	struct puk_tag tags[TAGS_MAX];

	/* The emulator's counters at the end of the last job */
	long requests, faults, hidden_damage, arrivals, losses;

	struct libpuk_reader *writers[WRITERS];
	struct watcher watchers[WATCHERS];
	pthread_t rival;
	atomic_bool jobs_ended, ending;
};

/**
 * struct job - one call of libpuk on one tag
 * @episode: where it runs
 * @target: the tag's index there
 * @tag: the tag, for libpuk
 * @before: all tags before the call
 * @after: all tags after it
 * @result: what libpuk returned
 * @confirmed: it succeeded, and said that its changes were read back
 * @doubtful: it said that a change is unconfirmed, in success or failure
 * @may_fail: what the tag holds is reason enough to fail
 * @excused: the line was damaged in a way that no checksum shows
 * @late_copy: a reply may have come twice, which can outlast the job
 * @copy_cancelled: a request or a reply was lost as well
 * @shifted: that has put wrong blocks into the dump
 * @text: what was asked for, and the faults, for a message
 * @message: libpuk's error
 */
struct job {
	struct episode *episode;
	size_t target;
	struct libpuk_tag *tag;
	struct truth *before, *after;
	int result;
	bool confirmed, doubtful, may_fail, excused, late_copy;
	bool copy_cancelled, shifted;
	char text[256];
	char message[256];
};

/* episode.c */
extern const char *const model_names[MODELS];
/* Ends after @jobs jobs, at @deadline_us, or with a firmware mix after @mix_us. */
void run_episode(uint64_t seed, long jobs, int64_t deadline_us, int64_t mix_us);
unsigned int draw(struct episode *episode, unsigned int choices);
struct libpuk_reader *open_reader(const struct episode *episode);

/* job.c: the faults around a job, and the checks that every job gets */
void run_job(struct episode *episode, struct truth *before, struct truth *after);
/* Call straight after libpuk has returned @result; fills in the job. */
void end_call(struct job *job, int result);
void describe(struct job *job, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
void violate(struct job *job, enum violation violation, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/* kinds.c */
struct job_type {
	const char *name;
	unsigned int weight;
	unsigned int families;
	bool changes;
	/* About how many requests it takes, so that a fault can land in it */
	unsigned int requests;
	void (*run)(struct job *job);
};

extern const struct job_type job_types[JOB_KINDS];

/* others.c: the programs that use the reader beside the jobs */
void start_others(struct episode *episode);
/* Checks that the watchers come to see exactly the tags that are present. */
void stop_others(struct episode *episode);

#endif
