# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The virtual machine. Its guest reports through virtio ports 1 to 4: standard
# output, standard error, the kernel's log and the exit status.

arch=x86-64 memory='' timeout='' log='' interactive=false disks=() guest=''
work=$(mktemp -d -t puk-vm.XXXXXX)
trap '[ -z "$guest" ] || kill "$guest" || true; rm -rf "$work"' EXIT

# /dev/kvm alone proves nothing: with PVM behind it, as on some cloud machines,
# it opens but an ordinary kernel never boots.
accel=${PUK_ACCEL:-tcg}
[[ $accel =~ ^(tcg|kvm)$ ]] || die "PUK_ACCEL is tcg or kvm, not $accel"

# null_modem NAME SLOT [OPTIONS]: a cable from the character device NAME to a
# further serial port, in that PCI slot
null_modem()
{
	mkfifo "$work/$1".{in,out}
	ln -s "$1.in" "$work/$1-peer.out"
	ln -s "$1.out" "$work/$1-peer.in"
	qemu+=(-chardev "pipe,id=$1,path=$work/$1${3-}"
		-chardev "pipe,id=$1-peer,path=$work/$1-peer"
		-device "pci-serial,chardev=$1-peer,addr=$2")
}

tsc_khz()
{
	local source=$VM/tsc-khz.c dir

	dir=$(cached "tsc-$(digest <"$source")" gcc -O2 -o tsc-khz "$source")
	"$dir/tsc-khz"
}

# Each machine has the kernel's console, and the cable "uart" on /dev/ttyS1.
describe_x86_64()
{
	options+=(console=ttyS0 no_timer_check tsc=reliable)
	[ "$accel" = kvm ] || options+=("tsc_early_khz=$(tsc_khz)")

	# The default machine computes its interrupt routes in ACPI byte code,
	# which takes the debug kernel minutes.
	qemu=(qemu-system-x86_64 -machine q35 -accel "$accel"
		-serial "file:$work/console" -serial chardev:uart)
}

describe_arm64()
{
	options+=(console=ttyAMA0)
	# The first PCI port is there only to take the name ttyS0.
	qemu=(qemu-system-aarch64 -machine virt -cpu cortex-a53 -accel tcg
		-serial "file:$work/console" -chardev "null,id=unused"
		-device "pci-serial,chardev=unused,addr=0x0e"
		-device "pci-serial,chardev=uart,addr=0x0f")
}

# describe_machine KERNEL INITRAMFS [KERNEL PARAMETER...]: set $qemu
describe_machine()
{
	local port number=1 options=(loglevel=5 panic=-1 oops=panic
		mitigations=off cryptomgr.notests printk.devkmsg=on
		log_buf_len=1M usbcore.authorized_default=0 pty.legacy_count=0)

	"describe_${arch/-/_}"
	options+=("${@:3}")
	qemu+=(-smp 2 -m "$memory" -nodefaults -display none -no-reboot
		"${disks[@]}" -kernel "$1" -initrd "$2" -append "${options[*]}"
		-device "virtio-serial-pci,ioeventfd=off,max_ports=5")
	for port in stdout stderr dmesg status; do
		: >"$work/$port"
		qemu+=(-chardev "file,id=$port,path=$work/$port"
			-device "virtserialport,chardev=$port,nr=$((number++))")
	done
	null_modem uart 0x10 "${uart_options-}"
	null_modem usb 0x11
	qemu+=(-echr 0x1d -device qemu-xhci
		-device "usb-serial,chardev=usb,serial=PUK00001")
	if $interactive; then
		qemu+=(-chardev "stdio,id=shell,signal=off"
			-device "virtconsole,chardev=shell,nr=0")
	fi
}

# The output goes through files so that a slow reader of it loses nothing.
boot()
{
	local status=0

	if $interactive; then
		timeout --foreground "${timeout:-0}" "${qemu[@]}" || status=$?
		return $status
	fi
	timeout --foreground -k 5 "${timeout:-900}" "${qemu[@]}" \
		2>"$work/qemu" </dev/null &
	guest=$!
	tail -c +1 -f -s 0.1 --pid $guest "$work/stdout" &
	tail -c +1 -f -s 0.1 --pid $guest "$work/stderr" >&2 &
	wait $guest || status=$?
	guest=
	wait
	[ $status = 124 ] || cat "$work/qemu" >&2
	return $status
}

# exit_with_result QEMU_STATUS: the command's status, 124 after a timeout, or
# 125 if the guest failed
exit_with_result()
{
	local report='WARNING:|BUG:|Oops|UBSAN:|INFO: (task|rcu|trying)|Kernel panic'

	report+='|unreferenced object|vm-leak:'
	if [ -n "$log" ]; then
		cp "$work/dmesg" "$log"
		[ -s "$log" ] || cp "$work/console" "$log"
	fi
	if grep -aqE "$report" "$work/console"; then
		grep -aE -m 1 -B 5 -A 200 "$report" "$work/console" >&2
		die "the guest's kernel reported a fault"
	fi
	[ ! -s "$work/status" ] || exit "$(cat "$work/status")"

	tail -n 30 "$work/console" >&2 || true
	[ "$1" = 124 ] || die "the guest stopped before the command had ended"
	say "the guest did not finish within ${timeout:-900} s; see --timeout"
	exit 124
}

# run_guest KERNEL INITRAMFS [KERNEL PARAMETER...]: does not return
run_guest()
{
	local status=0

	describe_machine "$@"
	boot || status=$?
	exit_with_result $status
}
