// SPDX-License-Identifier: GPL-2.0-only
/* The list of verbs. Each table ends with an empty entry. */
#include "verbs.h"

static const struct verb *const tables[] = {
	attach_verbs,
	detach_verbs,
	info_verbs,
	scan_verbs,
	tag_verbs,
	watch_verbs,
	dump_verbs,
	restore_verbs,
	ndef_verbs,
	stocktake_verbs,
	program_verbs,
	library_verbs,
	doctor_verbs,
	monitor_verbs,
	wedge_verbs,
	reader_verbs,
	tagit_verbs,
	tiris_verbs,
	iso15693_verbs,
	picotag_verbs,
	em4102_verbs,
	mega_verbs,
	raw_verbs,
};

const struct verb *verb_at(size_t index)
{
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
		for (const struct verb *verb = tables[i]; verb->name; verb++)
			if (!index--)
				return verb;
	return NULL;
}
