// SPDX-License-Identifier: LGPL-2.1-or-later
/* Checking items out and in: the AFI, which the gates at the door look at. */
#include <stdlib.h>
#include <string.h>

#include "library/internal.h"
#include "library/on-tag.h"

#define ISO15693 PUK_FAMILY_BIT(PUK_FAMILY_ISO15693)

static bool contains(const struct puk_tag *tags, int count, uint64_t id)
{
	while (count--)
		if (tags[count].id == id)
			return true;
	return false;
}

int scan_iso15693(struct libpuk_reader *reader, struct puk_tag **tags)
{
	struct puk_scan scan = {
		.hdr.flags = PUK_SCAN_F_ONE_SUBCARRIER,
		.capacity = PUK_TAGS_MAX,
		.families = ISO15693,
	};
	int count = libpuk_scan(reader, ISO15693, LIBPUK_AFI_ANY, tags),
	    usual = count, err;
	struct puk_tag *all;

	/* A scan that finds nothing has tried one subcarrier already. */
	if (count <= 0 || reader->info.model == PUK_MODEL_MEGA)
		return count;
	all = reallocarray(*tags, usual + PUK_TAGS_MAX, sizeof(*all));
	if (!all) {
		free(*tags);
		return fail_memory();
	}
	*tags = all;
	scan.tags = (uintptr_t)(all + usual);
	err = libpuk_command(reader, PUK_SCAN, &scan);
	/* Version 1.0 of the driver does not know the flag. */
	if (err == -EINVAL || err == -EOPNOTSUPP || err == -EREMOTEIO)
		return count;
	if (err < 0) {
		free(all);
		return err;
	}
	for (size_t i = 0; i < scan.total && i < PUK_TAGS_MAX; i++)
		if (!contains(all, usual, all[usual + i].id))
			all[count++] = all[usual + i];
	return count;
}

int write_afi(struct libpuk_tag *tag, uint8_t afi)
{
	struct puk_iso15693_byte request = { .value = afi };
	int err = libpuk_tag_command(tag, PUK_ISO15693_WRITE_AFI, &request, 0);
	struct puk_tag *tags;
	bool answers;
	int count;

	if (err)
		return err;
	if (libpuk_tag_confirmed(tag))
		return 1;
	/*
	 * A chip without system information still shows its AFI by answering a
	 * scan for it. A low nibble of zero would match a whole family.
	 */
	if (!(afi & 0x0f))
		return 0;
	count = libpuk_scan(libpuk_tag_reader(tag), ISO15693, afi, &tags);
	if (count < 0)
		return 0;
	answers = contains(tags, count, libpuk_tag_identity(tag)->id);
	free(tags);
	return answers;
}

bool ends_the_job(int err)
{
	return err == -ENODEV || err == -EINTR || err == -EBADF ||
	       err == -ENOMEM || err == -ECANCELED;
}

/* Return: &enum libpuk_loan_result, or a negative errno. */
static int serve(struct libpuk_tag *tag, uint8_t afi, struct libpuk_item **item)
{
	int ret = libpuk_tag_read_item(tag, item);
	const char *usage;

	if (ret)
		return ret == -ENOMSG ? LIBPUK_LOAN_NOT_LIBRARY : ret;
	/* With the AFI of the shelf, a card would set off the gates. */
	usage = libpuk_item_get(*item, "usage");
	if (usage && !strcmp(usage, USAGE_PATRON_CARD))
		return LIBPUK_LOAN_PATRON_CARD;
	ret = write_afi(tag, afi);
	if (ret < 0)
		return ret;
	return ret ? LIBPUK_LOAN_CONFIRMED : LIBPUK_LOAN_ACCEPTED;
}

static int serve_all(struct libpuk_reader *reader, const struct puk_tag *tags,
		     int count, uint8_t afi, libpuk_loan_fn report,
		     void *context)
{
	int done = 0, failed = 0;

	for (int i = 0; i < count; i++) {
		struct libpuk_item *item = NULL;
		struct libpuk_tag *tag;
		int ret = check_interrupt(reader);

		if (!ret)
			ret = libpuk_tag_new(reader, &tags[i], &tag);
		if (ret)
			return ret;
		ret = serve(tag, afi, &item);
		if (report)
			report(context, &tags[i], item,
			       ret < 0 ? LIBPUK_LOAN_FAILED : ret);
		libpuk_item_free(item);
		libpuk_tag_free(tag);
		if (ends_the_job(ret))
			return ret;
		failed += ret < 0;
		done += ret == LIBPUK_LOAN_CONFIRMED ||
			ret == LIBPUK_LOAN_ACCEPTED;
	}
	if (failed)
		return fail(
			EIO,
			"%d of %d tags failed; try those again one at a time",
			failed, failed + done);
	if (!done)
		return fail(
			ENOMEDIUM,
			"no library item answered; lay one on the reader and try again");
	return done;
}

int libpuk_library_set_afi(struct libpuk_reader *reader, uint8_t afi,
			   libpuk_loan_fn report, void *context)
{
	struct puk_tag *tags;
	int ret = libpuk_reader_claim(reader);

	if (ret)
		return ret;
	ret = scan_iso15693(reader, &tags);
	if (ret >= 0) {
		ret = serve_all(reader, tags, ret, afi, report, context);
		free(tags);
	}
	libpuk_reader_release(reader);
	return ret;
}
