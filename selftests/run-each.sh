#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: selftests/run-each.sh host|guest SECONDS:TEST...
#
# The part of selftests/run that runs where the tests do: start each under its
# time limit, between markers. In a guest each test finds the driver freshly
# loaded and nothing left of the test before.

where=$1
shift

for job; do
	echo "#@ begin ${job#*:}"
	if [ "$where" = guest ]; then
		modprobe puk
		setsid timeout -s KILL "${job%%:*}" "${job#*:}"
		status=$?
		vm-reset || status=125
	else
		timeout -k 5 "${job%%:*}" "${job#*:}"
		status=$?
	fi
	printf '\n#@ end %d\n' "$status"
done </dev/null 2>&1
