# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Helpers for the scripts in this directory: messages, the host, and the cache.

set -euo pipefail
shopt -s inherit_errexit

VM=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
export TOP=${VM%/tools/vm}
export CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/puk
export PATH=$PATH:/usr/sbin:/sbin

say()
{
	echo "${0##*/}: $*" >&2
}

die()
{
	say "$@"
	exit 125
}

as_root()
{
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "there is no sudo; as root, run: $*"
	fi
}

# host_release: bookworm or trixie, or nothing on any other system
host_release()
{
	sed -En 's/^VERSION_CODENAME=(bookworm|trixie)$/\1/p' /etc/os-release
}

# kernel_series CODENAME: the test kernel that this release comes with
kernel_series()
{
	case $1 in
	bookworm) echo 6.1 ;;
	trixie) echo 6.12 ;;
	*) echo distro ;;
	esac
}

# packages GROUP...: what tools/vm/packages lists for them, one on each line
packages()
{
	local group

	for group; do
		sed -n "s/^$group: //p" "$VM/packages"
	done | tr ' ' '\n' | sort -u
}

# digest: a short name for what is on standard input
digest()
{
	sha256sum | cut -c1-12
}

# cached NAME COMMAND...: print the path of the cache entry NAME, first running
# COMMAND in that directory unless it is complete. Work trees share the cache.
cached()
{
	local dir=$CACHE/$1

	shift
	if [ ! -e "$dir/.complete" ]; then
		mkdir -p "$CACHE"
		(
			if ! flock -n 9; then
				say "waiting for another process to finish $dir"
				flock 9
			fi
			[ ! -e "$dir/.complete" ] || exit 0
			rm -rf "$dir"
			mkdir "$dir"
			cd "$dir"
			"$@" >&2
			touch .complete
		) 9>"$dir.lock"
	fi
	echo "$dir"
}
