#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# sudo make install, a reboot and make uninstall on Debian.

. selftests/install/lib.sh

boot list_files make_install use_ldattach enable_unit use_python \
	use_pcsc
boot after_reboot make_uninstall compare_files
finish
