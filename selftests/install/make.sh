#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# sudo make install, a reboot and make uninstall on Debian.

. selftests/install/lib.sh

boot remember make_install use enable
boot resume make_uninstall compare
finish
