/* SPDX-License-Identifier: GPL-2.0-only */
/* The event loop. Times are nanoseconds on the monotonic clock. */
#ifndef PUKEMU_LOOP_H
#define PUKEMU_LOOP_H

#include "util/util.h"

#define MS	1000000ULL
#define SECOND	(1000 * MS)

/*
 * A descriptor to read. It is edge-triggered, because a pty whose other side
 * is closed reports a hangup for as long as that lasts.
 */
struct source {
	int fd;
	void (*ready)(struct source *source);
};

struct timer {
	void (*expired)(void);
	u64 due;
	struct timer *next;
	bool listed;
};

/* When the current event began. */
extern u64 now;

int loop_init(void);
/* Runs until loop_stop(), SIGTERM, SIGINT or SIGHUP. */
void loop_run(void);
void loop_stop(void);

/* Closes @fd if it fails. */
int source_open(struct source *source, int fd);
void source_close(struct source *source);

/* A @due of 0 cancels it. */
void timer_set(struct timer *timer, u64 due);

#endif
