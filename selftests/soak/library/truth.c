// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <string.h>

#include "../../lib/util.h"
#include "truth.h"

static uint64_t next_hex(const char **text)
{
	char *end;
	uint64_t value = strtoull(*text, &end, 16);

	if (*end != ' ')
		fail("cannot parse pukemu's memory at '%.20s'", *text);
	*text = end + 1;
	return value;
}

static uint8_t digit(char c)
{
	return c <= '9' ? c - '0' : c - 'A' + 10;
}

/* ID PRESENT AFI DSFID AFI_LOCKED DSFID_LOCKED LOCKS DATA; returns the rest */
static const char *parse_tag(struct true_tag *tag, const char *text)
{
	struct contents *contents = &tag->contents;
	size_t size;

	*tag = (struct true_tag){ .id = next_hex(&text) };
	tag->present = next_hex(&text);
	for (int i = 0; i < SETTINGS; i++)
		contents->setting[i] = next_hex(&text);
	for (int i = 0; i < SETTINGS; i++)
		contents->setting_locked[i] = next_hex(&text);

	tag->blocks = strspn(text, "01");
	for (unsigned int i = 0; i < tag->blocks; i++)
		contents->locked[i] = text[i] == '1';
	text += strcspn(text, " ") + 1;

	size = strcspn(text, "\n") / 2;
	if (size > MEMORY_MAX)
		fail("a tag has %zu bytes", size);
	for (size_t i = 0; i < size; i++)
		contents->data[i] = digit(text[2 * i]) << 4 | digit(text[2 * i + 1]);
	tag->block_size = tag->blocks ? size / tag->blocks : 0;
	text = strchr(text, '\n');
	return text ? text + 1 : NULL;
}

void truth_read(struct truth *truth, struct emu *emu)
{
	const char *text = emu_ask(emu, "memory");

	for (truth->count = 0; text; truth->count++) {
		if (truth->count == TAGS_MAX)
			fail("there are too many tags");
		text = parse_tag(&truth->tags[truth->count], text);
	}
}

const uint8_t *true_block(const struct true_tag *tag, unsigned int index)
{
	return tag->contents.data + (size_t)index * tag->block_size;
}

bool same_block(const struct true_tag *a, const struct true_tag *b,
		unsigned int index)
{
	return !memcmp(true_block(a, index), true_block(b, index), a->block_size);
}

bool same_contents(const struct true_tag *a, const struct true_tag *b)
{
	return !memcmp(&a->contents, &b->contents, sizeof(a->contents));
}

bool has_locks(const struct true_tag *tag)
{
	return memchr(tag->contents.locked, true, tag->blocks);
}
