// SPDX-License-Identifier: GPL-2.0-only
/* The wedge verb in a build without libevdev and libxkbcommon */
#include "wedge/wedge.h"

int run_wedge(struct call *call)
{
	return fail_as("unsupported", STATUS_FAILED,
		       "this pukctl was built without %s; install the headers of libevdev and libxkbcommon (on Debian, libevdev-dev and libxkbcommon-dev), and build it again with WEDGE=yes",
		       call->verb->name);
}
