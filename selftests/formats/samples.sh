#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Real files from other tools. Their licences keep them out of this tree, so
# they are looked for in $PUK_SAMPLES or beside it.
. selftests/tap.sh

samples=${PUK_SAMPLES:-../shared/samples}

# sample FILE PATTERN-FOR-THE-OUTPUT PATTERN-FOR-THE-WARNINGS
sample()
{
	if [ ! -e "$samples/$1" ]; then
		skip "$1 shows correctly" "not in $samples"
		return
	fi
	run pukctl show "$samples/$1"
	like "$1 shows correctly" "$status $out <$err>" "0 $2 <$3>"
}

spool='*mime  application/vnd.openprinttag  A10218'
for file in slix2-label-a.nfc slix2-label-b.nfc; do
	sample $file '*flipper*E004010849D0DC81*SLIX2*afi: 3D*afi_locked: yes*80 blocks of 4*  0  030A82ED* 79  E5FF0001  |....|' ''
done
for file in slix2-spool-old.json slix2-spool-old.bin; do
	sample $file '*proxmark*E0040108662ED4CF*80 blocks of 4*  0  E1402701*  7  2F666166*' \
		'*NDEF message is damaged: record 2*'
done
sample slix2-spool.bin \
	"*E00401086630E7A8*uri  https://3dtag.org/s/0871aff746$spool*" \
	'*block count is 128*SLIX2) has 80'
sample ndef-image-a.bin "format: image*304 bytes${spool}E2BF041B*" ''
sample ndef-image-c.bin "format: image*304 bytes${spool}E2BF0050*" ''
for file in pm3-v1.json pm3-v2.json pm3-v3.json pm3-old.eml; do
	sample $file "*320 bytes*  0  E1402701*uri  https://3dtag.org/s/0871aff746$spool*" ''
done
sample em4100.rfid '*em4102*id: 0123456789*' ''
finish
