#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# pukctl on files alone: show, converting, and ndef read.
. selftests/tap.sh

data=selftests/formats/data
iso=$data/v1-iso15693.json

# These files are never to be changed: they stand for people's old backups.
for family in iso15693 tagit tiris picotag em4102; do
	run pukctl show $data/v1-$family.json -o -
	is "a version 1 dump of $family opens and loses nothing" "$out" \
		"$(cat $data/v1-$family.json)"
done

for file in "$data"/v2-*.json; do
	run pukctl show "$file" -o -
	is "${file##*/} opens and loses nothing" "$out" "$(cat "$file")"
done
like "show marks the blocks that could not be read" \
	"$(pukctl show $data/v2-gaps.json 2>/dev/null)" \
	'*unreadable_blocks: 2*  2  unreadable?  3  unreadable  locked?  4  0A0B*'
like "show marks an inferred size" \
	"$(pukctl show $data/v2-inferred.json 2>/dev/null)" '*size_inferred: yes*'
like "show marks memory that is out of reach" \
	"$(pukctl show $data/v2-out-of-reach.json 2>/dev/null)" '*out_of_reach: yes*'
like "show numbers the blocks from the tag's first" \
	"$(pukctl show $data/v2-first-block.json 2>/dev/null)" '* 13  00010203*'
run pukctl show $data/v2-inferred.json -o "$tmp/inferred.bin"
like "an image of an inferred size comes with a warning" "$status $err" \
	'0 *did not state its size*image format cannot record*'
run pukctl show $data/v2-out-of-reach.json --format flipper -o -
like "so does a Flipper file of part of a tag" "$status $err" \
	"0 *out of these readers' reach*flipper format cannot record*"
for format in flipper proxmark image hex; do
	run pukctl show $data/v2-gaps.json --format $format -o -
	like "a dump with gaps is not exported as $format" "$status $out$err" \
		'1 pukctl: some blocks could not be read*'
done

run pukctl show $iso
is "show gives the chip, hex, text, locks and NDEF" "$out" "format: puk
family: iso15693
id: E004035012345678
maker: NXP
chip: ICODE SLIX-L
dsfid: 01
afi: C2
ic: 03
dsfid_locked: no
afi_locked: yes
memory: 32 bytes, 8 blocks of 4
  0  E1400300  |.@..|  locked
  1  0310D101  |....|
  2  0C550465  |.U.e|
  3  78616D70  |xamp|
  4  6C652E6F  |le.o|
  5  7267FE00  |rg..|
  6  00000000  |....|
  7  ABCDEF01  |....|  locked
ndef:
uri  https://example.org"
like "show gives an EM4102's printed numbers" \
	"$(pukctl show $data/v1-em4102.json)" '*0045131261*176,42493*'
like "show gives an animal's number, and pages from 1" \
	"$(pukctl show $data/v1-tiris.json)" '*999 123456789012*  1  141A99*'
like "locks that nobody knows are shown as unknown" \
	"$(pukctl show $data/v1-picotag.json)" '*locks: unknown*'
is "the output of --json is a dump file too" \
	"$(pukctl --json show $iso | pukctl show - -o -)" "$(cat $iso)"
like "show follows --form" "$(pukctl --form reversed show $iso)" \
	'*id: 78563412500304E0*'
run pukctl --json --form reversed show $iso
like "with --form, the id of a JSON dump stays in hex" "$out" \
	'*"id":"E004035012345678"*"formatted_id":"78563412500304E0"*'

echo 11030242303034320000000000000000000000934F464948656C6B610000000000000000 \
	>"$tmp/book"
like "show gives the fields of a library tag" "$(pukctl show "$tmp/book")" \
	'*library:*model: *28560-3*item: B0042*owner: FI-Helka*  0  11030242*'
like "so does its JSON" "$(pukctl --json show "$tmp/book")" \
	'*"library":{*"item":"B0042"*"part":2*'

pukctl show $iso -o "$tmp/a.NFC" >/dev/null
mv "$tmp/a.NFC" "$tmp/flipper.bin"
like "the content decides the format, not the name" \
	"$(pukctl show "$tmp/flipper.bin")" 'format: flipper*'
is "a dump survives the way through both other tools' formats" \
	"$(pukctl show "$tmp/flipper.bin" --format proxmark -o - |
		pukctl show - -o -)" "$(cat $iso)"

pukctl show $iso -o "$tmp/a.eml" >/dev/null
like "hex text is not taken for memory, even if it is called an image" \
	"$(pukctl show --from image "$tmp/a.eml")" 'format: hex*32 bytes*  0  E1400300*'
pukctl show $data/v1-em4102.json -o "$tmp/a.rfid" >/dev/null
is "an EM4102 survives the way through a Flipper file" \
	"$(head -n 1 "$tmp/a.rfid") $(pukctl show "$tmp/a.rfid" -o -)" \
	"Filetype: Flipper RFID key $(cat $data/v1-em4102.json)"

pukctl show $iso -o "$tmp/image.bin" >/dev/null
run pukctl show "$tmp/image.bin" -o "$tmp/b.nfc"
like "an image cannot become a Flipper file without an id" "$status $err" \
	"1 *needs the tag's id*--uid*"
like "--uid and --block-size complete an image" \
	"$(pukctl show "$tmp/image.bin" --uid 78563412000002e0 --block-size 8 \
		--format flipper -o -)" '*UID: E0 02 00*Count: 4*Size: 08*E1 40*'

mkdir "$tmp/d"
echo old >"$tmp/d/old.nfc"
chmod 640 "$tmp/d/old.nfc"
run pukctl show $data/v1-tiris.json -o "$tmp/d/old.nfc"
like "a format that cannot hold the tag leaves the old file" \
	"$status $(cat "$tmp/d/old.nfc") $err" '1 old *cannot hold a TIRIS*'
# The limit on the size of files lets 512 bytes through.
run sh -c 'trap "" XFSZ; ulimit -f 1; exec "$@"' - \
	pukctl show $iso --format puk -o "$tmp/d/old.nfc"
is "a write that fails halfway leaves the old file and nothing else" \
	"$status $(ls -A "$tmp/d") $(cat "$tmp/d/old.nfc")" "1 old.nfc old"
ln -s old.nfc "$tmp/d/link.nfc"
pukctl show $iso -o "$tmp/d/link.nfc" >/dev/null
is "saving keeps a link and the file's mode" \
	"$(readlink "$tmp/d/link.nfc") $(stat -c %a "$tmp/d/old.nfc") $(
		head -c 8 "$tmp/d/old.nfc")" "old.nfc 640 Filetype"
run pukctl show $iso -o /dev/full
like "a full device is an error" "$status $err" '1 *No space left*'

run pukctl show /dev/zero
like "an endless file is refused" "$status $err" '1 *over 1 MiB*'
run pukctl show "$tmp/none"
like "a missing file is named" "$status $err" '1 */none: No such file*'
sed 's/: "8000F9/: "8000F8/' $data/v1-tiris.json >"$tmp/tiris"
run pukctl show "$tmp/tiris"
like "a TIRIS id that is not page 1 is refused" "$status $err" '1 */tiris: id:*'
run pukctl show $iso --format pdf -o -
is "an unknown format is wrong usage" "$status" 2

# A text record with an escape sequence, a NUL, a quote and a broken byte
printf '\341\100\2\0\3\16\321\1\12T\2en\33[2J\0"\377' >"$tmp/text"
is "tag text is escaped for the terminal" "$(pukctl ndef read "$tmp/text")" \
	'text  en  \x1b[2J\x00"\xff'
is "tag text is escaped for JSON" "$(pukctl --json ndef read "$tmp/text")" \
	'{"record":"text","language":"en","text":"\u001b[2J\u0000\"�"}'
printf '\341\100\1\0\3\3\321\1\12\376\0\0' >"$tmp/damaged"
run pukctl --json show "$tmp/damaged"
like "a damaged message is named in the JSON and in a warning" "$out $err" \
	'*"ndef_error":"the NDEF message is damaged*NDEF message is damaged*'

# A smart poster whose title has an escape character
printf '\341\100\3\0\3\24\321\2\17Sp\221\1\2U\0051\121\1\5T\2enA\33\376\0' >"$tmp/poster"
is "decoded fields follow their record, escaped" \
	"$(pukctl ndef read "$tmp/poster")" 'other  Sp  9101025505315101055402656E411B
  poster uri: tel:1
  poster title: A\x1b
  poster language: en'
is "decoded fields come in addition to the keys of a record" \
	"$(pukctl --json ndef read "$tmp/poster")" \
	'{"record":"other","tnf":1,"type":"Sp","data":"9101025505315101055402656E411B","poster":{"uri":"tel:1","title":["A\u001b"],"language":["en"]}}'
finish
