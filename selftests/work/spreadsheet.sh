#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The file of a stocktake, opened and saved as CSV by LibreOffice Calc
. selftests/tap.sh

feed=${O:-build}/selftests/work/stock-feed
if ! command -v soffice >/dev/null; then
	skip "ids survive LibreOffice" "soffice is not installed"
	finish
fi

cat >"$tmp/list.csv" <<'END'
id,note
E007000012345678,=1+1
982000123456789,@SUM(1)
0001193047,+2+3
"018,13399","a;=4+5"
END
cat >"$tmp/tags" <<'END'
iso15693 E007000012345678
em4102 0107123456
em4102 12345678E1
tagit 00000042
tagit 1234E567
tiris 8000F9DCBE991A14
tiris 0000000012345678
picotag 1234567890123456
END
forms="hex reversed decimal wiegand printed"
for form in $forms; do
	"$feed" "$form" "$tmp/list.csv" "$tmp/$form.csv" <"$tmp/tags" \
		>"$tmp/$form.before" || bail "cannot take stock"
done
printf 'id\n=1+1\n0107123456\n' >"$tmp/control.csv"

# save FOLDER LANGUAGE: commas, UTF-8, and numbers and dates detected eagerly
save()
{
	soffice "-env:UserInstallation=file://$tmp/profile" --headless \
		--infilter="CSV:44,34,76,1,,$2,false,true" \
		--convert-to 'csv:Text - txt - csv (StarCalc):44,34,76' \
		--outdir "$tmp/$1" "$tmp"/*.csv >"$tmp/soffice.log" 2>&1 ||
		bail "soffice failed"
}

save english 1033
save german 1031
is "unguarded cells do not survive" "$(tr -d '"' <"$tmp/english/control.csv" | xargs)" \
	"id 2 107123456"
for language in english german; do
	for form in $forms; do
		saved=$tmp/$language/$form.csv
		is "$language: $form ids and formulas are unchanged" \
			"$(tr -d '"' <"$saved" | sed 's/,[^,]*:[0-9][0-9][^,]*,/,,/')" \
			"$(tr -d '"' <"$tmp/$form.csv" | sed 's/,[^,]*:[0-9][0-9],/,,/')"
		is "and the stocktake continues from that file" \
			"$("$feed" "$form" "$tmp/list.csv" "$saved" </dev/null 2>&1)" \
			"$(cat "$tmp/$form.before")"
	done
done
finish
