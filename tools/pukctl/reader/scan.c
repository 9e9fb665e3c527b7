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

/* Replaces *@tags. If it finds any, the reader stays claimed. */
static int claim_and_scan(struct call *call, unsigned int families, int afi,
			  struct puk_tag **tags)
{
	int ret;

	free(*tags);
	*tags = NULL;
	ret = libpuk_reader_claim(call->reader);
	if (ret)
		return ret;
	ret = libpuk_scan(call->reader, families, afi, tags);
	if (ret <= 0)
		libpuk_reader_release(call->reader);
	return ret;
}

static void mention_skipped(struct call *call, unsigned int families)
{
	unsigned int skipped = libpuk_reader_skipped_families(call->reader);

	if (families)
		skipped &= families;
	for (; skipped; skipped &= skipped - 1)
		note("%s tags were not looked for, because this reader's firmware refuses them",
		     libpuk_family_title(__builtin_ctz(skipped)));
}

static int run_scan(struct call *call)
{
	const char *by_afi = option(call, "afi");
	struct puk_tag *tags = NULL;
	unsigned int families;
	int status, count;
	uint8_t afi = 0;

	if (parse_families(call, &families) || parse_byte("--afi", by_afi, &afi))
		return STATUS_USAGE;
	if (by_afi && !families)
		families = PUK_FAMILY_BIT(PUK_FAMILY_ISO15693);
	status = open_reader(call, LIBPUK_OPEN_READ_ONLY);
	if (status)
		return status;

	do
		count = claim_and_scan(call, families,
				       by_afi ? afi : LIBPUK_AFI_ANY, &tags);
	while (!count && keep_waiting(call, "a tag"));
	if (count < 0)
		return check(count);
	mention_skipped(call, families);
	if (!count)
		status = fail(STATUS_NO_TAG,
			      "no tag answered; hold one to the reader and try again");
	for (int i = 0; i < count && !status; i++)
		status = print_tag(call, &tags[i]);
	free(tags);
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
