#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# libFuzzer on the driver's framing, and on its encoders and decoders, for
# FUZZ_SECONDS each. The framing starts from the published replies.

. selftests/tap.sh

# seed TABLE FLAGS DST CMD: DST and CMD are the places of those bytes in a request
seed()
{
	tail -n +2 "selftests/data/$1-exchanges.tsv" | cut -f 1,4,5 |
		while IFS=$(printf '\t') read -r name request reply; do
			echo "00 $2 $(echo "$request" | cut -d ' ' -f "$3,$4") 00 FF $reply" |
				tr -d ' \n-' | basenc -d --base16 >"$tmp/framing/$1-$name"
		done
}

mkdir "$tmp/framing" "$tmp/commands"
seed tsl 00 3 4
seed mega 01 2 5

for target in framing commands; do
	PUK_FUZZ=$target "${O:-build}/selftests/fuzz/libfuzzer" \
		-max_total_time="${FUZZ_SECONDS:-120}" -max_len=4096 -seed=1 \
		-use_value_profile=1 -artifact_prefix="${O:-build}/" \
		"$tmp/$target" >"$tmp/log" 2>&1
	result=$?
	note "$(tail -n "$([ $result = 0 ] && echo 1 || echo 30)" "$tmp/log")"
	check "no fault is found in the $target" test $result = 0
done
finish
