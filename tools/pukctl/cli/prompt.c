// SPDX-License-Identifier: GPL-2.0-only
/* Asking before a change that cannot be undone */
#include <stdarg.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "pukctl.h"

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
		return fail_as("needs-yes", STATUS_USAGE,
			       "%s? This cannot be undone; add --yes to go ahead",
			       question);

	/* A person can take longer than a claim lasts, and holds up others. */
	if (call->tag)
		libpuk_reader_release(call->reader);
	if (!ask(question))
		return fail_as("declined", STATUS_FAILED,
			       "nothing was changed");
	return call->tag ? check(libpuk_reader_claim(call->reader)) :
			   STATUS_DONE;
}
