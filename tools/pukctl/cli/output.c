// SPDX-License-Identifier: GPL-2.0-only
/* Records: built once, and printed as JSON or as text */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "pukctl.h"

static enum libpuk_id_form id_form = LIBPUK_ID_HEX;

static void *must(void *allocated)
{
	if (!allocated)
		exit(fail_as("out-of-memory", STATUS_FAILED, "out of memory"));
	return allocated;
}

struct json_object *record_new(void)
{
	return must(json_object_new_object());
}

void add_chars(struct json_object *record, const char *key, const char *text,
	       size_t length)
{
	json_object_object_add(record, key, must(json_text(text, length)));
}

void add_text(struct json_object *record, const char *key, const char *text)
{
	add_chars(record, key, text, strlen(text));
}

void add_number(struct json_object *record, const char *key, int64_t number)
{
	json_object_object_add(record, key,
			       must(json_object_new_int64(number)));
}

void add_bool(struct json_object *record, const char *key, bool value)
{
	json_object_object_add(record, key,
			       must(json_object_new_boolean(value)));
}

void add_hex(struct json_object *record, const char *key, const uint8_t *data,
	     size_t size)
{
	char *text = must(malloc(2 * size + 1));

	add_text(record, key, libpuk_hex_format(data, size, text));
	free(text);
}

void add_format(struct json_object *record, const char *key,
		const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	add_text(record, key, must(text));
	free(text);
}

void use_id_form(enum libpuk_id_form form)
{
	id_form = form;
}

const char *format_id(const struct puk_tag *tag, char text[LIBPUK_ID_SIZE])
{
	if (libpuk_id_format(tag->family, tag->id, id_form, text))
		return text;
	return libpuk_id_format(tag->family, tag->id, LIBPUK_ID_HEX, text);
}

void add_tag(struct json_object *record, const struct puk_tag *tag)
{
	char id[LIBPUK_ID_SIZE];

	add_text(record, "family", libpuk_family_name(tag->family));
	add_text(record, "id", format_id(tag, id));
}

static void print_scalar(struct json_object *value)
{
	if (json_object_is_type(value, json_type_boolean))
		fputs(json_object_get_boolean(value) ? "yes" : "no", stdout);
	else if (json_object_is_type(value, json_type_string))
		print_escaped(stdout, json_object_get_string(value),
			      json_object_get_string_len(value));
	else
		fputs(json_object_to_json_string(value), stdout);
}

static void print_value(struct json_object *value)
{
	if (!json_object_is_type(value, json_type_array)) {
		print_scalar(value);
		return;
	}
	for (size_t i = 0; i < json_object_array_length(value); i++) {
		fputs(i ? "," : "", stdout);
		print_scalar(json_object_array_get_idx(value, i));
	}
}

static void print_line(const char *key, struct json_object *value)
{
	printf("%s: ", key);
	print_value(value);
	putchar('\n');
}

void print_record(const struct call *call, struct json_object *record)
{
	struct json_object_iter field, inner;

	if (call->json) {
		print_json(record);
		return;
	}
	progress_end();
	json_object_object_foreachC(record, field) {
		if (!json_object_is_type(field.val, json_type_object)) {
			print_line(field.key, field.val);
			continue;
		}
		printf("%s:\n", field.key);
		json_object_object_foreachC(field.val, inner) {
			fputs("  ", stdout);
			print_line(inner.key, inner.val);
		}
	}
	json_object_put(record);
}

void print_row(const struct call *call, struct json_object *record, int bare)
{
	struct json_object_iter field;
	const char *gap = "";

	if (call->json) {
		print_json(record);
		return;
	}
	progress_end();
	json_object_object_foreachC(record, field) {
		fputs(gap, stdout);
		if (bare-- <= 0)
			printf("%s=", field.key);
		print_value(field.val);
		gap = "  ";
	}
	putchar('\n');
	json_object_put(record);
}

void report_change(const struct call *call, struct json_object *record,
		   const struct puk_tag *tag, bool confirmed)
{
	const char *family = libpuk_family_title(tag->family);
	char id[LIBPUK_ID_SIZE];

	if (call->json) {
		add_tag(record, tag);
		add_bool(record, "confirmed", confirmed);
	}
	if (!confirmed)
		note("changed %s tag %s, unverified: the reader accepted the change, but it was not read back",
		     family, format_id(tag, id));
	else if (!call->json &&
		 (isatty(STDERR_FILENO) || option(call, "selected")))
		note("changed %s tag %s, confirmed", family, format_id(tag, id));
}

void print_done(const struct call *call, struct json_object *record)
{
	add_bool(record, "done", true);
	if (call->json)
		print_json(record);
	else
		json_object_put(record);
}
