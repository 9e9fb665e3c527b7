// SPDX-License-Identifier: LGPL-2.1-or-later
/* Choosing a decoder by a record's type, and the list of fields that it fills. */
#include <stdlib.h>
#include <string.h>

#include "ndef/details.h"

static const struct decoder {
	enum tnf tnf;
	const char *type;
	const char *content;
	int (*decode)(struct libpuk_ndef_bytes payload,
		      struct libpuk_ndef_details *details);
} decoders[] = {
	{ TNF_MIME, WIFI_TYPE, "wifi", wifi_decode },
	{ TNF_MIME, CONTACT_TYPE, "contact", contact_decode },
	{ TNF_MIME, "text/x-vcard", "contact", contact_decode },
	{ TNF_EXTERNAL, APP_TYPE, "app", app_decode },
	{ TNF_WELL_KNOWN, "Sp", "poster", poster_decode },
};

/* Only well-known types tell case apart. A media type can have parameters. */
static bool has_type(const struct libpuk_ndef_record *r,
		     const struct decoder *decoder)
{
	size_t length = strlen(decoder->type);

	if (r->tnf != decoder->tnf || r->type.size < length)
		return false;
	if (r->type.size > length &&
	    (r->tnf != TNF_MIME || r->type.data[length] != ';'))
		return false;
	if (r->tnf == TNF_WELL_KNOWN)
		return !memcmp(r->type.data, decoder->type, length);
	return !strncasecmp(r->type.data, decoder->type, length);
}

int details_add(struct libpuk_ndef_details *details, const char *name,
		bool repeatable, const void *data, size_t size)
{
	struct libpuk_ndef_field *fields = details->fields;
	char *copy;

	/* The array doubles whenever the count is a power of two. */
	if (!(details->count & (details->count - 1)))
		fields = reallocarray(fields, 2 * details->count + 1,
				      sizeof(*fields));
	if (!fields)
		return fail_memory();
	details->fields = fields;
	copy = malloc(size + 1);
	if (!copy)
		return fail_memory();
	if (size)
		memcpy(copy, data, size);
	copy[size] = '\0';
	fields[details->count++] = (struct libpuk_ndef_field){
		.name = name, .value = { copy, size }, .repeatable = repeatable
	};
	return 0;
}

int details_add_text(struct libpuk_ndef_details *details, const char *name,
		     const char *text)
{
	return details_add(details, name, false, text, strlen(text));
}

bool details_has(const struct libpuk_ndef_details *details, const char *name)
{
	for (size_t i = 0; i < details->count; i++)
		if (!strcmp(details->fields[i].name, name))
			return true;
	return false;
}

void libpuk_ndef_details_free(struct libpuk_ndef_details *details)
{
	if (!details)
		return;
	for (size_t i = 0; i < details->count; i++)
		free((void *)details->fields[i].value.data);
	free(details->fields);
	free(details);
}

int libpuk_ndef_get_details(const struct libpuk_ndef_record *record,
			    struct libpuk_ndef_details **details)
{
	const struct decoder *decoder = NULL;
	struct libpuk_ndef_details *new;
	int err;

	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (has_type(record, &decoders[i]))
			decoder = &decoders[i];
	if (!decoder)
		return fail(ENOMSG,
			    "the record is not a Wi-Fi network, a contact, an app or a poster");
	new = calloc(1, sizeof(*new));
	if (!new)
		return fail_memory();
	new->content = decoder->content;
	err = decoder->decode(record->payload, new);
	if (err) {
		libpuk_ndef_details_free(new);
		return fail_in(err, "cannot decode the %s record",
			       decoder->content);
	}
	*details = new;
	return 0;
}
