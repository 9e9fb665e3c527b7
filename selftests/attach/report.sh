#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# doctor --report

. selftests/attach/lib.sh

report=$tmp/report

# survey MODEL OPTION...
survey()
{
	model=$1
	start_reader --model "$@"
	attach "$port"
	tags=$(emu tags)
	emu clear
	run pukctl doctor --report --output "$report"
	like "$model: the report is written" "$status $err" "0 *wrote*$report*"
	is "$model: it holds each request that the reader got" \
		"$(sed -n 's/.*  request  .*frame=//p' "$report")" "$(emu log)"
	is "$model: nothing is changed" "$(emu stats changes)" 0
	is "$model: no tag is left quiet or halted" \
		"$(emu tags | sed s/selected/ready/)" "$tags"
	is "$model: each step that was taken reached the reader" "$(awk '
		/^step:/ { step = $0 }
		/  request  / { step = "" }
		/^result:/ && step { print step }' "$report")" ""
}

survey triband -t hfi-plus,fill=count -t tagit -t picotag -t em4102 \
	-t tiris-multipage
is "with a tag of each family nothing is skipped" "$(grep -c ^skipped "$report")" 0
like "a step has its frames, its result and its time" \
	"$(grep -A 4 -x 'step: ISO 15693 block 0' "$report")" \
	"*request  iso15693 read-block*data=00010203  after_us=*result: done?ms: [0-9]*"
echo old >"$report"
chmod 777 "$tmp"
refused "it needs privilege" 1 '*sudo*' \
	vm-user pukctl doctor --report --output "$report"
is "a failure leaves the old file alone" "$(cat "$report"*)" old
stop_reader

survey mega
stop_reader

survey hf --no-tags
like "what needs a tag is marked as skipped" \
	"$(grep -A 1 -x 'step: PicoTag halt' "$report")" "*skipped: no such tag*"
: >"$tmp/err"
pukctl doctor --report --output "$report" </dev/ttyS1 2>"$tmp/err" &
says "$tmp/err" "press its button"
emu button 'UID 42'
wait $!
like "at a terminal it records a button line" \
	"$(grep -A 1 -x 'step: button' "$report")" '*button  UID 42'
emu fault deaf count=always
refused "a reader that falls silent ends it" 4 '*stopped answering' \
	pukctl --reply-timeout 100 doctor --report --output "$report"
stop_reader

# Without the module, and as a user
await rmmod puk || bail "the module is still in use"
start_reader --model triband
chmod 666 "$port"
rm -f "$report"
run vm-user pukctl doctor --report --output "$report" "$port"
is "a bare port needs no module and no root" "$status $out" \
	"0 verdict: works as it is"
emu quit

vm-bluetooth >/dev/null
start_reader --model hf --rfcomm hci1 --sdp
address=$(emu get port | cut -d ' ' -f 1)
run vm-user pukctl doctor --report --output "$report" "$address"
is "nor does a Bluetooth address" "$status $out" "0 verdict: works as it is"
emu quit
is "the module was not loaded for either" "$(grep -c '^puk ' /proc/modules)" 0

finish
