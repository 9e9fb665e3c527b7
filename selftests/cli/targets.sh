#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# A protocol verb changes the tag that was meant, says which one that was, and
# says "confirmed" only of what was read back.

. selftests/cli/lib.sh

a=E007000000000001 b=E007000000000002 em4135=E016040000000003
pico_a=00C0000000E49273 pico_b=00C0000000E49274 animal=8000F9DCBE991A14

start_reader triband -t hfi-plus,id=$a -t hfi-plus,id=$b \
	-t em4135,id=$em4135,fill=ff -t picotag,id=$pico_a \
	-t picotag,id=$pico_b,wrap -t tiris-rw

refuses "--selected while none is" 3 "no tag is selected" \
	iso15693 lock-block --selected --option -y 3
pukctl iso15693 select --tag $b
refuses "the question names the selected tag" 2 "Lock block 3 of tag $b?" \
	iso15693 lock-block --selected --option 3
refuses "--selected with another --tag" 1 "\"error\":\"wrong-tag\"*is $b, not $a" \
	--json-errors iso15693 lock-block --selected --tag $a --option -y 3
pukctl picotag select --tag $pico_b
refuses "the same for a PicoTag" 1 "is $pico_b, not $pico_a" \
	picotag write-block --selected --tag $pico_a 10 $a
refuses "a block that wraps around to a system block" 1 "no block 33" \
	picotag write-block --selected 33 $a
reader_has "none of those sent a change" 0 stats changes

gives "the result names the selected PicoTag" "*PicoTag tag $pico_b, confirmed" \
	picotag write-block --selected 10 $a
gives "and the selected ISO 15693 tag, which was not read back" \
	"*{*\"id\":\"$b\",\"confirmed\":false,\"done\":true}" \
	--json iso15693 lock-block --selected --tag $b --option -y 3
reader_has "that tag is locked" '*"locked":true*' dump $b

emu fault pull cmd=change
refuses "a change in doubt has its own word" 1 '{"error":"unconfirmed",' \
	--json-errors iso15693 write-block --tag $a 5 11111111
emu insert $a

gives "blocks of a tag that has no block 0" " 13  FFFF*$nl 14  FFFF*" \
	iso15693 read-blocks --tag $em4135 13 2
gives "an animal id is written" "{*\"id\":\"$animal\",\"confirmed\":true*" \
	--json tiris write 999123456789012
gives "and read" "*id: $animal$nl*animal: 999 123456789012" tiris read
gives "and watched" "*arrived  tiris  $animal  animal=999 123456789012" \
	watch --family tiris --count 1
gives "and shown without its space" "tiris  999123456789012  *" \
	scan --family tiris --form animal15
gives "an id that lacks the form is in hex" "{*\"id\":\"$a\",\"block\":0*" \
	--json --form animal read --tag $a 0
stop_reader

start_reader mega --firmware change-echo=always -t hfi-plus,id=$a
gives "a write is read back" "{*\"id\":\"$a\",\"confirmed\":true,\"done\":true}" \
	--json iso15693 write-block 1 11111111
emu fault weak-write count=always
gives "a lock is not" "*unverified*{*\"id\":\"$a\",\"confirmed\":false,*" \
	--json iso15693 lock-block -y 1
gives "nor is the AFI" "*tag $a, unverified*" iso15693 write-afi 07
gives "nor a bare command" "*tag $a, unverified*" iso15693 write-dsfid --exact 07
emu fault clear
gives "a write to any tag names none" '{"confirmed":true,"done":true}' \
	--json iso15693 write-block --any 2 22222222
pukctl lock -y 3 >/dev/null 2>&1
head -c 16 /dev/zero | tr '\0' '\1' >"$tmp/image"
refuses "a second run is not promised to get past a lock" 1 \
	"block 3*unless that part is locked, running it again" restore "$tmp/image"

finish
