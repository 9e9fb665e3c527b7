// SPDX-License-Identifier: LGPL-2.1-or-later
/* Packing and expanding the values of ISO 28560-2. Bits go high first. */
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "library/compaction.h"

#define INTEGER_MIN		10
#define INTEGER_DIGITS_MAX	19

/*
 * The schemes that keep the low bits of each character. The last byte is filled
 * with the leading bits of @filler.
 */
static const struct alphabet {
	unsigned int bits;
	char first, last;
	uint8_t filler;
} alphabets[] = {
	[COMPACTION_DIGITS] = { 4, '0', '9', 0xff },
	[COMPACTION_5_BIT] = { 5, 'A', '_', 0x00 },
	[COMPACTION_6_BIT] = { 6, ' ', '_', 0x80 },
	[COMPACTION_7_BIT] = { 7, ' ', '~', 0xff },
};

static unsigned int get_bits(const uint8_t *data, size_t at, size_t count)
{
	unsigned int value = 0;

	for (size_t i = at; i < at + count; i++)
		value = value << 1 | (data[i / 8] >> (7 - i % 8) & 1);
	return value;
}

/* Stores the low @count bits of @value, and moves *@at on. */
static void put_bits(uint8_t *data, size_t *at, unsigned int value,
		     size_t count)
{
	for (; count--; ++*at)
		data[*at / 8] |= (value >> count & 1) << (7 - *at % 8);
}

static size_t fill_last_byte(uint8_t *data, size_t at, uint8_t filler)
{
	size_t count = -at % 8;

	put_bits(data, &at, filler >> (8 - count), count);
	return at / 8;
}

static bool only_filler_left(const uint8_t *data, size_t size, size_t at,
			     uint8_t filler)
{
	size_t count = size * 8 - at;

	return count < 8 &&
	       get_bits(data, at, count) == (unsigned int)filler >> (8 - count);
}

static int expand_alphabet(const struct alphabet *alphabet, const uint8_t *data,
			   size_t size, char *text)
{
	unsigned int bits = alphabet->bits, mask = (1U << bits) - 1;
	int length = 0;

	for (size_t at = 0; !only_filler_left(data, size, at, alphabet->filler);
	     at += bits) {
		unsigned int offset;

		/* Some encoders fill with zeros in every scheme. */
		if (at + bits > size * 8)
			return only_filler_left(data, size, at, 0) ? length :
								     -1;
		offset = (get_bits(data, at, bits) - alphabet->first) & mask;
		if (offset > (unsigned int)(alphabet->last - alphabet->first))
			return -1;
		text[length++] = (char)(alphabet->first + offset);
	}
	return length;
}

static int expand_integer(const uint8_t *data, size_t size, char *text)
{
	uint64_t value = 0;

	if (!size || size > sizeof(value) || (size > 1 && !data[0]))
		return -1;
	for (size_t i = 0; i < size; i++)
		value = value << 8 | data[i];
	return snprintf(text, EXPANDED_SIZE(size), "%" PRIu64, value);
}

int compaction_expand(enum compaction scheme, const uint8_t *data, size_t size,
		      char *text)
{
	int length = 0;

	switch (scheme) {
	case COMPACTION_BY_OID:
		return -1;
	case COMPACTION_INTEGER:
		return expand_integer(data, size, text);
	case COMPACTION_LATIN_1:
		for (size_t i = 0; i < size; i++)
			length +=
				u8_uctomb((uint8_t *)text + length, data[i], 2);
		break;
	case COMPACTION_UTF_8:
		memcpy(text, data, size);
		length = (int)size;
		break;
	default:
		length = expand_alphabet(&alphabets[scheme], data, size, text);
	}
	if (length >= 0)
		text[length] = '\0';
	return length;
}

static bool fits(const struct alphabet *alphabet, const char *text)
{
	for (; *text; text++)
		if ((uint8_t)*text < alphabet->first ||
		    (uint8_t)*text > alphabet->last)
			return false;
	return true;
}

static size_t pack_integer(const char *text, uint8_t *data)
{
	uint64_t value;
	size_t size = 0;

	if (!fits(&alphabets[COMPACTION_DIGITS], text) || text[0] == '0' ||
	    strlen(text) > INTEGER_DIGITS_MAX)
		return 0;
	value = strtoull(text, NULL, 10);
	if (value < INTEGER_MIN)
		return 0;
	for (uint64_t rest = value; rest; rest >>= 8)
		size++;
	for (size_t i = size; i--; value >>= 8)
		data[i] = value;
	return size;
}

size_t compaction_pack(const char *text, enum compaction *scheme, uint8_t *data)
{
	size_t size = pack_integer(text, data), at = 0;

	*scheme = COMPACTION_INTEGER;
	if (size)
		return size;
	for (*scheme = COMPACTION_DIGITS; *scheme <= COMPACTION_7_BIT;
	     ++*scheme) {
		const struct alphabet *alphabet = &alphabets[*scheme];

		if (!fits(alphabet, text))
			continue;
		for (; *text; text++)
			put_bits(data, &at, (uint8_t)*text, alphabet->bits);
		return fill_last_byte(data, at, alphabet->filler);
	}
	*scheme = COMPACTION_UTF_8;
	for (; text[size]; size++)
		data[size] = text[size];
	return size;
}

enum { ISIL_UPPER, ISIL_LOWER, ISIL_DIGITS };

/*
 * After its characters each set has four codes: a latch and a shift to
 * @others[0], and the same to @others[1]. A shift lasts for one character.
 */
static const struct isil_set {
	unsigned int bits;
	const char *characters;
	int others[2];
} isil_sets[] = {
	{ 5, "-ABCDEFGHIJKLMNOPQRSTUVWXYZ:", { ISIL_LOWER, ISIL_DIGITS } },
	{ 5, "-abcdefghijklmnopqrstuvwxyz/", { ISIL_UPPER, ISIL_DIGITS } },
	{ 4, "0123456789-:", { ISIL_UPPER, ISIL_LOWER } },
};

int isil_expand(const uint8_t *data, size_t size, char *text)
{
	const struct isil_set *latched = isil_sets, *set = latched;
	int length = 0;

	for (size_t at = 0; !only_filler_left(data, size, at, 0xff);) {
		size_t characters = strlen(set->characters), code;

		if (at + set->bits > size * 8)
			return -1;
		code = get_bits(data, at, set->bits);
		at += set->bits;
		if (code < characters) {
			text[length++] = set->characters[code];
			set = latched;
			continue;
		}
		code -= characters;
		set = &isil_sets[set->others[code / 2]];
		if (code % 2 == 0)
			latched = set;
	}
	text[length] = '\0';
	return length;
}

static bool isil_set_has(const struct isil_set *set, char c)
{
	return c && strchr(set->characters, c);
}

size_t isil_pack(const char *text, uint8_t *data)
{
	const struct isil_set *latched = isil_sets;
	size_t at = 0;

	for (; *text; text++) {
		const struct isil_set *set = latched;

		if (!isil_set_has(set, *text)) {
			size_t other = !isil_set_has(&isil_sets[set->others[0]],
						     *text);
			bool shift;

			set = &isil_sets[set->others[other]];
			shift = isil_set_has(latched, text[1]) ||
				!isil_set_has(set, text[1]);
			put_bits(data, &at,
				 strlen(latched->characters) + 2 * other +
					 shift,
				 latched->bits);
			if (!shift)
				latched = set;
		}
		put_bits(data, &at,
			 strchr(set->characters, *text) - set->characters,
			 set->bits);
	}
	return fill_last_byte(data, at, 0xff);
}
