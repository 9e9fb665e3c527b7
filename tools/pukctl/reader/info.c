// SPDX-License-Identifier: GPL-2.0-only
/* list and info: the readers themselves */
#include <stdlib.h>
#include <string.h>

#include "cli/describe.h"
#include "verbs.h"

static int run_list(struct call *call)
{
	static const char *const keys[] = {
		[LIBPUK_ATTRIBUTE_DEVICE] = "device",
		[LIBPUK_ATTRIBUTE_MODEL] = "model",
		[LIBPUK_ATTRIBUTE_SERIAL] = "serial",
		[LIBPUK_ATTRIBUTE_FIRMWARE] = "firmware",
		[LIBPUK_ATTRIBUTE_PORT] = "port",
		[LIBPUK_ATTRIBUTE_LINK] = "link",
	};
	struct libpuk_list *list;
	int count = libpuk_list_new(&list);

	while (!count && keep_waiting(call, "a reader")) {
		libpuk_list_free(list);
		count = libpuk_list_new(&list);
	}
	if (count < 0)
		return check(count);
	for (int i = 0; i < count; i++) {
		struct json_object *record = record_new();

		for (size_t key = 0; key < ARRAY_SIZE(keys); key++) {
			const char *value = libpuk_list_get(list, i, key);

			if (*value)
				add_text(record, keys[key], value);
		}
		print_row(call, record, 2);
	}
	libpuk_list_free(list);
	if (!count)
		return fail_no_reader("no reader is attached");
	return STATUS_DONE;
}

static int add_counters(struct json_object *record,
			struct libpuk_reader *reader)
{
	static const char *const names[] = {
		"exchanges", "timeouts", "damaged_frames", "retries",
		"dropped_bytes", "fences",
	};
	struct json_object *counters = record_new();

	json_object_object_add(record, "counters", counters);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		uint64_t value;
		int err = libpuk_reader_counter(reader, names[i], &value);

		if (err)
			return check(err);
		add_number(counters, names[i], (int64_t)value);
	}
	return STATUS_DONE;
}

static void add_words(struct json_object *record, const char *key, char *words)
{
	struct json_object *list = json_object_new_array();

	while (words)
		json_object_array_add(list,
				      json_object_new_string(strsep(&words, " ")));
	json_object_object_add(record, key, list);
}

/* What the driver has learnt or was told. An older module shows none of it. */
static void add_driver_state(struct json_object *record,
			     struct libpuk_reader *reader)
{
	static const struct {
		const char *name;
		enum json_type type;
	} attributes[] = {
		{ "gap_ms", json_type_int },
		{ "reply_delay_ms", json_type_int },
		{ "fence", json_type_string },
		{ "carrier_format", json_type_string },
		{ "refused_families", json_type_array },
		{ "overrides", json_type_string },
	};
	int holder = libpuk_reader_claim_holder(reader);

	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++) {
		const char *name = attributes[i].name;
		char text[128];

		if (libpuk_reader_attribute(reader, name, text, sizeof(text)) <= 0)
			continue;
		if (attributes[i].type == json_type_int)
			add_number(record, name, strtol(text, NULL, 10));
		else if (attributes[i].type == json_type_array)
			add_words(record, name, text);
		else
			add_text(record, name, text);
	}
	if (holder > 0)
		add_number(record, "claimed_by", holder);
}

static int run_info(struct call *call)
{
	struct json_object *record, *families;
	const struct puk_info *info;
	int status;

	status = open_reader_only(call, LIBPUK_OPEN_READ_ONLY);
	if (status)
		return status;
	info = libpuk_reader_info(call->reader);
	record = record_new();
	add_reader(record, call->reader);
	add_revision(record, "firmware", &info->firmware);
	add_revision(record, "loader", &info->loader);

	families = json_object_new_array();
	for (unsigned int left = info->families; left; left &= left - 1) {
		const char *name = libpuk_family_name(__builtin_ctz(left));

		if (!name)
			continue;
		json_object_array_add(families, json_object_new_string(name));
	}
	json_object_object_add(record, "families", families);
	add_bool(record, "button", info->features & PUK_FEATURE_BUTTON);
	add_bool(record, "in_loader", info->features & PUK_FEATURE_IN_LOADER);
	add_driver_state(record, call->reader);

	status = add_counters(record, call->reader);
	if (status)
		json_object_put(record);
	else
		print_record(call, record);
	return status;
}

const struct verb info_verbs[] = {
	{
		.name = "list",
		.summary = "list the attached readers",
		.run = run_list,
	}, {
		.name = "info",
		.summary = "show a reader's model, versions, quirks and counters",
		.run = run_info,
	},
	{}
};
