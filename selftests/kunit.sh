#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Run the driver's KUnit suites, and report each case as a result of its own.

modprobe puk_kunit || exit
awk '
	/^    (not )?ok / {
		suite = FILENAME
		sub(/\/results$/, "", suite)
		sub(/.*\//, "", suite)
		sub(/^ */, "")
		sub(/ok [0-9]+ (- )?/, "ok " ++count " " suite ".")
		failed += /^not/
		print
		next
	}
	/^not ok / { failed++ }
	!/^ *(ok |KTAP|1\.\.)/ { print "# " $0 }
	END {
		print "1.." count + 0
		exit failed || !count
	}' /sys/kernel/debug/kunit/*/results
