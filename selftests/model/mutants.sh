#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The exhaustive search finds the fault when a rule is taken out of the driver.

. selftests/tap.sh

# breaks MUTANT RULE READER PROMISE
breaks()
{
	like "without $2, $4" "$("${O:-build}/selftests/model/mutant-$1" "$3")" \
		"*not ok 1 $3: $4*"
}

wrong="a command got another request's reply"

breaks repeat "the flush after a repeated fence" "Pico Mega, published fence" \
	"$wrong"
breaks repeat "the flush after a repeated fence" "TSL, published fence" "$wrong"
breaks kind "choosing the fence that is not outstanding" \
	"TSL, published fence" "$wrong"
breaks quiet "the silence after a fence" "TSL, published fence" "$wrong"
breaks nonce "a new nonce" "TSL, nonce fence" "$wrong"
breaks once "the limit on changes" "TSL, nonce fence" "a change was sent twice"
breaks list "the check of a list's end" "Pico Mega, nonce fence" \
	"part of a list passed for the whole"
finish
