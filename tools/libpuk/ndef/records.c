// SPDX-License-Identifier: LGPL-2.1-or-later
/* The payloads of links, texts and MIME records. */
#include <stdlib.h>
#include <string.h>

#include "ndef/internal.h"
#include "text/decode.h"

/* The status byte of a text record */
#define TEXT_UTF16	0x80
#define LANGUAGE_MASK	0x3f

#define PREFIX_MAX	32

/* The first byte of a URI record is an index into this table. */
static const char *const prefixes[] = {
	"", "http://www.", "https://www.", "http://", "https://", "tel:",
	"mailto:", "ftp://anonymous:anonymous@", "ftp://ftp.", "ftps://",
	"sftp://", "smb://", "nfs://", "ftp://", "dav://", "news:", "telnet://",
	"imap:", "rtsp://", "urn:", "pop:", "sip:", "sips:", "tftp:",
	"btspp://", "btl2cap://", "btgoep://", "tcpobex://", "irdaobex://",
	"file://", "urn:epc:id:", "urn:epc:tag:", "urn:epc:pat:",
	"urn:epc:raw:", "urn:epc:", "urn:nfc:",
};

struct libpuk_ndef_bytes ndef_store(char **room, const void *data, size_t size)
{
	char *start = *room;

	if (size)
		memcpy(start, data, size);
	start[size] = '\0';
	*room += size + 1;
	return (struct libpuk_ndef_bytes){ start, size };
}

static bool well_known(const struct libpuk_ndef_record *r, char type)
{
	return r->tnf == TNF_WELL_KNOWN && r->type.size == 1 &&
	       r->type.data[0] == type;
}

const char *ndef_check_payload(const struct libpuk_ndef_record *r)
{
	size_t language;

	if (!well_known(r, 'U') && !well_known(r, 'T'))
		return NULL;
	if (!r->payload.size)
		return "it has no payload";
	language = r->payload.data[0] & LANGUAGE_MASK;
	if (well_known(r, 'T') && language >= r->payload.size)
		return "its language runs past its end";
	return NULL;
}

size_t ndef_text_room(const struct libpuk_ndef_record *r)
{
	return PREFIX_MAX + TEXT_GROWTH * r->payload.size;
}

static void interpret_text(struct libpuk_ndef_record *r, char *room)
{
	const uint8_t *payload = (const uint8_t *)r->payload.data;
	size_t start = 1 + (payload[0] & LANGUAGE_MASK);
	size_t size = r->payload.size - start;

	r->kind = LIBPUK_NDEF_TEXT;
	r->language = ndef_store(&room, payload + 1, start - 1);
	r->text = (struct libpuk_ndef_bytes){ r->payload.data + start, size };
	if (payload[0] & TEXT_UTF16) {
		r->text.size = text_from_utf16(payload + start, size, room);
		r->text.data = room;
	}
}

static void interpret_uri(struct libpuk_ndef_record *r, char *room)
{
	uint8_t code = r->payload.data[0];
	/* The standard says to read a reserved code as no prefix. */
	char *rest = stpcpy(room, prefixes[code < ARRAY_SIZE(prefixes) ?
						   code : 0]);

	r->kind = LIBPUK_NDEF_URI;
	ndef_store(&rest, r->payload.data + 1, r->payload.size - 1);
	r->text = (struct libpuk_ndef_bytes){ room, rest - 1 - room };
}

void ndef_interpret(struct libpuk_ndef_record *r, char *room)
{
	r->text.data = "";
	r->language.data = "";
	if (well_known(r, 'T')) {
		interpret_text(r, room);
	} else if (well_known(r, 'U')) {
		interpret_uri(r, room);
	} else if (r->tnf == TNF_ABSOLUTE_URI && !r->payload.size) {
		r->kind = LIBPUK_NDEF_URI;
		r->text = r->type;
	} else if (r->tnf == TNF_MIME) {
		r->kind = LIBPUK_NDEF_MIME;
	}
}

static int add_well_known(struct libpuk_ndef *message, const char *type,
			  size_t first_byte, const char *head, const char *tail)
{
	char *payload;
	int size = asprintf(&payload, "%c%s%s", (int)first_byte, head, tail);
	int err;

	if (size < 0)
		return fail_memory();
	err = libpuk_ndef_add(message, TNF_WELL_KNOWN, type, payload, size);
	free(payload);
	return err;
}

int libpuk_ndef_add_uri(struct libpuk_ndef *message, const char *uri)
{
	size_t best = 0;

	if (!*uri || text_has_control(uri) || !text_is_utf8(uri))
		return fail(EINVAL,
			    "a URI must be UTF-8, not empty and without control characters");
	for (size_t i = 1; i < ARRAY_SIZE(prefixes); i++)
		if (strlen(prefixes[i]) > strlen(prefixes[best]) &&
		    !strncmp(uri, prefixes[i], strlen(prefixes[i])))
			best = i;
	return add_well_known(message, "U", best, "",
			      uri + strlen(prefixes[best]));
}

int libpuk_ndef_add_text(struct libpuk_ndef *message, const char *language,
			 const char *text)
{
	size_t length = strspn(language, LETTERS DIGITS "-");

	if (!strspn(language, LETTERS) || language[length] ||
	    length > LANGUAGE_MASK)
		return fail(EINVAL,
			    "'%.70s' is not a language tag, such as en or pt-BR",
			    language);
	if (!text_is_utf8(text))
		return fail(EINVAL,
			    "the text is not UTF-8; convert it with iconv");
	return add_well_known(message, "T", length, language, text);
}

int libpuk_ndef_add_mime(struct libpuk_ndef *message, const char *type,
			 const void *data, size_t size)
{
	static const char token[] = LETTERS DIGITS "!#$&^_.+-";
	size_t slash = strspn(type, token);

	if (!slash || type[slash] != '/' || !strspn(type + slash + 1, token) ||
	    text_has_control(type))
		return fail(EINVAL,
			    "'%.70s' is not a media type, such as text/vcard",
			    type);
	return libpuk_ndef_add(message, TNF_MIME, type, data, size);
}
