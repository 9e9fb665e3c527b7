#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Upgrade from the packages of version 1.0.0 while a reader is attached.

. selftests/install/lib.sh

RELEASE_1_0_0=b534bde

if ! git cat-file -e "$RELEASE_1_0_0^{commit}" 2>/dev/null; then
	echo "1..0 # SKIP this clone's history does not reach version 1.0.0"
	exit 0
fi

build_packages old $RELEASE_1_0_0
build_packages new HEAD
boot old_install enable_unit upgrade reload
finish
