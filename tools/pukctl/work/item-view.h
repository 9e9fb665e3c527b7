/* SPDX-License-Identifier: GPL-2.0-only */
/* A library item as part of a record */
#ifndef PUKCTL_WORK_ITEM_VIEW_H
#define PUKCTL_WORK_ITEM_VIEW_H

#include "pukctl.h"

/* Adds the model and every field that the item has. */
void add_item(struct json_object *record, const struct libpuk_item *item);

/* Adds the same as the object "library", if the dump is of a library tag. */
void add_library_tag(struct json_object *record,
		     const struct libpuk_dump *dump);

#endif
