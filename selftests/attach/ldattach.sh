#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The whole path with stock ldattach, on each kind of port.

. selftests/attach/lib.sh

# works_on KIND PORT DATA
works_on()
{
	ldattach -s 57600 -8n1 29 "$2"
	check "$1: ldattach makes /dev/puk0 appear" await test -c /dev/puk0
	like "$1: scan finds the tag" "$(pukctl scan)" "*$TAG*"
	pukctl write 5 "$3" >/dev/null
	is "$1: write changes the tag" "$(emu peek $TAG 5)" "$3"
	like "$1: read gives the block back" "$(pukctl --json read 5)" \
		"*\"data\":\"$3\"*"
	pukctl detach "$2"
	check "$1: detach removes the node" no_reader
	is "$1: detach ends ldattach" "$(pidof ldattach)" ""
	emu quit
}

rmmod puk || bail "cannot unload the module"
start_reader
works_on pty "$port" 11223344

start_reader --tty /dev/ttyS1-peer
works_on 8250 /dev/ttyS1 0A0D0200

address=$(vm-bluetooth) || bail "no Bluetooth"
start_reader --rfcomm hci1
rfcomm -i hci0 bind 0 "$address" 1
works_on RFCOMM /dev/rfcomm0 DEADBEEF
rfcomm release 0

# These are N_TTY, N_NULL and a number past the kernel's table.
await rmmod puk || bail "cannot unload the module"
for number in 0 27 1000; do
	run modprobe puk ldisc=$number
	like "ldisc=$number is refused" "$status $(dmesg | tail -n 5)" \
		"1 *ldisc=$number cannot be used*"
done

finish
