// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "work/item-view.h"

int parse_item_model(const struct call *call, enum libpuk_item_model *model)
{
	const char *name = option(call, "model");
	int ret = name ? libpuk_item_model_from_name(name) :
			 LIBPUK_ITEM_ISO28560_3;

	*model = ret;
	return check(ret);
}

void add_item(struct json_object *record, const struct libpuk_item *item)
{
	unsigned int caveats = libpuk_item_caveats(item);
	const char *name;
	bool is_number;

	add_text(record, "model",
		 libpuk_item_model_name(libpuk_item_get_model(item)));
	for (size_t i = 0; (name = libpuk_item_field_name(i, &is_number));
	     i++) {
		const char *value = libpuk_item_get(item, name);

		if (value && is_number)
			add_number(record, name, strtoll(value, NULL, 10));
		else if (value)
			add_text(record, name, value);
	}
	if (caveats & LIBPUK_ITEM_BLOCKS_REVERSED)
		add_bool(record, "blocks_reversed", true);
	if (caveats & LIBPUK_ITEM_DAMAGED_EXTENSION)
		add_bool(record, "damaged_extension", true);
}

void add_library_tag(struct json_object *record, const struct libpuk_dump *dump)
{
	struct json_object *library;
	struct libpuk_item *item;

	if (libpuk_item_from_dump(dump, &item))
		return;
	library = record_new();
	add_item(library, item);
	json_object_object_add(record, "library", library);
	libpuk_item_free(item);
}
