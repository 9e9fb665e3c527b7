// SPDX-License-Identifier: GPL-2.0-only
/* restore: write a dump file onto a tag */
#include "tag/job-report.h"
#include "tag/view.h"
#include "verbs.h"

static void explain_skips(const struct libpuk_restore_report *report,
			  const struct libpuk_dump *dump, unsigned int flags)
{
	bool system = false;

	for (unsigned int block = 0; block < PUK_BLOCKS_MAX; block++)
		system |= report->blocks[block] == LIBPUK_STEP_SKIPPED &&
			  !libpuk_dump_is_gap(dump, block);
	if (system && !(flags & (LIBPUK_CHANGE_SYSTEM | LIBPUK_RESTORE_TRUNCATE)))
		note("system blocks are left alone without --system");
	if (report->afi == LIBPUK_STEP_SKIPPED ||
	    report->dsfid == LIBPUK_STEP_SKIPPED)
		note("the AFI and the DSFID are left alone without --settings");
	if (count_steps(report, LIBPUK_STEP_SKIPPED, true) &&
	    !(flags & LIBPUK_RESTORE_LOCK))
		note("nothing is locked without --lock");
	note_caveats(dump, LIBPUK_FORMAT_AUTO);
}

static unsigned int restore_flags(const struct call *call)
{
	return change_flags(call) |
	       (option(call, "dry-run") ? LIBPUK_RESTORE_DRY_RUN : 0) |
	       (option(call, "lock") ? LIBPUK_RESTORE_LOCK : 0) |
	       (option(call, "settings") ? LIBPUK_RESTORE_SETTINGS : 0) |
	       (option(call, "truncate") ? LIBPUK_RESTORE_TRUNCATE : 0);
}

static int confirm_locks(struct call *call, const struct libpuk_dump *dump,
			 unsigned int flags)
{
	struct libpuk_restore_report plan;
	char question[64];
	size_t locks;
	int err;

	if (!(flags & LIBPUK_RESTORE_LOCK) || flags & LIBPUK_RESTORE_DRY_RUN ||
	    option(call, "yes"))
		return STATUS_DONE;
	err = libpuk_tag_restore(call->tag, dump, flags | LIBPUK_RESTORE_DRY_RUN,
				 progress, "restore", &plan);
	if (err)
		return check(err);
	locks = count_steps(&plan, LIBPUK_STEP_PENDING, true);
	if (!locks)
		return STATUS_DONE;
	snprintf(question, sizeof(question),
		 "Restore the memory and set %zu lock%s", locks,
		 locks == 1 ? "" : "s");
	return confirm_tag(call, question);
}

static int restore(struct call *call, const struct libpuk_dump *dump,
		   unsigned int flags)
{
	struct libpuk_restore_report report;
	bool lock_in_doubt;
	int err;

	catch_interrupt(call);
	err = libpuk_tag_restore(call->tag, dump, flags, progress, "restore",
				 &report);
	if (err && !is_unfinished(&report))
		return check(err);
	lock_in_doubt = report.afi_lock == LIBPUK_STEP_UNCONFIRMED ||
			report.dsfid_lock == LIBPUK_STEP_UNCONFIRMED;
	if (flags & LIBPUK_RESTORE_DRY_RUN)
		print_record(call, report_record(call, &report));
	else
		print_job_record(call, report_record(call, &report),
				 !err && !lock_in_doubt);
	if (err)
		return fail_unfinished(call, err);
	explain_skips(&report, dump, flags);
	if (lock_in_doubt)
		return fail_as("unconfirmed", STATUS_FAILED,
			       "unconfirmed: the locks of the AFI and the DSFID cannot be read back");
	return STATUS_DONE;
}

static int find_and_restore(struct call *call, const struct libpuk_dump *dump)
{
	const struct puk_tag *source = libpuk_dump_identity(dump);
	unsigned int flags = restore_flags(call), families;
	int status;

	if (parse_families(call, &families))
		return STATUS_USAGE;
	if (!families && source)
		families = PUK_FAMILY_BIT(source->family) | LIBPUK_FIND_OR_OTHERS;
	status = open_reader(call, flags & LIBPUK_RESTORE_DRY_RUN ?
					   LIBPUK_OPEN_READ_ONLY : 0);
	if (status)
		return status;
	status = find_tag_among(call, families);
	if (status)
		return status;
	status = confirm_locks(call, dump, flags);
	if (status)
		return status;
	return restore(call, dump, flags);
}

static int run_restore(struct call *call)
{
	struct libpuk_dump *dump = NULL;
	int status = load_dump(call, call->args[0], &dump, NULL);

	if (!status)
		status = find_and_restore(call, dump);
	libpuk_dump_free(dump);
	return status;
}

const struct verb restore_verbs[] = {
	{
		.name = "restore",
		.args = "FILE",
		.summary = "write a dump file onto a tag",
		.details = "It checks the file against the tag first, then writes and verifies the blocks that differ. If it is cut off, run it again with --tag.",
		.options = OPTIONS(OPTION_TAG, OPTION_FAMILY, OPTION_FROM,
			OPTION("dry-run", NULL, "only say what would be done"),
			OPTION("settings", NULL, "restore the AFI and the DSFID too"),
			OPTION("lock", NULL, "lock what the file has locked, for ever"),
			OPTION("truncate", NULL, "leave out what the tag has no room for"),
			OPTION_SYSTEM, OPTION_YES),
		.run = run_restore,
	}, {
		.name = "wipe",
		.summary = "set all of a tag's user memory to zero",
		.details = "It verifies each block, and names those that are locked. System blocks, the AFI, the DSFID and the id stay as they are.",
		.options = OPTIONS(OPTION_TAG, OPTION_FAMILY, OPTION_YES),
		.run = run_wipe,
	},
	{}
};
