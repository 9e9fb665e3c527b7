/* SPDX-License-Identifier: GPL-2.0-only */
/* The file that a report goes to, and the lines that every report has */
#ifndef REPORT_FILE_H
#define REPORT_FILE_H

#include "pukctl.h"

/**
 * struct report_file - a report that is being written
 * @path: where it goes when it is complete; NULL for standard output
 * @draft: the temporary file that holds it until then
 * @saved_stdout: the real standard output
 */
struct report_file {
	const char *path;
	char *draft;
	int saved_stdout;
};

/* Refuses an --output that is neither a file nor "-". */
int report_file_check(const struct call *call);
/* Redirects standard output, where records are printed, to a temporary file. */
int report_file_open(struct report_file *file, const struct call *call);
/* Replaces the old report only if @status is 0. Returns the final status. */
int report_file_close(struct report_file *file, int status);

/* A record with the versions of pukctl and the kernel, to add to and print */
struct json_object *report_heading(void);
void report_step(const struct call *call, const char *name);
PRINTF(3) void report_line(const struct call *call, const char *key,
			   const char *format, ...);

#endif
