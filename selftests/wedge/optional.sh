#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# pukctl builds and runs on a host without libevdev and libxkbcommon.
. selftests/tap.sh

cat >"$tmp/pkg-config" <<'END'
#!/bin/sh
case "$*" in *evdev* | *xkbcommon*) exit 1 ;; esac
exec pkg-config "$@"
END
chmod +x "$tmp/pkg-config"

# Start from the objects that exist, so that little has to be compiled.
mkdir -p "$tmp/build/obj"
cp -a "${O:-build}/obj/tools" "$tmp/build/obj"
rm -r "$tmp/build/obj/tools/pukctl/wedge"

run env -u MAKEFLAGS -u WEDGE make -s O="$tmp/build" \
	PKG_CONFIG="$tmp/pkg-config" "$tmp/build/bin/pukctl"
is "pukctl builds without the wedge's libraries" "$status" 0
is "it links neither of them" \
	"$(readelf -d "$tmp/build/bin/pukctl" | grep -cE 'evdev|xkbcommon')" 0
run "$tmp/build/bin/pukctl" wedge --layout us
like "the verb says what to install" "$status $err" \
	'1 *built without wedge*libevdev-dev*libxkbcommon-dev*'
like "the other verbs work" \
	"$("$tmp/build/bin/pukctl" show selftests/formats/data/v1-tagit.json)" \
	'*family: tagit*'
finish
