# SPDX-License-Identifier: GPL-2.0-only

HOST_TESTS += selftests/install/staged.sh
SLOW_HOST_TESTS += selftests/install/make.sh selftests/install/deb.sh
TIMEOUT.selftests/install/make.sh := 7200
TIMEOUT.selftests/install/deb.sh := 7200
