# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Make a bare Debian system, from the mirrors that the host uses.

# shellcheck source=tools/vm/lib.sh
. "$(dirname "$0")/../../tools/vm/lib.sh"
# shellcheck source=tools/vm/apt.sh
. "$VM/apt.sh"

# build_depends TREE: the names in the Build-Depends of its debian/control
build_depends()
{
	sed -n '/^Build-Depends:/,/^[A-Z]/s/^ \([a-z0-9.+-]*\).*/\1/p' \
		"$1/debian/control"
}

# bootstrap CODENAME TARGET [MMDEBSTRAP OPTION...]
bootstrap()
{
	local sources

	sources=$(debian_sources "$1")
	mmdebstrap --quiet --variant=apt \
		--dpkgopt='path-exclude=/usr/share/locale/*' "${@:3}" \
		"$1" "$2" - <<<"$sources"
}
