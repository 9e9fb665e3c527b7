#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# libpuk's ABI is permanent. Documentation/libpuk.rst says how to add to it.

. selftests/tap.sh

built=${O:-build}/abi
include=tools/libpuk/include

# noticed NAME SED-SCRIPT: a library that was changed like this fails
noticed()
{
	sed "$2" "$built/libpuk-i386.abi" >"$tmp/changed.abi"
	run abidiff --no-added-syms "$built/libpuk-i386.abi" "$tmp/changed.abi"
	is "$1 would be noticed" $((status & 7)) 4
}

for pins in selftests/abi/libpuk-*/; do
	version=$(basename "$pins")
	for arch in x86-64 i386; do
		check "the $arch ABI of $version is kept" abidiff --no-added-syms \
			"$pins/libpuk-$arch.abi" "$built/libpuk-$arch.abi"
	done
	is "the constants of $version are kept" \
		"$(grep -vxFf "$built/libpuk.constants" "$pins/libpuk.constants")" ""
done

# A function that was left out of the pins could be lost again unnoticed.
pins=selftests/abi/libpuk-$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
for arch in x86-64 i386; do
	check "all of the $arch ABI is pinned" abidiff --harmless \
		"$pins/libpuk-$arch.abi" "$built/libpuk-$arch.abi"
done
check "all of the constants are pinned" \
	diff "$pins/libpuk.constants" "$built/libpuk.constants"
is "the version script names each function" \
	"$(sed -n '/^global:/,/^local:\|^}/p' tools/libpuk/libpuk.map | grep '[*?]')" ""

noticed "a renamed function" 's/libpuk_tag_lock/libpuk_tag_seal/g'
noticed "a moved field" \
	"/<class-decl name='libpuk_event'/,/<\/class-decl/s/offset-in-bits='64'/offset-in-bits='96'/"

is "the headers declare what is exported, and nothing else" \
	"$(grep -rhoE '\blibpuk_[a-z0-9_]+\([a-z]' $include | sed 's/(.*//' |
	   sort -u)" \
	"$(nm -D "${O:-build}/lib/libpuk.so" |
	   sed -n 's/.* T \([^@]*\).*/\1/p' | sort)"

check "each header compiles alone, as C99" "${CC:-cc}" -std=c99 -pedantic \
	-Wall -Wextra -Werror -fsyntax-only -Iuapi -I$include \
	$include/libpuk/*.h
{
	echo '#include <libpuk.h>'
	echo 'int main() { const void *all[] = {'
	nm -D "${O:-build}/lib/libpuk.so" |
		sed -n 's/.* T \([^@]*\).*/(const void *)\1,/p'
	echo '}; return !all[0]; }'
} >"$tmp/all.cc"
check "C++ links with every function" "${CXX:-g++}" -Wall -Wextra -Werror \
	-Iuapi -I$include -o "$tmp/all" "$tmp/all.cc" -L"${O:-build}/lib" -lpuk

finish
