// SPDX-License-Identifier: GPL-2.0-only
/* Standard error: messages, questions and progress */
#include <errno.h>
#include <stdarg.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "pukctl.h"

#define BAR_WIDTH 30
#define MESSAGE_MAX 2048

static bool bar_shown;

void progress(void *label, size_t done, size_t total)
{
	if (!isatty(STDERR_FILENO))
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

void note(const char *format, ...)
{
	char text[MESSAGE_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	progress_end();
	fflush(stdout);
	fputs("pukctl: ", stderr);
	print_escaped(stderr, text, strlen(text));
	fputc('\n', stderr);
}

int check(int result)
{
	if (result >= 0)
		return STATUS_DONE;

	note("%s%s", libpuk_error_unconfirmed() ?
	     "unconfirmed, so it may have happened or not: " : "",
	     libpuk_error_message());
	switch (-result) {
	case EINVAL:
		return STATUS_USAGE;
	case ENOMEDIUM:
		/* "No tag" would tell a script that none was touched. */
		return libpuk_error_unconfirmed() ? STATUS_FAILED :
						    STATUS_NO_TAG;
	case ENODEV:
	case ETIMEDOUT:
	case EBADMSG:
		return STATUS_NO_READER;
	default:
		return STATUS_FAILED;
	}
}

static bool ask(const char *question)
{
	char answer[80];

	progress_end();
	fflush(stdout);
	print_escaped(stderr, question, strlen(question));
	fputs("? This cannot be undone. [y/N] ", stderr);
	if (!fgets(answer, sizeof(answer), stdin))
		return false;
	answer[strcspn(answer, "\r\n")] = '\0';
	return !strcasecmp(answer, "y") || !strcasecmp(answer, "yes");
}

int confirm(struct call *call, const char *format, ...)
{
	char question[MESSAGE_MAX];
	va_list args;

	if (option(call, "yes"))
		return STATUS_DONE;
	va_start(args, format);
	vsnprintf(question, sizeof(question), format, args);
	va_end(args);

	if (!isatty(STDIN_FILENO))
		return fail(STATUS_USAGE,
			    "%s? This cannot be undone; add --yes to go ahead",
			    question);

	/* A person can take longer than a claim lasts, and holds up others. */
	if (call->tag)
		libpuk_reader_release(call->reader);
	if (!ask(question))
		return fail(STATUS_FAILED, "nothing was changed");
	return call->tag ? check(libpuk_reader_claim(call->reader)) :
			   STATUS_DONE;
}
