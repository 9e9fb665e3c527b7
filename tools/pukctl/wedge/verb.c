// SPDX-License-Identifier: GPL-2.0-only
/* The wedge verb and its options, which every build of pukctl has */
#include "verbs.h"
#include "wedge/wedge.h"

const struct verb wedge_verbs[] = {
	{
		.name = "wedge",
		.summary = "type each arriving tag or button read as keystrokes",
		.details = "Types nothing but printable text and the terminator. Needs write access to /dev/uinput.",
		.options = OPTIONS(
			OPTION("prefix", "TEXT", "type this first"),
			OPTION("terminator", "enter|tab|space|none", "the key after each read (enter)"),
			OPTION("layout", "LAYOUT", "the keyboard layout, such as fr, instead of the system's"),
			OPTION("key-delay", "MS", "the pause after each character (5)"),
			OPTIONS_WATCH,
			OPTION("count", "N", "stop after typing N reads")),
		.run = run_wedge,
	},
	{}
};
