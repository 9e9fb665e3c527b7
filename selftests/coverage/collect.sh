#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# In the guest, after all tests: print the module's gcov data for the report.

. selftests/tap.sh

cd /sys/kernel/debug/gcov || bail "this kernel has no gcov"
find . -path '*/drivers/puk/*.gcda' ! -path '*/tests/*' -type f >"$tmp/files"
while read -r file; do
	echo "# gcda ${file#.} $(base64 <"$file" | tr -d '\n')"
done <"$tmp/files"
check "the module has left coverage data" test -s "$tmp/files"
finish
