#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Which kernel tools/vm/fetch chooses, from a made-up package index.

. selftests/tap.sh

if ! command -v apt-get >/dev/null; then
	echo "1..0 # SKIP this host has no apt"
	exit 0
fi

mkdir "$tmp/archive"

# offer PACKAGE [DEPENDENCIES]
offer()
{
	printf '%s\n' "Package: $1" "Version: 1" "Architecture: amd64" \
		"Depends: ${2:-kmod}" "Filename: $1.deb" "Size: 1" "" \
		>>"$tmp/archive/Packages"
}

# offer_headers VERSION
offer_headers()
{
	offer "linux-headers-$1-amd64" "linux-headers-$1-common, linux-kbuild-$1"
	offer "linux-headers-$1-common"
	offer "linux-kbuild-$1"
}

# choose SERIES [FLAVOUR]: print the packages of the release that would be fetched
choose()
{
	bash -c '. tools/vm/lib.sh; . tools/vm/apt.sh; cd "$1"
		open_apt amd64 "deb [trusted=yes] file:$1/archive ./" 2>/dev/null
		release=$(highest_release "$2" "$3")
		kernel_packages "$release" | LC_ALL=C sort | xargs
		close_apt' fetch "$tmp" "$1" "${2-amd64}"
}

offer linux-headers-6.12-amd64 linux-headers-6.12.121+deb12-amd64
offer linux-image-6.12-amd64 linux-image-6.12.121+deb12-amd64
offer linux-image-6.12.121+deb12-amd64
run choose 6.12
is "an archive without a whole kernel is named as the cause" "$status $err" \
	"125 fetch: apt offers no Linux 6.12 for amd64 with both an image and headers"

offer_headers 6.12.99+deb12
offer linux-image-6.12.99+deb12-amd64
offer_headers 6.12.122+deb12
offer linux-image-6.12.122+deb12-amd64-unsigned
is "a metapackage that points at missing headers is ignored" "$(choose 6.12)" \
	"linux-headers-6.12.122+deb12-amd64 linux-headers-6.12.122+deb12-common \
linux-image-6.12.122+deb12-amd64-unsigned linux-kbuild-6.12.122+deb12"

offer_headers 6.12.123+deb12
offer linux-headers-6.12.124+deb12-amd64 linux-headers-6.12.124+deb12-common
offer linux-image-6.12.124+deb12-amd64
offer linux-headers-6.12.125+deb12-rt-amd64
offer linux-image-6.12.125+deb12-rt-amd64
like "incomplete releases and other flavours are passed over" \
	"$(choose 6.12)" "linux-headers-6.12.122+*"

offer_headers 6.1.0-9
offer linux-image-6.1.0-9-amd64
offer_headers 6.1.0-59
offer linux-image-6.1.0-59-amd64
offer linux-image-6.1.0-59-amd64-unsigned
like "6.12 is no 6.1, and a signed image is preferred" "$(choose 6.1)" \
	"linux-headers-6.1.0-59-* linux-image-6.1.0-59-amd64 *"

offer_headers 7.3.4+deb13
offer linux-image-7.3.4+deb13-amd64 "linux-base (>= 4), \
linux-binary-7.3.4+deb13-amd64, linux-modules-7.3.4+deb13-amd64"
offer linux-binary-7.3.4+deb13-amd64
offer linux-modules-7.3.4+deb13-amd64
like "the newest kernel comes with the packages that its image is split into" \
	"$(choose '')" "linux-binary-7.3.4* linux-modules-7.3.4+deb13-amd64"

offer linux-headers-6.8.0-51-generic linux-headers-6.8.0-51
offer linux-headers-6.8.0-51
offer linux-image-6.8.0-51-generic
offer linux-headers-6.11.0-19-generic linux-hwe-6.11-headers-6.11.0-19
offer linux-hwe-6.11-headers-6.11.0-19
offer linux-image-6.11.0-19-generic linux-modules-6.11.0-19-generic
offer linux-modules-6.11.0-19-generic
is "packages that are named as on Ubuntu are understood" \
	"$(choose '' generic)" \
	"linux-headers-6.11.0-19-generic linux-hwe-6.11-headers-6.11.0-19 \
linux-image-6.11.0-19-generic linux-modules-6.11.0-19-generic"

finish
