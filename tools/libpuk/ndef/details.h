/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the decoders of Wi-Fi, contact, app and poster records share */
#ifndef LIBPUK_NDEF_DETAILS_H
#define LIBPUK_NDEF_DETAILS_H

#include "ndef/internal.h"

#define WIFI_TYPE	"application/vnd.wfa.wsc"
#define CONTACT_TYPE	"text/vcard"
#define APP_TYPE	"android.com:pkg"

/* Appends a field with a copy of @data. @name must be a constant. */
int details_add(struct libpuk_ndef_details *details, const char *name,
		bool repeatable, const void *data, size_t size);
/* Appends a field that cannot repeat. */
int details_add_text(struct libpuk_ndef_details *details, const char *name,
		     const char *text);
bool details_has(const struct libpuk_ndef_details *details, const char *name);

/* Each adds the fields of one kind of payload, or fails with EILSEQ. */
int wifi_decode(struct libpuk_ndef_bytes payload,
		struct libpuk_ndef_details *details);
int contact_decode(struct libpuk_ndef_bytes payload,
		   struct libpuk_ndef_details *details);
int app_decode(struct libpuk_ndef_bytes payload,
	       struct libpuk_ndef_details *details);
int poster_decode(struct libpuk_ndef_bytes payload,
		  struct libpuk_ndef_details *details);

#endif /* LIBPUK_NDEF_DETAILS_H */
