// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading and writing the NDEF message of a tag in the field. */
#include "job/read-memory.h"
#include "ndef/internal.h"

static int begin(struct libpuk_tag *tag)
{
	enum puk_family family = libpuk_tag_identity(tag)->family;

	if (family != PUK_FAMILY_ISO15693)
		return fail(EMEDIUMTYPE, "NDEF needs an ISO 15693 tag, not %s",
			    libpuk_family_title(family));
	return libpuk_reader_claim(libpuk_tag_reader(tag));
}

/* No further than the message goes: later blocks are often protected. */
static int fetch(struct reading *r, const struct libpuk_ndef *next)
{
	int err = 0;

	while (!err && !r->ended && type5_needs(&r->dump, next))
		err = reading_fetch(r, type5_needs(&r->dump, next));
	return err;
}

int libpuk_tag_read_ndef(struct libpuk_tag *tag, struct libpuk_ndef **message)
{
	struct reading r = { .tag = tag };
	int err = begin(tag);

	if (err)
		return err;
	err = reading_start(&r) ?: fetch(&r, NULL);
	libpuk_reader_release(libpuk_tag_reader(tag));
	return err ?: libpuk_ndef_from_dump(&r.dump, message);
}

static int carry_out(const struct reading *r, const struct type5_plan *plan)
{
	for (unsigned int i = 0; i < plan->count; i++) {
		const struct type5_write *write = &plan->writes[i];
		int err = libpuk_tag_write(r->tag, write->block, write->data,
					   r->dump.block_size, 0);

		if (err)
			return fail_in(err,
				       "the message is not written, so the tag may have the old one or none: block %u",
				       write->block);
		if (r->progress)
			r->progress(r->context, i + 1, plan->count);
	}
	return 0;
}

static bool has_multi_read(const struct reading *r)
{
	const struct libpuk_chip *chip = dump_chip(&r->dump);

	/* Without the size from the tag, it was never tried. */
	return r->told ? r->multi_read_works : chip->blocks && !chip->read_max;
}

int libpuk_tag_write_ndef(struct libpuk_tag *tag,
			  const struct libpuk_ndef *message, unsigned int flags,
			  libpuk_progress_fn progress, void *context)
{
	struct reading r = {
		.tag = tag, .progress = progress, .context = context
	};
	bool reformat = flags & LIBPUK_NDEF_REFORMAT;
	struct type5_plan plan;
	int err;

	if (flags & ~LIBPUK_NDEF_REFORMAT)
		return fail(EINVAL, "unknown flags for an NDEF write");
	err = begin(tag);
	if (err)
		return err;
	err = reading_start(&r) ?:
	      (reformat ? reading_fetch(&r, MEMORY_MAX) : fetch(&r, message)) ?:
	      type5_plan(&r.dump, message, reformat, has_multi_read(&r),
			 &plan) ?: carry_out(&r, &plan);
	libpuk_reader_release(libpuk_tag_reader(tag));
	return err;
}
