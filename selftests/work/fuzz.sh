#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# libFuzzer on library tags and on lists, for $FUZZ_SECONDS each. An input that
# fails is kept beside the fuzzer.
. selftests/formats/libfuzzer.sh

dir=$(realpath "${O:-build}/selftests/work")
mkdir "$tmp/item" "$tmp/list"
printf '\21\1\1B0042%013dFIHelka%06d\6\4\0\1AB' 0 0 | tr 0 '\0' >"$tmp/item/3"
printf '\21\3\1\342\100\2\1\300\3\3\42\301\367\24\1\40' >"$tmp/item/2"
printf '\4\22\0\5A123%020d' 0 | tr 0 '\0' >"$tmp/item/3m"
printf 'Herd\nEID;name\n999123456789012;"a;b"\n' >"$tmp/list/expect"
printf 'uri,text,item,owner,part,parts,afi\na:b,c\n,,1,DE-1,1,2,7\n' \
	>"$tmp/list/program"
printf 'id,family,content,item,time\n0x00000001,tagit,library,1,x\n' \
	>"$tmp/list/stock"
printf 'row,id,status,check,time\n2,E004010000000001,done,c078EF28A,x\n' \
	>"$tmp/list/log"

for target in item list; do
	fuzz "$dir" $target 2048
done
finish
