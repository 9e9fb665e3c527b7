#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# In the guest: each test in /mnt/jobs must pass with the code as it is, and fail
# with its mutant.

. selftests/tap.sh

# run_test DIR: run the test with the module or the library in DIR, if it has one
run_test()
{
	if [ -e "$1/puk.ko" ]; then
		insmod "$1/puk.ko"
	else
		modprobe puk
	fi
	# A name with spaces belongs to a program that cannot run one test alone.
	case $test in
	*" "*) LD_LIBRARY_PATH=$1 "$program" ;;
	*) LD_LIBRARY_PATH=$1 "$program" -r "$test" ;;
	esac
	await rmmod puk 2>/dev/null
} </dev/null

# verdict FILE: "ok" or "not ok", from the test's line in this output
verdict()
{
	sed -nE "s/^((not )?ok) [0-9]+ $test\$/\1/p" "$1"
}

while read -r name program test; do
	plain=$tmp/${program##*/}
	grep -qs "$test" "$plain" || run_test /usr/lib >"$plain" 2>&1
	is "$test passes" "$(verdict "$plain")" ok
	run_test "/mnt/$name" >"$tmp/output" 2>&1
	is "and fails with mutant $name" "$(verdict "$tmp/output")" "not ok"
	sed -n '/^# Starting/d; /^#  RUN/d; /^# /{p;q}' "$tmp/output"
done </mnt/jobs
finish
