// SPDX-License-Identifier: GPL-2.0-only
/* The reader and the tag that a verb is for */
#include <errno.h>

#include "pukctl.h"

int open_reader(struct call *call, unsigned int flags)
{
	unsigned int timeout_ms = 0;
	int err;

	if (parse_number("--reply-timeout", option(call, "reply-timeout"), 1,
			 PUK_TIMEOUT_MAX_MS, &timeout_ms))
		return STATUS_USAGE;
	do
		err = libpuk_reader_open(call->device, flags, &call->reader);
	while (err == -ENODEV && keep_waiting(call, "the reader"));
	if (err)
		return check(err);
	return check(libpuk_reader_set_timeout(call->reader, timeout_ms));
}

/* The claim lasts until the reader is closed. */
int find_tag_among(struct call *call, unsigned int families)
{
	int err;

	do {
		err = libpuk_reader_claim(call->reader);
		if (err)
			break;
		err = libpuk_tag_find(call->reader, families,
				      option(call, "tag"), &call->tag);
		if (err)
			libpuk_reader_release(call->reader);
	} while (err == -ENOMEDIUM && keep_waiting(call, "a tag"));
	return check(err);
}

int find_tag(struct call *call, unsigned int flags)
{
	unsigned int families;
	int status;

	status = parse_families(call, &families);
	if (status)
		return status;
	status = open_reader(call, flags);
	if (status)
		return status;
	return find_tag_among(call, families);
}

unsigned int change_flags(const struct call *call)
{
	return option(call, "system") ? LIBPUK_CHANGE_SYSTEM : 0;
}

/* Refuses before a tag is looked for or a question asked. */
int require_command(const struct call *call, unsigned long request)
{
	return check(libpuk_command_check(call->reader, request));
}

int confirm_tag(struct call *call, const char *question)
{
	const struct puk_tag *tag = libpuk_tag_identity(call->tag);
	char id[LIBPUK_ID_SIZE];

	return confirm(call, "%s of tag %s", question, format_id(tag, id));
}
