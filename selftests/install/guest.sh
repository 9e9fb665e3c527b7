#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# usage: guest.sh STEP...
#
# The steps of the installation tests, in the Debian guest. The reader is an
# emulator on /dev/ttyS2, which a cable joins to /dev/ttyS1.

# shellcheck source=selftests/tap.sh
. ./tap.sh

PATIENCE=180
CLONE=/home/user/puk
UNIT=puk-attach@ttyS1.service
LINK=/dev/puk/by-id/hf-B43210A

as_user()
{
	runuser -u user -- env HOME=/home/user "$@"
}

list_files()
{
	find /etc /usr /var/lib/dkms ! -type d ! -name 'mok.*' \
		! -name dkms_dbversion | sort
}

start_reader()
{
	pukemu --background --tty /dev/ttyS2 --control /run/reader \
		--serial B43210A --tag slix,data=C0FFEE42 >/dev/null
}

step_list_files()
{
	list_files >/root/files
}

step_compare_files()
{
	is "the system has the files that it had before" \
		"$(list_files | diff /root/files -)" ""
	is "DKMS has forgotten the module" "$(dkms status)" ""
	check "the reader's service has stopped" test ! -e "$LINK"
}

# Without optimisation only because the guest is slow
step_make_install()
{
	chown -R user puk.git
	check "git clone succeeds" as_user git clone "file://$PWD/puk.git" "$CLONE"
	check "make tools succeeds" as_user make -C "$CLONE" -j2 tools CFLAGS=-O0
	check "sudo make install succeeds" as_user sudo make -C "$CLONE" install
}

step_make_uninstall()
{
	check "sudo make uninstall succeeds" as_user sudo make -C "$CLONE" uninstall
	check "the module is unloaded" test ! -d /sys/module/puk
}

step_deb_install()
{
	check "the packages install" dpkg -i new/*.deb
}

step_deb_purge()
{
	check "the packages can be purged" \
		dpkg --purge puk-dkms puk-tools libpuk-dev libpuk1
}

step_use_ldattach()
{
	local ldattach

	note "Linux $(uname -r), $(dkms --version)"
	like "DKMS has built the module" "$(dkms status)" "puk/*: installed"
	check "man finds the pages" man -w pukctl pukemu
	check "the module is not loaded yet" test ! -d /sys/module/puk
	start_reader || bail "pukemu does not start"
	ldattach --debug -s 57600 -8n1 29 /dev/ttyS1 >/dev/null 2>&1 &
	ldattach=$!
	check "ldattach loads it, and udev names the reader" await test -e "$LINK"
	is "the node belongs to dialout" "$(stat -L -c '%a %G' "$LINK")" \
		"660 dialout"
	# shellcheck disable=SC2046 # a list
	check "a program builds with pkg-config" as_user cc -o /tmp/read-tag \
		read-tag.c $(pkg-config --cflags --libs libpuk)
	is "it reads a tag, without privilege" "$(as_user /tmp/read-tag 2>&1)" \
		C0FFEE42
	kill "$ldattach"
	check "the node goes with ldattach" await test ! -e "$LINK"
}

# reader_works NAME: the unit gives us a working reader
reader_works()
{
	await test -e "$LINK" || note "$(journalctl -b -u "$UNIT")"
	like "$1" "$(as_user pukctl -d "$LINK" --json read 0 2>&1)" '*"C0FFEE42"*'
}

step_enable_unit()
{
	check "systemd finds nothing wrong with the unit" \
		systemd-analyze verify "$UNIT"
	check "the unit can be enabled" systemctl enable --now "$UNIT"
	reader_works "it attaches the reader"
}

step_after_reboot()
{
	check "the unit starts at boot" await systemctl is-active "$UNIT"
	start_reader || bail "pukemu does not start"
	reader_works "it attaches a reader that is switched on later"
}

# The host counts the results, so the status only says that all steps ran.
for step; do
	"step_$step"
done
exit 0
