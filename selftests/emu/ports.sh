#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# pukemu on a real serial port and on Bluetooth, with no driver involved.

. selftests/tap.sh

VERSION_REPLY=020001010006000002010100010f00

ask_version()
{
	exec 3<>"$1"
	stty raw -echo clocal 57600 <&3
	printf '\2\0\1\1\0\0\0\4\0' >&3
	timeout 60 head -c 15 <&3 | xxd -p
	exec 3<&-
}

pukemu -b -c "$tmp/wired" --tty /dev/ttyS1-peer >/dev/null
is "it answers on a given tty" "$(ask_version /dev/ttyS1)" $VERSION_REPLY

address=$(vm-bluetooth) || bail "no Bluetooth"
is "it names its address and channel" \
	"$(pukemu -b -c "$tmp/radio" --rfcomm hci1 --channel 7 --sdp)" \
	"$address 7"
like "SDP gives the channel" \
	"$(sdptool -i hci0 search --bdaddr "$address" SP)" '*Channel: 7*'
is "SDP gives no other service" \
	"$(sdptool -i hci0 search --bdaddr "$address" OPUSH | grep -c Channel)" 0

pukemu -c "$tmp/radio" power off
check "it can listen again" pukemu -c "$tmp/radio" power on
rfcomm -i hci0 bind 0 "$address" 7
is "it answers over RFCOMM" "$(ask_version /dev/rfcomm0)" $VERSION_REPLY
rfcomm release 0

# Like bluetoothd without --compat, this one answers SDP on every adapter.
pukemu -c "$tmp/radio" quit
pukemu -b -c "$tmp/other" --rfcomm 00:00:00:00:00:00 --channel 9 --sdp >/dev/null
like "beside another SDP server it says why it cannot publish" \
	"$(pukemu -b --rfcomm hci1 --sdp 2>&1)" '*bluetoothd*--compat*'

finish
