#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# libFuzzer on the file and NDEF parsers, for $FUZZ_SECONDS each. An input that
# fails is kept beside the fuzzer.
. selftests/formats/libfuzzer.sh

dir=${O:-build}/selftests/formats
mkdir "$tmp/file" "$tmp/ndef"
cp selftests/formats/data/* "$tmp/file"
for format in flipper proxmark image hex; do
	pukctl show selftests/formats/data/v1-iso15693.json --format $format \
		-o - >"$tmp/file/$format" || bail "cannot make a $format seed"
done
pukctl show selftests/formats/data/v1-em4102.json -o "$tmp/file/a.rfid" \
	>/dev/null || bail "cannot make a flipper-rfid seed"
echo '{"FileType":"15693","raw":"01020304"}' >"$tmp/file/proxmark-1"
echo '{"FileType":"15693 v2","blocks":{"0":"01020304"}}' >"$tmp/file/proxmark-2"
{
	sed 's/ISO15693-3/SLIX/' "$tmp/file/flipper"
	printf 'Password EAS: 00 00 00 00\nLock EAS: true\n'
} >"$tmp/file/slix"
printf '3E7.1CBE991A14' >"$tmp/file/id"
cp "$tmp/file/image" "$tmp/ndef"
printf 'BEGIN:VCARD\nN;QUOTED-PRINTABLE:=41=\n;B\nFN:A\n B\nADR:;;C\\n' \
	>"$tmp/ndef/contact"
printf '\20\16\0\13\20\105\0\1A\20\3\0\2\0\40' >"$tmp/ndef/wifi"
printf '\221\1\1U\0\21\1\1T\0\121\3\1act\0' >"$tmp/ndef/poster"
{
	printf '\1\2\3\4\5\6\7\340\0\0\0\0\4\10'
	head -c 2221 /dev/zero
} >"$tmp/file/proxmark-bin"

for target in file ndef; do
	fuzz "$dir" $target 4096
done
finish
