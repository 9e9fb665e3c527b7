# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# The host's side of the installation tests. They test what is committed.

. selftests/tap.sh
unset MAKEFLAGS MAKELEVEL MFLAGS O LD_LIBRARY_PATH

codename=bookworm

mkdir "$tmp/files"
cp selftests/tap.sh selftests/install/guest.sh selftests/install/read-tag.c \
	selftests/install/*.py "$tmp/files"
git clone -q --bare "file://$PWD" "$tmp/files/puk.git" ||
	bail "this is not a git repository"

# build_packages NAME COMMIT: put its packages in $tmp/files/NAME
build_packages()
{
	git clone -q "file://$tmp/files/puk.git" "$tmp/$1"
	git -C "$tmp/$1" checkout -q "$2"
	run selftests/install/build-packages "$codename" "$tmp/$1" "$tmp/files/$1"
	[ "$status" = 0 ] || {
		note "$out" "$err"
		bail "the $1 packages did not build"
	}
}

# boot STEP...: start the guest for these steps of guest.sh, and report their
# results as our own. The disk keeps its contents from one boot to the next.
boot()
{
	run selftests/install/boot "$codename" "$tmp/disk" "$tmp/files" \
		./guest.sh "$@"
	printf '%s\n' "$out" >"$tmp/results"
	while IFS= read -r line; do
		case $line in
		"ok "*) pass "${line#ok * }" ;;
		"not ok "*) fail "${line#not ok * }" ;;
		*) note "${line#\# }" ;;
		esac
	done <"$tmp/results"
	[ "$status" = 0 ] || {
		note "$err"
		bail "the guest ended with status $status"
	}
}
