// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finding every id that some typed digits can stand for. */
#include <byteswap.h>

#include "id/digits.h"
#include "id/internal.h"

#define WHOLE_ID	UINT64_MAX
/* An animal id does not show the flags between its top bit and the country. */
#define ANIMAL_MASK	(ANIMAL_FLAG | LOW_BITS(COUNTRY_BITS + NATIONAL_BITS))
#define NATIONAL_DIGITS		12
#define NATIONAL_HEX_DIGITS	10

struct candidates {
	uint32_t families;
	int count;
	struct libpuk_id_candidate *list;
};

static void add(struct candidates *c, enum puk_family family, uint64_t id,
		uint64_t mask)
{
	if (!(c->families & PUK_FAMILY_BIT(family)))
		return;
	c->list[c->count++] = (struct libpuk_id_candidate){
		.id = id, .mask = mask, .family = family
	};
}

static void add_64_bits(struct candidates *c, uint64_t id, bool may_reverse)
{
	uint64_t reversed = bswap_64(id);
	int before = c->count;

	if (!may_reverse || reversed == id || !is_uid(reversed))
		reversed = 0;
	/* With E0 at both ends, the order that names a common maker wins. */
	if (is_uid(id) && reversed && !has_common_maker(reversed))
		reversed = 0;
	if (is_uid(id) && (!reversed || has_common_maker(id)))
		add(c, PUK_FAMILY_ISO15693, id, WHOLE_ID);
	if (reversed)
		add(c, PUK_FAMILY_ISO15693, reversed, WHOLE_ID);
	/* A PicoTag's id can start with E0 too, but not with these makers. */
	if (c->count > before &&
	    (has_common_maker(id) || has_common_maker(reversed)))
		return;
	add(c, PUK_FAMILY_PICOTAG, id, WHOLE_ID);
	add(c, PUK_FAMILY_TIRIS, id, WHOLE_ID);
	if (!is_uid(id) && !reversed)
		add(c, PUK_FAMILY_ISO15693, id, WHOLE_ID);
}

static bool read_hex(const struct digits *d, int length, uint64_t *id)
{
	return (d->hex_only || !d->decimal_only) && d->length == length &&
	       digits_number(d, 0, length, 16, 64, id);
}

/* The last @national_digits are the national id, and the rest the country. */
static bool read_animal(const struct digits *d, int national_digits, int base,
			uint64_t *id)
{
	int split = d->length - national_digits;
	uint64_t country, national;

	if (!digits_number(d, 0, split, base, COUNTRY_BITS, &country) ||
	    !digits_number(d, split, d->length, base, NATIONAL_BITS, &national))
		return false;
	*id = ANIMAL_FLAG | country << NATIONAL_BITS | national;
	return true;
}

/* 3E7.1CBE991A14. Without the dot, only a letter shows that it is hex. */
static bool read_dotted(const struct digits *d, uint64_t *id)
{
	bool has_dot = d->groups == 2 && d->last_group == 3;

	return d->length == 13 && (has_dot || (d->groups == 1 && d->hex_only)) &&
	       read_animal(d, NATIONAL_HEX_DIGITS, 16, id);
}

/* 999 123456789012, with any spacing */
static bool read_animal15(const struct digits *d, uint64_t *id)
{
	return !d->hex_only && d->length == 15 &&
	       read_animal(d, NATIONAL_DIGITS, 10, id);
}

/*
 * A country code has ten bits, so it can have a fourth digit, and spreadsheets
 * drop the zero from one such as 040.
 */
static bool read_odd_animal(const struct digits *d, uint64_t *id)
{
	bool country_apart = d->groups == 2 && d->last_group <= 4 &&
			     d->length - d->last_group == NATIONAL_DIGITS;
	bool zero_dropped = d->groups == 1 && d->length == 14 && d->values[0];

	return !d->hex_only && (country_apart || zero_dropped) &&
	       read_animal(d, NATIONAL_DIGITS, 10, id);
}

static bool read_industrial(const struct digits *d, uint64_t *id)
{
	uint64_t application, serial;

	if (d->hex_only || d->length != 20 ||
	    !digits_number(d, 0, 4, 10, 64 - INDUSTRIAL_SERIAL_BITS,
			   &application) ||
	    !digits_number(d, 4, 20, 10, INDUSTRIAL_SERIAL_BITS, &serial))
		return false;
	*id = application << INDUSTRIAL_SERIAL_BITS | serial;
	return true;
}

/* The two numbers from digit @from on, of @high_bits and of 16 bits */
static bool read_wiegand(const struct digits *d, int from, int high_bits,
			 uint64_t *id)
{
	uint64_t site, card;

	if (!digits_number(d, from, d->last_group, 10, high_bits, &site) ||
	    !digits_number(d, d->last_group, d->length, 10, 16, &card))
		return false;
	*id = site << 16 | card;
	return true;
}

static void add_hex(struct candidates *c, const struct digits *d)
{
	uint64_t id;

	if (read_hex(d, 8, &id))
		add(c, PUK_FAMILY_TAGIT, id, WHOLE_ID);
	else if (read_hex(d, 10, &id))
		add(c, PUK_FAMILY_EM4102, id, WHOLE_ID);
	else if (read_hex(d, 16, &id))
		add_64_bits(c, id, true);
}

/* Spreadsheets drop leading zeros, so each form may come short. */
static void add_em4102_number(struct candidates *c, const struct digits *d)
{
	uint64_t id;

	if (d->length < 6 || d->length > 13 ||
	    !digits_number(d, 0, d->length, 10, 40, &id))
		return;
	if (d->length <= 10 && id <= LOW_BITS(32))
		add(c, PUK_FAMILY_EM4102, id, LOW_BITS(32));
	else if (d->length == 13 || d->values[0])
		add(c, PUK_FAMILY_EM4102, id, WHOLE_ID);
	if (d->length <= 10 && id <= LOW_BITS(24))
		add(c, PUK_FAMILY_EM4102, id, LOW_BITS(24));
}

static void add_em4102_pair(struct candidates *c, const struct digits *d)
{
	uint64_t id;

	if (d->length <= 8 && read_wiegand(d, 0, 8, &id))
		add(c, PUK_FAMILY_EM4102, id, LOW_BITS(24));
	else if (d->last_group <= 5 && d->length - d->last_group == 5 &&
		 read_wiegand(d, 0, 16, &id))
		add(c, PUK_FAMILY_EM4102, id, LOW_BITS(32));
}

/* Many cards show the ten digits and then the Wiegand number. */
static void add_em4102_both(struct candidates *c, const struct digits *d)
{
	uint64_t id, wiegand;

	if (d->length != 18 || !digits_number(d, 0, 10, 10, 32, &id) ||
	    !read_wiegand(d, 10, 8, &wiegand) ||
	    (id & LOW_BITS(24)) != wiegand)
		return;
	add(c, PUK_FAMILY_EM4102, id, LOW_BITS(32));
	if (id == wiegand)
		add(c, PUK_FAMILY_EM4102, id, LOW_BITS(24));
}

static void add_tiris(struct candidates *c, const struct digits *d)
{
	uint64_t id;

	if (read_animal15(d, &id) || read_odd_animal(d, &id) ||
	    read_dotted(d, &id))
		add(c, PUK_FAMILY_TIRIS, id, ANIMAL_MASK);
	else if (read_industrial(d, &id))
		add(c, PUK_FAMILY_TIRIS, id, WHOLE_ID);
}

static void add_decimal(struct candidates *c, const struct digits *d)
{
	uint64_t id;

	if (d->groups == 2)
		add_em4102_pair(c, d);
	if (d->groups == 3)
		add_em4102_both(c, d);
	if (d->groups != 1)
		return;
	add_em4102_number(c, d);
	if (d->length == 10 && digits_number(d, 0, 10, 10, 32, &id))
		add(c, PUK_FAMILY_TAGIT, id, WHOLE_ID);
	if (d->length == 20 && digits_number(d, 0, 20, 10, 64, &id))
		add_64_bits(c, id, false);
}

int libpuk_id_candidates(const char *text, uint32_t families,
			 struct libpuk_id_candidate *candidates)
{
	struct candidates c = {
		.families = families ? families : UINT32_MAX,
		.list = candidates,
	};
	struct digits d;

	if (!digits_split(text, &d))
		return 0;
	add_hex(&c, &d);
	add_tiris(&c, &d);
	if (!d.hex_only)
		add_decimal(&c, &d);
	return c.count;
}

int libpuk_id_parse(const char *text, uint32_t families, struct puk_tag *tag)
{
	struct libpuk_id_candidate list[LIBPUK_ID_CANDIDATES_MAX];
	int count = libpuk_id_candidates(text, families, list);

	if (!count)
		return fail_as("bad-id", EINVAL,
			       "'%.80s' is not the id of a tag that fits here",
			       text);
	*tag = (struct puk_tag){ .id = list[0].id, .family = list[0].family };
	return count == 1 && list[0].mask == WHOLE_ID ? 0 : LIBPUK_ID_AMBIGUOUS;
}

bool libpuk_id_matches(const char *text, const struct puk_tag *tag)
{
	struct libpuk_id_candidate list[LIBPUK_ID_CANDIDATES_MAX];
	int count;

	if (!libpuk_family_name(tag->family))
		return false;
	count = libpuk_id_candidates(text, PUK_FAMILY_BIT(tag->family), list);
	for (int i = 0; i < count; i++)
		if ((tag->id & list[i].mask) == list[i].id)
			return true;
	return false;
}

int libpuk_tiris_value_parse(const char *text, uint64_t *value)
{
	struct digits d;

	if (!digits_split(text, &d))
		d = (struct digits){};
	if (read_hex(&d, 16, value))
		return 0;
	/* Other groupings are more likely hex that lacks a digit. */
	if (d.groups == 1 || (d.groups == 2 && d.last_group == 3)) {
		if (read_animal15(&d, value))
			return 0;
		if (d.groups == 2 && read_dotted(&d, value))
			return 0;
	}
	if (d.groups == 2 && d.last_group == 4 && read_industrial(&d, value))
		return 0;
	return fail(EINVAL,
		    "'%.80s' is not a TIRIS value; give 16 hex digits, an animal id such as 999123456789012, or an industrial id such as '0006 0000000018514348'",
		    text);
}
