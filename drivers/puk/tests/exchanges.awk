# SPDX-License-Identifier: GPL-2.0-only
# Turn the exchange tables into initializers of struct published.

function bytes(hex)
{
	if (hex == "-")
		return "{ }"
	gsub(/^| /, "\\x", hex)
	return "BYTES(\"" hex "\")"
}

BEGIN { FS = "\t" }

FNR > 1 {
	printf "{ \"%s %s\", &puk_%s_proto, %s, %s },\n", $2, $1,
	       $2 == "mega" ? "mega" : "tsl", bytes($4), bytes($5)
}
