// SPDX-License-Identifier: LGPL-2.1-or-later
/* Android application records, whose payload is the name of a package. */
#include <string.h>

#include "ndef/details.h"

int app_decode(struct libpuk_ndef_bytes payload,
	       struct libpuk_ndef_details *details)
{
	if (!payload.size)
		return fail(EILSEQ, "it names no package");
	return details_add(details, "package", false, payload.data,
			   payload.size);
}

/* Two or more words with dots between them, each starting with a letter */
static bool is_package_name(const char *name)
{
	for (int words = 1; strspn(name, LETTERS); words++) {
		name += strspn(name, LETTERS DIGITS "_");
		if (*name != '.')
			return !*name && words > 1;
		name++;
	}
	return false;
}

int libpuk_ndef_add_app(struct libpuk_ndef *message, const char *package)
{
	if (!is_package_name(package))
		return fail(EINVAL,
			    "'%.80s' is not an Android package name, such as org.example.app",
			    package);
	return libpuk_ndef_add(message, TNF_EXTERNAL, APP_TYPE, package,
			       strlen(package));
}
