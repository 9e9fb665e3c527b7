#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Bring each fault about, and see that doctor names it.

. selftests/attach/lib.sh

# finds NAME STATUS PROBLEM PATTERN COMMAND...
finds()
{
	finds_name=$1 finds_as="$2 *\"problem\":\"$3\"$4"
	shift 4
	run "$@" --json
	like "$finds_name" "$status $out" "$finds_as"
}

configure()
{
	mkdir -p /etc/modprobe.d
	echo "$1" >/etc/modprobe.d/puk.conf
}

start_reader
rmmod puk || bail "cannot unload the module"
finds "a missing module" 1 module-missing '*make install*' \
	hide_modules : pukctl doctor
refused "attach gives the same diagnosis" 1 '*not installed*make install*' \
	hide_modules : pukctl attach "$port"
finds "a module for another kernel" 1 module-other-kernel \
	"*$(uname -r)*dkms autoinstall*" hide_modules \
	'mkdir -p /lib/modules/5.0/extra && : >/lib/modules/5.0/extra/puk.ko' \
	pukctl doctor

configure "options puk ldisc=27"
finds "a number that is taken" 1 number-taken '*27 belongs to n_null*' \
	pukctl doctor
check "its owner is not displaced" grep -q '^n_null *27' /proc/tty/ldiscs
configure "options puk ldisc=28"
attach "$port"
check "attach finds the discipline under another number" \
	grep -q '^puk *28' /proc/tty/ldiscs
rm /etc/modprobe.d/puk.conf

run pukctl doctor
like "all is well with a working reader" "$status $out" \
	"0 ok: *discipline 28?ok: */dev/puk0 (hf) on /dev/pts/* answers"
finds "a user outside dialout" 1 no-permission '*usermod -aG dialout*' \
	vm-user --no-dialout pukctl doctor
emu fault deaf count=always
finds "a reader that has fallen silent" 4 silent '*stopped answering*' \
	pukctl doctor
stop_reader
rmmod puk || bail "cannot unload the module"

finds "nothing attached" 4 no-reader '*pukctl attach*' pukctl doctor
finds "a port that does not exist" 4 no-port '*' pukctl doctor ttyUSB9
finds "a file that is no port" 1 not-a-port '*' pukctl doctor /dev/null
finds "a port that only root can try" 1 no-permission '*sudo*' \
	vm-user pukctl doctor ttyS1
exec 3<>/dev/ttyS1
finds "a port in use" 1 port-busy "*(process $$)*" pukctl doctor ttyS1
exec 3<&-

start_reader --model triband --exec 'set firmware 0'
run pukctl attach --background --timeout 120 "$port"
like "attach connects a reader in its loader, and warns" "$status $err" \
	"0 *boot loader*"
finds "a reader in its loader" 1 in-loader '*reader firmware FILE*' pukctl doctor
stop_reader

start_reader --model mega --strict-speed
ldattach -s 57600 -8n1 29 "$port"
finds "ldattach at the wrong rate" 4 wrong-baud \
	"*57600 baud*answers at 19200*-s 19200*" pukctl doctor
is "the port is left as it was" "$(stty -F "$port" speed)" 57600
refused "attach does not take a port from ldattach" 1 \
	'*in use by ldattach*pukctl detach*' pukctl attach "$port"
pukctl detach
run pukctl doctor "$port"
like "a port that is not attached is tried" "$status $out" \
	"0 *(mega) answers on $port at 19200 baud*"
check "and not kept" no_reader
emu quit

start_reader --exec 'fault deaf count=always'
finds "a port on which nothing answers" 4 silent '*switch the reader on*' \
	pukctl doctor "$port"
emu quit

address=$(vm-bluetooth) || bail "no Bluetooth"
start_reader --rfcomm hci1
rfcomm -i hci0 bind 0 "$address" 1
ldattach -s 57600 -8n1 29 /dev/rfcomm0
await test -c /dev/puk0
emu link down
await no_reader
emu link up
finds "an ldattach that has lost its link" 1 stale-ldattach \
	"*process $(pidof ldattach)*pukctl detach /dev/rfcomm0*" pukctl doctor
refused "attach gives that diagnosis too" 1 '*has lost its link*' \
	pukctl attach rfcomm0
pukctl detach rfcomm0
check "after the remedy it attaches" \
	pukctl attach --background --timeout 120 rfcomm0
pukctl detach
rfcomm release 0

finds "a channel that is refused" 4 refused '*bluetoothctl*' \
	pukctl doctor --channel 2 "$address"
finds "an address that does not answer" 4 silent '*into range*' \
	pukctl doctor 00:11:22:33:44:55
hciconfig hci0 down
hciconfig hci1 down
start attach "$address"
says "$tmp/err" waiting
finds "a waiting attach is asked for its reason" 4 no-bluetooth '*power on*' \
	vm-user pukctl doctor
stop_reader

finish
