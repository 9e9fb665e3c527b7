// SPDX-License-Identifier: GPL-2.0-only
/* pukctl tiris COMMAND */
#include <inttypes.h>

#include "command/command.h"

#define VALUE_DETAILS "VALUE is 16 hex digits, high byte first, as ids are printed; an animal id of 15 digits; or an industrial id. 'pukctl write' takes the same bytes the other way round."

static int parse_value(const char *text, struct operation *op)
{
	uint64_t value = 0;
	int err = libpuk_tiris_value_parse(text, &value);

	op->arg.tiris.value = value;
	return check(err);
}

static int parse_write(struct operation *op)
{
	return parse_value(op->call->args[0], op);
}

static int parse_page(struct operation *op)
{
	const struct call *call = op->call;

	if (parse_number("PAGE", call->args[0], 1, PUK_TIRIS_PAGES, &op->first))
		return STATUS_USAGE;
	op->count = 1;
	op->arg.tiris.page = op->first;
	return call->args[1] ? parse_value(call->args[1], op) : STATUS_DONE;
}

static void add_page(struct json_object *record, const struct puk_tiris *tiris)
{
	add_tiris_type(record, tiris->type);
	add_format(record, "value", "%016" PRIX64, (uint64_t)tiris->value);
	if (tiris->type != PUK_TIRIS_TYPE_MULTIPAGE)
		return;
	add_number(record, "page", tiris->reply_page);
	add_bool(record, "locked",
		 tiris->reply_status == PUK_TIRIS_STATUS_LOCKED);
}

static void show_read(const struct operation *op)
{
	struct puk_tag tag = {
		.id = op->arg.tiris.value,
		.family = PUK_FAMILY_TIRIS,
	};
	struct json_object *record = record_new();

	add_tag(record, &tag);
	add_page(record, &op->arg.tiris);
	add_form(record, &tag, LIBPUK_ID_ANIMAL);
	print_record(op->call, record);
}

static void show_page(const struct operation *op)
{
	struct json_object *record = operation_record(op);

	add_page(record, &op->arg.tiris);
	print_record(op->call, record);
}

const struct verb tiris_verbs[] = {
	{
		.group_summary = "the TIRIS commands",
		.name = "tiris read",
		.summary = "charge a tag and read its id",
		COMMAND(PUK_TIRIS_READ, SEARCHES, .show = show_read),
	}, {
		.name = "tiris write",
		.args = "VALUE",
		.summary = "give a read/write tag a new id",
		.details = VALUE_DETAILS,
		.options = OPTIONS(OPTION_TAG, OPTION_ANY),
		COMMAND(PUK_TIRIS_WRITE, TARGETED | CHANGES, parse_write),
	}, {
		.name = "tiris read-page",
		.args = "PAGE",
		.summary = "read a page of a multi-page tag",
		.options = OPTIONS(OPTION_TAG, OPTION_ANY),
		COMMAND(PUK_TIRIS_READ_PAGE, TARGETED, parse_page, show_page),
	}, {
		.name = "tiris write-page",
		.args = "PAGE VALUE",
		.summary = "write a page",
		.details = VALUE_DETAILS,
		.options = OPTIONS(OPTION_TAG, OPTION_ANY),
		COMMAND(PUK_TIRIS_WRITE_PAGE, TARGETED | CHANGES, parse_page),
	}, {
		.name = "tiris lock-page",
		.args = "PAGE",
		.summary = "lock a page for ever",
		.options = OPTIONS(OPTION_TAG, OPTION_ANY, OPTION_YES),
		COMMAND(PUK_TIRIS_LOCK_PAGE, TARGETED | CHANGES, parse_page,
			.question = "Lock page"),
	},
	{}
};
