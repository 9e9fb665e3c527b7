/* SPDX-License-Identifier: GPL-2.0-only */
/* Why a reader cannot be reached, and what to do about it */
#ifndef HOST_PROBLEM_H
#define HOST_PROBLEM_H

#include <stdbool.h>

/* These are stored in /run/puk, so new ones go at the end. */
enum problem_kind {
	PROBLEM_NONE,
	PROBLEM_OTHER,
	PROBLEM_MODULE_MISSING,
	PROBLEM_MODULE_OTHER_KERNEL,
	PROBLEM_MODULE_UNSIGNED,
	PROBLEM_NUMBER_TAKEN,
	PROBLEM_NO_PERMISSION,
	PROBLEM_NO_PORT,
	PROBLEM_NOT_A_PORT,
	PROBLEM_PORT_BUSY,
	PROBLEM_STALE_LDATTACH,
	PROBLEM_NO_BLUETOOTH,
	PROBLEM_REFUSED,
	PROBLEM_NO_SERIAL_SERVICE,
	PROBLEM_WRONG_BAUD,
	PROBLEM_SILENT,
	PROBLEM_LINK_LOST,
	PROBLEM_IN_LOADER,
	PROBLEM_NO_READER,
	PROBLEM_PORT_PROBED,
	PROBLEM_UNRECOGNISED,
	PROBLEM_MODULE_OLD,
	PROBLEM_KINDS
};

/*
 * Unless its comment says otherwise, a function that takes one of these returns
 * 0 on success, or fills it in and returns -1.
 */
struct problem {
	enum problem_kind kind;
	char cause[512];
	char remedy[256];
};

/* Sets the kind, the cause and the usual remedy for that kind. Returns -1. */
int diagnose(struct problem *problem, enum problem_kind kind,
	     const char *format, ...) __attribute__((format(printf, 3, 4)));

/* Replaces the remedy. Returns -1. */
int advise(struct problem *problem, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* The word for a kind in JSON and in the manual */
const char *problem_name(enum problem_kind kind);

/* Whether switching the reader on or plugging it in could solve the problem */
bool problem_is_absence(const struct problem *problem);

/* Whether it is worth waiting for the problem to go away */
bool problem_may_pass(const struct problem *problem);

#endif
