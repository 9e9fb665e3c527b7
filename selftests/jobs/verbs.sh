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
like "ndef read --json names the tag" "$(puk --json ndef read)" \
	"*\"id\":\"$(emu tags | cut -d' ' -f1)\"*"

emu delete all
emu add tagit >/dev/null
run puk ndef read
like "ndef read names the family that it needs" "$status $err" \
	'1 *NDEF needs an ISO 15693 tag*'

emu delete all
emu add hfi-plus,id=$ti,data=E1400200,lock=63 >/dev/null
run puk ndef write https://example.org/a/longer/link
like "a container that is too small leads to --reformat" "$status $err" \
	'1 *room for 14*--reformat*'
run puk --json write 9 CA FE F0 0D
like "write takes spaced hex, and names the tag that it changed" "$status $out" \
	"0 *$ti*\"confirmed\":true*CAFEF00D*"
run puk wipe </dev/null
like "wipe asks first" "$status $err" "2 *Wipe*$ti*--yes*"
run puk wipe --yes
like "wipe names what it cleared and what is locked" "$status $out" \
	'0 *written: 0,9*already_locked: 63'
puk ndef write tel:1 >/dev/null
run puk --json ndef lock --yes
like "ndef lock reports its locks" "$status $out" \
	'0 *"locked":?0,1,2?,*"confirmed":true}'

run puk dump backup.json
like "a file name without -o gets a hint" "$status $err" '2 *-o backup.json*'
run puk dump --format image -o /dev/ttyS1
like "an image is not written to a terminal" "$status $err" '2 *terminal*'
ln -s target.json "$tmp/link.json"
puk dump -o "$tmp/link.json" >/dev/null
check "a dangling link is followed" \
	test -L "$tmp/link.json" -a -s "$tmp/target.json"

emu delete all
emu add hfi-plus,id=$ti,protected=60-63 >/dev/null
run puk dump -o "$tmp/target.json"
like "protected blocks lead to --partial" "$status $err" '1 *block 60*--partial*'
run puk dump --partial -o "$tmp/target.json"
like "a partial dump does not replace a whole one of the same tag" \
	"$status $(grep -c '"data"' "$tmp/target.json") $err" '1 64 *--force*'
run puk dump --partial --force -o "$tmp/target.json"
like "--force replaces it, with a warning" "$status $err" '0 *partial dump*'

emu delete all
emu add hfi-plus,id=$ti >/dev/null
emu clear
emu fault delay cmd=0421 after=2 count=always ms=1000
pukctl --reply-timeout 20000 restore "$tmp/tag.json" >"$tmp/report" 2>&1 &
emu wait cmd.0421 3
kill -TERM $!
status=0
wait $! || status=$?
like "a signal stops a restore, which reports before it dies of it" \
	"$status $(cat "$tmp/report")" \
	"143 *written: 0-$(($(emu stats tag_writes) - 1))?to_write: *--tag $ti*"

# Otherwise a loop of such commands would go on after Ctrl-C.
emu clear
emu fault clear
emu fault delay cmd=0422 ms=1000
pukctl --reply-timeout 20000 --json lock --yes 1 >"$tmp/report" 2>&1 &
emu wait cmd.0422 1
kill -TERM $!
status=0
wait $! || status=$?
like "so does a change that the signal came too late to stop" \
	"$status $(cat "$tmp/report")" '143 *"confirmed":true*'
finish
