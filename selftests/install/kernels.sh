#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# For which kernels make install asks DKMS to build. The other kernels are empty
# directories, and dkms is a script that writes down its arguments.

. selftests/tap.sh

running=$(uname -r)
trap 'rm -rf "$tmp" /var/lib/dkms /lib/modules/*-made-up \
	"/lib/modules/$running/build"' EXIT

mkdir -p "$tmp"/bin "$tmp"/tree/drivers "$tmp"/tree/include "$tmp"/tree/uapi \
	"$tmp/src/puk-0.9" /var/lib/dkms/puk/0.9 /lib/modules/6.2.0-made-up \
	"/lib/modules/$running/build"
for version in 5.15.0 6.0.9 6.1.0 6.10.3 7.0.1 10.2.0; do
	mkdir -p "/lib/modules/$version-made-up/build"
done
cp dkms.conf "$tmp/tree"
touch "$tmp/tree/Kbuild"
cat >"$tmp/bin/dkms" <<END
#!/bin/sh
echo "\$*" >>$tmp/calls
[ "\$4" != "\$BROKEN" ]
END
chmod +x "$tmp/bin/dkms"

# install_module KERNEL: the build for this kernel fails
install_module()
{
	: >"$tmp/calls"
	cd "$tmp/tree" || exit
	run env PATH="$tmp/bin:$PATH" BROKEN="$1" DESTDIR= DKMSDIR="$tmp/src" \
		VERSION=1.0 "$OLDPWD/tools/install/run" install module
	cd "$OLDPWD" || exit
}

built_for()
{
	sed -n 's|^install puk/1.0 -k ||p' "$tmp/calls" | sort
}

expected=$(printf '%s\n' "$running" 6.1.0-made-up 6.10.3-made-up 7.0.1-made-up \
	10.2.0-made-up | sort)

install_module none
is "every kernel from 6.1 on that has headers gets the module" \
	"$status $(built_for)" "0 $expected"
like "an older kernel is named" "$out" "*Skipping Linux 6.0.9-made-up*"
is "an earlier version is removed" "$(head -n 1 "$tmp/calls"), $(ls "$tmp/src")" \
	"remove puk/0.9 --all, puk-1.0"

install_module 6.10.3-made-up
is "a failure for one kernel does not stop the others" "$(built_for)" "$expected"
like "it fails the installation, and is named" "$status $err" \
	"1 *did not build for Linux 6.10.3-made-up;*"

printf '#!/bin/sh\necho 5.15.0-made-up\n' >"$tmp/bin/uname"
chmod +x "$tmp/bin/uname"
install_module none
is "running an older kernel is refused before anything changes" \
	"$status $err$(cat "$tmp/calls")" \
	"1 make install: puk needs Linux 6.1 or later, and this is 5.15.0-made-up"
finish
