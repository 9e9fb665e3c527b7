/* SPDX-License-Identifier: GPL-2.0-only */
/* Why a reader cannot be reached, and what to do about it. */
#ifndef HOST_PROBLEM_H
#define HOST_PROBLEM_H

#include <stdbool.h>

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
	PROBLEM_KINDS
};

/**
 * struct problem - a diagnosis
 * @kind: which one
 * @cause: what is wrong
 * @remedy: what to try
 */
struct problem {
	enum problem_kind kind;
	char cause[512];
	char remedy[256];
};

/**
 * diagnose() - fill in a diagnosis, with the usual remedy for its kind
 * @problem: the result
 * @kind: which one
 * @format: the cause, as for printf()
 *
 * Return: -1, which is how the functions in this directory fail.
 */
int diagnose(struct problem *problem, enum problem_kind kind,
	     const char *format, ...) __attribute__((format(printf, 3, 4)));

/**
 * advise() - replace the usual remedy
 * @problem: the diagnosis
 * @format: as for printf()
 *
 * Return: -1.
 */
int advise(struct problem *problem, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/**
 * problem_name() - the word for a kind in JSON and in the manual
 * @kind: the kind
 */
const char *problem_name(enum problem_kind kind);

/**
 * problem_is_absence() - whether switching on or plugging in could mend it
 * @problem: the diagnosis
 */
bool problem_is_absence(const struct problem *problem);

#endif
