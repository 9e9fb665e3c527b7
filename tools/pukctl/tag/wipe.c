// SPDX-License-Identifier: GPL-2.0-only
/* wipe: clear all of a tag's user memory */
#include "tag/job-report.h"

int run_wipe(struct call *call)
{
	struct libpuk_restore_report report;
	struct json_object *record;
	int status, err;

	status = find_tag(call, 0);
	if (status)
		return status;
	status = confirm_tag(call, "Wipe all user memory");
	if (status)
		return status;

	catch_interrupt(call);
	err = libpuk_tag_wipe(call->tag, progress, "wipe", &report);
	if (err && !is_unfinished(&report) &&
	    !count_steps(&report, LIBPUK_STEP_DONE, false) &&
	    !count_steps(&report, LIBPUK_STEP_SKIPPED, false))
		return check(err);

	record = report_record(call, &report);
	add_steps(call, record, "already_locked", &report, LIBPUK_STEP_SAME, true);
	print_job_record(call, record, !err);
	if (err && is_unfinished(&report))
		return fail_unfinished(call, err);
	return check(err);
}
