// SPDX-License-Identifier: GPL-2.0-only
/* The reader and the tag that a verb is for */
#include <errno.h>
#include <stdlib.h>

#include "pukctl.h"

/* How often to try a new node again, until udev has set its group */
#define PERMISSION_TRIES 15

/* With --wait, whether to try again after libpuk has answered @err */
static bool wait_for_reader(struct call *call, int err, int *tries)
{
	if (err == -ENODEV)
		*tries = PERMISSION_TRIES;
	else if (err != -EACCES || !(*tries)--)
		return false;
	return keep_waiting(call, "the reader");
}

int open_reader_only(struct call *call, unsigned int flags)
{
	unsigned int timeout_ms = 0;
	int err, tries = 0;

	if (parse_number("--reply-timeout", option(call, "reply-timeout"), 1,
			 PUK_TIMEOUT_MAX_MS, &timeout_ms))
		return STATUS_USAGE;
	do
		err = libpuk_reader_open(call->device, flags, &call->reader);
	while (wait_for_reader(call, err, &tries));
	if (err)
		return check(err);
	return check(libpuk_reader_set_timeout(call->reader, timeout_ms));
}

int open_reader(struct call *call, unsigned int flags)
{
	int status = open_reader_only(call, flags);

	if (!status)
		mention_claim(call);
	return status;
}

static int start_watch_of_all(struct call *call,
			      const struct watch_options *want,
			      struct libpuk_watch **watch)
{
	int count, tries = 0;

	if (call->device)
		return fail(STATUS_USAGE, "give only one of -d and --all");
	do {
		count = libpuk_watch_all_new(want->flags, want->families,
					     want->interval_ms, watch);
		if (!count) {
			libpuk_watch_free(*watch);
			*watch = NULL;
		}
	} while (wait_for_reader(call, count ? count : -ENODEV, &tries));
	if (count)
		return check(count);
	return fail_no_reader(want->families || want->flags & PUK_WATCH_F_BUTTON ?
			      "no reader that can do that is attached" :
			      "no reader is attached");
}

int start_watch(struct call *call, const struct watch_options *want,
		struct libpuk_watch **watch)
{
	int status;

	if (option(call, "all"))
		return start_watch_of_all(call, want, watch);
	status = open_reader(call, LIBPUK_OPEN_READ_ONLY);
	if (status)
		return status;
	return check(libpuk_watch_new(call->reader, want->flags, want->families,
				      want->interval_ms, watch));
}

/* A failure counts as a tag: the verb's own command will run into it. */
static bool tag_is_there(struct call *call, unsigned int families)
{
	const char *id = option(call, "tag");
	struct puk_tag *tags;
	bool found = false;
	int count;

	count = libpuk_scan(call->reader, families, LIBPUK_AFI_ANY, &tags);
	if (count < 0)
		return true;
	for (int i = 0; i < count; i++)
		found |= !id || libpuk_id_matches(id, &tags[i]);
	free(tags);
	return found;
}

void wait_for_tag(struct call *call, unsigned int families)
{
	while (call->wait_until && !tag_is_there(call, families) &&
	       keep_waiting(call, "a tag"))
		;
}

static int claim_and_find(struct call *call, unsigned int families)
{
	int err;

	err = libpuk_reader_claim(call->reader);
	if (err)
		return err;
	err = libpuk_tag_find(call->reader, families, option(call, "tag"),
			      &call->tag);
	if (err)
		libpuk_reader_release(call->reader);
	return err;
}

/* The claim lasts until the reader is closed. */
int find_tag_among(struct call *call, unsigned int families)
{
	int err;

	do
		err = claim_and_find(call, families);
	while (err == -ENOMEDIUM && keep_waiting(call, "a tag"));
	if (err || !call->wait_until || !option(call, "tag"))
		return check(err);

	/* libpuk takes a whole id on trust, without looking for the tag. */
	libpuk_reader_release(call->reader);
	wait_for_tag(call, PUK_FAMILY_BIT(libpuk_tag_identity(call->tag)->family));
	return check(libpuk_reader_claim(call->reader));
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

/* A lone tag of another family is taken, so that the job can say what it needs. */
int find_iso15693_tag(struct call *call, unsigned int flags)
{
	int status = open_reader(call, flags);

	if (status)
		return status;
	return find_tag_among(call, PUK_FAMILY_BIT(PUK_FAMILY_ISO15693) |
				    LIBPUK_FIND_OR_OTHERS);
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
