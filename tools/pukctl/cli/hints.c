// SPDX-License-Identifier: GPL-2.0-only
/*
 * libpuk's failures on the command line. The library says what failed and why.
 * The verbs and options that help are added here, by the failure's cause.
 */
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "host/attach-registry.h"
#include "pukctl.h"

/* The first row with the cause is used, if the verb has the row's option. */
static const struct hint {
	const char *cause;
	const char *option;
	const char *text;
} hints[] = {
	{ "several-readers", NULL,
	  "name one of those that 'pukctl list' shows, with -d" },
	{ "in-loader", NULL,
	  "run 'pukctl reader reset', or 'pukctl reader firmware FILE'" },
	{ "bad-id", NULL, "'pukctl scan' shows the ids in the field" },
	{ "several-tags", "tag", "choose one with --tag" },
	{ "several-tags", NULL, "leave only one in the field" },
	{ "system-block", "system", "--system allows it" },
	{ "no-block", NULL, "'pukctl dump' shows the blocks that the tag has" },
	{ "unreadable", "partial", "--partial saves the other blocks" },
	{ "other-data", "reformat",
	  "save it with 'pukctl dump -o FILE', then --reformat overwrites it" },
	{ "other-data", "overwrite",
	  "save it with 'pukctl dump -o FILE', then --overwrite replaces it" },
	{ "no-header", "column",
	  "add a header, or say what the list holds with --column" },
	{ "damaged", "reformat",
	  "save it with 'pukctl dump -o FILE', then --reformat overwrites it" },
	{ "small-container", "reformat",
	  "--reformat makes the whole tag available" },
	{ "tag-too-small", "truncate",
	  "nothing was written, and --truncate leaves out the rest" },
	{ "shorter-dump", "force", "choose another file name, or add --force" },
};

static const struct call *current;

void use_hints_for(const struct call *call)
{
	current = call;
}

static bool could_add_option(const char *name)
{
	const struct verb_option *known;

	if (!current->verb || option(current, name))
		return false;
	for (known = current->verb->options; known && known->name; known++)
		if (!strcmp(known->name, name))
			return true;
	return false;
}

/* Whether an attach process that could provide @device has no reader, and why */
static bool find_waiting_attach(const char *device, struct problem *why)
{
	struct attachment *list;
	size_t count = registry_list(&list);
	char tty[TTY_NAME_SIZE];
	struct target target;
	bool is_port, found = false;

	/* A node or a serial number does not tell which port it will be on. */
	is_port = device && !target_parse(&target, device, why) &&
		  (target.bluetooth || !tty_name(target.name, tty, why));
	for (size_t i = 0; i < count && !found; i++) {
		*why = list[i].problem;
		found = why->kind != PROBLEM_NONE &&
			(!is_port || attachment_serves(&list[i], &target));
	}
	free(list);
	return found;
}

static const char *no_reader_hint(const char *device)
{
	static char text[MESSAGE_MAX];
	struct problem why;

	/* It was there, and libpuk has said what to check. */
	if (current->reader)
		return NULL;
	if (find_waiting_attach(device, &why)) {
		snprintf(text, sizeof(text),
			 "pukctl attach is running, but %s; %s%s", why.cause,
			 why.remedy,
			 current->wait_until ? "" : "; --wait waits for it");
		return text;
	}
	if (device)
		return "'pukctl list' shows those attached";
	return "run 'pukctl attach PORT', or 'pukctl doctor' to learn why";
}

int fail_no_reader(const char *what)
{
	return fail(STATUS_NO_READER, "%s; %s", what, no_reader_hint(NULL));
}

static const char *find_hint(const char *cause)
{
	if (!strcmp(cause, "no-reader"))
		return no_reader_hint(current->device ? current->device :
							libpuk_default_device());
	/* Advice to run the verb that has just failed would lead in a circle. */
	if (!strcmp(cause, "no-block") && !strcmp(current->verb->name, "dump"))
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(hints); i++)
		if (!strcmp(hints[i].cause, cause) &&
		    (!hints[i].option || could_add_option(hints[i].option)))
			return hints[i].text;
	return NULL;
}

static int exit_status(int err)
{
	switch (-err) {
	case EINVAL:
		return STATUS_USAGE;
	case ENOTUNIQ:
		return strcmp(libpuk_error_cause(), "several-readers") ?
		       STATUS_FAILED : STATUS_USAGE;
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

static int fail_with_hint(int err, const char *hint)
{
	return fail_as(libpuk_error_cause(), exit_status(err), "%s%s%s%s",
		       libpuk_error_unconfirmed() ?
		       "unconfirmed, so it may have happened or not: " : "",
		       libpuk_error_message(), hint ? "; " : "",
		       hint ? hint : "");
}

int check(int result)
{
	if (result >= 0)
		return STATUS_DONE;
	return fail_with_hint(result, find_hint(libpuk_error_cause()));
}

int check_advising(int result, const char *format, ...)
{
	char advice[MESSAGE_MAX];
	va_list args;

	if (result >= 0)
		return STATUS_DONE;
	va_start(args, format);
	vsnprintf(advice, sizeof(advice), format, args);
	va_end(args);
	return fail_with_hint(result, advice);
}
