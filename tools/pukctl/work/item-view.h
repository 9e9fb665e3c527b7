/* SPDX-License-Identifier: GPL-2.0-only */
/* Library items on the command line and in records */
#ifndef PUKCTL_WORK_ITEM_VIEW_H
#define PUKCTL_WORK_ITEM_VIEW_H

#include "pukctl.h"

#define OPTION_ITEM_MODEL \
	OPTION("model", "28560-3|28560-2", "the ISO data model of items (28560-3)")
#define OPTION_OVERWRITE \
	OPTION("overwrite", NULL, "write even if the tag holds other data")

int parse_item_model(const struct call *call, enum libpuk_item_model *model);

/* Adds the model and every field that the item has. */
void add_item(struct json_object *record, const struct libpuk_item *item);

/* Adds the same as the object "library", if the dump is of a library tag. */
void add_library_tag(struct json_object *record,
		     const struct libpuk_dump *dump);

#endif
