// SPDX-License-Identifier: LGPL-2.1-or-later
/* Each thread's last failure */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/internal.h"

/* The cause of a failure that does not name one itself */
static const struct {
	int code;
	const char *word;
} default_causes[] = {
	{ EINVAL,	"usage" },
	{ ENODEV,	"no-reader" },
	{ ETIMEDOUT,	"no-answer" },
	{ EBADMSG,	"bad-answer" },
	{ ENOMEDIUM,	"no-tag" },
	{ ENOTUNIQ,	"several-tags" },
	{ EOVERFLOW,	"too-many-tags" },
	{ EREMOTEIO,	"refused" },
	{ EOPNOTSUPP,	"unsupported" },
	{ ENOTTY,	"old-driver" },
	{ EIO,		"not-written" },
	{ EROFS,	"locked" },
	{ ERANGE,	"no-block" },
	{ EMSGSIZE,	"wrong-size" },
	{ EMEDIUMTYPE,	"wrong-family" },
	{ ENOSPC,	"no-room" },
	{ ENOTEMPTY,	"other-data" },
	{ ENOMSG,	"no-ndef" },
	{ ENODATA,	"no-data" },
	{ EILSEQ,	"damaged" },
	{ EFBIG,	"too-large" },
	{ ENOENT,	"file" },
	{ EACCES,	"permission" },
	{ EPERM,	"permission" },
	{ EBADF,	"read-only" },
	{ EAGAIN,	"busy" },
	{ ENOLCK,	"no-claim" },
	{ ECANCELED,	"claim-expired" },
	{ EINTR,	"interrupted" },
	{ ENOMEM,	"out-of-memory" },
};

static _Thread_local struct last_error {
	char message[1024];
	const char *cause;
	bool unconfirmed;
} last;

const char *default_cause(int code)
{
	for (size_t i = 0; i < ARRAY_SIZE(default_causes); i++)
		if (default_causes[i].code == code)
			return default_causes[i].word;
	return NULL;
}

void set_error(const char *format, ...)
{
	struct last_error new = { .cause = last.cause };
	va_list args;

	va_start(args, format);
	vsnprintf(new.message, sizeof(new.message), format, args);
	va_end(args);
	last = new;
}

int fail_in(int err, const char *what, ...)
{
	struct last_error old = last;
	char text[sizeof(last.message)] = "";
	va_list args;

	va_start(args, what);
	vsnprintf(text, sizeof(text), what, args);
	va_end(args);
	set_error("%s: %s", text, old.message);
	last.unconfirmed = old.unconfirmed;
	return err;
}

void set_unconfirmed(bool value)
{
	last.unconfirmed = value;
}

void set_cause(const char *word)
{
	last.cause = word;
}

const char *libpuk_error_cause(void)
{
	if (last.unconfirmed)
		return "unconfirmed";
	return last.cause ? last.cause : "failed";
}

const char *libpuk_error_message(void)
{
	return last.message;
}

bool libpuk_error_unconfirmed(void)
{
	return last.unconfirmed;
}
