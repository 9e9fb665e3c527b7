#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# A guest uses KVM only on request, whether or not the host has /dev/kvm.

. selftests/tap.sh

# qemu_command ACCEL: print how QEMU would be started
qemu_command()
{
	PUK_ACCEL=$1 bash -c '. tools/vm/lib.sh; . tools/vm/qemu.sh
		describe_machine kernel initramfs; echo "${qemu[*]}"'
}

like "the processor is emulated by default" "$(qemu_command '')" '* -accel tcg *'
like "KVM can be asked for" "$(qemu_command kvm)" '* -accel kvm *'

run env PUK_ACCEL=fast tools/vm/run -- true
is "another name is refused" "$status: $err" \
	"125: run: PUK_ACCEL is tcg or kvm, not fast"

finish
