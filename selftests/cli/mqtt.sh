#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The manual's MQTT recipe, against a Mosquitto on the guest's loopback

. selftests/cli/lib.sh

tag=E007000012345678

received()
{
	grep -q "\"event\":\"$1\"" "$tmp/messages"
}

ip link set lo up
printf '%s\n' 'listener 1883 127.0.0.1' 'allow_anonymous true' 'user root' \
	'log_type all' "log_dest file $tmp/broker" >"$tmp/mosquitto.conf"
mosquitto -c "$tmp/mosquitto.conf" &
await grep -qs running "$tmp/broker" || bail "no broker"
mosquitto_sub -h 127.0.0.1 -t 'puk/#' -v >"$tmp/messages" &
await grep -q SUBACK "$tmp/broker" || bail "no subscriber"

start_reader hf -t hfi-plus,id=$tag
Documentation/examples/publish-events.sh 127.0.0.1 --count 2 &
publisher=$!
check "an arrival is published while the watch runs" await received arrived
emu remove $tag
wait $publisher
is "the recipe ends with the watch" $? 0
await received left
event="puk/$(hostname) {\"time\":*\"id\":\"$tag\"*\"serial\":\"B43210A\"*}"
like "each event is one message" "$(cat "$tmp/messages")" "$event$nl$event"

finish
