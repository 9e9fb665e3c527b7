// SPDX-License-Identifier: GPL-2.0-only
/* What restore, wipe and ndef lock have done to a tag */
#include <string.h>

#include "tag/job-report.h"

static const struct row {
	const char *key;
	enum libpuk_step step;
	bool locks;
} rows[] = {
	{ "written", LIBPUK_STEP_DONE, false },
	{ "unconfirmed", LIBPUK_STEP_UNCONFIRMED, false },
	{ "to_write", LIBPUK_STEP_PENDING, false },
	{ "unchanged", LIBPUK_STEP_SAME, false },
	{ "skipped", LIBPUK_STEP_SKIPPED, false },
	{ "locked", LIBPUK_STEP_DONE, true },
	{ "lock_unconfirmed", LIBPUK_STEP_UNCONFIRMED, true },
	{ "to_lock", LIBPUK_STEP_PENDING, true },
	{ "lock_skipped", LIBPUK_STEP_SKIPPED, true },
};

/* A change that cannot be read back is listed with the unconfirmed ones. */
static bool is_listed_as(uint8_t item, enum libpuk_step step)
{
	return item == step || (item == LIBPUK_STEP_UNVERIFIED &&
				step == LIBPUK_STEP_UNCONFIRMED);
}

static void add_name(struct json_object *list, const char *name)
{
	json_object_array_add(list, json_object_new_string(name));
}

/* Block numbers, or @ranges of them for a person; then "dsfid" and "afi". */
static struct json_object *list_items(const struct libpuk_restore_report *report,
				      enum libpuk_step step, bool locks,
				      bool ranges)
{
	const uint8_t *steps = locks ? report->locks : report->blocks;
	struct json_object *list = json_object_new_array();

	for (int i = 0; i < PUK_BLOCKS_MAX; i++) {
		int first = i;
		char text[24];

		if (!is_listed_as(steps[i], step))
			continue;
		while (ranges && i + 1 < PUK_BLOCKS_MAX &&
		       is_listed_as(steps[i + 1], step))
			i++;
		snprintf(text, sizeof(text), "%d-%d", first, i);
		if (first < i)
			add_name(list, text);
		else
			json_object_array_add(list, json_object_new_int(i));
	}
	if (is_listed_as(locks ? report->dsfid_lock : report->dsfid, step))
		add_name(list, "dsfid");
	if (is_listed_as(locks ? report->afi_lock : report->afi, step))
		add_name(list, "afi");
	return list;
}

size_t count_steps(const struct libpuk_restore_report *report,
		   enum libpuk_step step, bool locks)
{
	struct json_object *list = list_items(report, step, locks, false);
	size_t length = json_object_array_length(list);

	json_object_put(list);
	return length;
}

bool is_unfinished(const struct libpuk_restore_report *report)
{
	return count_steps(report, LIBPUK_STEP_PENDING, false) ||
	       count_steps(report, LIBPUK_STEP_PENDING, true) ||
	       count_steps(report, LIBPUK_STEP_UNCONFIRMED, false) ||
	       count_steps(report, LIBPUK_STEP_UNCONFIRMED, true);
}

void add_steps(const struct call *call, struct json_object *record,
	       const char *key, const struct libpuk_restore_report *report,
	       enum libpuk_step step, bool locks)
{
	if (call->json || count_steps(report, step, locks))
		json_object_object_add(record, key,
				       list_items(report, step, locks,
						  !call->json));
}

struct json_object *report_record(const struct call *call,
				  const struct libpuk_restore_report *report)
{
	struct json_object *record = record_new();

	add_tag(record, libpuk_tag_identity(call->tag));
	if (!call->json && !count_steps(report, LIBPUK_STEP_DONE, false))
		add_text(record, "written", "nothing");
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		add_steps(call, record, rows[i].key, report, rows[i].step,
			  rows[i].locks);
	return record;
}

void print_job_record(const struct call *call, struct json_object *record,
		      bool succeeded)
{
	if (succeeded)
		report_change(call, record, libpuk_tag_identity(call->tag),
			      libpuk_tag_confirmed(call->tag));
	else if (call->json)
		add_bool(record, "confirmed", false);
	print_record(call, record);
}

int fail_unfinished(const struct call *call, int err)
{
	const struct puk_tag *tag = libpuk_tag_identity(call->tag);
	const char *cause = libpuk_error_cause();
	char id[LIBPUK_ID_SIZE];

	/* Another run would stop at the same lock. */
	if (!strcmp(cause, "locked"))
		return check_advising(err, "the %s cannot be finished on this tag",
				      call->verb->name);
	return check_advising(err,
			      "the %s is not finished; %srunning it again with --tag %s does the rest",
			      call->verb->name,
			      strcmp(cause, "not-written") ? "" :
			      "unless that part is locked, ",
			      libpuk_id_format(tag->family, tag->id,
					       LIBPUK_ID_HEX, id));
}
