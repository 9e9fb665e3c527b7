#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# pukctl library, stocktake and program against an emulated reader
. selftests/cli/lib.sh

book=E004010000000001 disc=E007C00000000002 other=E004010000000003
card=E004010000000004
patron=8101015037370000000000000000000000000087774F20464954484500000000

start_reader hf -t slix,id=$book -t hfi-standard,id=$disc \
	-t slix,id=$other,data=CAFE -t slix,id=$card,data=$patron
gives "an item is written in ISO 28560-3" '*"model":"28560-3"*' \
	--json library write --tag $book --item =B1 --owner DK-718500 --part 2/3
gives "and read back" '*"item":"=B1","owner":"DK-718500","part":2,"parts":3*' \
	--json library read --tag $book
gives "ISO 28560-2 fits a tag of 32 bytes" '*model=28560-2*' \
	library write --tag $disc --model 28560-2 --item 00123 --owner DE-705
refuses "other data is not overwritten" 1 "not a library item" \
	library write --tag $other --item 1
gives "check-out reports each item, confirmed" \
	"*$book*checked-out*=B1*confirmed=yes*$disc*00123*confirmed=yes*" \
	library check-out
reader_has "only the items have the AFI" \
	"$book 1 C2 3E *$disc 1 C2 *$other 1 00 *$card 1 00 *" memory
emu fault weak-write count=always
refuses "an AFI that was not stored is a failure" 1 "tags failed" \
	library check-in
emu fault clear

printf 'barcode;title\n=B1;One\n77;Two\n' >"$tmp/list"
pukctl stocktake --expect "$tmp/list" -o "$tmp/out" >/dev/null 2>&1 &
await grep -qs $disc "$tmp/out" && await grep -q $book "$tmp/out"
emu remove all
emu link down
emu link up
await test ! -e /dev/puk0
attach_reader
emu add mb89r118,id=E008010000000005 >/dev/null
check "a stocktake goes on after a reconnect, and finds one-subcarrier tags" \
	await grep -q E008010000000005 "$tmp/out"
emu button E004010000000006
check "it counts the button's tags" await grep -q E004010000000006 "$tmp/out"
kill -KILL $!
wait $! 2>/dev/null
emu remove all
gives "after a kill it continues, with nothing lost" \
	"*$book  iso15693  found*item==B1*title=One*missing*item=77*1 found, 1 missing*" \
	stocktake --expect "$tmp/list" -o "$tmp/out" --timeout 0.1
like "text from a tag is no formula, and zeros are kept" "$(sort "$tmp/out")" \
	"*,library,'=B1,*,library,'00123,*"
emu insert $book
pukctl stocktake -o "$tmp/ended" >/dev/null 2>"$tmp/err" &
await grep -qs $book "$tmp/ended"
emu add mb89r118,id=E008010000000007 >/dev/null
check "a one-subcarrier tag is found in a mixed pile" \
	await grep -q E008010000000007 "$tmp/ended"
kill -INT $!
wait $!
is "Ctrl-C is the normal end of a stocktake" "$? $(cat "$tmp/err")" "0 pukctl: 2 tags"

emu delete all
emu add slix,id=$book >/dev/null
printf 'text\none\ntwo\n' >"$tmp/list"
pukctl --json program --log "$tmp/log" "$tmp/list" >"$tmp/rows" 2>"$tmp/err" &
await grep -q 'take the tag away' "$tmp/err"
emu link down
emu link up
await test ! -e /dev/puk0
attach_reader
emu add slix,id=$other >/dev/null
wait $!
like "program ends with its last row, across a reconnect" "$? $(cat "$tmp/rows")" \
	"0 *$book*\"row\":2,\"text\":\"one\"*$other*\"row\":3,\"text\":\"two\"*"

emu delete all
emu add tagit >/dev/null
refuses "library read names the family that it needs" 1 "ISO 15693 tag, not Tag-it" \
	library read
stop_reader

start_reader mega -t slix,id=$book
gives "an item is written" '*item=B2*' library write --item B2 --owner DE-705
gives "an AFI that cannot be read back is not called confirmed" \
	'*"afi":"D7","confirmed":false*' --json library check-in --afi D7
emu remove all
refuses "no item is no tag" 3 "no library item" library check-in

emu insert $book
pukctl lock -y 1 >/dev/null 2>&1
refuses "a locked block fails a new item" 1 "still has its old contents" \
	library write --item 12345678
gives "and the old item is put back" '*item: B2*owner: DE-705*' library read

emu delete all
emu add slix,id=$other >/dev/null
pukctl library write --item 0123456789ABCDEF --owner DE-705 >/dev/null
emu fault pull after=1
refuses "a write that is cut off names its tag" 1 \
	"not finished*--tag $other --overwrite" library write --item B3
emu insert $other
gives "and that advice works" '*"item":"B3"*"confirmed":true}' \
	--json library write --item B3 --tag $other --overwrite
stop_reader
finish
