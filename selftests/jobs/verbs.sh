#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# dump, restore and ndef as people run them, on an emulated HF PUK.
. selftests/cli/lib.sh

ti=E007000012345678 nxp=E004010812345678

# Long enough that a slow machine causes no retry
puk()
{
	pukctl --reply-timeout 20000 "$@"
}

start_reader hf -t hfi-plus,id=$ti,fill=count,lock=2

emu clear
run puk dump --tag $ti
like "dump names the chip and marks locked blocks" "$out" \
	'*Texas Instruments*HF-I Plus*  2  08090A0B  |....|  locked* 16  40414243  |@ABC|*'
is "with the id given it takes 388 bytes on the wire" \
	$(($(emu stats rx_bytes) + $(emu stats tx_bytes))) 388

exec 3</dev/ttyS1-peer
stty raw -echo <&3
cat <&3 >"$tmp/terminal" &
puk dump -o "$tmp/tag.json" >/dev/null 2>/dev/ttyS1
check "a terminal is shown the progress" await grep -q 64/64 "$tmp/terminal"
emu delete all
emu add "$tmp/tag.json" >/dev/null
is "the emulator loads a dump as a tag" "$(puk dump -o -)" \
	"$(cat "$tmp/tag.json")"

emu delete all
run puk dump -o "$tmp/tag.json"
is "without a tag the status is 3, and the old file stays" \
	"$status $(grep -c '"block"' "$tmp/tag.json")" "3 64"

emu add slix2,id=$nxp >/dev/null
emu add tagit >/dev/null
run puk restore --dry-run "$tmp/tag.json"
like "restore picks the file's family, and a dry run lists the blocks" \
	"$status $out $err" "0 *$nxp*written: nothing*to_write: 0-63*--lock*"
run puk restore --lock "$tmp/tag.json" </dev/null
like "restore --lock asks first" "$status $(emu stats changes) $err" \
	'2 0 *set 1 lock*--yes*'

emu fault pull after=5
run puk restore "$tmp/tag.json"
like "a restore that is cut off says what was written" "$status $out $err" \
	"1 *written: 0-3?unconfirmed: 4-7?to_write: 8-63*again with --tag $nxp*"
emu insert all
run puk --json restore --lock --yes "$tmp/tag.json"
like "running it again does the rest" "$status $out" \
	'0 *"written":?6,7,*,63?,*"unchanged":?0,1,2,3,4,5,*"locked":?2?,*'

emu delete all
emu add slix2,fill=count >/dev/null
head -c 200 "$tmp/tag.json" >"$tmp/data"
set -- https://example.org text:ja 日本 mime a/b "$tmp/data"
run puk ndef write "$@"
like "ndef write spares other data" "$status $err" '1 *not NDEF*--reformat*'
puk ndef write --reformat "$@" >/dev/null
like "ndef read gives back several records" "$(puk ndef read)" \
	'uri  https://example.org?text  ja  日本?mime  a/b  7B0A2020*'
is "--payload gives a record's bytes" "$(puk ndef read --payload 3)" \
	"$(cat "$tmp/data")"
run puk ndef write mime a/b "$tmp/tag.json"
like "a message that is too large is refused with both sizes" \
	"$status $err" '1 *the message has * bytes, but the tag has room for 308'
finish
