// SPDX-License-Identifier: GPL-2.0-only
/* Dumps as text and as JSON */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "cli/describe.h"
#include "tag/view.h"
#include "work/item-view.h"

#define PROXMARK_V4_BLOCKS	160

static void describe_dump(struct json_object *record,
			  const struct libpuk_dump *dump)
{
	const struct puk_tag *tag = libpuk_dump_identity(dump);
	int ic = libpuk_dump_get(dump, LIBPUK_DUMP_IC);

	if (tag)
		describe_tag(record, tag,
			     libpuk_chip_find(tag->family, tag->id, ic));
}

/* An id in another --form would be loaded as that of another tag. */
static void keep_id_in_hex(struct json_object *file, const struct puk_tag *tag)
{
	char hex[LIBPUK_ID_SIZE], formatted[LIBPUK_ID_SIZE];

	if (!tag)
		return;
	libpuk_id_format(tag->family, tag->id, LIBPUK_ID_HEX, hex);
	add_text(file, "id", hex);
	if (strcmp(format_id(tag, formatted), hex) != 0)
		add_text(file, "formatted_id", formatted);
}

/* The output has all the keys of a dump file, so it can be loaded as one. */
static void print_as_json(struct json_object *file,
			  const struct libpuk_dump *dump,
			  const struct libpuk_ndef *message, const char *damage)
{
	describe_dump(file, dump);
	keep_id_in_hex(file, libpuk_dump_identity(dump));
	add_library_tag(file, dump);
	if (*damage)
		add_text(file, "ndef_error", damage);
	if (message)
		json_object_object_add(file, "ndef", ndef_to_json(message));
	print_json(json_object_get(file));
}

static bool knows_locks(const struct libpuk_dump *dump)
{
	for (unsigned int block = 0; block < PUK_BLOCKS_MAX; block++)
		if (libpuk_dump_get_lock(dump, block))
			return true;
	return false;
}

static unsigned int count_gaps(const struct libpuk_dump *dump)
{
	unsigned int gaps = 0;

	for (unsigned int block = 0; block < PUK_BLOCKS_MAX; block++)
		gaps += libpuk_dump_is_gap(dump, block);
	return gaps;
}

void note_caveats(const struct libpuk_dump *dump, enum libpuk_format saved_as)
{
	unsigned int caveats = libpuk_dump_caveats(dump);

	if (caveats & LIBPUK_DUMP_HAS_GAPS)
		note("this is a partial dump: %u of its %u blocks could not be read",
		     count_gaps(dump), libpuk_dump_block_count(dump));
	if (caveats & LIBPUK_DUMP_SIZE_INFERRED)
		note("the tag did not state its size; %u blocks were inferred from where its answers end",
		     libpuk_dump_block_count(dump));
	if (caveats & LIBPUK_DUMP_OUT_OF_REACH)
		note("this is not the whole tag: the rest of its memory is out of these readers' reach");
	if (caveats && saved_as != LIBPUK_FORMAT_AUTO &&
	    saved_as != LIBPUK_FORMAT_PUK)
		note("the %s format cannot record that, so the file looks like a whole tag; the puk format can",
		     libpuk_format_name(saved_as));
	if (saved_as == LIBPUK_FORMAT_PROXMARK &&
	    libpuk_dump_block_count(dump) > PROXMARK_V4_BLOCKS)
		note("only recent Proxmark3 clients open a file of more than %d blocks",
		     PROXMARK_V4_BLOCKS);
}

static void print_head(const struct call *call, struct json_object *file,
		       const struct libpuk_dump *dump,
		       enum libpuk_format format)
{
	struct json_object *record = record_new();
	struct json_object_iter field;
	unsigned int blocks = libpuk_dump_block_count(dump);
	unsigned int size = libpuk_dump_block_size(dump);

	if (format)
		add_text(record, "format", libpuk_format_name(format));
	describe_dump(record, dump);
	json_object_object_foreachC(file, field)
		if (strcmp(field.key, "format") != 0 &&
		    strcmp(field.key, "version") != 0 &&
		    strcmp(field.key, "id") != 0 &&
		    strncmp(field.key, "block", strlen("block")) != 0)
			json_object_object_add(record, field.key,
					       json_object_get(field.val));
	if (blocks)
		add_format(record, "memory", "%u bytes, %u block%s of %u",
			   blocks * size, blocks, blocks == 1 ? "" : "s", size);
	else
		add_text(record, "memory", "none");
	if (count_gaps(dump))
		add_number(record, "unreadable_blocks", count_gaps(dump));
	if (blocks && !knows_locks(dump))
		add_text(record, "locks", "unknown");
	add_library_tag(record, dump);
	print_record(call, record);
}

static void print_memory(const struct libpuk_dump *dump)
{
	unsigned int size = libpuk_dump_block_size(dump);
	unsigned int block = libpuk_dump_first_block(dump);
	bool some_known = knows_locks(dump);
	unsigned int end = block + libpuk_dump_block_count(dump);

	for (; block < end; block++) {
		const uint8_t *data = libpuk_dump_block(dump, block);
		unsigned int lock = libpuk_dump_get_lock(dump, block);
		char hex[2 * PUK_BLOCK_SIZE_MAX + 1];

		if (!data) {
			printf("%3u  unreadable%s\n", block,
			       lock & PUK_LOCK_LOCKED ? "  locked" : "");
			continue;
		}
		printf("%3u  %s  |", block, libpuk_hex_format(data, size, hex));
		for (unsigned int i = 0; i < size; i++)
			putchar(data[i] >= ' ' && data[i] <= '~' ? data[i] :
								   '.');
		puts(lock & PUK_LOCK_LOCKED ? "|  locked" :
		     lock || !some_known ? "|" : "|  lock unknown");
	}
}

int print_dump(const struct call *call, const struct libpuk_dump *dump,
	       enum libpuk_format format)
{
	struct libpuk_ndef *message = NULL;
	struct json_object *file;
	char damage[1024] = "";
	char *text;
	int err;

	err = libpuk_dump_encode(dump, LIBPUK_FORMAT_PUK, &text);
	if (err < 0)
		return check(err);
	file = json_tokener_parse(text);
	free(text);
	if (!file)
		return fail(STATUS_FAILED, "out of memory");
	err = libpuk_ndef_from_dump(dump, &message);
	/* Copy the message, since the decoders below replace it. */
	if (err && err != -ENOMSG)
		snprintf(damage, sizeof(damage), "%s", libpuk_error_message());

	if (call->json) {
		print_as_json(file, dump, message, damage);
	} else {
		print_head(call, file, dump, format);
		print_memory(dump);
		if (message) {
			puts(libpuk_ndef_get(message, 0) ? "ndef:" :
							      "ndef: empty");
			print_ndef(call, message);
		}
	}
	if (*damage)
		note("%s", damage);
	libpuk_ndef_free(message);
	json_object_put(file);
	return STATUS_DONE;
}
