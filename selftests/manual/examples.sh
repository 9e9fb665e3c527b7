#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The manual's programs that use the ioctls directly.

. selftests/cli/lib.sh

id=E00401501234ABCD

start_reader hf -t slix,id=$id,fill=count

run "${O:-build}/selftests/manual/first-block" /dev/puk0
is "the C example prints each tag's first block" "$status $out" \
	"0 $id 00010203"

run "${O:-build}/selftests/manual/write-block" $id
is "the write example confirms a write that the reader cannot verify" \
	"$status $out" "0 block 5 is written"
like "and the tag holds the data" "$(emu memory)" "*10111213C0FFEE42*"

python3 Documentation/examples/watch-tags.py /dev/puk0 >"$tmp/events" &
watcher=$!
await grep -q arrived "$tmp/events"
emu remove $id
await grep -q left "$tmp/events"
is "the Python example prints arrivals and departures" \
	"$(cat "$tmp/events")" "arrived $id
left $id"

emu quit
wait $watcher
is "it ends when the reader goes" $? 0
finish
