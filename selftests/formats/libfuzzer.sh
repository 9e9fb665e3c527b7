# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What the libFuzzer runs of libpuk's parsers share

. selftests/tap.sh

# fuzz DIR TARGET MAX-LENGTH: runs DIR/fuzz-TARGET on the seeds in $tmp/TARGET
fuzz()
{
	run "$1/fuzz-$2" -max_total_time="${FUZZ_SECONDS:-300}" -max_len="$3" \
		-timeout=60 -artifact_prefix="$1/$2-" "$tmp/$2"
	is "no input breaks the $2 parser" "$status" 0
	note "$(printf '%s\n' "$err" | sed '1,/INITED/d' |
		grep -Ev '^#[0-9]+.(NEW|REDUCE|pulse)|NEW_FUNC|^"|^###')"
}
