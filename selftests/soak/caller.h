/* SPDX-License-Identifier: GPL-2.0-only */
/* One of the programs that share a faulty reader. */
#ifndef SOAK_CALLER_H
#define SOAK_CALLER_H

#include <semaphore.h>
#include <stdatomic.h>

#include "../lib/emu.h"

#define PROGRAMS 8

struct tally {
	atomic_long reads, reads_served;
	atomic_long writes, writes_done, writes_doubtful;
	atomic_long sequences, sequences_served;
	atomic_long wrong;
};

/* An emulated reader. The struct is in memory that its programs share. */
struct reader {
	const char *model;
	struct emu emu;
	sem_t emu_lock;
	struct port port;
	char node[32];
	bool has_tagit, has_tiris;
	unsigned int timeout_ms;
	bool expect_wrong;
	bool only_sequences;
	struct tally tally;
};

/** add_tags() - give the emulator the tags that the programs expect */
void add_tags(struct reader *to);

/** bystanders_are_blank() - whether the tags that nobody writes to are unchanged */
bool bystanders_are_blank(struct reader *of);

/** join_reader() - make this thread program @number's user of the reader */
void join_reader(struct reader *on, int number, uint64_t seed);

/** make_calls() - make @calls calls to that reader, and check_answer each */
void make_calls(long calls);

#endif
