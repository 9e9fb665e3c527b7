// SPDX-License-Identifier: GPL-2.0-only
/* scan: list the tags in the field */
#include <stdlib.h>

#include "cli/describe.h"
#include "verbs.h"

static int print_tag(struct call *call, const struct puk_tag *found)
{
	struct json_object *record;
	struct libpuk_tag *tag;
	int err;

	err = libpuk_tag_new(call->reader, found, &tag);
	if (err)
		return check(err);
	record = record_new();
	describe_tag(record, found, libpuk_tag_chip(tag));
	print_row(call, record, 2);
	libpuk_tag_free(tag);
	return STATUS_DONE;
}

static int run_scan(struct call *call)
{
	const char *by_afi = option(call, "afi");
	unsigned int families;
	struct puk_tag *tags;
	int status, count;
	uint8_t afi = 0;

	status = parse_families(call, &families) ?:
		 parse_byte("--afi", by_afi, &afi) ?:
		 open_reader(call, LIBPUK_OPEN_READ_ONLY) ?:
		 check(libpuk_reader_claim(call->reader));
	if (status)
		return status;
	if (by_afi && !families)
		families = PUK_FAMILY_BIT(PUK_FAMILY_ISO15693);

	count = libpuk_scan(call->reader, families,
			    by_afi ? afi : LIBPUK_AFI_ANY, &tags);
	if (count < 0)
		return check(count);
	for (int i = 0; i < count && !status; i++)
		status = print_tag(call, &tags[i]);
	free(tags);
	if (!count)
		return fail(STATUS_NO_TAG,
			    "no tag answered; hold one to the reader and try again");
	return status;
}

const struct verb scan_verbs[] = {
	{
		.name = "scan",
		.summary = "list the tags in the field",
		.options = OPTIONS(OPTION_FAMILY, OPTION_AFI),
		.run = run_scan,
	},
	{}
};
