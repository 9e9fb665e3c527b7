#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# make install and make uninstall below DESTDIR, as a packager uses them.

. selftests/tap.sh

root="$tmp/staging area"
prefix=$root/opt/puk
version=$(sed -n '1s/.*(\(.*\)).*/\1/p' debian/changelog)

staged()
{
	(umask 077 && MAKEFLAGS='' make "$1" DESTDIR="$root" PREFIX=/opt/puk)
}

check "make install succeeds" staged install
check "installing again succeeds" staged install
for file in bin/pukctl bin/pukemu lib/libpuk.so.1 include/linux/puk.h \
	lib/udev/rules.d/60-puk.rules share/man/man1/pukctl.1 \
	share/man/man1/pukemu.1 share/bash-completion/completions/pukctl; do
	check "$file is installed" test -s "$prefix/$file"
done
check "the module's source has the version of the Debian packages" \
	test -s "$root/usr/src/puk-$version/dkms.conf"
is "nothing else is outside the prefix" \
	"$(find "$root" ! -type d ! -path "$prefix/*" ! -path '*/usr/src/puk-*')" ""
is "everyone can read it, whatever the umask" "$(find "$root" ! -perm -444)" ""
is "no file names the staging area" "$(grep -rlF "$root" "$root")" ""
check "the unit starts the installed pukctl" \
	grep '^ExecStart=/opt/puk/bin/pukctl ' \
	"$prefix/lib/systemd/system/puk-attach@.service"

ln -s "$root" "$tmp/sysroot"
flags=$(PKG_CONFIG_SYSROOT_DIR=$tmp/sysroot \
	PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig pkg-config --cflags --libs libpuk)
# shellcheck disable=SC2086 # a list
check "a program builds with pkg-config" \
	cc -o "$tmp/read-tag" selftests/install/read-tag.c $flags

# group_with GROUP...: the rule's group on a system that has only these groups
group_with()
{
	mkdir -p "$tmp/bin"
	cat >"$tmp/bin/getent" <<-END
		#!/bin/sh
		for name; do
			case " $* " in *" \$name "*) echo "\$name:x:1:" ;; esac
		done
	END
	chmod +x "$tmp/bin/getent"
	(PATH=$tmp/bin:$PATH && staged install) >/dev/null
	grep -o 'GROUP="[a-z]*"' "$prefix/lib/udev/rules.d/60-puk.rules"
}

is "readers belong to uucp where there is no dialout" \
	"$(group_with uucp)" 'GROUP="uucp"'
is "they belong to dialout where both exist" \
	"$(group_with uucp dialout)" 'GROUP="dialout"'

touch "$prefix/bin/other"
check "make uninstall succeeds" staged uninstall
is "it removes what was installed, and nothing else" \
	"$(find "$root" ! -type d -o -name '*puk*' ! -path "$prefix")" \
	"$prefix/bin/other"
finish
