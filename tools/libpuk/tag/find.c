// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finding tags */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tag/internal.h"

#define LISTED_MAX 16

static int by_family_and_id(const void *a, const void *b)
{
	const struct puk_tag *first = a, *second = b;

	if (first->family != second->family)
		return first->family - second->family;
	return (first->id > second->id) - (first->id < second->id);
}

int libpuk_scan(struct libpuk_reader *reader, unsigned int families, int afi,
		struct puk_tag **tags)
{
	struct puk_scan scan = {
		.capacity = PUK_TAGS_MAX,
		.families = families,
	};
	struct puk_tag *found;
	int err;

	if (afi < LIBPUK_AFI_ANY || afi > UINT8_MAX)
		return fail(EINVAL, "an AFI is one byte");
	if (afi != LIBPUK_AFI_ANY) {
		scan.hdr.flags = PUK_SCAN_F_AFI;
		scan.afi = afi;
	}
	err = check_families(reader, families);
	if (err)
		return err;
	found = calloc(scan.capacity, sizeof(*found));
	if (!found)
		return fail_memory();
	scan.tags = (uintptr_t)found;

	err = libpuk_command(reader, PUK_SCAN, &scan);
	if (err == -EOPNOTSUPP && afi != LIBPUK_AFI_ANY)
		set_error("this reader (%s) cannot scan by AFI",
			  libpuk_model_name(reader->info.model));
	if (err) {
		free(found);
		return err;
	}
	if (scan.total > scan.capacity)
		scan.total = scan.capacity;
	qsort(found, scan.total, sizeof(*found), by_family_and_id);
	*tags = found;
	return (int)scan.total;
}

int libpuk_tag_new(struct libpuk_reader *reader, const struct puk_tag *identity,
		   struct libpuk_tag **tag)
{
	struct libpuk_tag *new;
	int err;

	if (!libpuk_family_name(identity->family))
		return fail(EINVAL, "there is no family %u", identity->family);
	err = check_families(reader, PUK_FAMILY_BIT(identity->family));
	if (err)
		return err;
	new = calloc(1, sizeof(*new));
	if (!new)
		return fail_memory();
	new->reader = reader;
	new->identity = *identity;
	new->chip = libpuk_chip_find(identity->family, identity->id, -1);
	*tag = new;
	return 0;
}

static int refuse_several(const struct puk_tag *tags, int count)
{
	set_error("%d tags are in the field:", count);
	for (int i = 0; i < count && i < LISTED_MAX; i++)
		set_error("%s%s %s %s", libpuk_error_message(), i ? "," : "",
			  libpuk_family_name(tags[i].family), id_text(&tags[i]));
	return fail(ENOTUNIQ, "%s%s", libpuk_error_message(),
		    count > LISTED_MAX ? " and more" : "");
}

static int find_by_scan(struct libpuk_reader *reader, unsigned int families,
			const char *id, struct libpuk_tag **tag)
{
	struct puk_tag *tags = NULL;
	int ret, count = 0;

	ret = libpuk_scan(reader, families, LIBPUK_AFI_ANY, &tags);
	if (!tags)
		return ret;
	for (int i = 0; i < ret; i++)
		if (!id || libpuk_id_matches(id, &tags[i]))
			tags[count++] = tags[i];

	if (count == 1)
		ret = libpuk_tag_new(reader, tags, tag);
	else if (count)
		ret = refuse_several(tags, count);
	else if (id)
		ret = fail(ENOMEDIUM,
			   "no tag with id %.80s answered; hold it to the reader and try again",
			   id);
	else
		ret = fail(ENOMEDIUM,
			   "no tag answered; hold one to the reader and try again");
	free(tags);
	return ret;
}

int libpuk_tag_find(struct libpuk_reader *reader, unsigned int families,
		    const char *id, struct libpuk_tag **tag)
{
	struct puk_tag named;
	int ret;

	ret = check_families(reader, families);
	if (ret)
		return ret;
	if (!id)
		return find_by_scan(reader, families, NULL, tag);

	ret = libpuk_id_parse(id, families ?: reader->info.families, &named);
	if (ret < 0)
		return ret;
	if (ret == LIBPUK_ID_AMBIGUOUS || named.family == PUK_FAMILY_TIRIS ||
	    named.family == PUK_FAMILY_EM4102)
		return find_by_scan(reader, families, id, tag);
	return libpuk_tag_new(reader, &named, tag);
}

void libpuk_tag_free(struct libpuk_tag *tag)
{
	free(tag);
}

const struct puk_tag *libpuk_tag_identity(const struct libpuk_tag *tag)
{
	return &tag->identity;
}

struct libpuk_reader *libpuk_tag_reader(const struct libpuk_tag *tag)
{
	return tag->reader;
}

const struct libpuk_chip *libpuk_tag_chip(struct libpuk_tag *tag)
{
	struct puk_iso15693_info info = {
		.target = { .id = tag->identity.id, .mode = PUK_TARGET_ID },
	};

	if (tag->chip->flags & LIBPUK_CHIP_ASK_IC &&
	    !libpuk_iso15693_get_system_info(tag->reader, &info) &&
	    info.valid & PUK_ISO15693_HAS_IC)
		tag->chip = libpuk_chip_find(tag->identity.family,
					     tag->identity.id, info.ic);
	return tag->chip;
}
