// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "../lib/util.h"
#include "field.h"

static int must_work(int result)
{
	if (result < 0)
		fail("%s", libpuk_error_message());
	return result;
}

void field_stop(struct field *field)
{
	if (!field->reader)
		return;
	libpuk_tag_free(field->tag);
	libpuk_reader_close(field->reader);
	port_close(&field->port);
	emu_stop(&field->emu);
	*field = (struct field){};
}

void field_start(struct field *field, const char *model)
{
	char node[32];

	field_stop(field);
	emu_start(&field->emu, "--instant --no-tags --model %s", model);
	close(emu_attach(&field->emu, &field->port,
			 strcmp(model, "mega") ? B57600 : B19200));
	snprintf(node, sizeof(node), "/dev/puk%d", node_number(&field->port));
	must_work(libpuk_reader_open(node, 0, &field->reader));
	/* A retry on a slow machine would spoil the exact counts. */
	must_work(libpuk_reader_set_timeout(field->reader, PATIENCE_MS));
}

void field_put(struct field *field, const char *spec)
{
	struct libpuk_dump *truth;

	if (field->tag)
		emu_ask(&field->emu, "delete all");
	libpuk_tag_free(field->tag);
	emu_ask(&field->emu, "fault clear");
	field->spec = spec;
	snprintf(field->id, sizeof(field->id), "%s",
		 emu_ask(&field->emu, "add %s", spec));
	truth = field_truth(field);
	must_work(libpuk_tag_new(field->reader, libpuk_dump_identity(truth),
				 &field->tag));
	libpuk_dump_free(truth);
	emu_ask(&field->emu, "clear");
}

struct libpuk_dump *field_truth(struct field *field)
{
	const char *text = emu_ask(&field->emu, "dump");
	struct libpuk_dump *dump;

	must_work(libpuk_dump_decode(text, strlen(text), LIBPUK_FORMAT_PUK,
				     &dump));
	return dump;
}

int first_difference(const struct libpuk_dump *a, const struct libpuk_dump *b)
{
	const struct puk_tag *tag = libpuk_dump_identity(a);
	const struct libpuk_chip *chip = libpuk_chip_find(tag->family, tag->id,
							  -1);

	for (int block = 0; block < PUK_BLOCKS_MAX; block++) {
		const uint8_t *x = libpuk_dump_block(a, block);
		const uint8_t *y = libpuk_dump_block(b, block);

		if ((!x && !y) || libpuk_chip_is_system_block(chip, block))
			continue;
		if (!x || !y ||
		    libpuk_dump_block_size(a) != libpuk_dump_block_size(b) ||
		    memcmp(x, y, libpuk_dump_block_size(a)) != 0)
			return block;
	}
	return -1;
}

int field_write_link(struct field *field, const char *uri, unsigned int flags)
{
	struct libpuk_ndef *message;
	int err;

	must_work(libpuk_ndef_new(&message));
	must_work(libpuk_ndef_add_uri(message, uri));
	err = libpuk_tag_write_ndef(field->tag, message, flags, NULL, NULL);
	libpuk_ndef_free(message);
	return err;
}

const char *field_read_link(struct field *field)
{
	const struct libpuk_ndef_record *record;
	struct libpuk_ndef *message;
	static char text[1024];

	if (libpuk_tag_read_ndef(field->tag, &message))
		return libpuk_error_message();
	record = libpuk_ndef_get(message, 0);
	snprintf(text, sizeof(text), "%s", record ? record->text.data : "");
	libpuk_ndef_free(message);
	return text;
}
