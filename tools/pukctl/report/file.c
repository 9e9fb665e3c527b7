// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "report/file.h"

#define DEFAULT_FILE	"puk-report.txt"
#define LINE_MAX_SIZE	4096

static const char *output_path(const struct call *call)
{
	const char *path = option(call, "output");

	if (!path)
		return DEFAULT_FILE;
	return strcmp(path, "-") == 0 ? NULL : path;
}

int report_file_check(const struct call *call)
{
	const char *path = output_path(call);
	struct stat st;

	if (path && !stat(path, &st) && !S_ISREG(st.st_mode))
		return fail(STATUS_USAGE,
			    "%s is not a file; '-o -' prints the report", path);
	return STATUS_DONE;
}

int report_file_open(struct report_file *file, const struct call *call)
{
	int fd;

	file->path = output_path(call);
	if (!file->path)
		return STATUS_DONE;
	if (asprintf(&file->draft, "%s.XXXXXX", file->path) < 0)
		return fail(STATUS_FAILED, "out of memory");
	fd = mkstemp(file->draft);
	if (fd < 0) {
		note("cannot write %s: %m", file->path);
		free(file->draft);
		return STATUS_FAILED;
	}
	fflush(stdout);
	file->saved_stdout = dup(STDOUT_FILENO);
	dup2(fd, STDOUT_FILENO);
	close(fd);
	return STATUS_DONE;
}

int report_file_close(struct report_file *file, int status)
{
	bool incomplete;

	if (!file->path)
		return status;
	incomplete = fflush(stdout) || ferror(stdout);
	if (!status && (incomplete || fchmod(STDOUT_FILENO, 0644) ||
			fsync(STDOUT_FILENO) || rename(file->draft, file->path)))
		status = fail(STATUS_FAILED, "cannot write %s: %m", file->path);
	if (status)
		unlink(file->draft);
	dup2(file->saved_stdout, STDOUT_FILENO);
	close(file->saved_stdout);
	free(file->draft);
	return status;
}

struct json_object *report_heading(void)
{
	struct json_object *record = record_new();
	struct utsname system;

	uname(&system);
	add_text(record, "pukctl", PUK_VERSION);
	add_format(record, "kernel", "%s %s", system.release, system.machine);
	return record;
}

void report_step(const struct call *call, const char *name)
{
	if (!call->json)
		putchar('\n');
	report_line(call, "step", "%s", name);
}

void report_line(const struct call *call, const char *key, const char *format,
		 ...)
{
	struct json_object *record = record_new();
	char text[LINE_MAX_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	add_text(record, key, text);
	print_record(call, record);
}
