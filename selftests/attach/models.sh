#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# attach needs to be told neither the model nor the baud rate.

. selftests/attach/lib.sh

for model in hf tiris triband; do
	start_reader --model $model --strict-speed
	attach "$port"
	like "$model is identified" "$(cat "$tmp/attached")" \
		"connected  /dev/puk0  $model  *baud=57600"
	is "$model is left unchanged" "$(emu stats changes)" 0
	stop_reader
done

for baud in 57600 19200 9600 4800 2400 1200 600; do
	pukemu --background --link "$port" --control "$tmp/emu" --model mega \
		--baud $baud --strict-speed >/dev/null
	attach "$port"
	like "a Pico Mega is found at $baud baud" "$(cat "$tmp/attached")" \
		"connected  /dev/puk0  mega  *baud=$baud"
	like "and scans at $baud baud" "$(pukctl scan)" "*$TAG*"
	stop_reader
done

start_reader --model mega --strict-speed
refused "--baud tries no other rate" 4 '*at 9600 baud*leave out --baud*' \
	pukctl attach --baud 9600 --timeout 5 "$port"
attach --baud 19200 "$port"
emu link down
await no_reader
emu link up
check "--baud holds across a reconnect" await test -c /dev/puk0
stop_reader

start_reader --model mega --strict-speed
attach "$port"
emu link down
await no_reader
emu set baud 2400
emu link up
await test -c /dev/puk0
like "a reader that comes back at another rate is found" "$(pukctl scan)" \
	"*$TAG*"
stop_reader

finish
