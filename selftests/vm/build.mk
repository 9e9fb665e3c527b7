# SPDX-License-Identifier: GPL-2.0-only
#
# Tests of what the other tests rely on to notice a failure

HOST_TESTS += selftests/vm/runner.sh selftests/vm/accel.sh selftests/vm/fetch.sh
SLOW_HOST_TESTS += selftests/vm/guest.sh selftests/vm/armhf.sh
