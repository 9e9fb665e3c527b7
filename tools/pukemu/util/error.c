// SPDX-License-Identifier: GPL-2.0-only
/* The message of the last error. */
#include <ctype.h>
#include <err.h>
#include <stdarg.h>
#include <string.h>

#include "util/util.h"

static char reason[512];

void set_error(const char *format, ...)
{
	char text[sizeof(reason)];
	va_list args;

	/* The old reason may be among the arguments. */
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	for (char *c = text; *c; c++)
		if (iscntrl((u8)*c))
			*c = '?';
	memcpy(reason, text, sizeof(reason));
}

const char *last_error(void)
{
	return reason;
}

void *xalloc(void *memory)
{
	if (!memory)
		errx(1, "out of memory");
	return memory;
}
