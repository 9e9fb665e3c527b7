#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Records and ids as people type them, on an emulated Triband.
. selftests/cli/lib.sh

iso=E007000012345678

# The timeout is long enough that a slow machine causes no retry.
puk()
{
	pukctl --reply-timeout 20000 "$@"
}

start_reader triband -t hfi-plus,id=$iso -t em4102,id=0107123456

echo 'correct horse' >"$tmp/password"
puk ndef write --tag $iso wifi Guests - \
	contact Desk phone=1 phone=2 app org.example.app <"$tmp/password" >/dev/null
run puk --json ndef read --tag $iso
like "Wi-Fi, contact and app records are written and read" "$out" \
	'*"wifi":{"ssid":"Guests","security":"wpa2","password":"correct horse"}*"contact":{"name":"Desk","phone":?"1","2"?}*"app":{"package":"org.example.app"},"family":"iso15693","id":"'$iso'"}'

run puk ndef write example.org
like "a link without a scheme gets a suggestion" "$status $err" \
	'2 *did you mean https://example.org?*'
run puk ndef write wifi Guests
like "an incomplete record is wrong usage" "$status $err" '2 *wifi SSID PASSWORD*'

like "the eight digits on a card find it" "$(puk dump --tag 01193046)" \
	'*id: 0107123456*'
finish
