// SPDX-License-Identifier: GPL-2.0-only
/* Waiting for a reader, a tag or another program's claim, and saying so */
#include <string.h>
#include <unistd.h>

#include "host/system.h"
#include "pukctl.h"

#define PAUSE_MS 200
/* Most claims are over within this time, and are not worth a message. */
#define CLAIM_PATIENCE_MS 1000
#define CLAIM_PAUSE_MS 10

void mention_claim(struct call *call)
{
	int holder = libpuk_reader_claim_holder(call->reader);
	int64_t end = now_ms() + CLAIM_PATIENCE_MS;
	char name[32];

	if (holder <= 0)
		return;
	while (now_ms() < end && !stop_requested()) {
		wait_until(NULL, 0, now_ms() + CLAIM_PAUSE_MS);
		if (libpuk_reader_claim_holder(call->reader) != holder)
			return;
	}
	read_file(name, sizeof(name), "/proc/%d/comm", holder);
	note("waiting for %s, which process %d (%s) has claimed",
	     libpuk_reader_device(call->reader), holder,
	     *name ? name : "name unknown");
}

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
