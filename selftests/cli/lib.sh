# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What the tests of pukctl share

. selftests/tap.sh

# shellcheck disable=SC2034 # for the tests
nl='
'

emu()
{
	pukemu -c "$tmp/control" "$@"
}

# Sets $model. Stock ldattach attaches it, so that this tests nothing else.
start_reader()
{
	model=$1
	shift
	pukemu -b -i -m "$model" -l "$tmp/port" -c "$tmp/control" "$@" \
		>/dev/null || bail "pukemu did not start"
	attach_reader
}

attach_reader()
{
	case $model in
	mega*) ldattach -s 19200 -8n1 29 "$tmp/port" ;;
	*) ldattach -s 57600 -8n1 29 "$tmp/port" ;;
	esac || bail "ldattach failed"
	await test -e "${node:-/dev/puk0}" || bail "no node for $model"
}

stop_reader()
{
	emu quit
	await test ! -e /dev/puk0 || bail "the node stays"
}

# gives NAME PATTERN ARGUMENT...: pukctl succeeds and prints this
gives()
{
	name=${model:+$model: }$1 pattern=$2 status=0
	shift 2
	out=$(pukctl "$@" 2>&1 </dev/null) || status=$?
	like "$name" "$status $out" "0 $pattern"
}

# refuses NAME STATUS PATTERN ARGUMENT...: it fails, with this in its message
refuses()
{
	name=${model:+$model: }$1 pattern="$2 *$3*" status=0
	shift 3
	out=$(pukctl "$@" 2>&1 >/dev/null </dev/null) || status=$?
	like "$name" "$status $out" "$pattern"
}

# reader_has NAME PATTERN COMMAND...: what the emulator says to a control command
reader_has()
{
	name="$model: $1" pattern=$2
	shift 2
	like "$name" "$(emu "$@")" "$pattern"
}
