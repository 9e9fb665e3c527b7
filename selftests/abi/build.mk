# SPDX-License-Identifier: GPL-2.0-only

HOST_TESTS += selftests/abi/uapi.sh
