// SPDX-License-Identifier: GPL-2.0-only
/* pukctl: RFID readers and their tags from the command line */
#include <errno.h>
#include <string.h>

#include "pukctl.h"

int main(int argc, char **argv)
{
	struct call call = {};
	int status;

	use_hints_for(&call);
	status = parse_command_line(&call, argc, argv);
	if (!status && call.verb)
		status = call.verb->run(&call);
	progress_end();
	libpuk_tag_free(call.tag);
	libpuk_reader_close(call.reader);

	if ((fflush(stdout) || ferror(stdout)) && !status)
		return fail_as("file", STATUS_FAILED,
			       "cannot write the output: %s", strerror(errno));
	die_if_interrupted();
	return status;
}
