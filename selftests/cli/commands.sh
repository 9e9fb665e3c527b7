#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The verb of each protocol command, on each model that has it

. selftests/cli/lib.sh

iso=E007000012345678 tagit=76543226 pico=00C0000000E49273 pro=E007C4D2E5C2429C

# The node goes and comes back, which starts its counters afresh.
restarted()
{
	read -r count </sys/class/puk/puk0/statistics/exchanges &&
		[ "$count" = 0 ] && [ -e /dev/puk0 ]
} 2>/dev/null

tsl_reader_commands()
{
	gives get-version "firmware: 1.2.0${nl}loader: 1.0.1" reader get-version
	gives write-serial "" reader write-serial -y 'SN 1'
	await restarted || bail "no node after write-serial"
	gives read-serial '{"serial":"SN 1"}' reader read-serial --json
	gives reset '{"done":true}' reader reset --json
	await restarted || bail "no node after reset"
	gives set-carrier "" reader set-carrier "$@"
	reader_has "the carrier is on" "$1" get carrier
	gives raw '{"command":"01","options":"00","data":"000201010001"}' \
		raw --json 01 0100
	refuses "a Mega command" 1 "does not have that command" mega get-status
}

# puk_commands PARAMETERS OPTION...
puk_commands()
{
	sent=$1
	shift
	emu clear
	gives configure "" reader configure "$@"
	gives power-save-on "" reader power-save-on
	gives power-save-off "" reader power-save-off
	reader_has "those were sent" "*020001B000$sent????*020001B2*020001B3*" log
}

tagit_commands()
{
	gives sid-poll "slot=2  family=tagit  id=$tagit  *block_count=8  block_size=4" \
		tagit sid-poll --mask 6 --mask-bits 4 --info
	gives "tagit get-version" "{*\"id\":\"$tagit\",\"tagit_version\":\"0005\"*}" \
		tagit get-version --any --json
	gives "tagit write-block" "" tagit write-block 1 11111111
	gives "tagit lock-block" "" tagit lock-block -y 1
	gives write-lock-block "" tagit write-lock-block -y --any 2 22222222
	gives "tagit read-block" "  2  22222222  locked" tagit read-block 2
	gives "tagit stay-quiet" "" tagit stay-quiet
	reader_has "the Tag-it tag changed" '*"data":"11111111","locked":true*' \
		dump $tagit
}

# Those that the Pico Mega has too
common_iso15693_commands()
{
	unverified_on_mega=
	[ "$model" != mega-family ] || unverified_on_mega="*tag $iso, unverified*"
	gives write-block "" iso15693 write-block --tag $iso 1 11111111
	gives lock-block "$unverified_on_mega" iso15693 lock-block --tag $iso -y 1
	gives read-block "  1  11111111" iso15693 read-block --tag $iso 1
	gives write-afi "$unverified_on_mega" iso15693 write-afi --tag $iso 31
	gives lock-afi "*unverified*" iso15693 lock-afi --tag $iso -y
	gives write-dsfid "$unverified_on_mega" iso15693 write-dsfid --tag $iso 0x5
	gives lock-dsfid "*{*\"id\":\"$iso\",\"confirmed\":false,\"done\":true}" \
		iso15693 lock-dsfid --tag $iso -y --json
	gives stay-quiet "" iso15693 stay-quiet --tag $iso
	reader_has "the ISO 15693 tag changed" \
		'*"dsfid":"05","afi":"31"*"dsfid_locked":true,"afi_locked":true*"data":"11111111","locked":true*' \
		dump $iso
	reader_has "and it is quiet" "*$iso iso15693 iso15693 quiet*" tags
}

iso15693_commands()
{
	common_iso15693_commands
	gives reset-to-ready "" iso15693 reset-to-ready
	gives inventory "{\"slot\":8,*\"id\":\"$iso\",\"dsfid\":\"05\"}" \
		iso15693 inventory --afi 31 --slow --json
	gives write-blocks "" iso15693 write-blocks 2 '22222222 33333333'
	gives select "" iso15693 select
	gives read-blocks "  1  11111111  locked$nl  2  22222222$nl  3  33333333" \
		iso15693 read-blocks --selected --option 1 3
	gives get-lock-status "  1  locked$nl  2  unlocked" \
		iso15693 get-lock-status 1 2
	gives get-system-info '{*"afi":"31","block_count":64,"block_size":4*}' \
		iso15693 get-system-info --json
}

picotag_commands()
{
	gives anticollision "picotag  $pico  *" picotag anticollision
	gives halt "" picotag halt
	refuses "a halted tag stays out" 3 "no tag" picotag anticollision
	gives "picotag select" "" picotag select --tag $pico
	gives "picotag write-block" "*tag $pico, confirmed" \
		picotag write-block --selected 6 $iso
	gives "picotag read-block" "  6  $iso" picotag read-block 6
}

tiris_commands()
{
	gives write-page "" tiris write-page 6 7766554433221100
	reader_has "its low byte comes first" 0011223344556677 \
		peek 0000000012345678 6
	gives lock-page "" tiris lock-page -y 6
	gives read-page '{*"value":"7766554433221100","page":6,"locked":true}' \
		tiris read-page --json 6
	emu delete 0000000012345678
	emu add tiris-rw >/dev/null
	gives "tiris write" "" tiris write FEDCBA9876543210
	gives "tiris read" "*id: FEDCBA9876543210${nl}type: read-write*" tiris read
}

mega_memory()
{
	gives "write-memory across a page and a bank" "" \
		mega write-memory 65270 "$iso$iso$iso"
	gives "read-memory from the second bank" '{"offset":0,"data":"000012345678E007"}' \
		mega read-memory --json --bank 01 0 8
	printf 'PICO MEGA' >"$tmp/file"
	gives "write-memory from a file" "" \
		mega write-memory --bank 10 --file "$tmp/file" 250
	gives "read-memory as it is" "PICO MEGA" \
		mega read-memory --binary 130810 9
	refuses "memory past the end" 1 "past the end" \
		mega write-memory 261119 0102
}

mega_commands()
{
	gives get-version "firmware: 4.2.1${nl}maker_ref: R4" reader get-version
	gives get-status "health: good" mega get-status
	gives set-clock "*weekday: 4" mega set-clock 2007-06-21T19:02:01
	gives get-clock '{"time":"2007-06-21T19:0*","weekday":4}' \
		mega get-clock --json
	before=$(date +%s)
	TZ=XYZ-9 gives "set-clock to now" "time: *" mega set-clock
	set=$(TZ=XYZ-9 date -d "$(emu get clock | tr T ' ')" +%s)
	check "mega: that is the local time" \
		test "$set" -ge "$before" -a "$set" -le "$(date +%s)"
	gives set-address "" mega set-address 2A
	gives get-address "address: 2A" mega get-address
	gives set-baud "" mega set-baud 57600
	emu clear
	gives set-auto-led "" mega set-auto-led on
	gives set-outputs "" mega set-outputs led1 buzzer
	gives set-carrier "" reader set-carrier hf
	reader_has "those were sent" "012A0008C201*012A0008C105*012A0108F401*" log
	gives raw "command: C0${nl}data: 00" raw C0
	gives read-uid "iso15693  $iso  *" mega read-uid
	gives "an unaddressed write" "" iso15693 write-block --any 7 77777777
	gives "an unaddressed read" "  7  77777777" iso15693 read-block --any 7

	emu add hfi-pro,id=$pro,lock=2,lock=11 >/dev/null
	emu poke $pro 11 2A2A2A2A
	gives read-uids "iso15693  $iso  *${nl}iso15693  $pro  *" mega read-uids
	gives write-locked-block "" \
		mega write-locked-block --tag $pro 2 45464748 2A2A2A2A
	reader_has "the locked block changed" 45464748 peek $pro 2
	refuses "a TSL command" 1 "does not have that command" iso15693 select
}

hf_tags="-t iso15693,id=$iso -t tagit,id=$tagit -t picotag,id=$pico"

# shellcheck disable=SC2086 # several words
start_reader hf --serial '' -e 'set field-timeout 0' $hf_tags
tsl_reader_commands hf
puk_commands 02000F84 --family tagit --stop-at-first
puk_commands 02000F0E
puk_commands 02000F00 --no-tags
tagit_commands
iso15693_commands
picotag_commands
refuses "a second serial number" 1 "only once" reader write-serial -y B
refuses "raw shows a refusal" 1 "reader error 02" raw 060100
stop_reader

start_reader tiris --serial ''
tsl_reader_commands lf
puk_commands 030000410C --cycles 0 --power-save auto --power-down 120
tiris_commands
stop_reader

# shellcheck disable=SC2086 # several words
start_reader triband --serial '' $hf_tags -t em4102,id=779FEC0820 \
	-t tiris-multipage,id=0000000012345678
tsl_reader_commands lf --tuning 3
tagit_commands
iso15693_commands
picotag_commands
tiris_commands
gives "em4102 read" "em4102  779FEC0820  *" em4102 read
stop_reader

start_reader mega-family -t iso15693,id=$iso
mega_commands
mega_memory
common_iso15693_commands

finish
