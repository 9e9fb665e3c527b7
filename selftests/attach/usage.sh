#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# What needs no kernel: bad arguments, completion and the systemd units.

. selftests/attach/lib.sh
. tools/system/pukctl.bash

refused "a cut address" 2 '*not a Bluetooth address*' pukctl attach 00:11:22:33:44
refused "an empty port" 2 '*empty*' pukctl attach ''
refused "an endless path" 2 '*longer than*' pukctl attach "/$(printf %0400d 0)"
refused "a rate that no reader has" 2 '*38400 baud*57600, 19200*' \
	pukctl attach --baud 38400 "$port"
refused "a channel out of range" 2 '*--channel*30*' \
	pukctl attach --channel 31 "$port"
refused "a channel for a wired port" 2 '*Bluetooth address*' \
	pukctl attach --channel 1 "$port"
refused "an unknown model" 2 '*--model*triband*' pukctl attach --model puk "$port"
refused "too long a gap" 2 '*--gap*1000*' pukctl attach --gap 1001 "$port"
refused "an address for a PUK" 2 '*for a Pico Mega*' \
	pukctl attach --model hf --address 05 "$port"
refused "a port and --all" 2 '*not both' pukctl detach --all "$port"
refused "a report into a directory" 2 '*not a file*' \
	pukctl doctor --report --output "$tmp"
refused "an unknown form" 2 '*is not an id form*' pukctl wedge --form roman
refused "an unknown layout" 2 "*layout 'xx'*" pukctl wedge --layout xx
refused "a layout without Latin letters" 2 "*no key that types 'A'*" \
	pukctl wedge --layout ru
refused "a control character in the prefix" 2 '*no key that types*' \
	pukctl wedge --layout us --prefix $'\t'
refused "a prefix that the layout lacks" 2 "*no key that types 'é'*" \
	pukctl wedge --layout us --prefix é

offers()
{
	COMP_WORDS=(pukctl "$@") COMP_CWORD=$#
	_pukctl pukctl "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	echo "${COMPREPLY[*]}"
}

touch "$tmp/dump.json"
is "verbs are completed" "$(offers --json at)" attach
is "commands of a group too" "$(offers tiris wr)" "write write-page"
is "a verb's options too" "$(offers attach --ba)" "--background --baud"
is "and global options after a verb" "$(offers tiris read --json-e)" --json-errors
is "a file for an option" "$(offers doctor -o "$tmp/d")" "$tmp/dump.json"
is "a file for an argument" "$(offers show "$tmp/d")" "$tmp/dump.json"
is "a choice" "$(offers wedge --source b)" button
is "nothing for a number" "$(offers attach --baud '')" ""

unknown=()
for verb in $(offers ''); do
	pukctl "$verb" --help >/dev/null || unknown+=("$verb")
done
is "each word that is offered is a verb" "${unknown[*]}" ""

if command -v systemd-analyze >/dev/null; then
	program=$(command -v pukctl)
	sed "s|@BINDIR@|${program%/*}|" tools/system/puk-attach@.service.in \
		>"$tmp/puk-attach@.service"
	sed "s|=pukctl|=$program|" tools/system/examples/puk-log@.service \
		>"$tmp/puk-log@.service"
	run systemd-analyze verify --man=no "$tmp/puk-attach@ttyS0.service" \
		"$tmp/puk-log@puk0.service"
	is "systemd accepts the units" "$status $out$err" "0 "
	check "the attach unit's exposure is below 3 of 10" systemd-analyze \
		security --offline=true --threshold=30 "$tmp/puk-attach@.service"
else
	skip "systemd accepts the units" "no systemd-analyze"
fi

finish
