// SPDX-License-Identifier: LGPL-2.1-or-later
/* Each thread's last failure */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/internal.h"

static _Thread_local char message[1024];
static _Thread_local bool unconfirmed;
static _Thread_local const char *cause;

void set_error(const char *format, ...)
{
	char text[sizeof(message)] = "";
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	memcpy(message, text, sizeof(message));
	unconfirmed = false;
	cause = NULL;
}

int fail_in(int err, const char *what, ...)
{
	bool was_unconfirmed = unconfirmed;
	const char *old_cause = cause;
	char text[sizeof(message)] = "";
	va_list args;

	va_start(args, what);
	vsnprintf(text, sizeof(text), what, args);
	va_end(args);
	set_error("%s: %s", text, message);
	unconfirmed = was_unconfirmed;
	cause = old_cause;
	return err;
}

void set_unconfirmed(bool value)
{
	unconfirmed = value;
}

void set_cause(const char *word)
{
	cause = word;
}

const char *libpuk_error_cause(void)
{
	return cause ? cause : "failed";
}

const char *libpuk_error_message(void)
{
	return message;
}

bool libpuk_error_unconfirmed(void)
{
	return unconfirmed;
}
