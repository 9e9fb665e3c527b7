# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The guest's file system. The kernel unpacks concatenated cpio archives one
# over the other, so what seldom changes is packed once and cached. Each
# function works on the directory $root. Programs and libraries come from the
# host, or from $sysroot if the guest has another architecture.

sysroot='' triplet=x86_64-linux-gnu
HOST_PATH=/usr/sbin:/usr/bin:/sbin:/bin:$PATH
BASE_PROGRAMS=(kmod ldattach setpriv stty udevadm)
UDEV_RULES=(50-udev-default 60-input-id 60-serial)
MODULES=(virtio_pci virtio_console xhci_pci ftdi_sio hci_vhci rfcomm evdev
	uinput crc16 crc_ccitt crc_itu_t)

new_root()
{
	local dir

	root=$1
	mkdir -p "$root"/usr/{bin,lib,lib32,lib64} "$root/puk"
	for dir in bin lib lib32 lib64; do
		ln -s "usr/$dir" "$root/$dir"
	done
	ln -s usr/bin "$root/sbin"
	ln -s bin "$root/usr/sbin"
}

pack()
{
	(cd "$root" && find . | cpio -o -H newc -R 0:0 --quiet)
}

# add_files PATH...: files and directories, at the same place in the guest
add_files()
{
	local path from

	for path; do
		from=$sysroot$path
		[ -e "$from" ] || from=$path
		[ -d "$root${path%/*}" ] || mkdir -p "$root${path%/*}"
		# With other times, Python would compile its library anew.
		cp -RHTf --preserve=timestamps "$from" "$root$path"
	done
}

find_program()
{
	if [ -z "$sysroot" ]; then
		PATH=$HOST_PATH type -P "$1" ||
			die "the guest needs $1, which is not installed on the host"
	else
		PATH=$sysroot/usr/sbin:$sysroot/usr/bin type -P "$1" ||
			die "the guest needs $1; add its package to" \
				"arm64-guest in tools/vm/packages"
	fi
}

# Set $binaries to the ELF files under $root, and $interpreters to the first
# lines of its scripts.
scan_root()
{
	local file start

	binaries=() interpreters=
	while IFS= read -r -d '' file; do
		LC_ALL=C IFS= read -r -d '' -n 32 start <"$file" || true
		case $start in
		$'\177ELF'*) binaries+=("$file") ;;
		'#!'*) interpreters+=" ${start%%$'\n'*}" ;;
		esac
	done < <(find "$root" -type f \( -perm /111 -o -name '*.so*' \) -print0)
}

host_libraries()
{
	LD_LIBRARY_PATH=$root/usr/lib ldd "$@" 2>/dev/null |
		sed -n 's|^\t\(.* => \)\?\(/.*\) (0x.*|\2|p' | grep -vF "$root/"
}

# ldd cannot load another architecture's programs, so follow their headers.
sysroot_libraries()
{
	local name dir files=("$@") seen=' '

	echo /lib/ld-linux-aarch64.so.1
	while [ ${#files[@]} != 0 ]; do
		set -- "${files[@]}"
		files=()
		for name in $(readelf -d "$@" | sed -n 's/.*NEEDED.*\[\(.*\)\]/\1/p'); do
			[[ $seen != *" $name "* ]] || continue
			seen+="$name "
			for dir in "/usr/lib/$triplet"{,/systemd}; do
				[ -e "$sysroot$dir/$name" ] || continue
				echo "$dir/$name"
				files+=("$sysroot$dir/$name")
			done
		done
	done
}

# add_libraries [LIST]: what the programs under $root load, less those in LIST
add_libraries()
{
	local list=host_libraries libraries

	scan_root
	[ ${#binaries[@]} != 0 ] || return 0
	[ -z "$sysroot" ] || list=sysroot_libraries
	mapfile -t libraries < <($list "${binaries[@]}" | sort -u |
		grep -vxFf "${1-/dev/null}")
	add_files "${libraries[@]}"
	printf '%s\n' "${libraries[@]}" >"$root.libraries"
}

make_base()
{
	local name

	new_root "$PWD/root"
	mkdir -p "$root"/{dev,etc,home/user,mnt,proc,root,run,sys,tmp,var/tmp}
	ln -s ../run "$root/var/run"
	cp "$1"/{sh,bin/busybox} "$root/bin"
	for name in "$1"/{bin/hciconfig,usr/bin/{btvirt,rfcomm,sdptool}}; do
		[ ! -e "$name" ] || cp "$name" "$root/bin"
	done
	for name in "${BASE_PROGRAMS[@]}"; do
		cp "$(find_program "$name")" "$root/bin"
	done
	for name in insmod lsmod modinfo modprobe rmmod; do
		ln -s kmod "$root/bin/$name"
	done
	ln -s udevadm "$root/bin/systemd-udevd"
	for name in $("$("$VM/fetch" programs)/bin/busybox" --list); do
		[ -e "$root/bin/$name" ] || ln -s busybox "$root/bin/$name"
	done
	for name in "${UDEV_RULES[@]}"; do
		add_files "/lib/udev/rules.d/$name.rules"
	done
	# glibc loads libgcc_s by name, so ldd does not show it.
	add_files /usr/share/X11/xkb /usr/lib/locale/C.utf8 \
		"/lib/$triplet/libgcc_s.so.1"
	printf '%s\n' root:x:0:0::/root:/bin/sh \
		user:x:1000:1000::/home/user:/bin/sh \
		nobody:x:65534:65534::/:/bin/sh >"$root/etc/passwd"
	printf '%s\n' root:x:0: tty:x:5: dialout:x:20:user input:x:101: \
		user:x:1000: nogroup:x:65534: >"$root/etc/group"
	echo "127.0.0.1 localhost" >"$root/etc/hosts"
	add_libraries
	pack >cpio
	rm -r "$root"
}

# base_layer: print the directory of the archive that every guest has
base_layer()
{
	local programs key

	programs=${sysroot:-$("$VM/fetch" programs)}
	key=$({
		cat "$VM/image.sh"
		echo "$programs"
		stat -L -c %Y /bin/udevadm /lib64/ld-linux-x86-64.so.2
	} | digest)
	cached "base-$key" make_base "$programs"
}

make_python()
{
	local lib

	new_root "$PWD/root"
	lib=$(/usr/bin/python3 -c 'import os; print(os.path.dirname(os.__file__))')
	add_files /usr/bin/python3 "$lib" "${@:2}"
	rm -rf "$root$lib"/{config-*,distutils,ensurepip,idlelib,lib2to3} \
		"$root$lib"/{pydoc_data,test,tkinter}
	add_libraries "$1/root.libraries"
	pack >cpio
	rm -r "$root"
}

# python_layer BASE: the same for Python, with pyserial if the host has it
python_layer()
{
	local serial=/usr/lib/python3/dist-packages/serial extra=() key

	[ ! -d "$sysroot$serial" ] || extra=("$serial")
	key=$({ echo "$1"; stat -L -c %Y /usr/bin/python3 "${extra[@]}"; } | digest)
	cached "python-$key" make_python "$1" "${extra[@]}"
}

# The host compiles it, because the guest is far slower at that.
add_python_module()
{
	local dir=$root/usr/lib/python3/dist-packages/puk

	mkdir -p "$dir"
	cp tools/python/puk/*.py "$dir"
	/usr/bin/python3 -m compileall -q -s "$root" -p / "$dir"
}

# The host decompresses the modules, because the guest is far slower at it.
pick_modules()
{
	modprobe -C /dev/null -d "$1" -S "$2" -qa --show-depends "${MODULES[@]}" |
		awk '$1 == "insmod" && !seen[$2]++ { print $2 }' |
		xargs -r cp -ft . || true
	find . -name '*.xz' -exec xz -d {} +
	find . -name '*.zst' -exec zstd -qd --rm {} +
	cp "$1/lib/modules/$2"/modules.{order,builtin,builtin.modinfo} .
}

# add_modules KERNEL_DIR MODULE...: ours, and Debian's that the tests use
add_modules()
{
	local kernel=$1 release dir picked

	shift
	release=$(cat "$kernel/release")
	dir=$root/lib/modules/$release
	mkdir -p "$dir"
	if [ -d "$kernel/lib/modules" ]; then
		picked=$(cached "modules-$release-$(digest <<<"${MODULES[*]}")" \
			pick_modules "$kernel" "$release")
		cp "$picked"/* "$dir"
	else
		cp "$kernel"/build/modules.{order,builtin,builtin.modinfo} "$dir"
	fi
	cp "$@" "$dir"
	"$triplet-strip" -g "$dir"/puk*.ko
	depmod -b "$root" "$release"
}
