#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The list of mutants keeps up with the driver and its tests.

. selftests/tap.sh

fits()
{
	! sed "$4" "drivers/puk/$3" | cmp - "drivers/puk/$3" &&
		grep -w "${2##*.}" "selftests/driver/$1.c"
}

mutant()
{
	check "mutant $1 changes the driver and names a test" fits "$2" "$3" "$4" "$5"
}

. selftests/mutants/list.sh
finish
