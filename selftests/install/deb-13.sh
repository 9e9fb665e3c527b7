#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The packages on Debian 13, which has a later DKMS, systemd and compiler.

exec selftests/install/deb.sh trixie
