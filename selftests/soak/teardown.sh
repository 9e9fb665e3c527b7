#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: teardown.sh [ROUNDS]
#
# The full form: 10,000 rounds. udev's work on each node that comes and goes is a
# large part of a round's cost, so it runs during the first tenth only.

. selftests/tap.sh

rounds=${1:-10000}

soak()
{
	"${O:-build}/selftests/soak/teardown" "$@" >"$tmp/log" 2>&1
	result=$?
	sed 's/^/# /' "$tmp/log"
	return $result
}

soak $((rounds / 10)) 1
is "$((rounds / 10)) rounds with udev" $? 0

udevadm control --exit
soak $((rounds - rounds / 10)) 2
is "$((rounds - rounds / 10)) rounds without" $? 0

# The guest's later tests need udev, and vm-reset spares it by this file.
systemd-udevd --daemon 2>/dev/null
pidof systemd-udevd >/run/udevd.pid

finish
