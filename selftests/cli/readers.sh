#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Naming a reader, and waiting for a reader, a tag or a claim

. selftests/cli/lib.sh

tag=E007000012345678 other=E007000000000002

refuses "--wait gives up" 4 '{"error":"no-reader","message":"no reader is*"}' \
	--json-errors --wait=0.1 scan

# The reader is off while attach runs, and the tag comes later still.
pukemu -b -i -m triband -l "$tmp/port" -c "$tmp/control" -t hfi-plus,id=$other \
	>/dev/null || bail "pukemu did not start"
emu fault deaf count=always
pukctl attach --baud 57600 "$tmp/port" >/dev/null 2>&1 &
says_switch_on()
{
	pukctl list 2>&1 | grep -q 'attach is running.*switch.*--wait'
}
check "an attach that has no reader is not advised again" await says_switch_on

pukctl --wait --json write --tag $tag 5 CA FE F0 0D >"$tmp/written" &
writer=$!
emu fault clear
await test -e /dev/puk0 || bail "no node"
emu wait cmd.0401 2 60
emu add hfi-plus,id=$tag >/dev/null
wait $writer
like "--wait waits for the reader, and then for the named tag" \
	"$? $(cat "$tmp/written") $(emu peek $tag 5) $(emu stats changes)" \
	"0 {*\"id\":\"$tag\",\"confirmed\":true*} CAFEF00D 1"

refuses "a failure has a fixed word" 1 '{"error":"several-tags",*--tag"}' \
	--json-errors read 0
emu clear
pukctl --wait em4102 read >"$tmp/read" &
emu wait cmd.0601 2 60
emu add em4102,id=0102B0A5FD >/dev/null
wait $!
like "a protocol verb waits too" "$? $(cat "$tmp/read")" "0 em4102  0102B0A5FD*"

pukemu -b -i -l "$tmp/port2" -c "$tmp/control2" --serial 'SN 2' >/dev/null
ldattach -s 57600 -8n1 29 "$tmp/port2"
await test -e /dev/puk1 || bail "no second node"
udevadm settle
gives "-d by serial number" "device: /dev/puk1$nl*" info -d 'SN 2'
gives "-d by link name" "device: /dev/puk0$nl*" info -d triband-B43210A
export PUK_DEVICE=B43210A
gives "PUK_DEVICE is the default" "device: /dev/puk0$nl*" info
gives "-d goes before it" "device: /dev/puk1$nl*" info -d puk1
PUK_DEVICE=B43210
refuses "a wrong default names the variable" 4 "PUK_DEVICE: there is no reader" info
unset PUK_DEVICE

pukctl watch --all --connections --json --family iso15693 >"$tmp/events" &
watcher=$!
await grep -q '"arrived".*"device":"/dev/puk1"' "$tmp/events"
await grep -q "\"arrived\".*$other.*\"device\":\"/dev/puk0\"" "$tmp/events"
pukctl -d puk0 reader reset
connections()
{
	[ "$(sed -n 's/.*"\([a-z]*connected\)".*"model":"triband".*/\1/p' \
		"$tmp/events")" = "connected${nl}disconnected${nl}connected" ]
}
check "watch --all --connections shows a drop and the return" await connections
kill $watcher

check "watch ends with the program that reads it" timeout 60 \
	sh -c 'pukctl -d puk1 watch | head -n 1'

# A read holds the claim for as long as the reader keeps it waiting.
pukemu -c "$tmp/control2" fault silence count=always
pukctl -d puk1 --reply-timeout 30000 read 0 2>/dev/null &
holder=$!
await grep -qx $holder /sys/class/puk/puk1/claimed_by
gives "info names the holder of the claim" "*claimed_by: $holder$nl*" info -d puk1
pukctl -d puk1 scan 2>"$tmp/waiting" &
check "a verb that has to wait names it too" await grep -q \
	"waiting for /dev/puk1, which process $holder (pukctl)" "$tmp/waiting"
kill $holder $!

pukemu -b -i -m triband --firmware lacks=picotag,missing-family=04 \
	-l "$tmp/port3" -c "$tmp/control3" >/dev/null
ldattach -s 57600 -8n1 29 "$tmp/port3"
gives "scan says which family it skipped" "*PicoTag tags were not looked for*$tag*" \
	--wait=60 -d "$tmp/port3" scan
gives "info shows what the driver has learnt" \
	'*"gap_ms":*"fence":"*"refused_families":?"picotag"?*' \
	--json -d "$tmp/port3" info

address=$(vm-bluetooth) || bail "no Bluetooth"
pukemu -b -i --rfcomm hci1 --serial RADIO >/dev/null
pukctl attach --background --timeout 120 --channel 1 "$address" >/dev/null
gives "-d by Bluetooth address, in lower case" "*serial: RADIO$nl*" \
	info -d "$(echo "$address" | tr A-F a-f)"

finish
