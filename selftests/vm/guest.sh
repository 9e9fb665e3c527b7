#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# tools/vm/run keeps the promises of its usage message.

. selftests/tap.sh

mkdir "$tmp/copy"
cp /usr/bin/dpkg "$tmp/copy"
# shellcheck disable=SC2016 # for the guest's shell
run tools/vm/run --copy "$tmp/copy" -- sh -c \
	'/mnt/dpkg --version >/dev/null && echo "$1"; echo err >&2; exit 3' \
	sh "it's  one"
is "output and status are the command's alone" "$status|$out|$err" \
	"3|it's  one|err"

# shellcheck disable=SC2016 # for the guest's shell
run tools/vm/run -- sh -c 'echo "$O"'
is "the command knows the build directory" "$out" "${O:-build}"

run tools/vm/run -- sh -c 'echo "<4>WARNING: on purpose" >/dev/kmsg'
like "a kernel warning fails the run" "$status $err" "125 *reported a fault"

run tools/vm/run -- sh -c 'echo c >/proc/sysrq-trigger'
like "a panic fails the run" "$status $err" "125 *reported a fault"

run tools/vm/run --timeout 10 -- sleep 600
like "a guest that hangs is stopped" "$status $err" "124 *did not finish*"

run tools/vm/run --kernel 5.4 -- true
like "an unknown kernel is refused" "$status $err" "125 *no such kernel*"
finish
