#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Build the packages for Debian 12, or for the release with the codename $1;
# then install them, reboot and purge them.

. selftests/install/lib.sh

codename=${1-$codename}

build_packages new HEAD
check "the build leaves the clone clean" diff /dev/null "$tmp/files/new/status"
note "$(cat "$tmp/files/new/lintian")"
is "lintian finds no error" "$(grep -c ^E: "$tmp/files/new/lintian")" 0

boot list_files deb_install use_ldattach enable_unit use_python \
	use_pip use_pytest use_pcsc
boot after_reboot use_pcsc remove_pcsc deb_purge compare_files
finish
