// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The id in a button line. The layout of the line is not published: an id may
 * come high or low byte first, and on the HF PUK the line may be a barcode. So
 * hex digits count as an id only if their byte order is certain:
 *
 * - a tag in the field has that id, in exactly one of the two orders;
 * - they are an ISO 15693 UID, which has E0 at exactly one end; or
 * - they can only be an id of one family, and an earlier line has shown in which
 *   order this reader sends those.
 */
#include <byteswap.h>
#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/names.h"
#include "watch/internal.h"

#define DECIMAL "0123456789"
#define HEX DECIMAL "ABCDEFabcdef"
#define WORD HEX "GHIJKLMNOPQRSTUVWXYZghijklmnopqrstuvwxyz"

#define TAGIT PUK_FAMILY_BIT(PUK_FAMILY_TAGIT)
#define TIRIS PUK_FAMILY_BIT(PUK_FAMILY_TIRIS)
#define ISO15693 PUK_FAMILY_BIT(PUK_FAMILY_ISO15693)
#define PICOTAG PUK_FAMILY_BIT(PUK_FAMILY_PICOTAG)

/* Such as 0006 0000000018514348 */
#define INDUSTRIAL_LENGTH 21
/* A PicoTag's serial number can look like a UID of its maker, Inside. */
#define INSIDE_PREFIX 0xe012

/* Hex digits that may be an id */
struct candidate {
	uint64_t id, reversed;
	unsigned int families;	/* that it may belong to */
	bool may_be_barcode;
};

static unsigned int named_family(const char *text)
{
	if (strcasestr(text, "tagit") || strcasestr(text, "tag-it"))
		return TAGIT;
	return strcasestr(text, "pico") ? PICOTAG : 0;
}

static struct candidate make_candidate(const struct source *source,
				       const char *line, uint64_t id, int bytes)
{
	unsigned int named = named_family(line);
	struct candidate new = {
		.id = id,
		.reversed = bswap_64(id) >> (64 - 8 * bytes),
		.families = bytes == 4 ? TAGIT : TIRIS | PICOTAG,
	};

	if (is_uid(new.id) || is_uid(new.reversed))
		new.families |= ISO15693;
	if (named)
		new.families &= named;
	new.families &= source->reader->info.families;
	new.may_be_barcode = !named && new.families != TIRIS;
	return new;
}

static bool fits(const struct candidate *candidate, const struct puk_tag *tag)
{
	return candidate->families & PUK_FAMILY_BIT(tag->family) &&
	       (tag->id == candidate->id || tag->id == candidate->reversed);
}

/* Notes the order of a candidate that has turned out to be @found. */
static bool accept(struct source *source, const struct candidate *candidate,
		   const struct puk_tag *found, struct puk_tag *tag)
{
	if (found->id != candidate->id)
		source->low_byte_first |= PUK_FAMILY_BIT(found->family);
	else if (found->id != candidate->reversed)
		source->high_byte_first |= PUK_FAMILY_BIT(found->family);
	*tag = (struct puk_tag){ .id = found->id, .family = found->family };
	return true;
}

static bool find_by_watch(struct source *source,
			  const struct candidate *candidate, struct puk_tag *tag)
{
	const struct puk_tag *found = NULL;

	for (size_t i = 0; i < source->count; i++) {
		if (!fits(candidate, &source->tags[i].tag))
			continue;
		if (found)
			return false;
		found = &source->tags[i].tag;
	}
	return found && accept(source, candidate, found, tag);
}

static bool find_by_uid_prefix(const struct candidate *candidate,
			       struct puk_tag *tag)
{
	uint64_t uid = is_uid(candidate->id) ? candidate->id :
					       candidate->reversed;

	if (!(candidate->families & ISO15693) || uid >> 48 == INSIDE_PREFIX ||
	    is_uid(bswap_64(uid)))
		return false;
	*tag = (struct puk_tag){ .id = uid, .family = PUK_FAMILY_ISO15693 };
	return true;
}

static bool find_by_known_order(const struct source *source,
				const struct candidate *candidate,
				struct puk_tag *tag)
{
	bool high = source->high_byte_first & candidate->families;
	bool low = source->low_byte_first & candidate->families;

	if (candidate->may_be_barcode || high == low)
		return false;
	*tag = (struct puk_tag){
		.id = high ? candidate->id : candidate->reversed,
		.family = __builtin_ctz(candidate->families),
	};
	return true;
}

/* The tag that the button has just read is usually still there. */
static bool find_by_scan(struct source *source,
			 const struct candidate *candidate, struct puk_tag *tag)
{
	unsigned int families = candidate->families;
	struct puk_tag *tags, found;
	int count, matches = 0;

	/* Scanning for PicoTags selects one, which a barcode must not cause. */
	if (candidate->may_be_barcode)
		families &= ~PICOTAG;
	if (!families)
		return false;
	count = scan_unless_claimed(source->reader, families, &tags);
	if (count < 0)
		return false;
	for (int i = 0; i < count; i++) {
		if (fits(candidate, &tags[i])) {
			found = tags[i];
			matches++;
		}
	}
	free(tags);
	return matches == 1 && accept(source, candidate, &found, tag);
}

static bool resolve(struct source *source, const char *line, uint64_t id,
		    int bytes, struct puk_tag *tag)
{
	struct candidate candidate = make_candidate(source, line, id, bytes);

	return find_by_watch(source, &candidate, tag) ||
	       find_by_uid_prefix(&candidate, tag) ||
	       find_by_known_order(source, &candidate, tag) ||
	       find_by_scan(source, &candidate, tag);
}

/* A decimal number has no byte order. */
static bool is_industrial_id(const struct source *source, const char *at,
			     struct puk_tag *tag)
{
	char copy[INDUSTRIAL_LENGTH + 1];

	if (!(source->reader->info.families & TIRIS) ||
	    strspn(at, DECIMAL) != 4 || at[4] != ' ' ||
	    strspn(at + 5, DECIMAL) != 16 || strspn(at + 5, WORD) != 16)
		return false;
	snprintf(copy, sizeof(copy), "%.*s", INDUSTRIAL_LENGTH, at);
	return !libpuk_id_parse(copy, TIRIS, tag);
}

static bool is_hex_id(struct source *source, const char *line, const char *at,
		      struct puk_tag *tag)
{
	size_t prefix = at[0] == '0' && at[1] == 'x' ? 2 : 0;
	size_t digits = strspn(at + prefix, HEX);

	return prefix + digits == strspn(at, WORD) &&
	       (digits == 8 || digits == 16) &&
	       resolve(source, line, strtoull(at, NULL, 16), (int)digits / 2,
		       tag);
}

void find_button_id(struct source *source, const char *text,
		    struct puk_tag *tag)
{
	struct puk_tag found = {}, next;
	uint64_t bytes;
	int count = 0;

	for (const char *at = text; *at; at += strcspn(at, WORD)) {
		bool industrial = is_industrial_id(source, at, &next);

		if (industrial || is_hex_id(source, text, at, &next)) {
			found = next;
			count++;
		}
		at += industrial ? INDUSTRIAL_LENGTH : strspn(at, WORD);
	}

	/* The whole line may be one id with its bytes set apart. */
	if (!count && strpbrk(text, " :-") &&
	    libpuk_hex_parse(text, &bytes, sizeof(bytes)) == sizeof(bytes))
		count = resolve(source, text, be64toh(bytes), 8, &found);
	if (count == 1)
		*tag = found;
}
