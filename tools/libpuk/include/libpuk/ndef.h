/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* NDEF messages, and finding one in the memory of an NFC Forum Type 5 tag. */
#ifndef LIBPUK_NDEF_H
#define LIBPUK_NDEF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The longest message that the layout of a Type 5 tag can describe */
#define LIBPUK_NDEF_MAX		65534

struct libpuk_dump;
struct libpuk_ndef;

/**
 * enum libpuk_ndef_kind - what a record holds; take later kinds for "other"
 * @LIBPUK_NDEF_OTHER: only its type and payload are given
 * @LIBPUK_NDEF_URI: a link
 * @LIBPUK_NDEF_TEXT: text in some language
 * @LIBPUK_NDEF_MIME: data, whose type is a media type
 */
enum libpuk_ndef_kind {
	LIBPUK_NDEF_OTHER,
	LIBPUK_NDEF_URI,
	LIBPUK_NDEF_TEXT,
	LIBPUK_NDEF_MIME,
};

/**
 * struct libpuk_ndef_bytes - a part of a record
 * @data: never NULL, and followed by a NUL. It is the tag's own, so it may hold
 *	NULs, control characters and broken UTF-8
 * @size: its size without that NUL
 */
struct libpuk_ndef_bytes {
	const char *data;
	size_t size;
};

/**
 * struct libpuk_ndef_record - one record, its chunks joined
 * @kind: &enum libpuk_ndef_kind
 * @tnf: its type name format, 0 to 5
 * @type: such as "U" or "text/vcard"; its meaning depends on @tnf
 * @id: a name by which other records can refer to it; usually empty
 * @payload: the contents, exactly as they are stored
 * @text: the whole URI, or the text as UTF-8; empty for other kinds
 * @language: the language of a text, such as "en-GB"
 *
 * The message owns these structs, and the library may add fields at the end.
 */
struct libpuk_ndef_record {
	uint32_t kind;
	uint32_t tnf;
	struct libpuk_ndef_bytes type;
	struct libpuk_ndef_bytes id;
	struct libpuk_ndef_bytes payload;
	struct libpuk_ndef_bytes text;
	struct libpuk_ndef_bytes language;
};

/**
 * libpuk_ndef_new() - make a message without records
 * @message: gets the message
 *
 * Return: 0, or -ENOMEM.
 */
int libpuk_ndef_new(struct libpuk_ndef **message);

/**
 * libpuk_ndef_free() - free a message and its records
 * @message: the message, or NULL
 */
void libpuk_ndef_free(struct libpuk_ndef *message);

/**
 * libpuk_ndef_get() - get a record
 * @message: from libpuk_ndef_new() or from decoding
 * @index: its position, from 0
 *
 * Return: the record, or NULL past the last one.
 */
const struct libpuk_ndef_record *
libpuk_ndef_get(const struct libpuk_ndef *message, size_t index);

/**
 * struct libpuk_ndef_field - one value decoded from a record's payload
 * @name: such as "ssid"
 * @value: the value, which comes from the tag and may hold any bytes
 * @repeatable: whether a record can have several fields of this name
 */
struct libpuk_ndef_field {
	const char *name;
	struct libpuk_ndef_bytes value;
	bool repeatable;
};

/**
 * struct libpuk_ndef_details - what a record's payload means
 * @content: "wifi", "contact", "app" or "poster"
 * @count: the number of @fields
 * @fields: for "wifi", ssid, security and password; for "contact", name and
 *	the fields of libpuk_ndef_add_contact(); for "app", package; for
 *	"poster", uri, action, and each title followed by its language. A field
 *	that the record lacks is left out
 */
struct libpuk_ndef_details {
	const char *content;
	size_t count;
	struct libpuk_ndef_field *fields;
};

/**
 * libpuk_ndef_get_details() - decode a Wi-Fi, contact, app or poster record
 * @record: a record from libpuk_ndef_get()
 * @details: gets the result, for libpuk_ndef_details_free()
 *
 * Return: 0; -ENOMSG for any other type of record; -EILSEQ if the payload is
 * not what its type says; -ENOMEM.
 */
int libpuk_ndef_get_details(const struct libpuk_ndef_record *record,
			    struct libpuk_ndef_details **details);

/**
 * libpuk_ndef_details_free() - free the details of a record
 * @details: from libpuk_ndef_get_details(), or NULL
 */
void libpuk_ndef_details_free(struct libpuk_ndef_details *details);

/**
 * libpuk_ndef_add_uri() - append a link
 * @message: the message to append to
 * @uri: in UTF-8, without control characters
 *
 * Return: as libpuk_ndef_add().
 */
int libpuk_ndef_add_uri(struct libpuk_ndef *message, const char *uri);

/**
 * libpuk_ndef_add_text() - append text
 * @message: the message to append to
 * @language: a language tag, such as "en" or "pt-BR"
 * @text: in UTF-8
 *
 * Return: as libpuk_ndef_add().
 */
int libpuk_ndef_add_text(struct libpuk_ndef *message, const char *language,
			 const char *text);

/**
 * libpuk_ndef_add_mime() - append data
 * @message: the message to append to
 * @type: its media type, such as "text/vcard"
 * @data: the payload, which is copied
 * @size: in bytes
 *
 * Return: as libpuk_ndef_add().
 */
int libpuk_ndef_add_mime(struct libpuk_ndef *message, const char *type,
			 const void *data, size_t size);

/**
 * libpuk_ndef_add_wifi() - append the settings of a Wi-Fi network
 * @message: the message to append to
 * @ssid: the network's name, of 1 to 32 bytes
 * @password: its WPA2 passphrase of 8 to 63 bytes, or its key as 64 hex digits;
 *	NULL or empty for an open network
 *
 * Return: as libpuk_ndef_add().
 */
int libpuk_ndef_add_wifi(struct libpuk_ndef *message, const char *ssid,
			 const char *password);

/**
 * libpuk_ndef_add_contact() - append a contact, as a vCard 3.0
 * @message: the message to append to
 * @name: the full name, in UTF-8
 * @fields: NULL, or pairs of a field and its value with NULL after the last.
 *	The fields are "phone", "email", "url", "organization", "title",
 *	"address" and "note", and each can repeat
 *
 * Return: as libpuk_ndef_add().
 */
int libpuk_ndef_add_contact(struct libpuk_ndef *message, const char *name,
			    const char *const *fields);

/**
 * libpuk_ndef_add_app() - append a record that starts an Android app
 * @message: the message to append to
 * @package: the app's package name, such as "org.example.app"
 *
 * Return: as libpuk_ndef_add().
 */
int libpuk_ndef_add_app(struct libpuk_ndef *message, const char *package);

/**
 * libpuk_ndef_add() - append any record
 * @message: the message to append to
 * @tnf: its type name format, 0 to 5
 * @type: such as "U" or "text/vcard"; its meaning depends on @tnf
 * @payload: the contents, exactly as they are stored
 * @size: of @payload, in bytes
 *
 * Return: 0; -EINVAL if no such record is allowed; -EMSGSIZE if the message
 * would pass LIBPUK_NDEF_MAX; -ENOMEM.
 */
int libpuk_ndef_add(struct libpuk_ndef *message, unsigned int tnf,
		    const char *type, const void *payload, size_t size);

/**
 * libpuk_ndef_encode() - the bytes of a message
 * @message: from libpuk_ndef_new() or from decoding
 * @data: room for them
 * @capacity: its size; nothing is stored if they do not fit
 *
 * Return: how many there are.
 */
size_t libpuk_ndef_encode(const struct libpuk_ndef *message, void *data,
			  size_t capacity);

/**
 * libpuk_ndef_decode() - read the bytes of a message
 * @data: a message without the type and length that precede it on a tag
 * @size: how many; none are a message without records
 * @message: gets the message
 *
 * Return: 0; -EILSEQ if it is damaged; -EMSGSIZE past LIBPUK_NDEF_MAX; -ENOMEM.
 */
int libpuk_ndef_decode(const void *data, size_t size,
		       struct libpuk_ndef **message);

/**
 * libpuk_ndef_from_dump() - find the message in a dump or a bare image
 * @dump: the memory of an ISO 15693 tag
 * @message: gets the message, which may have no records
 *
 * Return: as libpuk_ndef_decode(), or -ENOMSG if the memory is not formatted
 * for NDEF.
 */
int libpuk_ndef_from_dump(const struct libpuk_dump *dump,
			  struct libpuk_ndef **message);

#ifdef __cplusplus
}
#endif

#endif /* LIBPUK_NDEF_H */
