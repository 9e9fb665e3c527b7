#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The list of mutants keeps up with the code and its tests.

. selftests/tap.sh

fits()
{
	source=selftests/$1
	[ -d "$source" ] || source=$source.c
	! sed "$4" "$3" | cmp - "$3" && grep -rw "${2##*.}" "$source"
}

mutant()
{
	check "mutant $1 changes the code and names a test" fits "$2" "$3" "$4" "$5"
}

. selftests/mutants/list.sh
finish
