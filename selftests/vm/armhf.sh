#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The module compiles and links for 32-bit ARM, where a 64-bit division or a
# struct of another size would show.

. selftests/tap.sh

kernel=$(tools/vm/fetch armhf) || bail "there are no headers for 32-bit ARM"
note "Linux $(cat "$kernel/release")"
run env MAKEFLAGS= tools/vm/kbuild "$kernel/build" "$tmp" -s W=1 \
	CONFIG_DEBUG_INFO_BTF_MODULES=
is "it builds without a warning" "$status $out$err" "0 "
like "the result is for 32-bit ARM" "$(readelf -h "$tmp/puk.ko")" \
	"*ELF32*Machine:*ARM*"
finish
