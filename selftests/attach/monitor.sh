#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only

. selftests/attach/lib.sh

# shows NAME PATTERN: a line of the monitor's output comes to match
shows()
{
	if await grep -qE -- "$2" "$tmp/out"; then
		pass "$1"
	else
		fail "$1" "expected: $2" "$(cat "$tmp/out")"
	fi
}

start_monitor()
{
	start monitor "$@"
	says "$tmp/err" monitoring || bail "$(cat "$tmp/err")"
}

refused "monitor needs privilege" 1 '*tracing*sudo*' vm-user pukctl monitor

start_reader
start_monitor
attach "$port"
shows "a request is shown with its time, decoded and in full" \
	'^[0-9:]{8}\.[0-9]{6}  /dev/puk0  request  reader get-version  frame=020001010000000400$'
shows "a reply is shown with its delay" \
	'reply  reader read-serial  serial=B43210A  after_us=[0-9]+  frame=02'
emu fault noise bytes=3 cmd=0421
pukctl write 5 CAFEF00D >/dev/null
shows "the tags of an inventory are listed" "inventory  ids=$TAG  collisions=0"
shows "another program's write is decoded" \
	"request  iso15693 write-block  .*id=$TAG  block=5  data=CAFEF00D"
shows "noise is shown" 'dropped  [0-9A-F]+$'
emu fault silence cmd=0420
pukctl read --tag $TAG 200 2>/dev/null
shows "a timeout is shown" 'failed  Connection timed out$'
shows "and the fence after it" 'request  fence  '
shows "a refusal is named" 'error=tag-refused  reader_error=01  tag_error=10'
emu add iso15693,id=E000000000000001,blocks=200 >/dev/null
pukctl iso15693 read-blocks --tag E000000000000001 0 200 >/dev/null
shows "a frame that is cut has its true length" 'read-blocks  .*  length=809  '
emu button 'a\x1b[2Jb'
shows "button text is escaped" 'button  a\\x1[bB]\[2Jb$'
# Overflow the smallest buffer while the monitor is stopped.
instance=/sys/kernel/tracing/instances/pukctl-$!
kill -STOP $!
echo 1 >"$instance/buffer_size_kb"
printf '%0200000d' 0 | dd obs=500 of="$instance/trace_marker" 2>/dev/null
kill -CONT $!
shows "an overflow of the buffer is shown" ' lost  '
kill -TERM $!
wait $!
is "a stopped monitor leaves no tracing behind" \
	"$? $(ls /sys/kernel/tracing/instances)" "0 "
stop_reader

start_reader --model mega
attach --baud 19200 "$port"
start_monitor --json --device /dev/puk0 --count 2
pukctl mega get-status >/dev/null
wait $!
like "--json decodes the Pico Mega too" "$(tail -n 1 "$tmp/out")" \
	'{"time":"20??-??-??T??:??:??.??????Z","device":"/dev/puk0","event":"reply","command":"mega get-status","status":0,"after_us":*,"frame":"01*04"}'
stop_reader

finish
