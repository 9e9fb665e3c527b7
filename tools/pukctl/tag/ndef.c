// SPDX-License-Identifier: GPL-2.0-only
/* ndef read, ndef write and ndef lock */
#include <unistd.h>

#include "tag/job-report.h"
#include "tag/view.h"
#include "verbs.h"

static int read_from_tag(struct call *call, struct libpuk_ndef **message)
{
	int status = find_iso15693_tag(call, LIBPUK_OPEN_READ_ONLY);

	if (status)
		return status;
	return check(libpuk_tag_read_ndef(call->tag, message));
}

static int read_from_file(struct call *call, struct libpuk_ndef **message)
{
	struct libpuk_dump *dump = NULL;
	int status;

	if (option(call, "tag"))
		return fail(STATUS_USAGE, "give a file or --tag, not both");
	status = load_dump(call, call->args[0], &dump, NULL);
	if (!status)
		status = check(libpuk_ndef_from_dump(dump, message));
	libpuk_dump_free(dump);
	return status;
}

static int write_payload(const struct libpuk_ndef *message, unsigned int number)
{
	const struct libpuk_ndef_record *r = libpuk_ndef_get(message,
							     number - 1);

	if (!r)
		return fail(STATUS_FAILED, "the message has no record %u",
			    number);
	if (isatty(STDOUT_FILENO))
		print_escaped(stdout, r->payload.data, r->payload.size);
	else
		fwrite(r->payload.data, 1, r->payload.size, stdout);
	return STATUS_DONE;
}

static int run_read(struct call *call)
{
	struct libpuk_ndef *message = NULL;
	unsigned int payload = 0;
	int status;

	if (parse_number("--payload", option(call, "payload"), 1,
			 LIBPUK_NDEF_MAX, &payload))
		return STATUS_USAGE;
	status = call->count ? read_from_file(call, &message) :
			       read_from_tag(call, &message);
	if (status)
		return status;
	if (payload)
		status = write_payload(message, payload);
	else if (libpuk_ndef_get(message, 0))
		print_ndef(call, message);
	else
		note("the NDEF message is empty");
	libpuk_ndef_free(message);
	return status;
}

static int write_message(struct call *call, const struct libpuk_ndef *message)
{
	unsigned int flags = option(call, "reformat") ? LIBPUK_NDEF_REFORMAT : 0;
	struct json_object *record;
	int status, err;

	status = find_iso15693_tag(call, 0);
	if (status)
		return status;
	catch_interrupt(call);
	err = libpuk_tag_write_ndef(call->tag, message, flags, progress,
				    "ndef write");
	if (err && !libpuk_tag_confirmed(call->tag))
		return fail_unfinished(call, err);
	if (err)
		return check(err);
	record = record_new();
	add_tag(record, libpuk_tag_identity(call->tag));
	add_number(record, "ndef_bytes",
		   (int64_t)libpuk_ndef_encode(message, NULL, 0));
	report_change(call, record, libpuk_tag_identity(call->tag), true);
	print_row(call, record, 2);
	return STATUS_DONE;
}

static int run_write(struct call *call)
{
	struct libpuk_ndef *message = NULL;
	int status;

	if (!call->count == !option(call, "empty"))
		return fail(STATUS_USAGE,
			    "give either records, such as https://example.org, or --empty");
	status = build_ndef(call, &message);
	if (!status)
		status = write_message(call, message);
	libpuk_ndef_free(message);
	return status;
}

/* A tag without a message is refused before the question is asked. */
static int confirm_lock(struct call *call)
{
	struct libpuk_restore_report plan;
	int err;

	if (option(call, "yes"))
		return STATUS_DONE;
	err = libpuk_tag_lock_ndef(call->tag, LIBPUK_RESTORE_DRY_RUN, NULL, NULL,
				   &plan);
	if (err)
		return check(err);
	if (!is_unfinished(&plan))
		return STATUS_DONE;
	return confirm_tag(call, "Lock the NDEF message");
}

static int run_lock(struct call *call)
{
	struct libpuk_restore_report report;
	struct json_object *record;
	int status, err;

	status = find_iso15693_tag(call, 0);
	if (status)
		return status;
	status = confirm_lock(call);
	if (status)
		return status;

	catch_interrupt(call);
	err = libpuk_tag_lock_ndef(call->tag, 0, progress, "ndef lock", &report);
	if (err && !is_unfinished(&report))
		return check(err);
	record = report_record(call, &report);
	add_steps(call, record, "already_locked", &report, LIBPUK_STEP_SAME, true);
	print_job_record(call, record, !err);
	if (err)
		return fail_unfinished(call, err);
	if (report.blocks[0] == LIBPUK_STEP_SKIPPED)
		note("the container is locked, so it could not be marked read-only; the message is locked all the same");
	return STATUS_DONE;
}

const struct verb ndef_verbs[] = {
	{
		.name = "ndef read",
		.args = "[FILE]",
		.summary = "show the NDEF records of a tag, or of a dump file",
		.options = OPTIONS(OPTION_TAG, OPTION_FROM,
			OPTION("payload", "N", "write only the bytes of record N, from 1")),
		.run = run_read,
	}, {
		.name = "ndef write",
		.args = "[RECORD...]",
		.summary = "put links, text or data on an ISO 15693 tag",
		.details = RECORDS_HELP " The records replace the old message. A blank tag is formatted first.",
		.options = OPTIONS(OPTION_TAG,
			OPTION("language", "TAG", "of texts that name none; en if not given"),
			OPTION("empty", NULL, "write a message without records"),
			OPTION("reformat", NULL, "format the tag anew, whatever it holds")),
		.run = run_write,
	}, {
		.name = "ndef lock",
		.summary = "make a tag's NDEF message read-only for ever",
		.details = "It marks the message read-only for phones, and locks the blocks that hold it.",
		.options = OPTIONS(OPTION_TAG, OPTION_YES),
		.run = run_lock,
	},
	{}
};
