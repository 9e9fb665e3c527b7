#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# make leaves the PC/SC driver out on a host without pcsc-lite's headers.
. selftests/tap.sh

cat >"$tmp/pkg-config" <<'END'
#!/bin/sh
case "$*" in *pcsclite*) exit 1 ;; esac
exec pkg-config "$@"
END
chmod +x "$tmp/pkg-config"

# plan ARGUMENT...: the status of make -n, and how often it links the driver
plan()
{
	run env -u MAKEFLAGS -u PCSC make -n O="$tmp/build" "$@" tools
	echo "$status $(echo "$out" | grep -c -e '-o [^ ]*/libifdpuk.so')"
}

is "the driver is built where the headers are" "$(plan)" "0 1"
is "it is left out without them" "$(plan PKG_CONFIG="$tmp/pkg-config")" "0 0"
is "PCSC=no leaves it out" "$(plan PCSC=no)" "0 0"
is "another value is refused" "$(plan PCSC=maybe)" "2 0"
finish
