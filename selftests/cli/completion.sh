#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Bash completion of values. The words are given as bash splits them.

. selftests/tap.sh
. tools/system/pukctl.bash

offers()
{
	COMP_WORDS=(pukctl "$@") COMP_CWORD=$#
	_pukctl pukctl "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	echo "${COMPREPLY[*]}"
}

touch "$tmp/tag.json"
is "--family" "$(offers scan --family ti)" tiris
is "a second family" "$(offers scan --family tiris,e)" tiris,em4102
is "--form before the verb" "$(offers --form re)" reversed
is "--form=" "$(offers scan --form = re)" reversed
is "--source= with nothing typed" "$(offers watch --source =)" "all button tags"
is "--format, without what is only read" "$(offers dump --format pro)" proxmark
is "--from" "$(offers restore --from pro)" "proxmark proxmark-bin"
is "a choice as the argument" "$(offers reader set-carrier '')" "hf lf off"
is "and nothing after it" "$(offers reader set-carrier hf '')" ""
is "a rate" "$(offers mega set-baud 5)" 57600
is "a second output" "$(offers mega set-outputs led1 b)" buzzer
is "a file after an option" "$(offers restore --dry-run "$tmp/t")" "$tmp/tag.json"
is "a verb after help" "$(offers help sc)" scan
is "a verb after a value that looks like one" "$(offers -d read sc)" scan
is "a verb after --wait" "$(offers --wait sc)" scan
is "a verb after --wait=5" "$(offers --wait = 5 sc)" scan
is "a verb after a Bluetooth address" "$(offers -d 00 : 11 : 22 sc)" scan

finish
