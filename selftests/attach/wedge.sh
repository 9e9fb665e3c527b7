#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Read the wedge's keyboard back. Keys are written by their legends on a US
# keyboard, with ^ for Shift and ~ for AltGr in front.

. selftests/attach/lib.sh

start_wedge()
{
	start wedge --interval 20 "$@"
	wedge=$!
	says "$tmp/err" "typing on" || bail "$(cat "$tmp/err")"
	keyboard=$(grep -o '/dev/input/event[0-9]*' "$tmp/err")
	exec 3<>"$keyboard"
	cat <&3 >"$tmp/events" 2>/dev/null &
	exec 3<&-
}

# typed NAME KEYS: wait for the wedge to end, and compare
typed()
{
	await absent "$keyboard" || kill "$wedge"
	wait
	is "$1" "$(hexdump -v -e '4/4 "%d " 2/2 " %d" 1/4 " %d" "\n"' "$tmp/events" |
		awk -v keys="?1234567890-=??qwertyuiop[]??asdfghjkl;'\`??zxcvbnm,./" '
		$5 != 1 { next }
		{ down += $7 ? 1 : -1 }
		$6 == 42 { shift = $7 ? "^" : ""; next }
		$6 == 100 { altgr = $7 ? "~" : ""; next }
		$7 {
			key = $6 == 28 ? "<enter>" : $6 == 15 ? "<tab>" : \
			      $6 == 57 ? " " : substr(keys, $6, 1)
			printf "%s%s%s", altgr, shift, key
		}
		END { if (down) printf "<stuck>" }')" "$2"
}

start_reader --no-tags
attach "$port"

start_wedge --layout us --count 2
like "udev takes the device for a keyboard" "$(udevadm info "$keyboard")" \
	"*ID_INPUT_KEYBOARD=1*"
emu add slix,id=E00401501234ABCD >/dev/null
emu clear
emu wait cmd.0401 3
emu button 'x\x1b\x09\x08Y!'
typed "a tag that stays is typed once, and button text without its controls" \
	'^e00401501234^a^b^c^d<enter>x^y^1<enter>'
emu remove all

mkdir -p /etc/default
printf '#XKBLAYOUT="de"\nXKBLAYOUT="fr"\nXKBVARIANT=""\n' >/etc/default/keyboard
start_wedge --count 1 --prefix 'é@' --terminator tab
rm /etc/default/keyboard
emu insert all
typed "the system's French layout shifts digits and moves letters" \
	'2~0^e^0^0^4^0^1^5^0^1^2^3^4^q^b^c^d<tab>'
emu remove all

printf 'KEYMAP=fr\nKEYMAP_TOGGLE=us\n' >/etc/vconsole.conf
start_wedge --count 1 --source button
emu button 'a1'
typed "a console keymap alone gives its layout" 'q^1<enter>'

mkdir -p /usr/share/systemd
printf '# A comment\nsg\tch\tpc105\tde_nodeadkeys\t-\n' \
	>/usr/share/systemd/kbd-model-map
echo 'KEYMAP="sg"' >/etc/vconsole.conf
start_wedge --count 1 --source button
rm /etc/vconsole.conf
emu button "$(printf '%0300d' 1)"
emu button z
typed "systemd's table translates a keymap, and a cut line is not typed" \
	'y<enter>'

start_wedge --count 1 --source button --form reversed --terminator none
# An EV_LED event that lights Caps Lock
printf '%016d\021\0\001\0\001\0\0\0' 0 >"$keyboard"
emu button E00401501234ABCD
typed "an id from the button is put in form, in spite of Caps Lock" \
	'cdab3412500104e0'
stop_reader

start_reader --model triband --no-tags
attach "$port"
start_wedge --count 1 --form wiegand
emu add slix >/dev/null
check "an id without that form is not typed, and that is said" \
	says "$tmp/err" "has no wiegand form"
emu link down
says "$tmp/err" "has gone"
emu link up
emu add em4102,id=0100B0A5FD >/dev/null
typed "typing goes on after a reconnect" '176,42493<enter>'

refused "/dev/uinput needs privilege" 1 '*/dev/uinput*sudo*' vm-user pukctl wedge
stop_reader

finish
