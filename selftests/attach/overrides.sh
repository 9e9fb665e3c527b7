#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The options for what the driver cannot learn, and readers that are hard to find.

. selftests/attach/lib.sh

overrides()
{
	[ "$(cat /sys/class/puk/puk0/overrides 2>/dev/null)" = "$1" ]
}

start_reader --model mega --tag slix,data=01020304 \
	--firmware address=2A,broadcast=none,block-order=reversed
attach --address 2A --reverse-blocks --gap 7 "$port"
like "a Pico Mega is found at its address, and its blocks are put in order" \
	"$(pukctl read 0)" "*01020304*"
emu link down
await no_reader
emu link up
check "the overrides survive a reconnect" \
	await overrides gap=7:address=2A:reverse-blocks
stop_reader

start_reader --model triband --firmware lacks=tiris+em4102,missing-family=07
attach --model triband "$port"
like "--model names the reader" "$(cat "$tmp/attached")" "*/dev/puk0  triband*"
pukctl reader reset
check "and survives a reset" await overrides model=triband
stop_reader

start_reader --model triband --strict-speed --firmware reply-delay=900
attach "$port"
like "a slow reader is found at its rate" "$(cat "$tmp/attached")" "*baud=57600"
stop_reader

start_reader --exec 'fault flip count=always'
refused "a reader that answers badly is not called silent" 4 \
	'*something answers*doctor --report*' \
	pukctl attach --baud 57600 --timeout 8 "$port"
emu quit

finish
