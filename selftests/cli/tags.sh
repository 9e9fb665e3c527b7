#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# list, info, scan, read, write and lock, on each family and reader

. selftests/cli/lib.sh

ti=E007000012345678 nxp=E004015012345679 tagit=01234567 pico=00C0000000E49273
tiris=8000F9DCBE991A14

# round_trip ID BLOCK HEX
round_trip()
{
	gives "write to $1" "*$2  $3" write --tag "$1" "$2" "$3"
	reader_has "$1 holds it" "$3" peek "$1" "$2"
	gives "read from $1" "{*\"id\":\"$1\",\"block\":$2,\"data\":\"$3\"*}" \
		--json read --tag "$1" "$2"
}

# lock_holds ID BLOCK HEX
lock_holds()
{
	gives "lock on $1" "*$2  locked" lock --tag "$1" -y "$2"
	refuses "the locked block of $1 is not written" 1 locked \
		write --tag "$1" "$2" "$3"
}

refuses "no reader" 4 "pukctl attach" scan

start_reader triband -t hfi-plus,id=$ti,afi=31,fill=count -t slix,id=$nxp \
	-t tagit,id=$tagit -t picotag,id=$pico -t tiris-multipage,id=$tiris \
	-t em4102,id=0102B0A5FD
gives "list" "/dev/puk0  triband  serial=B43210A  firmware=*  port=pts/*" list
gives "info, by port" '{"device":"/dev/puk0","model":"triband",*"families":?"tagit","tiris","iso15693","picotag","em4102"?,*"counters":{"exchanges":0,*}}' \
	info --json -d "$tmp/port"
gives "scan names makers, chips and printed ids" "tagit  $tagit  *
tiris  $tiris  animal=999 123456789012  *type=multipage
iso15693  $nxp  maker=NXP  chip=ICODE SLIX  *
iso15693  $ti  maker=Texas Instruments  chip=Tag-it HF-I Plus  *
picotag  $pico  *
em4102  0102B0A5FD  decimal=0045131261  wiegand=176,42493  *" scan
gives "scan by AFI" "{\"family\":\"iso15693\",\"id\":\"$ti\",*\"dsfid\":\"00\"}" \
	scan --afi 31 --json
refuses "several tags are listed" 1 "iso15693 $nxp, iso15693 $ti; *--tag" \
	read --family iso15693 0
gives "--family picks the one tag" "  0  00000000" read --family tagit 0
gives "a reversed UID, and a count" "  1  04050607$nl  2  08090A0B" \
	read --tag 78:56:34:12:00:00:07:e0 1 2

round_trip $ti 5 CAFEF00D
round_trip $nxp 5 0D0A0200
round_trip $tagit 3 67452301
round_trip $pico 6 0011223344556677
round_trip $tiris 2 0102030405060708
lock_holds $ti 5 00000000
lock_holds $nxp 5 00000000
lock_holds $tagit 3 00000000
lock_holds $tiris 2 0000000000000000

emu clear
gives "locking twice is no error" '{*"block":5,"locked":true}' \
	lock --json -y --tag $nxp 5
refuses "a lock needs --yes" 2 "tag $ti*--yes" lock --tag $ti 6
refuses "a PicoTag has no lock" 1 "no command that locks" lock -y --tag $pico 6
refuses "a PicoTag's system block" 1 "--system" write --tag $pico 5 $pico
refuses "that block with --selected" 1 "--system" \
	picotag write-block --selected 5 $pico
refuses "data of the wrong length" 1 "4 bytes, not 3" write --tag $ti 6 112233
refuses "a block past the end" 1 "no block 64" write --tag $ti 64 11223344
refuses "the end of a chip that gives no reason" 1 "no block 28" \
	write --tag $nxp 28 11223344
refuses "the end of a PicoTag" 1 "no block 32" read --tag $pico 32
refuses "TIRIS page 0" 1 "count from 1" read --tag $tiris 0
refuses "an EM4102 has no memory" 1 "no memory" read --tag 176,42493 0
refuses "an absent tag" 3 "no tag with id E007000000000001" \
	write --tag E007000000000001 0 11223344
refuses "another TIRIS tag" 3 "no tag with id" \
	write --tag 8000F9DCBE991A15 3 0000000000000001
refuses "a malformed id" 2 "not the id" write --tag E00712 0 11223344
reader_has "none of those sent a change" 0 stats changes
gives "--system allows a system block" "*" write --system --tag $pico 5 $pico
emu remove all
refuses "an empty field" 3 "no tag answered" scan
stop_reader

start_reader tiris -t tiris-rw,id=00600000011A81AC
gives "page 1 of a read/write tag is its id" '*"id":"0807060504030201"*' \
	write --json 1 0102030405060708
refuses "it has no other page" 1 "no block 2" read 2
refuses "it has no lock" 1 "only multipage" lock -y 1
refuses "a family that the reader lacks" 1 "cannot read ISO 15693" \
	scan --family iso15693
stop_reader

start_reader mega -t slix,id=$nxp
round_trip $nxp 5 04030104
lock_holds $nxp 5 00000000
gives "lock status is left out" '{*"block":5,"data":"04030104"}' read --json 5
refuses "a block past the end" 1 "no block 28" read 28
refuses "no scan by AFI" 1 "cannot scan by AFI" scan --afi 31

node=/dev/puk1
pukemu -b -i -l "$tmp/port2" -c "$tmp/control2" >/dev/null
ldattach -s 57600 -8n1 29 "$tmp/port2"
await test -e $node || bail "no second node"
model="two readers"
refuses "one must be named" 2 "2 readers*-d" scan
gives "-d names it" "iso15693  $ti  *" -dpuk1 scan
udevadm settle
run vm-user --no-dialout pukctl -d puk1 scan
like "no permission names the group" "$status $err" "1 *dialout*"
run vm-user pukctl -d puk1 raw 010100
like "raw needs root" "$status $err" "1 *as root*"

finish
