// SPDX-License-Identifier: LGPL-2.1-or-later
/* Smart posters, whose payload is a message with one link and its titles. */
#include <string.h>

#include "ndef/details.h"

static const char *const actions[] = { "open", "save", "edit" };

static int add_title(const struct libpuk_ndef_record *r,
		     struct libpuk_ndef_details *details)
{
	int err = details_add(details, "title", true, r->text.data,
			      r->text.size);

	if (err)
		return err;
	return details_add(details, "language", true, r->language.data,
			   r->language.size);
}

static bool is_action(const struct libpuk_ndef_record *r)
{
	return r->tnf == TNF_WELL_KNOWN && r->type.size == strlen("act") &&
	       !strcmp(r->type.data, "act") && r->payload.size == 1 &&
	       (uint8_t)r->payload.data[0] < ARRAY_SIZE(actions);
}

/* Icons, and the size and type of what the link points to, are skipped. */
static int add_part(const struct libpuk_ndef_record *r,
		    struct libpuk_ndef_details *details)
{
	if (r->kind == LIBPUK_NDEF_TEXT)
		return add_title(r, details);
	if (is_action(r) && !details_has(details, "action"))
		return details_add_text(details, "action",
					actions[(uint8_t)r->payload.data[0]]);
	if (r->kind != LIBPUK_NDEF_URI)
		return 0;
	if (details_has(details, "uri"))
		return fail(EILSEQ, "it has more than one link");
	return details_add(details, "uri", false, r->text.data, r->text.size);
}

int poster_decode(struct libpuk_ndef_bytes payload,
		  struct libpuk_ndef_details *details)
{
	const struct libpuk_ndef_record *r;
	struct libpuk_ndef *inner;
	int err;

	err = libpuk_ndef_decode(payload.data, payload.size, &inner);
	if (err)
		return err;
	for (size_t i = 0; !err && (r = libpuk_ndef_get(inner, i)); i++)
		err = add_part(r, details);
	libpuk_ndef_free(inner);
	if (!err && !details_has(details, "uri"))
		return fail(EILSEQ, "it has no link");
	return err;
}
