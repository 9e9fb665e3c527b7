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
	(umask 077 && MAKEFLAGS='' make "$1" DESTDIR="$root" PREFIX=/opt/puk \
		PYTHON=/usr/bin/python3)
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
conf=$root/etc/reader.conf.d/libifdpuk.conf
is "nothing else but pcscd's configuration is outside the prefix" \
	"$(find "$root" ! -type d ! -path "$prefix/*" ! -path '*/usr/src/puk-*')" \
	"$conf"
check "that names the installed PC/SC driver" \
	test -s "$root$(awk '$1 == "LIBPATH" { print $2; exit }' "$conf")"
python_dir=$(dirname "$prefix"/lib/python3*/site-packages/puk)
is "the Python module loads from there, and has the same version" \
	"$(PYTHONPATH=$python_dir LD_LIBRARY_PATH=$prefix/lib /usr/bin/python3 -B -c \
		'import puk; print(puk.__version__, puk.__file__)' 2>&1)" \
	"$version $python_dir/puk/__init__.py"
check "it is marked as typed" test -e "$python_dir/puk/py.typed"
for each in /usr /usr/local; do
	check "Python searches the module's directory below $each" \
		/usr/bin/python3 -c 'import site, sys
assert sys.argv[1] in site.getsitepackages()
assert sys.argv[1].startswith(sys.argv[2] + "/lib/")' \
		"$(/usr/bin/python3 tools/install/python-dir $each)" $each
done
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
check "pcscd joins that group" grep -x SupplementaryGroups=uucp \
	"$prefix/lib/systemd/system/pcscd.service.d/pcscd-puk.conf"
is "they belong to dialout where both exist" \
	"$(group_with uucp dialout)" 'GROUP="dialout"'

mkdir "$python_dir/puk/__pycache__"
touch "$prefix/bin/other" "$python_dir/puk/__pycache__/tag.pyc"
check "make uninstall succeeds" staged uninstall
is "it removes what was installed, and nothing else" \
	"$(find "$root" ! -type d -o -name '*puk*' ! -path "$prefix")" \
	"$prefix/bin/other"
finish
