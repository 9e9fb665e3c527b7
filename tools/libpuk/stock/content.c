// SPDX-License-Identifier: LGPL-2.1-or-later
/* What a tag says about the thing that carries it: an item id, or NDEF text. */
#include <stdlib.h>
#include <string.h>

#include "csv/cell.h"
#include "stock/internal.h"

static int read_item(struct libpuk_tag *tag, char **text)
{
	struct libpuk_item *item;
	int err = libpuk_tag_read_item(tag, &item);

	if (err)
		return err;
	*text = strdup(libpuk_item_get(item, "item"));
	libpuk_item_free(item);
	return *text ? 0 : fail_memory();
}

/* The texts and links of a message, with a space between them */
static char *join_records(const struct libpuk_ndef *message)
{
	const struct libpuk_ndef_record *record;
	char *joined, *escaped = NULL;
	size_t length;
	FILE *out = open_memstream(&joined, &length);

	if (!out)
		return NULL;
	for (size_t i = 0; (record = libpuk_ndef_get(message, i)); i++) {
		if (record->text.size && ftell(out))
			fputc(' ', out);
		fwrite(record->text.data, 1, record->text.size, out);
	}
	if (!fclose(out))
		escaped = cell_escape(joined, length);
	free(joined);
	return escaped;
}

static int read_message(struct libpuk_tag *tag, char **text)
{
	struct libpuk_ndef *message;
	int err = libpuk_tag_read_ndef(tag, &message);

	if (err)
		return err;
	*text = join_records(message);
	libpuk_ndef_free(message);
	return *text ? 0 : fail_memory();
}

static enum content read_either(struct libpuk_tag *tag, char **text)
{
	int err = read_item(tag, text);

	if (err != -ENOMSG)
		return err ? CONTENT_UNREAD : CONTENT_LIBRARY;
	err = read_message(tag, text);
	if (err == -ENOMSG || err == -EILSEQ)
		return CONTENT_NONE;
	return err ? CONTENT_UNREAD : CONTENT_NDEF;
}

void content_read(struct libpuk_reader *reader, const struct puk_tag *identity,
		  struct sighting *sighting)
{
	struct libpuk_tag *tag;

	if (identity->family != PUK_FAMILY_ISO15693) {
		sighting->content = CONTENT_NONE;
		return;
	}
	if (libpuk_tag_new(reader, identity, &tag))
		return;
	sighting->content = read_either(tag, &sighting->text);
	libpuk_tag_free(tag);
}
