// SPDX-License-Identifier: GPL-2.0-only
/* NDEF records as text and as JSON */
#include <errno.h>
#include <string.h>

#include "records/records.h"

static void add_bytes(struct json_object *record, const char *key,
		      const struct libpuk_ndef_bytes *bytes)
{
	add_chars(record, key, bytes->data, bytes->size);
}

static const char *kind_name(const struct libpuk_ndef_record *r)
{
	static const char *const names[] = { "other", "uri", "text", "mime" };

	return names[r->kind < ARRAY_SIZE(names) ? r->kind : LIBPUK_NDEF_OTHER];
}

/* Return: what libpuk can decode from the payload, or NULL. */
static struct libpuk_ndef_details *decode(const struct libpuk_ndef_record *r)
{
	struct libpuk_ndef_details *details;
	int err = libpuk_ndef_get_details(r, &details);

	if (err && err != -ENOMSG)
		note("%s", libpuk_error_message());
	return err ? NULL : details;
}

/* A field that can repeat is always a list. */
static void add_field(struct json_object *object,
		      const struct libpuk_ndef_field *field)
{
	struct json_object *list = json_object_object_get(object, field->name);

	if (!field->repeatable) {
		add_bytes(object, field->name, &field->value);
		return;
	}
	if (!list) {
		list = json_object_new_array();
		json_object_object_add(object, field->name, list);
	}
	json_object_array_add(list,
			      json_text(field->value.data, field->value.size));
}

static void add_details(struct json_object *record,
			const struct libpuk_ndef_record *r)
{
	struct libpuk_ndef_details *details = decode(r);
	struct json_object *object;

	if (!details)
		return;
	object = record_new();
	for (size_t i = 0; i < details->count; i++)
		add_field(object, &details->fields[i]);
	json_object_object_add(record, details->content, object);
	libpuk_ndef_details_free(details);
}

static struct json_object *ndef_record(const struct libpuk_ndef_record *r)
{
	struct json_object *record = record_new();

	add_text(record, "record", kind_name(r));
	if (r->kind == LIBPUK_NDEF_URI) {
		add_bytes(record, "uri", &r->text);
	} else if (r->kind == LIBPUK_NDEF_TEXT) {
		add_bytes(record, "language", &r->language);
		add_bytes(record, "text", &r->text);
	} else {
		if (r->kind != LIBPUK_NDEF_MIME)
			add_number(record, "tnf", r->tnf);
		add_bytes(record, "type", &r->type);
		add_hex(record, "data", (const uint8_t *)r->payload.data,
			r->payload.size);
	}
	if (r->id.size)
		add_bytes(record, "record_id", &r->id);
	add_details(record, r);
	return record;
}

struct json_object *ndef_to_json(const struct libpuk_ndef *message)
{
	struct json_object *records = json_object_new_array();
	const struct libpuk_ndef_record *r;

	for (size_t i = 0; (r = libpuk_ndef_get(message, i)); i++)
		json_object_array_add(records, ndef_record(r));
	return records;
}

static void print_part(const struct libpuk_ndef_bytes *part)
{
	if (!part->size)
		return;
	fputs("  ", stdout);
	print_escaped(stdout, part->data, part->size);
}

static void print_ndef_row(const struct libpuk_ndef_record *r)
{
	fputs(kind_name(r), stdout);
	if (r->kind == LIBPUK_NDEF_URI || r->kind == LIBPUK_NDEF_TEXT) {
		print_part(&r->language);
		print_part(&r->text);
	} else if (r->kind == LIBPUK_NDEF_MIME &&
		   !strncasecmp(r->type.data, "text/", strlen("text/"))) {
		print_part(&r->type);
		print_part(&r->payload);
	} else {
		print_part(&r->type);
		for (size_t i = 0; i < r->payload.size; i++)
			printf(i ? "%02X" : "  %02X",
			       (uint8_t)r->payload.data[i]);
	}
	putchar('\n');
}

static void print_details(const struct libpuk_ndef_record *r)
{
	struct libpuk_ndef_details *details = decode(r);

	for (size_t i = 0; details && i < details->count; i++) {
		const struct libpuk_ndef_field *field = &details->fields[i];

		printf("  %s %s: ", details->content, field->name);
		print_escaped(stdout, field->value.data, field->value.size);
		putchar('\n');
	}
	libpuk_ndef_details_free(details);
}

void print_ndef(const struct call *call, const struct libpuk_ndef *message)
{
	const struct libpuk_ndef_record *r;

	progress_end();
	for (size_t i = 0; (r = libpuk_ndef_get(message, i)); i++) {
		struct json_object *record;

		if (!call->json) {
			print_ndef_row(r);
			print_details(r);
			continue;
		}
		record = ndef_record(r);
		if (call->tag)
			add_tag(record, libpuk_tag_identity(call->tag));
		print_json(record);
	}
}
