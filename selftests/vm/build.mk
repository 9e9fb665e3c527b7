# SPDX-License-Identifier: GPL-2.0-only
#
# Tests of the test runner and of the scripts that fetch kernels and boot guests

HOST_TESTS += selftests/vm/runner.sh selftests/vm/accel.sh selftests/vm/fetch.sh
SLOW_HOST_TESTS += selftests/vm/guest.sh selftests/vm/armhf.sh
