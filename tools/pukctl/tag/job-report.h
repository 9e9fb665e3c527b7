/* SPDX-License-Identifier: GPL-2.0-only */
/* What restore, wipe and ndef lock have done to a tag */
#ifndef PUKCTL_JOB_REPORT_H
#define PUKCTL_JOB_REPORT_H

#include "pukctl.h"

/* The number of blocks and settings, or with @locks of their locks, at @step */
size_t count_steps(const struct libpuk_restore_report *report,
		   enum libpuk_step step, bool locks);

/* Whether the job that failed has changes left to make, or in doubt */
bool is_unfinished(const struct libpuk_restore_report *report);

/* A record that lists the items of @report by their step */
struct json_object *report_record(const struct call *call,
				  const struct libpuk_restore_report *report);

/* Adds the items that are at @step under @key. Text leaves out an empty list. */
void add_steps(const struct call *call, struct json_object *record,
	       const char *key, const struct libpuk_restore_report *report,
	       enum libpuk_step step, bool locks);

/* Prints the @record of a job that has @succeeded or not, and frees it. */
void print_job_record(const struct call *call, struct json_object *record,
		      bool succeeded);

/* Reports @err, and says how to finish the job on the same tag and no other. */
int fail_unfinished(const struct call *call, int err);

/* wipe.c */
int run_wipe(struct call *call);

#endif
