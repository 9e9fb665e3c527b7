#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# In the guest: each test in /mnt/jobs must pass with the driver as it is, and
# fail with its mutant.

. selftests/tap.sh

# verdict LOADER...: load a module, run the test, and print its result's line
verdict()
{
	"$@" && "$program" -r "$test" >"$tmp/output" 2>&1
	grep -E '^(not )?ok ' "$tmp/output"
	await rmmod puk 2>/dev/null
}

while read -r name program test; do
	: >"$tmp/output"
	is "$test passes" "$(verdict modprobe puk)" "ok 1 $test"
	: >"$tmp/output"
	is "and fails with mutant $name" "$(verdict insmod "/mnt/$name.ko")" \
		"not ok 1 $test"
	sed -n '/^# Starting/d; /^#  RUN/d; /^# /{p;q}' "$tmp/output"
done </mnt/jobs
finish
