// SPDX-License-Identifier: GPL-2.0-only
/* Ctrl-C during a job: stop at a safe point, report, and only then die */
#include <signal.h>

#include "pukctl.h"

static volatile sig_atomic_t caught;

static void remember_signal(int number)
{
	caught = number;
}

bool interrupted(void)
{
	return caught;
}

static bool should_stop(void *context)
{
	(void)context;
	return interrupted();
}

void catch_interrupt(struct call *call)
{
	/* The same signal a second time ends pukctl at once. */
	struct sigaction action = {
		.sa_handler = remember_signal,
		.sa_flags = SA_RESETHAND,
	}, old;

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	/* Under nohup it stays ignored. */
	if (!sigaction(SIGHUP, NULL, &old) && old.sa_handler != SIG_IGN)
		sigaction(SIGHUP, &action, NULL);
	if (call->reader)
		libpuk_reader_set_interrupt(call->reader, should_stop, NULL);
}

void forget_interrupt(void)
{
	caught = 0;
}

/* A shell ends its loop or script only if the signal itself killed pukctl. */
void die_if_interrupted(void)
{
	if (!caught)
		return;
	signal(caught, SIG_DFL);
	raise(caught);
}
