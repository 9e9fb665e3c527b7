#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# watch, and the example of libpuk that uses one

. selftests/cli/lib.sh

stays=E007000000000001 goes=E007000000000002 comes=E007000000000003

has_lines()
{
	[ "$(wc -l <"$tmp/events")" -ge "$1" ]
}

# Sets $watcher. The file is emptied here, before anything waits on it.
start_watch()
{
	: >"$tmp/events"
	pukctl watch "$@" >"$tmp/events" 2>"$tmp/notes" &
	watcher=$!
}

await_events()
{
	await has_lines "$1" || bail "no event $1: $(cat "$tmp/events")"
}

# Event and id of these lines, in order of id
events()
{
	sed -n "$1s/.*\"event\":\"\([a-z]*\)\".*\"id\":\"\([^\"]*\)\".*/\2 \1/p" \
		"$tmp/events" | sort
}

start_reader hf -t hfi-plus,id=$stays -t hfi-plus,id=$goes -t tagit
start_watch --json --family iso15693 --interval 20 --count 6
await_events 2
is "the tags of the chosen family arrive" "$(events 1,2)" \
	"$stays arrived$nl$goes arrived"
like "an event has the wall-clock time and names its reader" \
	"$(head -n 1 "$tmp/events")" \
	"{\"time\":\"$(date -u +%Y)-??-??T??:??:??.???Z\",*\"reader\":{\"host\":\"$(hostname)\",\"device\":\"/dev/puk0\",\"model\":\"hf\",\"serial\":\"B43210A\",\"port\":\"pts/*\"}}"

# Another reader takes the node's number while this one is away.
emu link down
await test ! -e /dev/puk0
pukemu -b -i -l "$tmp/port2" -c "$tmp/control2" --serial OTHER >/dev/null
ldattach -s 57600 -8n1 29 "$tmp/port2"
await test -e /dev/puk0
emu remove $goes
emu add hfi-plus,id=$comes >/dev/null
emu link up
node=/dev/puk1 attach_reader
await_events 4
is "after a reconnect, only what changed is reported" "$(events 3,4)" \
	"$goes left$nl$comes arrived"
emu remove all
wait $watcher
is "a tag from before the drop still leaves, and --count ends it" \
	"$? $(events 5,6)" "0 $stays left$nl$comes left"
like "the drop is noted" "$(cat "$tmp/notes")" "*has gone*back as /dev/puk1"

pukemu -c "$tmp/control2" quit
await test ! -e /dev/puk0
refuses "--timeout before --count" 3 "0 of 1" watch --count 1 --timeout 0.2
gives "--timeout alone" "" watch --timeout 0.2

# A tag's arrival shows that the watch has begun.
emu insert $stays
emu add tagit,id=0123ABCD >/dev/null
start_watch --family iso15693 --count 7
await_events 1
for text in "UID:$goes" 'e0 07 00 00 00 00 00 03' 'Tag-it 0123ABCD' 96385074 \
	"$goes $comes" '\x1b[2J\x07'; do
	emu button "$text"
done
wait $watcher
is "button lines: plain ids are picked out, and controls escaped" \
	"$(cut -d' ' -f3- "$tmp/events")" "arrived  iso15693  $stays
button  iso15693  $goes  text=UID:$goes
button  iso15693  $comes  text=e0 07 00 00 00 00 00 03
button  tagit  0123ABCD  text=Tag-it 0123ABCD
button  text=96385074
button  text=$goes $comes
button  text=\\x1b[2J\\x07"
emu delete 0123ABCD

start_watch --json --source tags --interval 20 --count 2
await_events 1
emu button "$goes"
emu remove $stays
wait $watcher
is "--source tags leaves out the button" "$(events '1,$')" \
	"$stays arrived$nl$stays left"
emu insert $stays

emu poke $stays 7 29000000
run "${O:-build}/selftests/cli/count-visits"
is "the manual's example counts a visit" "$status $out $(emu peek $stays 7)" \
	"0 visit 42 2A000000"

# A stopped watcher's queue overflows while a tag leaves and another comes.
start_watch --json --interval 20
await_events 1
kill -STOP $watcher
emu remove $stays
emu insert $comes
emu clear
emu wait cmd.0401 8
lines=$(printf %0200d 0 | sed 's/0/780D0A/g')
emu send "$lines"
emu wait cmd.0401 $(($(emu stats cmd.0401) + 2))
emu send "$lines"
emu wait cmd.0401 $(($(emu stats cmd.0401) + 2))
kill -CONT $watcher
await grep -q '"event":"left"' "$tmp/events"
await grep -q "$comes" "$tmp/events"
kill $watcher
check "lost events are reported" grep -q '"event":"lost","count":[1-9]' \
	"$tmp/events"
is "and the tags are put right, once each" "$(events '1,$')" \
	"$stays arrived$nl$stays left$nl$comes arrived"

stop_reader
start_reader mega -t hfi-plus,id=$goes
start_watch --json --interval 20 --count 2
await_events 1
emu link down
await test ! -e /dev/puk0
emu remove $goes
emu link up
attach_reader
wait $watcher
is "a reader without a serial number is known again too" "$? $(events 2)" \
	"0 $goes left"

finish
