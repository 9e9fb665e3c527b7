#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The command line itself: help, the man page, and what is refused before a
# reader is looked for.

. selftests/cli/lib.sh

page=$tmp/page
cat Documentation/man/pukctl.rst Documentation/man/pukctl/*.rst >"$page"

# The first column of a list in --help, without the arguments
first_words()
{
	sed -n '/^Verbs:/,/^$/s/^  \([a-z].*\)/\1/p' | sed 's/  .*//' |
		sed -E 's/ (\[|[A-Z]|[a-z]+\|).*//'
}

all_verbs()
{
	pukctl --help | first_words | while read -r verb; do
		# shellcheck disable=SC2086 # one word or two
		group=$(pukctl $verb --help | first_words)
		echo "${group:-$verb}"
	done
}

all_verbs >"$tmp/verbs"
while read -r verb; do
	# shellcheck disable=SC2086 # one word or two
	pukctl $verb --help >"$tmp/help" &&
		grep -q "^usage: pukctl .* $verb" "$tmp/help" ||
		echo "$verb" >>"$tmp/no-help"
	grep -q "\`\`${verb}[ \`]" "$page" || echo "$verb" >>"$tmp/no-entry"
	sed -nE 's/^  (-., )?(--[a-z0-9-]+)( [^ ])?.*/\2\3/p' "$tmp/help"
done <"$tmp/verbs" | sed 's/ .*/ VALUE/' | sort -u >"$tmp/options"

is "every verb has help" "$(cat "$tmp/no-help" 2>/dev/null)" ""
is "every verb is in the man page" "$(cat "$tmp/no-entry" 2>/dev/null)" ""
is "every option is in the man page" "$(while read -r option _; do
	grep -qE -e "$option([^a-z0-9-]|\$)" "$page" || echo "$option"
done <"$tmp/options")" ""
pukctl --help | grep -oE -e '--[a-z-]+' | cat - "$tmp/options" | cut -d' ' -f1 \
	>"$tmp/known"
is "the man page has no other option" \
	"$(grep -oE -e '--[a-z][a-z0-9-]*' "$page" | grep -vxFf "$tmp/known")" ""
is "an option takes a value in all its verbs or in none" \
	"$(cut -d' ' -f1 "$tmp/options" | sort | uniq -d)" ""

sed -n 's/^#define PUK_\([A-Z0-9_]*\)\t*PUK_IOC(0x[1-7].*/\1/p' \
	uapi/linux/puk.h | tr '[:upper:]' '[:lower:]' >"$tmp/ioctls"
is "the protocols have 56 ioctls" "$(wc -l <"$tmp/ioctls")" 56
is "each has a verb of its name" \
	"$(sed 's/_/ /; s/_/-/g' "$tmp/ioctls" | grep -vxFf "$tmp/verbs")" ""
nm -D "${O:-build}/lib/libpuk.so" | sed -n 's/.* T libpuk_\(.*\)@@.*/\1/p' \
	>"$tmp/symbols"
is "each has a versioned function of its name" \
	"$(grep -vxFf "$tmp/symbols" "$tmp/ioctls")" ""

gives "--version" "pukctl [0-9]*.[0-9]*.[0-9]*" --version
gives "--help before the verb" "usage: pukctl * read BLOCK *" -h read
gives "--help after a value" "usage: pukctl * scan*" --family tiris scan --help
refuses "no verb" 2 "Verbs:"
refuses "a group without a command" 2 "mega get-clock" mega
gives "help" "usage: pukctl *Verbs:*" help
gives "help for a verb" "usage: pukctl * tiris write VALUE*" help tiris write
refuses "an unknown verb" 2 "unknown verb 'xyzzy'; see" xyzzy
refuses "a mistyped verb" 2 "unknown verb 'sacn' (did you mean 'scan'?)" sacn
refuses "a mistyped group" 2 "did you mean 'iso15693'?" iso15963 select
refuses "a mistyped command" 2 "did you mean 'ndef write'?" ndef wirte
refuses "a command without its group" 2 "'mega get-clock'?" get-clock
refuses "a mistyped option" 2 "did you mean --family?" scan --famly tiris
refuses "a file without -o" 2 "use 'pukctl dump -o backup.json'" dump backup.json
refuses "hex in several words is taken" 4 "no reader" -d /dev/null write 5 CA FE
refuses "but not half bytes" 2 "too many" write 5 C A
refuses "an unknown form" 2 "not an id form" scan --form roman
refuses "--wait takes its seconds after =" 2 "too many" --wait scan 5
refuses "a wait that is no number" 2 "--wait must be" --wait=soon scan
refuses "-d with --all" 2 "only one of -d and --all" watch --all -d puk0
refuses "an unknown command" 2 "tiris has no command 'x'" tiris x
refuses "an unknown option" 2 "unknown option --colour" scan --colour
refuses "an abbreviated option" 2 "unknown option --js" scan --js
refuses "another verb's option" 2 "scan has no option --tag" scan --tag 1
refuses "an option without its value" 2 "--tag needs a value" read 1 --tag
refuses "a switch with a value" 2 "takes no value" scan --json=yes
refuses "an option given twice" 2 "twice" read --tag=1 --tag 2 0
refuses "too few arguments" 2 "usage: pukctl write BLOCK HEX" write 1
refuses "too many arguments" 2 "too many" lock 1 2
refuses "control characters in an argument are escaped" 2 'a\\x1b\[2J' \
	"$(printf 'a\033[2J')"

for hex in 123 12G4 0x '' '1 234' 11,22; do
	refuses "malformed hex '$hex'" 2 hex write 1 "$hex"
done
refuses "more than any block holds" 2 "32 bytes" write 1 "$(printf %066d 0)"
for block in 256 1x 0x '' +1 ' 1' 4294967297 99999999999999999999999; do
	refuses "block '$block'" 2 "BLOCK must be a number from 0 to 255" \
		read "$block"
done
refuses "a negative block" 2 "BLOCK must be" read -- -1
refuses "a count of 0" 2 "COUNT must be" read 1 0
refuses "a count past block 255" 2 "from 1 to 6" read 250 7
refuses "an unknown family" 2 "'mifare' is not a family" scan --family tiris,mifare
refuses "an AFI of two bytes" 2 "--afi must be" scan --afi 100
refuses "two targets" 2 "only one of" iso15693 read-block 0 --any --selected
refuses "a mask longer than its bits" 2 "does not fit in 4 bits" \
	iso15693 inventory --mask 56 --mask-bits 4
refuses "too many mask bits" 2 "0 to 28" tagit sid-poll --mask-bits 32
refuses "TIRIS page 0" 2 "PAGE must be a number from 1 to 17" tiris read-page 0
refuses "a short TIRIS value" 2 "16 hex digits" tiris write 1234
refuses "an empty serial number" 2 "printable" reader write-serial -y ''
refuses "an odd power-down delay" 2 "steps of 10" reader configure --power-down 15
refuses "a rate without a code" 2 "one of 600|" mega set-baud 38400
refuses "30 February" 2 "not a time" mega set-clock 2030-02-30T00:00:00
refuses "a year before 2000" 2 "not a time" mega set-clock 1999-12-31T23:59:59
refuses "memory past the end" 2 "from 1 to 2" mega read-memory 261118 3
refuses "a timeout that is no number" 2 "seconds" watch --timeout nan
refuses "too short an interval" 2 "from 10" watch --interval 9

: >"$tmp/empty"
head -c 100 /dev/zero >"$tmp/cut"
refuses "empty firmware" 1 "is empty" reader firmware -y "$tmp/empty"
refuses "firmware that is cut short" 1 "not a multiple of 72" \
	reader firmware -y "$tmp/cut"
refuses "missing firmware" 1 "No such file" reader firmware -y "$tmp/none"
refuses "endless firmware" 1 "too large" reader firmware -y /dev/zero
refuses "a device that is no reader" 4 "no reader at '/dev/null'" \
	-d /dev/null scan

# json_error NAME PATTERN ARGUMENT...: standard error is this one line of JSON
json_error()
{
	name="--json-errors: $1" pattern=$2
	shift 2
	run pukctl "$@" --json-errors
	like "$name" "$(echo "$err" | wc -l) $err" "1 {$pattern}"
}

json_error "no verb" '"error":"usage","message":"no verb was given*"'
json_error "a mistake before it" '"error":"usage","message":"*--colour*"' --colour
json_error "no reader" '"error":"no-reader","message":"*pukctl list*"' \
	-d /dev/null scan
json_error "a file" '"error":"file","message":"*"' reader firmware "$tmp/none"
json_error "quotes and controls" '"error":"usage",*a\\"\\\\x1b*' \
	"$(printf 'a"\033')"

# The words in the sources: fail_as(), set_cause(), CAUSE_* and the defaults
{
	grep -rhoE '(fail_as\(|set_cause\(|define CAUSE_[A-Z_]+\s+)"[a-z-]+"' \
		tools/libpuk tools/pukctl
	grep -hE '^\s\{ E[A-Z]+,' tools/libpuk/core/error.c
} | cut -d'"' -f2 | sort -u >"$tmp/causes"
check "the error words were found" grep -qx several-readers "$tmp/causes"
is "every error word is in the man page" "$(while read -r word; do
	grep -qF "\`\`$word\`\`" Documentation/man/pukctl/errors.rst || echo "$word"
done <"$tmp/causes")" ""
is "libpuk's messages do not mention pukctl or its options" \
	"$(strings "${O:-build}/lib/libpuk.so" | grep -E 'pukctl| --[a-z]+')" ""

pukctl --help >/dev/full 2>"$tmp/full"
like "output that cannot be written fails" "$? $(cat "$tmp/full")" \
	"1 *cannot write*"

finish
