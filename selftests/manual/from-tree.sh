#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The command for the owner's report works as printed, with nothing installed.

. selftests/tap.sh

# The first such command of a page, with the emulator's pty for the port
report_command()
{
	sed -n "s|^ *\(.*build/bin/pukctl doctor --report\) /dev/ttyUSB0$|\1 port|p" \
		"$1" | head -n 1
}

command=$(report_command README.md)
is "the README and the manual give the same command" \
	"$(report_command Documentation/report.rst)" "${command:-a command}"

ln -s "$(realpath "${O:-build}")" "$tmp/build"
pukemu --background --instant --model triband --link "$tmp/port" \
	--control "$tmp/control" >/dev/null || bail "no emulator"
run env -i -C "$tmp" /bin/sh -c "$command" </dev/null
pukemu --control "$tmp/control" quit

like "it runs from the tree, and gives a verdict" "$status $out $err" \
	"0 verdict: works*"
check "it writes the file that the README asks for" test -s "$tmp/puk-report.txt"
finish
