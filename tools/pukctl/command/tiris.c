// SPDX-License-Identifier: GPL-2.0-only
/* pukctl tiris COMMAND */
#include <endian.h>
#include <inttypes.h>

#include "command/command.h"

#define VALUE_DETAILS "VALUE is a number of 16 hex digits, high byte first, as ids are printed. 'pukctl write' takes the same bytes the other way round."

static int parse_value(const char *text, struct job *job)
{
	uint64_t value;

	if (parse_exact_hex("VALUE", text, (uint8_t *)&value, sizeof(value)))
		return STATUS_USAGE;
	job->tiris.value = be64toh(value);
	return STATUS_DONE;
}

static int parse_write(struct job *job)
{
	return parse_value(job->call->args[0], job);
}

static int parse_page(struct job *job)
{
	const struct call *call = job->call;

	return parse_number("PAGE", call->args[0], 1, PUK_TIRIS_PAGES,
			    &job->tiris.page) ?:
	       call->args[1] ? parse_value(call->args[1], job) : STATUS_DONE;
}

static void add_page(struct json_object *record, const struct puk_tiris *tiris)
{
	add_text(record, "type",
		 libpuk_tiris_type_name(tiris->type) ?: "unknown");
	add_format(record, "value", "%016" PRIX64, (uint64_t)tiris->value);
	if (tiris->type != PUK_TIRIS_TYPE_MULTIPAGE)
		return;
	add_number(record, "page", tiris->reply_page);
	add_bool(record, "locked",
		 tiris->reply_status == PUK_TIRIS_STATUS_LOCKED);
}

static void show_read(const struct job *job)
{
	struct json_object *record = record_new();

	add_tag(record, &(struct puk_tag){ .id = job->tiris.value,
					   .family = PUK_FAMILY_TIRIS });
	add_page(record, &job->tiris);
	print_record(job->call, record);
}

static void show_page(const struct job *job)
{
	struct json_object *record = job_record(job);

	add_page(record, &job->tiris);
	print_record(job->call, record);
}

const struct verb tiris_verbs[] = {
	{
		.group_summary = "the TIRIS commands",
		.name = "tiris read",
		.summary = "charge a tag and read its id",
		COMMAND(PUK_TIRIS_READ, .show = show_read),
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
			.question = "Lock that page"),
	},
	{}
};
