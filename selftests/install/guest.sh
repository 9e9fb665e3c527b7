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
OLD_PROGRAM=/opt/read-tag
OLD_TOOLS=/opt/old-tools
ID=E004015012345678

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
		--serial B43210A --tag "slix,id=$ID,data=C0FFEE42" >/dev/null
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
		dpkg --purge puk-dkms puk-tools puk-pcsc python3-puk libpuk-dev libpuk1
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

step_use_python()
{
	like "Python scans and reads, without privilege" \
		"$(as_user python3 read-tag.py 2>&1)" "$ID c0ffee42 /usr/*-packages/puk"
}

# The system's packages stand in for the package index, which is out of reach.
step_use_pip()
{
	local venv=/home/user/venv

	chown -R user puk.git
	as_user python3 -m venv --without-pip --system-site-packages "$venv"
	check "pip installs the module from a git URL" \
		as_user "$venv"/bin/python -m pip install --no-index --ignore-installed \
		--no-build-isolation "git+file://$PWD/puk.git#subdirectory=tools/python"
	like "that copy scans and reads" "$(as_user "$venv"/bin/python read-tag.py 2>&1)" \
		"$ID c0ffee42 $venv/*/puk"
	check "it is marked as typed" test -e "$venv"/lib/*/site-packages/puk/py.typed
}

step_use_pytest()
{
	check "the pytest fixture gives a second reader" \
		python3 -B -m pytest -p puk.testing fixture.py
}

step_use_pcsc()
{
	is "pcscd shows the reader and its tag, with no file edited" \
		"$(python3 pcsc-uid.py 2>&1)" "$ID"
}

step_remove_pcsc()
{
	check "puk-pcsc can be removed" dpkg --remove puk-pcsc
	is "pcscd still starts, without the reader" "$(python3 -c \
		'from smartcard.System import readers; print(readers())' 2>&1)" "[]"
	check "it can be installed again" dpkg -i new/puk-pcsc_*.deb
	step_use_pcsc
	check "it can be removed again" dpkg --remove puk-pcsc
}

step_after_reboot()
{
	check "the unit starts at boot" await systemctl is-active "$UNIT"
	start_reader || bail "pukemu does not start"
	reader_works "it attaches a reader that is switched on later"
}

# The program and a copy of pukctl with its library outlive the old packages.
step_old_install()
{
	check "the old packages install" dpkg -i old/*.deb
	# shellcheck disable=SC2046 # a list
	check "a program builds against the old header and library" \
		cc -o "$OLD_PROGRAM" read-tag.c $(pkg-config --cflags --libs libpuk)
	mkdir "$OLD_TOOLS"
	cp /usr/bin/pukctl /usr/lib/*/libpuk.so.1 "$OLD_TOOLS"
	start_reader || bail "pukemu does not start"
}

# Only the new module has this attribute.
loaded_module()
{
	if [ -e /sys/class/puk/puk0/claimed_by ]; then echo new; else echo old; fi
}

# tools_work WHEN
tools_work()
{
	is "$1, the old program runs unchanged" "$(as_user "$OLD_PROGRAM" 2>&1)" \
		C0FFEE42
	like "$1, the new pukctl scans" "$(as_user pukctl scan 2>&1)" "iso15693 *"
	check "$1, it dumps" as_user pukctl dump -o "/tmp/$1.json"
	check "$1, it writes a link" \
		as_user pukctl ndef write --reformat https://example.org
	like "$1, it reads the link" "$(as_user pukctl ndef read 2>&1)" \
		"*https://example.org"
	check "$1, it restores the dump" as_user pukctl restore "/tmp/$1.json"
	like "$1, the tag is as it was" "$(as_user pukctl read 0 2>&1)" "*C0FFEE42"
	like "$1, Python reads it" "$(as_user python3 read-tag.py 2>&1)" "$ID c0ffee42 *"
	is "$1, pcscd shows it" "$(python3 pcsc-uid.py 2>&1)" "$ID"
	# Its watch would keep the old module in use.
	systemctl stop pcscd.service
}

step_upgrade()
{
	local attach watcher

	attach=$(systemctl show --value -p MainPID "$UNIT")
	pukctl watch >/tmp/events &
	watcher=$!
	await grep -q arrived /tmp/events

	check "the new packages install while a reader is attached" dpkg -i new/*.deb
	like "DKMS has only the new module" "$(dkms status | xargs)" \
		"puk/$(pukctl --version | grep -o '[0-9.]*$'), *: installed"
	is "the reader stays attached, to the old module" \
		"$(systemctl show --value -p MainPID "$UNIT") $(loaded_module)" \
		"$attach old"
	pukemu --control /run/reader remove all
	check "a watch that began before the upgrade goes on" \
		await grep -q left /tmp/events
	kill "$watcher"
	pukemu --control /run/reader insert all >/dev/null
	tools_work "before the reload"

	systemctl stop "$UNIT"
	run pukctl attach --background --model hf /dev/ttyS1
	like "an option that needs the new module says so" "$status $err" \
		"1 *module*"
	systemctl start "$UNIT"
	reader_works "the new pukctl attaches the reader to the old module"
}

step_reload()
{
	systemctl stop "$UNIT"
	check "the old module can be unloaded" await rmmod puk
	systemctl start "$UNIT"
	reader_works "the reader comes back"
	is "it has the new module" "$(loaded_module)" new
	tools_work "after the reload"
	like "the old pukctl and library work with the new module" \
		"$(as_user LD_LIBRARY_PATH="$OLD_TOOLS" "$OLD_TOOLS/pukctl" read 0 2>&1)" \
		"*C0FFEE42"
}

# The host counts the results, so the status only says that all steps ran.
for step; do
	"step_$step"
done
exit 0
