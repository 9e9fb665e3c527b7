#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# pukctl attach and detach on wired ports.

. selftests/attach/lib.sh

start_reader
refused "attaching needs privilege" 1 '*CAP_SYS_ADMIN*sudo*' \
	vm-user pukctl attach "$port"

rmmod puk || bail "cannot unload the module"
run pukctl --json attach --background --timeout 120 "$port"
is "attach loads the module, and names the node" "$status $out" \
	"0 {\"event\":\"connected\",\"device\":\"/dev/puk0\",\"model\":\"hf\",\"port\":\"$(tty_of "$port")\",\"baud\":57600}"
is "the node is ready for dialout when --background returns" \
	"$(stat -L -c '%a %G' /dev/puk/by-id/hf-B43210A)" "660 dialout"
refused "a second attach is refused under any name" 1 '*already attached*' \
	pukctl attach "$(realpath "$port")"
refused "detaching needs privilege" 1 '*sudo*' vm-user pukctl detach

emu link down
await no_reader
emu link up
check "a new pty behind the link is attached" await test -c /dev/puk0
pukctl detach /dev/puk0
check "detach takes the reader's node for its name" no_reader
refused "there is nothing to detach then" 4 '*no reader is attached' \
	pukctl detach
emu quit

# The open descriptor keeps the kernel from resetting the port by itself.
exec 3<>/dev/ttyS1
stty 9600 cs7 parenb crtscts ixoff -echo <&3
before=$(stty -g <&3)
refused "a port that is in use is refused" 1 "*in use by*(process $$)*" \
	pukctl attach ttyS1 3<&-
exec 3<&-

start_reader --tty /dev/ttyS1-peer --model triband --exec 'power off'
start attach ttyS1
check "attach says that it waits for a reader that is off" \
	says "$tmp/err" "waiting: no reader answers on /dev/ttyS1"
emu power on
check "and finds it when it is switched on" \
	says "$tmp/out" "connected  /dev/puk0  triband  port=ttyS1"
check "ModemManager is told to keep off" await sh -c \
	'udevadm info /dev/ttyS1 | grep -q ID_MM_DEVICE_IGNORE=1'
exec 3<>/dev/ttyS1
kill -TERM $!
wait $!
is "a stop signal is a success" $? 0
check "it removes the node" no_reader
is "and restores the port" "$(stty -g <&3)" "$before"
is "and leaves nothing in /run" "$(find /run/puk -type f -name '*ttyS1')" ""
exec 3<&-
stty -F /dev/ttyS1 cs8 -parenb -crtscts -ixoff
emu quit

finish
