// SPDX-License-Identifier: GPL-2.0-only
/* Running the pyserial baseline, which is started once and then given jobs. */
#include <stdlib.h>
#include <sys/socket.h>

#include "bench.h"

static FILE *start_script(void)
{
	int ends[2];

	MUST(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends));
	if (!MUST(fork())) {
		dup2(ends[1], STDIN_FILENO);
		dup2(ends[1], STDOUT_FILENO);
		execl("tools/bench/baseline.py", "baseline.py", NULL);
		_exit(127);
	}
	close(ends[1]);
	return fdopen(ends[0], "r");
}

int64_t run_script(const struct station *s, enum contender who, const char *job,
		   const char *argument)
{
	static FILE *script;
	char answer[32];

	if (!script)
		script = start_script();
	MUST(dprintf(fileno(script), "%s %s %s %s\n", s->emu.where,
		     contender_names[who], job, argument));
	if (!fgets(answer, sizeof(answer), script))
		fail("the pyserial baseline has ended");
	/* pyserial leaves its own settings behind. */
	port_set_speed(&s->port, B57600);
	return strtoll(answer, NULL, 10);
}
