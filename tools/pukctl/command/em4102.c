// SPDX-License-Identifier: GPL-2.0-only
/* pukctl em4102 COMMAND */
#include "command/command.h"

const struct verb em4102_verbs[] = {
	{
		.group_summary = "the EM4102 command",
		.name = "em4102 read",
		.summary = "read a tag's id",
		COMMAND(PUK_EM4102_READ, SEARCHES, .show = show_id),
	},
	{}
};
