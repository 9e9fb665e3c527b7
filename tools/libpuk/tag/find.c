// SPDX-License-Identifier: LGPL-2.1-or-later
/* Scanning for tags, and choosing the one that a caller means */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tag/internal.h"

#define LISTED_MAX	16
/* A tag that has just been powered up can miss the first search. */
#define SEARCHES	2
/* Each round of anticollision sorts the tags by four more bits of their UID. */
#define SLOT_BITS	4
#define MASK_BITS_MAX	60

static int by_family_and_id(const void *a, const void *b)
{
	const struct puk_tag *first = a, *second = b;

	if (first->family != second->family)
		return first->family - second->family;
	return (first->id > second->id) - (first->id < second->id);
}

/* Adds the one-subcarrier tags whose UID ends in the low @bits of @mask. */
/* NOLINTNEXTLINE(misc-no-recursion): it is at most 16 calls deep. */
static int add_one_subcarrier_tags(struct libpuk_reader *reader,
				   struct puk_scan *scan, struct puk_tag *tags,
				   uint64_t mask, unsigned int bits)
{
	struct puk_inventory round = {
		.hdr.flags = one_subcarrier_flags(reader),
		.mask = mask,
		.mask_bits = bits,
		.afi = scan->afi,
	};
	int err;

	if (scan->hdr.flags & PUK_SCAN_F_AFI)
		round.hdr.flags |= PUK_ISO15693_F_AFI;
	err = libpuk_command(reader, PUK_ISO15693_INVENTORY, &round);
	if (err)
		return err == -ENOMEDIUM ? 0 : err;
	for (uint64_t i = 0; !err && i < PUK_SLOTS; i++) {
		const struct puk_slot *slot = &round.slots[i];

		if (slot->state == PUK_SLOT_TAG && scan->total < scan->capacity)
			tags[scan->total++] = (struct puk_tag){
				.id = slot->id,
				.family = PUK_FAMILY_ISO15693,
				.valid = PUK_TAG_HAS_DSFID |
					 PUK_TAG_ONE_SUBCARRIER,
				.dsfid = slot->dsfid,
			};
		else if (slot->state == PUK_SLOT_COLLISION &&
			 bits == MASK_BITS_MAX)
			err = fail(ENOTUNIQ,
				   "two tags in the field have the same id; take one away");
		else if (slot->state == PUK_SLOT_COLLISION)
			err = add_one_subcarrier_tags(reader, scan, tags,
						      mask | i << bits,
						      bits + SLOT_BITS);
	}
	return err;
}

/*
 * The driver repeats a search that finds no ISO 15693 tag with one subcarrier.
 * Version 1.0 of the module, which also lacks PUK_CHECK_SYNC, does not.
 */
static bool driver_left_out_one_subcarrier(const struct libpuk_reader *reader,
					   const struct puk_scan *scan,
					   const struct puk_tag *tags)
{
	if (reader_has(reader, PUK_CHECK_SYNC) ||
	    !reader_has(reader, PUK_ISO15693_INVENTORY) ||
	    (scan->families &&
	     !(scan->families & PUK_FAMILY_BIT(PUK_FAMILY_ISO15693))))
		return false;
	for (unsigned int i = 0; i < scan->total && i < scan->capacity; i++)
		if (tags[i].family == PUK_FAMILY_ISO15693)
			return false;
	return true;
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
	if (!err && driver_left_out_one_subcarrier(reader, &scan, found))
		err = add_one_subcarrier_tags(reader, &scan, found, 0, 0);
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
	new->readable_block = libpuk_chip_first_block(new->chip);
	new->one_subcarrier = identity->valid & PUK_TAG_ONE_SUBCARRIER ||
			      new->chip->flags & LIBPUK_CHIP_ONE_SUBCARRIER;
	*tag = new;
	return 0;
}

static int refuse_several(const struct puk_tag *tags, int count)
{
	set_error("%d tags are in the field:", count);
	for (int i = 0; i < count && i < LISTED_MAX; i++)
		set_error("%s%s %s %s", libpuk_error_message(), i ? "," : "",
			  libpuk_family_name(tags[i].family), id_text(&tags[i]));
	return fail_as("several-tags", ENOTUNIQ, "%s%s", libpuk_error_message(),
		       count > LISTED_MAX ? " and more" : "");
}

/* Returns the number of present tags that fit @id, and puts them in *@tags. */
static int scan_for(struct libpuk_reader *reader, unsigned int families,
		    const char *id, struct puk_tag **tags)
{
	int found = libpuk_scan(reader, families, LIBPUK_AFI_ANY, tags);
	int count = 0;

	if (!*tags)
		return found;
	for (int i = 0; i < found; i++)
		if (!id || libpuk_id_matches(id, &(*tags)[i]))
			(*tags)[count++] = (*tags)[i];
	return count;
}

static int find_by_scan(struct libpuk_reader *reader, unsigned int families,
			const char *id, struct libpuk_tag **tag)
{
	for (int i = 0; i < SEARCHES; i++) {
		struct puk_tag *tags = NULL;
		int count = scan_for(reader, families, id, &tags);
		int err = count;

		if (tags && count == 1)
			err = libpuk_tag_new(reader, tags, tag);
		else if (tags && count > 1)
			err = refuse_several(tags, count);
		free(tags);
		if (count)
			return err;
	}
	if (id)
		return fail_as("no-tag", ENOMEDIUM,
			       "no tag with id %.80s answered; hold it to the reader and try again",
			       id);
	return fail_as("no-tag", ENOMEDIUM,
		       "no tag answered; hold one to the reader and try again");
}

static int find_among(struct libpuk_reader *reader, unsigned int families,
		      const char *id, struct libpuk_tag **tag)
{
	struct puk_tag named;
	int ret;

	ret = check_families(reader, families);
	if (ret)
		return ret;
	if (!id)
		return find_by_scan(reader, families, NULL, tag);

	ret = libpuk_id_parse(id, families ? families : reader->info.families,
			      &named);
	if (ret < 0)
		return ret;
	if (ret == LIBPUK_ID_AMBIGUOUS || named.family == PUK_FAMILY_TIRIS ||
	    named.family == PUK_FAMILY_EM4102)
		return find_by_scan(reader, families, id, tag);
	return libpuk_tag_new(reader, &named, tag);
}

int libpuk_tag_find(struct libpuk_reader *reader, unsigned int families,
		    const char *id, struct libpuk_tag **tag)
{
	unsigned int wanted = families & ~LIBPUK_FIND_OR_OTHERS;
	int err = find_among(reader, wanted, id, tag);

	if (!(families & LIBPUK_FIND_OR_OTHERS) || !wanted ||
	    wanted == reader->info.families ||
	    (err != -ENOMEDIUM && err != -EINVAL))
		return err;
	err = find_among(reader, 0, id, tag);
	if (err != -ENOTUNIQ)
		return err;
	/* Advice to choose one of them would not help. */
	return fail_as("wrong-family", EMEDIUMTYPE,
		       "this needs a tag of the %s family, and none answered; %s",
		       libpuk_family_title(__builtin_ctz(wanted)),
		       libpuk_error_message());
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
	struct puk_iso15693_info info = {};

	if (tag->chip->flags & LIBPUK_CHIP_ASK_IC &&
	    !tag_send(tag, PUK_ISO15693_GET_SYSTEM_INFO, &info) &&
	    info.valid & PUK_ISO15693_HAS_IC)
		tag->chip = libpuk_chip_find(tag->identity.family,
					     tag->identity.id, info.ic);
	return tag->chip;
}
