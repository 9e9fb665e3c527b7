# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# TAP for shell tests, in POSIX sh. Source it from the top of the tree, make
# checks and end with "finish". $tmp is a directory that goes with the test.

tap_count=0 tap_failed=0
tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT

# note TEXT...: print as comments, so that no line of it passes for a result
note()
{
	printf '%s\n' "$@" | sed 's/^/# /'
}

pass()
{
	printf 'ok %d %s\n' $((tap_count += 1)) "$1"
}

# fail NAME [EXPLANATION...]
fail()
{
	printf 'not ok %d %s\n' $((tap_count += 1)) "$1"
	tap_failed=1
	shift
	[ $# = 0 ] || note "$@"
}

# skip NAME REASON
skip()
{
	pass "$1 # SKIP $2"
}

# bail REASON: give up, as a failure
bail()
{
	printf 'Bail out! %s\n' "$1"
	exit 1
}

# check NAME COMMAND...: the command succeeds; if not, its output is shown
check()
{
	tap_name=$1
	shift
	if "$@" >"$tmp/.check" 2>&1; then
		pass "$tap_name"
	else
		fail "$tap_name" "status $?: $*" "$(cat "$tmp/.check")"
	fi
}

# is NAME GOT EXPECTED
is()
{
	if [ "$2" = "$3" ]; then
		pass "$1"
	else
		fail "$1" "got:      $2" "expected: $3"
	fi
}

# like NAME GOT PATTERN: a shell pattern, such as '*no tag*'
like()
{
	# shellcheck disable=SC2254 # meant as a pattern
	case $2 in
	$3) pass "$1" ;;
	*) fail "$1" "got:      $2" "expected: $3" ;;
	esac
}

# run COMMAND...: set $status, $out and $err
# shellcheck disable=SC2034 # for the caller
run()
{
	status=0 err=
	out=$("$@" 2>"$tmp/.err") || status=$?
	[ ! -s "$tmp/.err" ] || err=$(cat "$tmp/.err")
}

# await COMMAND...: repeat until it succeeds, for at least $PATIENCE seconds
await()
{
	tap_tries=$((${PATIENCE:-60} * 10))
	until "$@"; do
		[ $((tap_tries -= 1)) != 0 ] || return 1
		sleep 0.1
	done
}

finish()
{
	echo "1..$tap_count"
	exit $tap_failed
}
