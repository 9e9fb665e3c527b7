// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finding out which tag is in the selected state */
#include <byteswap.h>
#include <endian.h>
#include <stdlib.h>
#include <string.h>

#include "tag/internal.h"

static int none_selected(void)
{
	return fail_as("no-tag", ENOMEDIUM,
		       "no tag is selected; select one, and keep it in the field");
}

static int query_selected(struct libpuk_reader *reader, unsigned long request,
			  void *arg)
{
	struct puk_tag_command *command = arg;
	int err = -ENOMEDIUM;

	command->target.mode = PUK_TARGET_SELECTED;
	for (int i = 0; i < READ_TRIES && err == -ENOMEDIUM; i++)
		err = libpuk_command(reader, request, arg);
	return err;
}

/* A tag without system information cannot send its UID when it is selected. */
static int find_only_iso15693(struct libpuk_reader *reader,
			      struct puk_tag *identity)
{
	struct puk_tag *tags;
	int count = libpuk_scan(reader, PUK_FAMILY_BIT(PUK_FAMILY_ISO15693),
				LIBPUK_AFI_ANY, &tags);

	if (count < 0)
		return count;
	if (count == 1)
		*identity = tags[0];
	free(tags);
	if (count > 1)
		return fail_as("several-tags", ENOTUNIQ,
			       "the selected tag does not give its id, and %d tags are in the field; name the tag by its id",
			       count);
	return count ? 0 : -ENOMEDIUM;
}

static int find_iso15693(struct libpuk_reader *reader, uint32_t radio,
			 struct puk_tag *identity)
{
	struct puk_iso15693_info info = { .hdr.flags = radio };
	struct puk_block read = { .hdr.flags = radio };
	int err = query_selected(reader, PUK_ISO15693_GET_SYSTEM_INFO, &info);

	identity->id = info.id;
	if (err == -ENOMEDIUM) {
		err = query_selected(reader, PUK_ISO15693_READ_BLOCK, &read);
		if (err && err != -EREMOTEIO)
			return err;
	} else if (err != -EREMOTEIO) {
		return err;
	}
	return find_only_iso15693(reader, identity);
}

/*
 * Block 0 holds the id. Its byte order is not published, so each order is
 * tested by selecting that id, which leaves the same tag selected.
 */
static int find_picotag(struct libpuk_reader *reader, struct puk_tag *identity)
{
	struct puk_tag_command select = { .target.mode = PUK_TARGET_ID };
	struct puk_block read = {};
	int err = query_selected(reader, PUK_PICOTAG_READ_BLOCK, &read);
	uint64_t id;

	if (err)
		return err;
	memcpy(&id, read.data, sizeof(id));
	id = le64toh(id);
	for (int i = 0; i < 2 * READ_TRIES; i++) {
		identity->id = i % 2 ? bswap_64(id) : id;
		select.target.id = identity->id;
		err = libpuk_command(reader, PUK_PICOTAG_SELECT, &select);
		if (err != -ENOMEDIUM)
			break;
	}
	return err;
}

static int find_selected(struct libpuk_reader *reader, struct puk_tag *identity)
{
	int err;

	if (identity->family == PUK_FAMILY_PICOTAG)
		return find_picotag(reader, identity);
	err = find_iso15693(reader, 0, identity);
	if (err != -ENOMEDIUM)
		return err;
	return find_iso15693(reader, one_subcarrier_flags(reader), identity);
}

int libpuk_tag_selected(struct libpuk_reader *reader, enum puk_family family,
			struct libpuk_tag **tag)
{
	struct puk_tag identity = { .family = family };
	int err;

	if (family != PUK_FAMILY_ISO15693 && family != PUK_FAMILY_PICOTAG)
		return fail(EINVAL,
			    "only ISO 15693 tags and PicoTags can be selected");
	err = libpuk_reader_claim(reader);
	if (err)
		return err;
	err = find_selected(reader, &identity);
	libpuk_reader_release(reader);
	if (err == -ENOMEDIUM)
		return none_selected();
	if (err)
		return err;
	return libpuk_tag_new(reader, &identity, tag);
}
