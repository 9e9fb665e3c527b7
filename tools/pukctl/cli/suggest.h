/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PUKCTL_SUGGEST_H
#define PUKCTL_SUGGEST_H

#include "pukctl.h"

struct suggestion {
	const char *typed;
	char name[64];		/* the best so far; empty if none is close */
	size_t edits;
};

/* Compares with @word, a word inside @name, and keeps @name up to its end. */
void consider(struct suggestion *best, const char *word, const char *name);

#endif
