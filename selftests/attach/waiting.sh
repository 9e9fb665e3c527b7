#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# What attach does while there is no reader.

. selftests/attach/lib.sh

refused "--timeout names what is missing" 4 '*/dev/ttyUSB9 does not exist*' \
	pukctl attach --background --timeout 1 ttyUSB9
is "and leaves no process behind" "$(pidof pukctl)" ""

start attach --background "$port"
says "$tmp/err" "waiting: $port does not exist"
kill -TERM $!
check "stopping --background early stops its child" await sh -c '! pidof pukctl'

start attach "$port"
says "$tmp/err" "waiting: $port does not exist"
start_reader
check "a port that appears later is attached" says "$tmp/out" connected
kill -KILL $!
wait $! 2>/dev/null
# A pty keeps its discipline for as long as its far end is open.
pukctl detach
check "detach tidies up after an attach that was killed" no_reader
attach "$port"
pukctl reader reset
check "a reader is back after a reset" await sh -c \
	"[ \$(pukemu -c $tmp/emu stats cmd.0104) -ge 3 ] && pukctl scan"
pukctl detach

start attach "$(realpath "$port")"
says "$tmp/out" connected
emu quit
wait $!
is "a pty named by its number is not waited for" $? 4

start_reader --pidfile "$tmp/pid"
attach "$port"
old=$(realpath "$port")
kill -KILL "$(cat "$tmp/pid")"
await absent "$old"
rm "$tmp/emu"
start_reader --link "$tmp/other"
is "a dead link can lead to somebody else's pty" "$(realpath "$tmp/other")" "$old"
check "attach does not take that pty" await sh -c \
	"pukctl doctor | grep 'pty behind $port has closed'"
is "and sends it nothing" "$(emu stats rx_bytes)" 0
stop_reader

address=$(vm-bluetooth) || bail "no Bluetooth"
hciconfig hci1 noscan
start_reader --rfcomm hci1 --channel 3 --sdp --serial ''
start attach "$address"
check "attach waits for a Bluetooth reader that is off" \
	says "$tmp/err" "waiting: $address"
hciconfig hci1 piscan
check "and connects when it is on" says "$tmp/out" "address=$address"
check "without a serial number its link names its address" \
	test -c "/dev/puk/by-id/hf-bluetooth-$address"
pukctl reader reset
check "a reset that drops the link is survived" await sh -c \
	"[ \$(grep -c ^connected $tmp/out) = 2 ] && pukctl scan"
emu quit
start_reader --rfcomm hci1 --channel 9 --sdp
check "a channel that has moved is looked up again" \
	await test -c /dev/puk/by-id/hf-B43210A
stop_reader

start_reader --rfcomm hci1 --channel 5
refused "without SDP attach suggests --channel" 4 '*--channel*' \
	pukctl attach --timeout 5 "$address"
attach --channel 5 --adapter hci0 "$address"
like "--channel needs no SDP" "$(pukctl scan)" "*$TAG*"
stop_reader

finish
