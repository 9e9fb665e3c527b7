// SPDX-License-Identifier: GPL-2.0-only
/* Tags from a description such as "slix,id=E004015012345678,lock=0-3". */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tag/field.h"

#define MAX_COUNT 10000

struct draft {
	struct tag *tag;
	bool has_id;
	unsigned int count;
};

static int key_id(struct draft *draft, char *value)
{
	struct tag *tag = draft->tag;

	draft->has_id = true;
	return parse_hex("id", value, families[tag->chip.family].id_digits,
			 &tag->id);
}

static int key_count(struct draft *draft, char *value)
{
	return parse_uint("count", value, 1, MAX_COUNT, &draft->count);
}

static int key_blocks(struct draft *draft, char *value)
{
	unsigned int blocks;

	if (parse_uint("blocks", value, 1, MAX_BLOCKS, &blocks))
		return -1;
	return tag_resize(draft->tag, blocks, draft->tag->chip.block_size);
}

static int key_block_size(struct draft *draft, char *value)
{
	unsigned int size;

	if (parse_uint("block-size", value, 1, MAX_BLOCK_SIZE, &size))
		return -1;
	return tag_resize(draft->tag, draft->tag->chip.blocks, size);
}

static int key_fill(struct draft *draft, char *value)
{
	int fill = parse_choice("fill", value, "zero|ff|count|random");
	struct tag *tag = draft->tag;
	size_t blocks = tag->chip.blocks - !!(tag->chip.quirks & COUNTER);

	if (fill < 0)
		return -1;
	for (size_t i = 0; i < blocks * tag->chip.block_size; i++) {
		const u8 bytes[] = { 0x00, 0xff, i, random_next() };

		tag->memory[i] = bytes[fill];
	}
	return 0;
}

static int key_data(struct draft *draft, char *value)
{
	struct tag *tag = draft->tag;
	struct bytes data = {};
	int ret = parse_data("data", value, &data);

	if (!ret && data.len > tag_size(tag))
		ret = fail("data has %zu bytes, but the tag holds %zu",
			   data.len, tag_size(tag));
	if (!ret && tag->chip.family == TIRIS && !draft->has_id) {
		tag_store(tag, 0, data.data, data.len);
		draft->has_id = true;
	} else if (!ret) {
		memcpy(tag->memory, data.data, data.len);
	}
	free(data.data);
	return ret;
}

/* Sets the @flags of the blocks that "N" or "FIRST-LAST" names. */
static int mark_blocks(struct tag *tag, const char *what, char *range,
		       bool *flags)
{
	unsigned int base = tag_first_block(tag);
	unsigned int end = base + tag_blocks(tag) - 1, first, last;
	const char *from = strsep(&range, "-");

	if (!tag_blocks(tag))
		return fail("%s has no blocks to lock", tag->chip.name);
	if (parse_uint(what, from, base, end, &first) ||
	    parse_uint(what, range ?: from, first, end, &last))
		return -1;
	while (first <= last)
		flags[first++ - base] = true;
	return 0;
}

static int key_lock(struct draft *draft, char *value)
{
	return mark_blocks(draft->tag, "lock", value, draft->tag->locked);
}

static int key_protected(struct draft *draft, char *value)
{
	return mark_blocks(draft->tag, "protected", value,
			   draft->tag->protected);
}

static int key_first_block(struct draft *draft, char *value)
{
	unsigned int number;

	if (parse_uint("first-block", value, 0, MAX_BLOCKS - 1, &number))
		return -1;
	return tag_set_first_block(draft->tag, number);
}

static int key_afi(struct draft *draft, char *value)
{
	return parse_byte("afi", value, &draft->tag->afi.value);
}

static int key_dsfid(struct draft *draft, char *value)
{
	return parse_byte("dsfid", value, &draft->tag->dsfid.value);
}

static int key_ic(struct draft *draft, char *value)
{
	return parse_byte("ic", value, &draft->tag->chip.ic);
}

/* A key without a value means 1. */
static int parse_switch(const char *what, const char *value)
{
	return value ? parse_choice(what, value, "0|1") : 1;
}

static int key_afi_locked(struct draft *draft, char *value)
{
	int on = parse_switch("afi-locked", value);

	draft->tag->afi.locked = on;
	return on;
}

static int key_dsfid_locked(struct draft *draft, char *value)
{
	int on = parse_switch("dsfid-locked", value);

	draft->tag->dsfid.locked = on;
	return on;
}

static int key_multi_write(struct draft *draft, char *value)
{
	int on = parse_switch("multi-write", value);

	draft->tag->chip.max_write = on ? MAX_BLOCKS : 0;
	return on;
}

static void set_quirk(struct draft *draft, unsigned int quirk, bool on)
{
	draft->tag->chip.quirks &= ~quirk;
	draft->tag->chip.quirks |= on ? quirk : 0;
}

static int key_lock_status(struct draft *draft, char *value)
{
	int on = parse_switch("lock-status", value);

	set_quirk(draft, NO_LOCK_STATUS, !on);
	return on;
}

static int key_subcarrier(struct draft *draft, char *value)
{
	int one = parse_choice("subcarrier", value, "any|one");

	set_quirk(draft, ONE_SUBCARRIER, one);
	return one;
}

static int key_wrap(struct draft *draft, char *value)
{
	int on = parse_switch("wrap", value);

	set_quirk(draft, WRAPS, on);
	return on;
}

static int key_info(struct draft *draft, char *value)
{
	struct tag *tag = draft->tag;

	if (value && !strcmp(value, "none")) {
		tag->chip.quirks |= NO_SYSTEM_INFO;
		return 0;
	}
	tag->chip.quirks &= ~NO_SYSTEM_INFO;
	return parse_byte("info", value, &tag->info);
}

static int key_max_read(struct draft *draft, char *value)
{
	draft->tag->chip.quirks &= ~SECTOR_READS;
	return parse_uint("max-read", value, 0, MAX_BLOCKS,
			  &draft->tag->chip.max_read);
}

static int key_option(struct draft *draft, char *value)
{
	int rule = parse_choice("option", value, "either|required|refused");

	draft->tag->chip.option = rule;
	return rule;
}

/* Applied in this order, so geometry comes first wherever it is written. */
static const struct key {
	const char *name;
	int (*apply)(struct draft *draft, char *value);	/* < 0 on failure */
	enum family family;	/* that takes it; FAMILIES for all */
} keys[] = {
	{ "id", key_id, FAMILIES },
	{ "count", key_count, FAMILIES },
	{ "blocks", key_blocks, FAMILIES },
	{ "block-size", key_block_size, FAMILIES },
	{ "first-block", key_first_block, ISO15693 },
	{ "fill", key_fill, FAMILIES },
	{ "data", key_data, FAMILIES },
	{ "lock", key_lock, FAMILIES },
	{ "afi", key_afi, ISO15693 },
	{ "afi-locked", key_afi_locked, ISO15693 },
	{ "dsfid", key_dsfid, ISO15693 },
	{ "dsfid-locked", key_dsfid_locked, ISO15693 },
	{ "ic", key_ic, ISO15693 },
	{ "info", key_info, ISO15693 },
	{ "max-read", key_max_read, ISO15693 },
	{ "multi-write", key_multi_write, ISO15693 },
	{ "lock-status", key_lock_status, ISO15693 },
	{ "option", key_option, ISO15693 },
	{ "protected", key_protected, ISO15693 },
	{ "subcarrier", key_subcarrier, ISO15693 },
	{ "wrap", key_wrap, PICOTAG },
};

static const struct key *find_key(const struct tag *tag, const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		if (!strcmp(keys[i].name, name) &&
		    (keys[i].family == FAMILIES ||
		     keys[i].family == tag->chip.family))
			return &keys[i];
	fail("%s takes no key '%s'; see pukemu(1)", tag->chip.name, name);
	return NULL;
}

static int apply_key(struct draft *draft, const struct key *wanted,
		     const char *list)
{
	char *copy = xalloc(strdup(list)), *rest = copy, *value;
	int ret = 0;

	while (ret >= 0 && (value = strsep(&rest, ","))) {
		const struct key *key;

		key = find_key(draft->tag, strsep(&value, "="));
		if (!key)
			ret = -1;
		else if (key == wanted)
			ret = key->apply(draft, value);
	}
	free(copy);
	return ret < 0 ? -1 : 0;
}

bool spec_names_file(const char *spec)
{
	size_t len = strcspn(spec, ",");

	return memchr(spec, '/', len) || memchr(spec, '.', len);
}

static int make_draft(struct draft *draft, const char *spec)
{
	const char *list = strchrnul(spec, ',');
	char *name = xalloc(strndup(spec, list - spec));
	const struct chip *chip = chip_by_name(name);

	draft->has_id = !chip;
	if (chip)
		draft->tag = tag_new(chip);
	else if (spec_names_file(spec))
		draft->tag = dump_load(name);
	else
		fail("unknown chip '%s'; pukemu --help lists them", name);
	free(name);
	if (!draft->tag)
		return -1;

	for (size_t i = 0; *list && i < ARRAY_SIZE(keys); i++) {
		if (apply_key(draft, &keys[i], list + 1)) {
			tag_free(draft->tag);
			return -1;
		}
	}
	return 0;
}

static void pick_id(struct tag *tag, bool random)
{
	static u64 counter;
	u64 mask = tag->chip.family == TAGIT ? 0xffffff : 0xffffffff;

	do
		tag->id = tag->chip.prefix |
			  ((random ? random_next() : ++counter) & mask);
	while (field_find(tag->id));
}

static int assign_id(struct draft *draft)
{
	struct tag *tag = draft->tag;

	if (!draft->has_id)
		pick_id(tag, draft->count);
	else if (draft->count > 1)
		return fail("count cannot be combined with an id or a file");
	else if (field_find(tag->id))
		return fail("there is already a tag %" PRIX64, tag->id);
	return 0;
}

int spec_add(const char *spec, FILE *out)
{
	struct draft draft;
	unsigned int made = 0;

	do {
		draft = (struct draft){};
		if (make_draft(&draft, spec))
			return -1;
		if (assign_id(&draft)) {
			tag_free(draft.tag);
			return -1;
		}
		tag_store_id(draft.tag);
		field_add(draft.tag);
		tag_print_id(draft.tag, out);
		putc('\n', out);
	} while (++made < draft.count);
	return 0;
}
