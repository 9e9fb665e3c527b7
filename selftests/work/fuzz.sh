#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# libFuzzer on library tags, for $FUZZ_SECONDS each. An input that fails is kept
# beside the fuzzer.
. selftests/tap.sh

dir=${O:-build}/selftests/work
mkdir "$tmp/item"
printf '\21\1\1B0042%013dFIHelka%06d\6\4\0\1AB' 0 0 | tr 0 '\0' >"$tmp/item/3"
printf '\21\3\1\342\100\2\1\300\3\3\42\301\367\24\1\40' >"$tmp/item/2"
printf '\4\22\0\5A123%020d' 0 | tr 0 '\0' >"$tmp/item/3m"

for target in item; do
	run "$dir/fuzz-$target" -max_total_time="${FUZZ_SECONDS:-300}" \
		-max_len=2048 -timeout=60 -artifact_prefix="$dir/$target-" \
		"$tmp/$target"
	is "no input breaks the $target parser" "$status" 0
	note "$(printf '%s\n' "$err" | sed '1,/INITED/d' |
		grep -Ev '^#[0-9]+.(NEW|REDUCE|pulse)|NEW_FUNC|^"|^###')"
done
finish
