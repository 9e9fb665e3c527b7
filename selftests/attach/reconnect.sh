#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Drop the link and restore it, over Bluetooth and on a USB adapter. The times
# are shown, not judged.

. selftests/attach/lib.sh

: "${ROUNDS:=2}" "${AWAY:=0}"

now()
{
	read -r uptime _ </proc/uptime
	now=$((${uptime%.*} * 1000 + 1${uptime#*.}0 - 1000))
}

# rounds KIND LINK DROP RESTORE
rounds()
{
	check "$1: the link is ${2##*/}" test -c "$2"
	good=0 times=
	for round in $(seq "$ROUNDS"); do
		$3
		await absent "$2" || break
		# Every other time it stays away until the back-off is longest.
		[ $((round % 2)) = 1 ] || sleep "$AWAY"
		now
		began=$now
		$4
		await test -c "$2" || break
		now
		times="$times $((now - began))"
		case $(pukctl --device "$2" scan) in
		*$TAG*) good=$((good + 1)) ;;
		esac
	done
	is "$1: the same link and a working scan after each of $ROUNDS drops" \
		$good "$ROUNDS"
	note "$1: back after (ms):$times"
}

address=$(vm-bluetooth) || bail "no Bluetooth"
start_reader --rfcomm hci1 --channel 7 --sdp
attach "$address"
is "SDP finds the channel" "$(cat /sys/class/tty/rfcomm*/channel)" 7
check "the by-path link names the address" \
	test -c "/dev/puk/by-path/bluetooth-$address"
check "ModemManager is kept off the RFCOMM tty" sh -c \
	'udevadm info /dev/rfcomm0 | grep -q ID_MM_DEVICE_IGNORE=1'
rounds Bluetooth /dev/puk/by-id/hf-B43210A "emu power off" "emu power on"
pukctl detach "$address"
check "detach removes the RFCOMM tty" await absent /dev/rfcomm0
emu quit

plug()
{
	echo 1 >"$adapter/authorized"
}

vm-usb plug >/dev/null || bail "no USB adapter"
adapter=$(dirname "$(grep -lx 0403 /sys/bus/usb/devices/*/idVendor)")
start_reader --tty /dev/ttyUSB0-peer --model triband --serial T1
attach /dev/serial/by-id/*
rounds USB /dev/puk/by-id/triband-T1 "vm-usb unplug" plug
stop_reader

finish
