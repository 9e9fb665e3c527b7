#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The ioctl ABI is what uapi.txt says, on x86-64 and on i386. Lines may be added
# to that file, from the output of selftests/abi/describe, but none may change.

. selftests/tap.sh

header=uapi/linux/puk.h
i386="-m32 -idirafter /usr/include/x86_64-linux-gnu"

# is_pinned HEADER [FLAG...]
is_pinned()
{
	file=$1
	shift
	selftests/abi/describe "$file" gcc "$@" >"$tmp/seen" &&
		diff -u selftests/abi/uapi.txt "$tmp/seen"
}

# notices SED_SCRIPT: the pin fails on a header that was changed in this way
notices()
{
	sed "$1" "$header" >"$tmp/puk.h"
	! cmp "$header" "$tmp/puk.h" && ! is_pinned "$tmp/puk.h"
}

compiles()
{
	echo "#include <linux/puk.h>
		int has(struct puk_info *i) { return PUK_INFO_HAS_IOCTL(i, PUK_SCAN); }" |
		"$@" -Iuapi -Wall -Wextra -pedantic -Werror -fsyntax-only -
}

check "x86-64 has the pinned ABI, without implicit padding" is_pinned "$header"
# shellcheck disable=SC2086 # several flags
check "i386 has the same" is_pinned "$header" $i386
check "the header compiles alone as C99" compiles gcc -xc -std=c99
check "the header compiles alone as C++" compiles g++ -xc++ -std=c++11

check "the pin notices another number" notices 's/PUK_IOC(0x7c,/PUK_IOC(0x7d,/'
check "the pin notices another constant" notices 's/\(_EVENT_LOST.*= \)4/\15/'
check "the pin notices fields that swap" \
	notices 's/__u8 hour;/__u8 minute;/; t; s/__u8 minute;/__u8 hour;/'
check "the pin notices implicit padding" notices '/__u8 reserved\[2\];/d'
finish
