// SPDX-License-Identifier: LGPL-2.1-or-later
/* Ids as somebody typed them, which can have more than one reading. */
#include <byteswap.h>
#include <string.h>

#include "id/internal.h"

/* A typed id without its punctuation */
struct typed {
	char digits[24];
	int length;
	int groups;		/* runs of digits */
	int last_group;		/* where the last run starts */
	bool hex_only;		/* it has 0x or a letter */
	bool decimal_only;	/* it has a comma or a slash */
};

static bool split(const char *text, struct typed *t)
{
	bool in_group = false;

	*t = (struct typed){};
	for (const char *p = text; *p; p++) {
		if (!in_group && p[0] == '0' && (p[1] == 'x' || p[1] == 'X') &&
		    hex_digit(p[2]) >= 0) {
			t->hex_only = true;
			p++;
		} else if (hex_digit(*p) >= 0) {
			if (t->length == sizeof(t->digits))
				return false;
			if (!in_group) {
				t->groups++;
				t->last_group = t->length;
			}
			in_group = true;
			t->hex_only |= hex_digit(*p) > 9;
			t->digits[t->length++] = *p;
		} else if (strchr(" \t\r\n:-.,/", *p)) {
			t->decimal_only |= *p == ',' || *p == '/';
			in_group = false;
		} else if (!strncmp(p, "\xc2\xa0", 2)) {
			/* A no-break space, pasted from a web page */
			in_group = false;
			p++;
		} else {
			return false;
		}
	}
	return t->length;
}

/* Whether digits @from up to @to are a number that fits in @bits. */
static bool number(const struct typed *t, int from, int to, int base, int bits,
		   uint64_t *value)
{
	*value = 0;
	for (int i = from; i < to; i++)
		if (__builtin_mul_overflow(*value, base, value) ||
		    __builtin_add_overflow(*value, hex_digit(t->digits[i]),
					   value))
			return false;
	return from < to && *value <= LOW_BITS(bits);
}

/* What a text may mean, likeliest first: ids whose @mask bits are @id. */
struct readings {
	uint32_t families;
	int count;
	struct reading {
		enum puk_family family;
		uint64_t id;
		uint64_t mask;
	} at[12];
};

static void add(struct readings *r, enum puk_family family, uint64_t id,
		uint64_t mask)
{
	if (r->families & PUK_FAMILY_BIT(family))
		r->at[r->count++] = (struct reading){ family, id, mask };
}

static void read_64_bits(struct readings *r, uint64_t id, bool may_reverse)
{
	uint64_t reversed = bswap_64(id);

	if (!may_reverse || reversed == id || !is_uid(reversed))
		reversed = 0;
	/* With E0 at both ends, the order that names a known maker wins. */
	if (is_uid(id) && reversed && !uid_maker(reversed))
		reversed = 0;
	if (is_uid(id) && (!reversed || uid_maker(id)))
		add(r, PUK_FAMILY_ISO15693, id, UINT64_MAX);
	if (reversed)
		add(r, PUK_FAMILY_ISO15693, reversed, UINT64_MAX);
	/* Inside's ids can start with E0 too, but not with another's code. */
	if (r->count && (uid_maker(id) || uid_maker(reversed)))
		return;
	add(r, PUK_FAMILY_PICOTAG, id, UINT64_MAX);
	add(r, PUK_FAMILY_TIRIS, id, UINT64_MAX);
	if (!is_uid(id) && !reversed)
		add(r, PUK_FAMILY_ISO15693, id, UINT64_MAX);
}

static void read_hex(struct readings *r, const struct typed *t)
{
	uint64_t id;

	if (!number(t, 0, t->length, 16, 64, &id))
		return;
	if (t->length == 8)
		add(r, PUK_FAMILY_TAGIT, id, UINT64_MAX);
	else if (t->length == 10)
		add(r, PUK_FAMILY_EM4102, id, UINT64_MAX);
	else if (t->length == 16)
		read_64_bits(r, id, true);
}

static void read_em4102(struct readings *r, const struct typed *t)
{
	/* Many cards show the ten digits and then the Wiegand number. */
	int from = t->groups == 3 && t->length == 18 ? 10 : 0;
	uint64_t id, site, card;

	/* Spreadsheets drop the leading zeros. */
	if (t->groups == 1 && t->length >= 6 && t->length <= 10 &&
	    number(t, 0, t->length, 10, 32, &id))
		add(r, PUK_FAMILY_EM4102, id, LOW_BITS(32));
	if ((t->groups != 2 && !from) || t->length - from > 8 ||
	    !number(t, from, t->last_group, 10, 8, &site) ||
	    !number(t, t->last_group, t->length, 10, 16, &card))
		return;
	card |= site << 16;
	if (!from)
		add(r, PUK_FAMILY_EM4102, card, LOW_BITS(24));
	else if (number(t, 0, from, 10, 32, &id) && (id & LOW_BITS(24)) == card)
		add(r, PUK_FAMILY_EM4102, id, LOW_BITS(32));
}

static void read_tiris(struct readings *r, const struct typed *t)
{
	uint64_t high, low;

	/* Country codes have ten bits, so a few have a fourth digit. */
	if ((t->length == 15 || (t->length == 16 && t->groups == 2 &&
				 t->last_group == 4)) &&
	    number(t, 0, t->length - 12, 10, COUNTRY_BITS, &high) &&
	    number(t, t->length - 12, t->length, 10, NATIONAL_BITS, &low))
		add(r, PUK_FAMILY_TIRIS,
		    ANIMAL_FLAG | high << NATIONAL_BITS | low,
		    ANIMAL_FLAG | LOW_BITS(COUNTRY_BITS + NATIONAL_BITS));
	if (t->length == 20 &&
	    number(t, 0, 4, 10, 64 - INDUSTRIAL_SERIAL_BITS, &high) &&
	    number(t, 4, 20, 10, INDUSTRIAL_SERIAL_BITS, &low))
		add(r, PUK_FAMILY_TIRIS, high << INDUSTRIAL_SERIAL_BITS | low,
		    UINT64_MAX);
}

static void read_decimal(struct readings *r, const struct typed *t)
{
	uint64_t id;

	read_em4102(r, t);
	read_tiris(r, t);
	if (t->groups != 1)
		return;
	if (t->length == 10 && number(t, 0, 10, 10, 32, &id))
		add(r, PUK_FAMILY_TAGIT, id, UINT64_MAX);
	if (t->length == 20 && number(t, 0, 20, 10, 64, &id))
		read_64_bits(r, id, false);
}

static void read_all(struct readings *r, const char *text)
{
	struct typed t;

	if (!split(text, &t))
		return;
	if (!t.decimal_only || t.hex_only)
		read_hex(r, &t);
	if (!t.hex_only)
		read_decimal(r, &t);
}

int libpuk_id_parse(const char *text, uint32_t families, struct puk_tag *tag)
{
	struct readings r = { .families = families ?: UINT32_MAX };

	read_all(&r, text);
	if (!r.count)
		return fail(EINVAL,
			    "'%.80s' is not the id of a tag that fits here; 'pukctl scan' shows the ids in the field",
			    text);
	*tag = (struct puk_tag){ .id = r.at[0].id, .family = r.at[0].family };
	return r.count == 1 && r.at[0].mask == UINT64_MAX ? 0 :
							    LIBPUK_ID_AMBIGUOUS;
}

bool libpuk_id_matches(const char *text, const struct puk_tag *tag)
{
	struct readings r = {};

	if (!libpuk_family_name(tag->family))
		return false;
	r.families = PUK_FAMILY_BIT(tag->family);
	read_all(&r, text);
	for (int i = 0; i < r.count; i++)
		if ((tag->id & r.at[i].mask) == r.at[i].id)
			return true;
	return false;
}
