// SPDX-License-Identifier: GPL-2.0-only
/* Readers, tags and blocks as records */
#include "cli/describe.h"

void add_reader(struct json_object *record, const struct libpuk_reader *reader)
{
	const struct puk_info *info = libpuk_reader_info(reader);

	add_text(record, "device", libpuk_reader_device(reader));
	add_text(record, "model", libpuk_model_name(info->model));
	if (info->serial_length)
		add_chars(record, "serial", info->serial, info->serial_length);
	add_text(record, "port", info->port);
}

void add_revision(struct json_object *record, const char *key,
		  const struct puk_revision *revision)
{
	if (revision->known)
		add_format(record, key, "%u.%u.%u", revision->major,
			   revision->minor, revision->patch);
}

void add_form(struct json_object *record, const struct puk_tag *tag,
	      enum libpuk_id_form form)
{
	char text[LIBPUK_ID_SIZE];

	if (libpuk_id_format(tag->family, tag->id, form, text))
		add_text(record, libpuk_id_form_name(form), text);
}

void add_tiris_type(struct json_object *record, enum puk_tiris_type type)
{
	const char *name = libpuk_tiris_type_name(type);

	add_text(record, "type", name ? name : "unknown");
}

void describe_tag(struct json_object *record, const struct puk_tag *tag,
		  const struct libpuk_chip *chip)
{
	add_tag(record, tag);
	if (tag->family == PUK_FAMILY_EM4102)
		add_form(record, tag, LIBPUK_ID_DECIMAL);
	add_form(record, tag, LIBPUK_ID_WIEGAND);
	add_form(record, tag, LIBPUK_ID_ANIMAL);
	add_form(record, tag, LIBPUK_ID_INDUSTRIAL);
	if (chip->maker)
		add_text(record, "maker", chip->maker);
	if (chip->name)
		add_text(record, "chip", chip->name);
	if (tag->valid & PUK_TAG_HAS_TIRIS_TYPE)
		add_tiris_type(record, tag->tiris_type);
	if (tag->valid & PUK_TAG_HAS_DSFID)
		add_hex(record, "dsfid", &tag->dsfid, 1);
}

static void print_block_record(const struct call *call,
			       struct json_object *record, unsigned int block,
			       const uint8_t *data, size_t size,
			       unsigned int lock)
{
	char text[2 * PUK_BLOCK_SIZE_MAX + 1];

	if (call->json) {
		add_number(record, "block", block);
		if (data)
			add_hex(record, "data", data, size);
		if (lock & PUK_LOCK_KNOWN)
			add_bool(record, "locked", lock & PUK_LOCK_LOCKED);
		print_json(record);
		return;
	}
	json_object_put(record);
	progress_end();
	printf("%3u", block);
	if (data)
		printf("  %s", libpuk_hex_format(data, size, text));
	if (lock & PUK_LOCK_LOCKED)
		printf("  locked");
	else if (!data)
		printf("  %s", lock ? "unlocked" : "unknown");
	putchar('\n');
}

void print_block(const struct call *call, unsigned int block,
		 const uint8_t *data, size_t size, unsigned int lock)
{
	struct json_object *record = record_new();

	if (call->tag)
		add_tag(record, libpuk_tag_identity(call->tag));
	print_block_record(call, record, block, data, size, lock);
}

void print_changed_block(const struct call *call, unsigned int block,
			 const uint8_t *data, size_t size, unsigned int lock,
			 bool confirmed)
{
	struct json_object *record = record_new();

	report_change(call, record, libpuk_tag_identity(call->tag), confirmed);
	print_block_record(call, record, block, data, size, lock);
}
