# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What the tests of connecting share. One emulated reader runs at a time.

. selftests/tap.sh

# shellcheck disable=SC2034 # for the tests
TAG=E007000012345678
port=$tmp/port

# start_reader OPTION...: on the pty $port, unless --tty or --rfcomm is given
start_reader()
{
	case " $* " in
	*' --tty '* | *' --rfcomm '*) ;;
	*) set -- --link "$port" "$@" ;;
	esac
	pukemu --background --instant --control "$tmp/emu" "$@" >/dev/null ||
		bail "pukemu $* did not start"
}

emu()
{
	pukemu --control "$tmp/emu" "$@"
}

attach()
{
	pukctl attach --background --timeout 120 "$@" >"$tmp/attached" ||
		bail "pukctl attach $* failed"
}

# start ARGUMENT...: pukctl as a job, writing to $tmp/out and $tmp/err
start()
{
	: >"$tmp/out"
	: >"$tmp/err"
	pukctl "$@" >"$tmp/out" 2>"$tmp/err" &
}

# The node's number is free again only when the kernel has let go of it.
stop_reader()
{
	pukctl detach --all || bail "pukctl detach failed"
	emu quit
	await no_reader || bail "the reader's node stays"
}

no_reader()
{
	set -- /sys/class/puk/*
	[ ! -e "$1" ]
}

absent()
{
	[ ! -e "$1" ] && [ ! -L "$1" ]
}

# says FILE TEXT: wait until the text is in the file
says()
{
	await grep -qsF -- "$2" "$1"
}

# tty_of PORT: its name below /dev
tty_of()
{
	tty_path=$(realpath "$1")
	echo "${tty_path#/dev/}"
}

# refused NAME STATUS PATTERN COMMAND...: fails so, and says so on stderr
refused()
{
	refused_name=$1 refused_as="$2 $3"
	shift 3
	run "$@"
	like "$refused_name" "$status $err" "$refused_as"
}

# hide_modules SETUP COMMAND...: run both where /lib/modules is empty
hide_modules()
{
	# shellcheck disable=SC2016 # for the inner shell
	unshare -m sh -c 'mount -t tmpfs none /lib/modules && eval "$0" &&
		exec "$@"' "$@"
}
