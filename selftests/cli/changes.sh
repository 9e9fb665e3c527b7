#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# A change is reported as it really ended, and is never repeated blindly.

. selftests/cli/lib.sh

ti=E007000012345678 nxp=E004015012345679 tiris=0000000012345678
# Chips that want the opposite of what the table says for their UID
odd_ti=E007000000000002 odd_nxp=E004015000000003

# strike FAULT...: for the next change
strike()
{
	emu clear
	emu fault "$@" cmd=change
}

sent_once()
{
	reader_has "and it was sent once" 1 stats changes
}

start_reader triband -t hfi-plus,id=$ti -t slix,id=$nxp \
	-t iso15693,id=$odd_ti,option=refused \
	-t iso15693,id=$odd_nxp,option=required \
	-t hfi-standard,id=E007C00000000004 -t tiris-multipage,id=$tiris

emu clear
gives "a TI chip is written" "*" write --tag $ti 1 11111111
gives "an NXP chip is written" "*" write --tag $nxp 1 11111111
is "each is addressed, once, with its chip's option flag" \
	"$(emu log | grep ^02000421 | cut -c9-10,15-30)" \
	"4B78563412000007E0${nl}4A79563412500104E0"

gives "a refused option flag is dropped" "*" write --tag $odd_ti 1 22222222
gives "a missing option flag is added" "*" write --tag $odd_nxp 1 22222222
reader_has "and each tag was written once" 4 stats tag_writes
refuses "a TI system block is guarded" 1 "--system" \
	write --tag E007C00000000004 10 00000000

strike silence
gives "a lost reply is settled by reading back" "*" \
	write --reply-timeout 500 --tag $ti 2 33333333
sent_once
strike deaf
refuses "a lost request is a plain failure" 1 "is as it was" \
	write --reply-timeout 500 --tag $ti 2 44444444
reader_has "and it was not repeated" 33333333 peek $ti 2
strike weak-write
refuses "a write that is acknowledged but lost" 1 "is as it was" \
	write --tag $ti 2 55555555
sent_once
strike pull
refuses "a tag pulled away leaves it unconfirmed" 1 "pukctl: unconfirmed" \
	write --tag $nxp 2 66666666
sent_once

emu insert all
emu clear
refuses "an AFI lock that nothing can verify" 1 "pukctl: unconfirmed" \
	iso15693 lock-afi -y --tag $nxp
sent_once
gives "an AFI write is read back" "" iso15693 write-afi --tag $odd_nxp 07
refuses "--exact is not read back" 1 "pukctl: unconfirmed" \
	iso15693 write-block --exact --tag $nxp 3 77777777

strike unreliable
gives "a TIRIS warning is settled by reading back" "*" \
	write --tag $tiris 2 0102030405060708
sent_once
reader_has "and the page holds it" 0102030405060708 peek $tiris 2

emu fault silence count=always
refuses "a silent reader" 4 "did not answer" --reply-timeout 50 scan

finish
