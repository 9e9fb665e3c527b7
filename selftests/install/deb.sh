#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Build the Debian packages; then install them, reboot and purge them.

. selftests/install/lib.sh

git clone -q "file://$tmp/files/puk.git" "$tmp/puk"
check "dpkg-buildpackage succeeds" \
	env -C "$tmp/puk" dpkg-buildpackage -us -uc -b
is "it leaves the clone clean" "$(git -C "$tmp/puk" status --short)" ""
run lintian --fail-on error "$tmp"/*.changes
note "$out"
is "lintian finds no error" "$status" 0
rm -f "$tmp"/*-dbgsym_*.deb
cp "$tmp"/*.deb "$tmp/files" || bail "there are no packages"

boot remember deb_install use enable
boot resume deb_purge compare
finish
