#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Permissions and links, whatever the reader's serial number holds.

. selftests/attach/lib.sh

links()
{
	udevadm settle
	(cd /dev && find puk -type l | sort | tr '\n' ' ')
}

# named NAME SERIAL LINK
named()
{
	start_reader --serial "$2"
	attach "$port"
	is "$1" "$(links)" \
		"puk/by-id/$3 puk/by-path/$(tty_of "$port" | tr / _) "
	stop_reader
}

repeat()
{
	for _ in $(seq "$2"); do
		printf %s "$1"
	done
}

named "a serial number cannot climb out of by-id" '../../x y' \
	'hf-..\x2f..\x2fx\x20y'
# shellcheck disable=SC2016 # hostile text
named "nor reach a shell, a rule or a terminal" \
	"$(printf '$(a)%%k"\047\033[2J\nA=\377')" \
	'hf-\x24\x28a\x29\x25k\x22\x27\x1b\x5b2J\x0aA\x3d\xff'
named "nor outgrow a file name" "$(repeat / 64)" "hf-$(repeat '\x2f' 60)"

start_reader --tty /dev/ttyS1-peer --model mega
attach --baud 19200 ttyS1
is "a reader without a serial number is named for its port" "$(links)" \
	"puk/by-id/mega-ttyS1 puk/by-path/ttyS1 "
like "a member of dialout can use it" "$(vm-user pukctl scan)" "*$TAG*"
refused "others cannot" 1 '*' vm-user --no-dialout pukctl scan
stop_reader
is "the links go with the reader" "$(links 2>/dev/null)" ""

cp tools/system/examples/90-puk-log.rules /etc/udev/rules.d/
udevadm control --reload
vm-usb plug >/dev/null || bail "no USB adapter"
start_reader --tty /dev/ttyUSB0-peer --model mega
attach --baud 19200 ttyUSB0
like "on USB it is named for its adapter" "$(links)" \
	"puk/by-id/mega-usb-QEMU_*_PUK00001-if00-port0 puk/by-path/pci-*-usb-*-port0 "
like "the example rule asks for a service" "$(udevadm info /dev/puk0)" \
	"*SYSTEMD_WANTS=puk-log@puk0.service*"
stop_reader
rm /etc/udev/rules.d/90-puk-log.rules
udevadm control --reload

finish
