#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The Triband's loader

. selftests/cli/lib.sh

in_loader()
{
	[ -e /dev/puk0 ] && grep -qs unknown /sys/class/puk/puk0/model
}

# Five blocks, whose bytes add up to 360 times the code of "A"
head -c 360 /dev/zero | tr '\0' A >"$tmp/new.pff"

start_reader triband -e 'set firmware-blocks 5'
emu clear
refuses "firmware needs --yes" 2 "--yes" reader firmware "$tmp/new.pff"
refuses "no flash outside the loader" 1 "outside a loader" \
	reader write-flash -y "$(printf %0144d 0)"
reader_has "and nothing was sent" 0 stats requests

emu fault silence cmd=01F2 after=2
refuses "a lost reply ends the download" 4 "block 3 of 5*again" \
	reader firmware -y "$tmp/new.pff"
reader_has "and that block was not repeated" 3 stats cmd.01F2
refuses "a reader in its loader says so" 1 "in its loader" scan

gives "a second run starts over" "*model: triband*firmware: 1.2.0" \
	reader firmware -y "$tmp/new.pff"
reader_has "with each block once" 8 stats cmd.01F2
reader_has "and the file's bytes" 23400 get flash-sum

gives enter-loader "" reader enter-loader
await in_loader || bail "no node in the loader"
gives "info shows the loader" '*"in_loader":true*' info --json
gives write-flash "" reader write-flash -y "$(printf %0144d 0)"
reader_has "which is one block" 1 get flash-blocks

head -c 72 "$tmp/new.pff" >"$tmp/short.pff"
refuses "firmware that does not start is a failure" 1 "stays in its loader" \
	reader firmware -y "$tmp/short.pff"

finish
