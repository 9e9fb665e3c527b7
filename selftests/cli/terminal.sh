#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Questions and progress, with the guest's second serial port as the terminal

. selftests/cli/lib.sh

tag=E007000012345678

shows()
{
	await grep -qF "$1" "$tmp/screen"
}

stty -F /dev/ttyS1-peer raw -echo
exec 3<>/dev/ttyS1 4<>/dev/ttyS1-peer
cat <&4 >"$tmp/screen" &

start_reader triband -t hfi-plus,id=$tag

pukctl lock 1 <&3 2>&3 >/dev/null &
check "a lock asks first" shows "Lock block 1 of tag $tag? This cannot be undone."
check "others can use the reader meanwhile" timeout 20 pukctl scan
echo >&4
wait $!
is "the default answer changes nothing" "$? $(emu stats changes)" "1 0"

echo y >&4
pukctl lock 1 <&3 2>&3 >/dev/null
is "y goes ahead" "$? $(emu stats changes)" "0 1"

head -c 144 /dev/zero >"$tmp/new.pff"
pukctl reader firmware --yes "$tmp/new.pff" 2>&3 >/dev/null
check "a download shows a progress bar" \
	shows "Downloading [###############...............] 1/2"

finish
