#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# libFuzzer on the file and NDEF parsers, for $FUZZ_SECONDS each. An input that
# fails is kept beside the fuzzer.
. selftests/tap.sh

dir=${O:-build}/selftests/formats
mkdir "$tmp/file" "$tmp/ndef"
cp selftests/formats/data/* "$tmp/file"
for format in flipper proxmark image; do
	pukctl show selftests/formats/data/v1-iso15693.json --format $format \
		-o - >"$tmp/file/$format" || bail "cannot make a $format seed"
done
cp "$tmp/file/image" "$tmp/ndef"
{
	printf '\1\2\3\4\5\6\7\340\0\0\0\0\4\10'
	head -c 2221 /dev/zero
} >"$tmp/file/proxmark-bin"

for target in file ndef; do
	run "$dir/fuzz-$target" -max_total_time="${FUZZ_SECONDS:-300}" \
		-max_len=4096 -timeout=60 -artifact_prefix="$dir/$target-" \
		"$tmp/$target"
	is "no input breaks the $target parser" "$status" 0
	note "$(printf '%s\n' "$err" | sed '1,/INITED/d' |
		grep -Ev '^#[0-9]+.(NEW|REDUCE|pulse)|NEW_FUNC|^"|^###')"
done
finish
