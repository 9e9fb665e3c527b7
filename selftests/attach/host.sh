#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Other users of a port, and hosts that differ from Debian's defaults.

. selftests/attach/lib.sh

# pose NAME: a script that runs its argument, in a process of that name
pose()
{
	# shellcheck disable=SC2016 # for the script
	printf '%s\n' '#!/bin/sh' 'eval "$1"' >"$tmp/$1"
	chmod +x "$tmp/$1"
	echo "$tmp/$1"
}

# as_unit COMMAND...: with only the capability that the systemd unit has
as_unit()
{
	setpriv --bounding-set=-all,+sys_admin --inh-caps=-all -- "$@"
}

mkfifo "$tmp/hold"
start_reader --tty /dev/ttyS1-peer --model triband

setsid -c "$(pose agetty)" ": >$tmp/getty; read -r _ <$tmp/hold" <>/dev/ttyS1 &
await test -e "$tmp/getty" || bail "the getty did not start"
refused "the unit does not take a port from a getty" 1 '*in use by agetty*' \
	as_unit pukctl attach --timeout 60 ttyS1
echo >"$tmp/hold"
wait

mkdir -p /run/lock
printf '%10d\n' $$ >/run/lock/LCK..ttyS1
refused "nor one that has a lock file" 1 "*in use by*(process $$)*" \
	as_unit pukctl attach --timeout 60 ttyS1
rm /run/lock/LCK..ttyS1

"$(pose ModemManager)" "exec 3<>/dev/ttyS1; : >$tmp/open; read -r _ <$tmp/hold" &
await test -e "$tmp/open"
start attach --timeout 90 ttyS1
check "attach waits while ModemManager probes" \
	says "$tmp/err" "waiting: /dev/ttyS1 is in use by ModemManager"
echo >"$tmp/hold"
check "and then connects" says "$tmp/out" connected
stop_reader

run pukctl attach --baud 57600 --timeout 0.1 ttyS0
like "a kernel console gets a warning" "$err" "*warning: *kernel console*console=*"

vm-usb plug >/dev/null || bail "no USB adapter"
latency=/sys/bus/usb-serial/devices/ttyUSB0/latency_timer
# A real adapter starts at 16 ms, but QEMU's at 0.
echo 16 >$latency
before=$(cat $latency)
start_reader --tty /dev/ttyUSB0-peer --model triband
as_unit pukctl attach --background --timeout 120 ttyUSB0 >/dev/null
is "attach lowers an FTDI adapter's latency timer" "$before $(cat $latency)" "16 1"
pukctl detach
is "and puts it back" "$(cat $latency)" 16
attach ttyUSB0
check "the port is marked for ModemManager" test -e /run/puk/ports/ttyUSB0
vm-usb unplug
check "the mark goes with the adapter" await absent /run/puk/ports/ttyUSB0
stop_reader

"$(pose brltty)" ": >$tmp/running; read -r _ <$tmp/hold" &
await test -e "$tmp/running"
like "doctor names brltty for a missing adapter" "$(pukctl doctor ttyUSB0)" \
	"*does not exist*brltty*"
echo >"$tmp/hold"

start_reader
attach "$port"
chgrp tty /dev/puk0
like "doctor names the group that the node has" "$(vm-user pukctl doctor)" \
	"*usermod -aG tty *"
stop_reader

address=$(vm-bluetooth) || bail "no Bluetooth"
start_reader --rfcomm hci1
rfcomm -i hci0 connect 0 "$address" 1 >/dev/null &
await test -c /dev/rfcomm0
check "a port of rfcomm connect is attached" \
	pukctl attach --background --timeout 120 rfcomm0
pukctl detach
kill $!
emu quit

await rmmod puk || bail "cannot unload the module"
ldattach -8 -n -1 27 /dev/ttyS1
pukctl detach --all
check "detach leaves another driver's ldattach alone" pidof ldattach
modprobe puk
kill "$(pidof ldattach)"
ldattach -s 29 27 /dev/ttyS1-peer
pukctl detach --all
check "even if an option has our number" pidof ldattach
kill "$(pidof ldattach)"
await rmmod puk || bail "cannot unload the module"

: >/.dockerenv
like "in a container, doctor says that the host must load the module" \
	"$(as_unit pukctl doctor)" "*the host must load the module*"
rm /.dockerenv
# The real switch cannot be undone.
echo 1 >"$tmp/one"
like "and with modules_disabled" "$(unshare -m sh -c \
	"mount --bind $tmp/one /proc/sys/kernel/modules_disabled && pukctl doctor")" \
	"*modules_disabled*the host must load the module*"

echo Y >"$tmp/yes"
key_advice()
{
	unshare -m sh -c "mount --bind $tmp/yes \
		/sys/module/module/parameters/sig_enforce && pukctl doctor"
}
like "the Secure Boot remedy names Debian's key" "$(key_advice)" \
	"*--import /var/lib/dkms/mok.pub*"
mkdir -p /var/lib/shim-signed/mok
: >/var/lib/shim-signed/mok/MOK.der
like "or Ubuntu's, where that exists" "$(key_advice)" \
	"*--import /var/lib/shim-signed/mok/MOK.der*"
rm -r /var/lib/shim-signed

finish
