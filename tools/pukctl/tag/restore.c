// SPDX-License-Identifier: GPL-2.0-only
/* restore: a dump file onto a tag, and an account of what was done */
#include <errno.h>

#include "tag/view.h"
#include "verbs.h"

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

static void add_name(struct json_object *list, const char *name)
{
	json_object_array_add(list, json_object_new_string(name));
}

/* Block numbers, or for a person ranges of them; then "dsfid" and "afi". */
static struct json_object *items(const struct libpuk_restore_report *report,
				 const struct row *row, bool ranges)
{
	const uint8_t *steps = row->locks ? report->locks : report->blocks;
	struct json_object *list = json_object_new_array();

	for (int i = 0; i < PUK_BLOCKS_MAX; i++) {
		int first = i;
		char text[24];

		if (steps[i] != row->step)
			continue;
		while (ranges && i + 1 < PUK_BLOCKS_MAX &&
		       steps[i + 1] == row->step)
			i++;
		snprintf(text, sizeof(text), "%d-%d", first, i);
		if (first < i)
			add_name(list, text);
		else
			json_object_array_add(list, json_object_new_int(i));
	}
	if ((row->locks ? report->dsfid_lock : report->dsfid) == row->step)
		add_name(list, "dsfid");
	if ((row->locks ? report->afi_lock : report->afi) == row->step)
		add_name(list, "afi");
	return list;
}

static size_t count(const struct libpuk_restore_report *report,
		    enum libpuk_step step, bool locks)
{
	struct json_object *list =
		items(report, &(struct row){ NULL, step, locks }, false);
	size_t length = json_object_array_length(list);

	json_object_put(list);
	return length;
}

static void print_report(const struct call *call,
			 const struct libpuk_restore_report *report)
{
	struct json_object *record = record_new();

	add_tag(record, libpuk_tag_identity(call->tag));
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct json_object *list = items(report, &rows[i], !call->json);

		if (call->json || json_object_array_length(list))
			json_object_object_add(record, rows[i].key,
					       json_object_get(list));
		else if (!i)
			add_text(record, rows[i].key, "nothing");
		json_object_put(list);
	}
	print_record(call, record);
}

static void explain_skips(const struct libpuk_restore_report *report,
			  unsigned int flags)
{
	size_t settings = (report->afi == LIBPUK_STEP_SKIPPED) +
			  (report->dsfid == LIBPUK_STEP_SKIPPED);

	if (count(report, LIBPUK_STEP_SKIPPED, false) > settings &&
	    !(flags & (LIBPUK_CHANGE_SYSTEM | LIBPUK_RESTORE_TRUNCATE)))
		note("system blocks are left alone without --system");
	if (settings)
		note("the AFI and the DSFID are left alone without --settings");
	if (count(report, LIBPUK_STEP_SKIPPED, true) &&
	    !(flags & LIBPUK_RESTORE_LOCK))
		note("nothing is locked without --lock");
}

static unsigned int restore_flags(const struct call *call)
{
	return change_flags(call) |
	       (option(call, "dry-run") ? LIBPUK_RESTORE_DRY_RUN : 0) |
	       (option(call, "lock") ? LIBPUK_RESTORE_LOCK : 0) |
	       (option(call, "settings") ? LIBPUK_RESTORE_SETTINGS : 0) |
	       (option(call, "truncate") ? LIBPUK_RESTORE_TRUNCATE : 0);
}

static int refuse(int err)
{
	if (err == -ENOSPC)
		return fail(STATUS_FAILED,
			    "%s; nothing was written, and --truncate leaves out the rest",
			    libpuk_error_message());
	return check(err);
}

static int confirm_locks(struct call *call, const struct libpuk_dump *dump,
			 unsigned int flags)
{
	struct libpuk_restore_report plan;
	size_t locks;
	int err;

	if (!(flags & LIBPUK_RESTORE_LOCK) || flags & LIBPUK_RESTORE_DRY_RUN ||
	    option(call, "yes"))
		return STATUS_DONE;
	err = libpuk_tag_restore(call->tag, dump, flags | LIBPUK_RESTORE_DRY_RUN,
				 progress, "restore", &plan);
	if (err)
		return refuse(err);
	locks = count(&plan, LIBPUK_STEP_PENDING, true);
	return locks ? confirm(call, "restore the tag and set %zu lock%s", locks,
			       locks == 1 ? "" : "s") : STATUS_DONE;
}

static int restore(struct call *call, const struct libpuk_dump *dump,
		   unsigned int flags)
{
	struct libpuk_restore_report report;
	int err = libpuk_tag_restore(call->tag, dump, flags, progress,
				     "restore", &report);
	size_t doubtful_locks = count(&report, LIBPUK_STEP_UNCONFIRMED, true);

	if (err && !doubtful_locks &&
	    !count(&report, LIBPUK_STEP_UNCONFIRMED, false) &&
	    !count(&report, LIBPUK_STEP_PENDING, false) &&
	    !count(&report, LIBPUK_STEP_PENDING, true))
		return refuse(err);
	print_report(call, &report);
	if (err) {
		int status = check(err);

		return fail(status,
			    "the restore is not finished; running it again does the rest");
	}
	explain_skips(&report, flags);
	if (doubtful_locks)
		return fail(STATUS_FAILED,
			    "unconfirmed: the locks of the AFI and the DSFID cannot be read back");
	return STATUS_DONE;
}

/* Tags of other families count only if there is none of the dump's. */
static int find_target(struct call *call, const struct libpuk_dump *dump)
{
	const struct puk_tag *source = libpuk_dump_identity(dump);
	unsigned int families;
	int status;

	status = parse_families(call, &families) ?:
		 open_reader(call, option(call, "dry-run") ?
					   LIBPUK_OPEN_READ_ONLY : 0);
	if (status)
		return status;
	if (!families && source) {
		unsigned int own = PUK_FAMILY_BIT(source->family);
		int err = libpuk_reader_claim(call->reader);

		if (err)
			return check(err);
		err = libpuk_tag_find(call->reader, own, option(call, "tag"),
				      &call->tag);
		if (!err)
			return STATUS_DONE;
		libpuk_reader_release(call->reader);
		if (err != -ENOMEDIUM && err != -EINVAL)
			families = own;
	}
	return find_tag_among(call, families);
}

static int run_restore(struct call *call)
{
	unsigned int flags = restore_flags(call);
	struct libpuk_dump *dump = NULL;
	int status;

	status = load_dump(call, call->args[0], &dump, NULL) ?:
		 find_target(call, dump) ?: confirm_locks(call, dump, flags) ?:
		 restore(call, dump, flags);
	libpuk_dump_free(dump);
	return status;
}

const struct verb restore_verbs[] = {
	{
		.name = "restore",
		.args = "FILE",
		.summary = "write a dump file onto a tag",
		.details = "It checks the file against the tag first, then writes and verifies the blocks that differ. If it is cut off, run it again.",
		.options = OPTIONS(OPTION_TAG, OPTION_FAMILY, OPTION_FROM,
			OPTION("dry-run", NULL, "only say what would be done"),
			OPTION("settings", NULL, "restore the AFI and the DSFID too"),
			OPTION("lock", NULL, "lock what the file has locked, for ever"),
			OPTION("truncate", NULL, "leave out what the tag has no room for"),
			OPTION_SYSTEM, OPTION_YES),
		.run = run_restore,
	},
	{}
};
