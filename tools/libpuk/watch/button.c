// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The id in a button line. The layout of the line is not published, and on the
 * HF PUK it can be a barcode, so only what can be nothing else counts as an id.
 */
#include <stdio.h>
#include <string.h>

#include "core/names.h"
#include "watch/internal.h"

#define DECIMAL "0123456789"
#define HEX DECIMAL "ABCDEFabcdef"
#define WORD HEX "GHIJKLMNOPQRSTUVWXYZghijklmnopqrstuvwxyz"

#define ISO15693 PUK_FAMILY_BIT(PUK_FAMILY_ISO15693)
#define TIRIS PUK_FAMILY_BIT(PUK_FAMILY_TIRIS)

/* An ISO 15693 UID shows by its E0; the other HF families must be named. */
static unsigned int plain_families(const struct libpuk_reader *reader,
				   const char *text)
{
	unsigned int families = ISO15693 | TIRIS;

	if (strcasestr(text, "tagit") || strcasestr(text, "tag-it"))
		families = PUK_FAMILY_BIT(PUK_FAMILY_TAGIT);
	else if (strcasestr(text, "pico"))
		families = PUK_FAMILY_BIT(PUK_FAMILY_PICOTAG);
	return families & reader->info.families;
}

static bool is_id(const char *text, size_t length, unsigned int families,
		  struct puk_tag *tag)
{
	char copy[PUK_TEXT_MAX + 1];

	snprintf(copy, sizeof(copy), "%.*s", (int)length, text);
	return !libpuk_id_parse(copy, families, tag) &&
	       (tag->family != PUK_FAMILY_ISO15693 || is_uid(tag->id));
}

/* The length of what may be an id at the word @at, or 0 */
static size_t candidate(const char *at, unsigned int families)
{
	size_t prefix = at[0] == '0' && at[1] == 'x' ? 2 : 0;
	size_t digits = strspn(at + prefix, HEX);

	/* The industrial form, such as 0006 0000000018514348 */
	if (families & TIRIS && strspn(at, DECIMAL) == 4 && at[4] == ' ' &&
	    strspn(at + 5, DECIMAL) == 16 && strspn(at + 5, WORD) == 16)
		return 21;
	if (prefix + digits == strspn(at, WORD) && (digits == 8 || digits == 16))
		return prefix + digits;
	return 0;
}

void find_button_id(const struct libpuk_reader *reader, const char *text,
		    struct puk_tag *tag)
{
	unsigned int families = plain_families(reader, text);
	struct puk_tag found = {}, next;
	int count = 0;

	if (!families)
		return;
	for (const char *at = text; *at; at += strcspn(at, WORD)) {
		size_t length = candidate(at, families);

		if (length && is_id(at, length, families, &next)) {
			found = next;
			count++;
		}
		at += length ?: strspn(at, WORD);
	}

	/* The whole line may be one UID with its bytes set apart. */
	if (!count && families == ISO15693 && strpbrk(text, "Ee"))
		count = is_id(text, strlen(text), families, &found);
	if (count == 1)
		*tag = found;
}
