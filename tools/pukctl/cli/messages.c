// SPDX-License-Identifier: GPL-2.0-only
/* Standard error: failures, notes and progress */
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include "pukctl.h"

#define BAR_WIDTH 30

static bool bar_shown, json_errors, failed;

void progress(void *label, size_t done, size_t total)
{
	if (json_errors || !isatty(STDERR_FILENO))
		return;
	fprintf(stderr, "\r%s ", (const char *)label);
	if (total) {
		char bar[BAR_WIDTH + 1] = "";

		for (size_t i = 0; i < BAR_WIDTH; i++)
			bar[i] = i < done * BAR_WIDTH / total ? '#' : '.';
		fprintf(stderr, "[%s] %zu/%zu\033[K", bar, done, total);
	} else {
		fprintf(stderr, "%zu\033[K", done);
	}
	bar_shown = true;
}

void progress_end(void)
{
	if (bar_shown)
		fputs("\r\033[K", stderr);
	bar_shown = false;
}

void use_json_errors(void)
{
	json_errors = true;
}

static void print_json_field(const char *before, const char *key,
			     const char *text)
{
	struct json_object *string = json_text(text, strlen(text));
	const char *quoted = json_object_to_json_string_ext(string,
					JSON_C_TO_STRING_NOSLASHESCAPE);

	fprintf(stderr, "%s\"%s\":%s", before, key, quoted);
	json_object_put(string);
}

/* @cause is NULL for a note. */
static void print_message(const char *cause, const char *text)
{
	char escaped[4 * MESSAGE_MAX] = "";
	FILE *buffer = fmemopen(escaped, sizeof(escaped), "w");

	/* JSON gets the escaped text too, so it is as safe for a terminal. */
	if (buffer) {
		print_escaped(buffer, text, strlen(text));
		fclose(buffer);
	}
	progress_end();
	fflush(stdout);
	if (!json_errors) {
		fprintf(stderr, "pukctl: %s\n", escaped);
		return;
	}
	if (cause) {
		print_json_field("{", "error", cause);
		print_json_field(",", "message", escaped);
	} else {
		print_json_field("{", "note", escaped);
	}
	fputs("}\n", stderr);
}

void note(const char *format, ...)
{
	char text[MESSAGE_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	print_message(NULL, text);
}

static const char *usual_cause(int status)
{
	switch (status) {
	case STATUS_USAGE:
		return "usage";
	case STATUS_NO_TAG:
		return "no-tag";
	case STATUS_NO_READER:
		return "no-reader";
	default:
		return "failed";
	}
}

void print_failure(const char *cause, int status, const char *format, ...)
{
	char text[MESSAGE_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	/* A run has one error object. What fails after that is a note. */
	if (failed)
		cause = NULL;
	else if (!cause)
		cause = usual_cause(status);
	failed = true;
	print_message(cause, text);
}
