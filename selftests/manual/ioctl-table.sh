#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# After adding an ioctl, replace Documentation/ioctls.csv with the new table.

. selftests/tap.sh

"${O:-build}/selftests/manual/ioctl-table" <uapi/linux/puk.h >"$tmp/table"
check "the manual's table of ioctls is the driver's" \
	diff Documentation/ioctls.csv "$tmp/table"
finish
