// SPDX-License-Identifier: GPL-2.0-only
/* --wait: looking again for a reader or a tag until the time is up */
#include <string.h>
#include <unistd.h>

#include "host/system.h"
#include "pukctl.h"

#define PAUSE_MS 200

bool keep_waiting(struct call *call, const char *what)
{
	int64_t now = now_ms();

	if (now >= call->wait_until || interrupted() || stop_requested())
		return false;
	if (isatty(STDERR_FILENO) && !option(call, "json-errors") &&
	    (!call->waiting_for || strcmp(call->waiting_for, what) != 0))
		note("waiting for %s", what);
	call->waiting_for = what;
	wait_until(NULL, 0, call->wait_until - now < PAUSE_MS ?
			    call->wait_until : now + PAUSE_MS);
	return !interrupted() && !stop_requested();
}
