// SPDX-License-Identifier: GPL-2.0-only
/* library read, write, check-out and check-in */
#include <stdlib.h>
#include <string.h>

#include "tag/view.h"
#include "verbs.h"
#include "work/item-view.h"

#define ISO15693 PUK_FAMILY_BIT(PUK_FAMILY_ISO15693)

static int read_from_file(struct call *call, struct json_object *record,
			  struct libpuk_item **item)
{
	struct libpuk_dump *dump;
	int status;

	if (option(call, "tag"))
		return fail(STATUS_USAGE, "give a file or --tag, not both");
	status = load_dump(call, call->args[0], &dump, NULL);
	if (status)
		return status;
	if (libpuk_dump_identity(dump))
		add_tag(record, libpuk_dump_identity(dump));
	status = check(libpuk_item_from_dump(dump, item));
	libpuk_dump_free(dump);
	return status;
}

static int read_from_tag(struct call *call, struct json_object *record,
			 struct libpuk_item **item)
{
	int status = find_iso15693_tag(call, LIBPUK_OPEN_READ_ONLY);

	if (status)
		return status;
	add_tag(record, libpuk_tag_identity(call->tag));
	return check(libpuk_tag_read_item(call->tag, item));
}

static int run_read(struct call *call)
{
	struct json_object *record = record_new();
	struct libpuk_item *item = NULL;
	int status = call->count ? read_from_file(call, record, &item) :
				   read_from_tag(call, record, &item);

	if (status) {
		json_object_put(record);
		return status;
	}
	add_item(record, item);
	print_record(call, record);
	libpuk_item_free(item);
	return STATUS_DONE;
}

static int parse_part(const char *text, unsigned int *part, unsigned int *parts)
{
	size_t length = strcspn(text, "/");
	char first[16];

	if (!text[length] || length >= sizeof(first))
		return fail(
			STATUS_USAGE,
			"--part is this part and the number of parts, such as 2/3");
	snprintf(first, sizeof(first), "%.*s", (int)length, text);
	if (parse_number("--part", first, 1, UINT8_MAX, part))
		return STATUS_USAGE;
	return parse_number("the number of parts", text + length + 1, 1,
			    UINT8_MAX, parts);
}

static int build_item(const struct call *call, struct libpuk_item **item)
{
	unsigned int part = 1, parts = 1;
	enum libpuk_item_model model;

	if (!option(call, "item"))
		return fail(STATUS_USAGE,
			    "give the item's barcode with --item");
	if (parse_item_model(call, &model) ||
	    (option(call, "part") &&
	     parse_part(option(call, "part"), &part, &parts)))
		return STATUS_USAGE;
	return check(libpuk_item_new(model, option(call, "item"),
				     option(call, "owner"), part, parts, item));
}

static int write_item(struct call *call, const struct libpuk_item *item)
{
	unsigned int flags = option(call, "overwrite") ? LIBPUK_ITEM_OVERWRITE :
							 0;
	struct json_object *record;
	int status = find_iso15693_tag(call, 0);
	const struct puk_tag *tag;
	char id[LIBPUK_ID_SIZE];
	int err;

	if (status)
		return status;
	tag = libpuk_tag_identity(call->tag);
	catch_interrupt(call);
	err = libpuk_tag_write_item(call->tag, item, flags);
	/* What is left of an old item counts as other data. */
	if (err && !libpuk_tag_confirmed(call->tag))
		return check_advising(err,
				      "running it again with --tag %s --overwrite does the rest",
				      libpuk_id_format(tag->family, tag->id,
						       LIBPUK_ID_HEX, id));
	if (err)
		return check(err);
	record = record_new();
	add_tag(record, tag);
	add_item(record, item);
	report_change(call, record, tag, true);
	print_row(call, record, 2);
	return STATUS_DONE;
}

static int run_write(struct call *call)
{
	struct libpuk_item *item = NULL;
	int status = build_item(call, &item);

	if (!status)
		status = write_item(call, item);
	libpuk_item_free(item);
	return status;
}

struct desk {
	const struct call *call;
	const char *status;
	uint8_t afi;
};

static void report_loan(void *context, const struct puk_tag *tag,
			const struct libpuk_item *item,
			enum libpuk_loan_result result)
{
	const struct desk *desk = context;
	struct json_object *record;
	char id[LIBPUK_ID_SIZE];

	if (result == LIBPUK_LOAN_NOT_LIBRARY ||
	    result == LIBPUK_LOAN_PATRON_CARD) {
		note("tag %s is %s, and was left alone", format_id(tag, id),
		     item ? "a patron's card" : "not a library tag");
		return;
	}
	record = record_new();
	add_tag(record, tag);
	add_text(record, "status",
		 result == LIBPUK_LOAN_FAILED ? "failed" : desk->status);
	if (item)
		add_item(record, item);
	if (result == LIBPUK_LOAN_FAILED) {
		add_text(record, "error", libpuk_error_cause());
		add_text(record, "message", libpuk_error_message());
	} else {
		add_hex(record, "afi", &desk->afi, 1);
		add_bool(record, "confirmed", result == LIBPUK_LOAN_CONFIRMED);
	}
	print_row(desk->call, record, 3);
}

static int run_loan(struct call *call)
{
	struct desk desk = *(const struct desk *)call->verb->data;
	int status;

	desk.call = call;
	if (parse_byte("--afi", option(call, "afi"), &desk.afi))
		return STATUS_USAGE;
	status = open_reader(call, 0);
	if (status)
		return status;
	wait_for_tag(call, ISO15693);
	catch_interrupt(call);
	return check(libpuk_library_set_afi(call->reader, desk.afi, report_loan,
					    &desk));
}

const struct verb library_verbs[] = {
	{
		.name = "library read",
		.args = "[FILE]",
		.group_summary =
			"read and write library tags, and check items out and in",
		.summary = "show the library item of a tag, or of a dump file",
		.options = OPTIONS(OPTION_TAG, OPTION_FROM),
		.run = run_read,
	},
	{
		.name = "library write",
		.summary =
			"write a library item to a blank tag or a library tag",
		.options = OPTIONS(
			OPTION_TAG, OPTION("item", "ID", "the item's barcode"),
			OPTION("owner", "ISIL",
			       "its library, such as DK-718500"),
			OPTION("part", "N/M", "part N of a set of M (1/1)"),
			OPTION_ITEM_MODEL, OPTION_OVERWRITE),
		.run = run_write,
	},
	{
		.name = "library check-out",
		.summary = "let every library item in the field pass the gates",
		.options = OPTIONS(OPTION(
			"afi", "HEX", "the site's AFI for items on loan (C2)")),
		.run = run_loan,
		.data = &(const struct desk){ .status = "checked-out",
					      .afi = LIBPUK_AFI_ON_LOAN },
	},
	{
		.name = "library check-in",
		.summary = "secure every library item in the field",
		.options = OPTIONS(
			OPTION("afi", "HEX",
			       "the site's AFI for items on the shelf (07)")),
		.run = run_loan,
		.data = &(const struct desk){ .status = "checked-in",
					      .afi = LIBPUK_AFI_ON_SHELF },
	},
	{}
};
