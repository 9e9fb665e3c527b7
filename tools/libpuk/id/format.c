// SPDX-License-Identifier: LGPL-2.1-or-later
/* Ids as text, in each of the forms that people know. */
#include <byteswap.h>
#include <inttypes.h>
#include <stdio.h>

#include "id/internal.h"

static const char *const forms[] = {
	[LIBPUK_ID_HEX]		= "hex",
	[LIBPUK_ID_REVERSED]	= "reversed",
	[LIBPUK_ID_DECIMAL]	= "decimal",
	[LIBPUK_ID_WIEGAND]	= "wiegand",
	[LIBPUK_ID_ANIMAL]		= "animal",
	[LIBPUK_ID_INDUSTRIAL]	= "industrial",
	[LIBPUK_ID_PRINTED]	= "printed",
};

const char *libpuk_id_form_name(enum libpuk_id_form form)
{
	return form < ARRAY_SIZE(forms) ? forms[form] : NULL;
}

int libpuk_id_form_from_name(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(forms); i++)
		if (same_name(name, forms[i]))
			return (int)i;
	return fail(EINVAL,
		    "'%.40s' is not an id form; use hex, reversed, decimal, wiegand, animal, industrial or printed",
		    name);
}

static enum libpuk_id_form printed_form(enum puk_family family, uint64_t id)
{
	if (family == PUK_FAMILY_TIRIS)
		return id & ANIMAL_FLAG ? LIBPUK_ID_ANIMAL :
					  LIBPUK_ID_INDUSTRIAL;
	return family == PUK_FAMILY_EM4102 ? LIBPUK_ID_DECIMAL : LIBPUK_ID_HEX;
}

static const char *one_number(char *text, int digits, uint64_t value, bool hex)
{
	snprintf(text, LIBPUK_ID_SIZE, hex ? "%0*" PRIX64 : "%0*" PRIu64,
		 digits, value);
	return text;
}

const char *libpuk_id_format(enum puk_family family, uint64_t id,
			     enum libpuk_id_form form, char *text)
{
	enum libpuk_id_form printed = printed_form(family, id);
	int bytes = family_id_bytes(family);

	if (!bytes)
		return NULL;
	switch (form == LIBPUK_ID_PRINTED ? printed : form) {
	case LIBPUK_ID_HEX:
		return one_number(text, 2 * bytes, id, true);
	case LIBPUK_ID_REVERSED:
		return one_number(text, 2 * bytes,
				  bswap_64(id) >> (64 - 8 * bytes), true);
	case LIBPUK_ID_DECIMAL:
		return bytes == 8 ? one_number(text, 20, id, false) :
				    one_number(text, 10, (uint32_t)id, false);
	case LIBPUK_ID_WIEGAND:
		if (family != PUK_FAMILY_EM4102)
			return NULL;
		snprintf(text, LIBPUK_ID_SIZE, "%03u,%05u",
			 (uint8_t)(id >> 16), (uint16_t)id);
		return text;
	case LIBPUK_ID_ANIMAL:
		if (printed != LIBPUK_ID_ANIMAL)
			return NULL;
		snprintf(text, LIBPUK_ID_SIZE, "%03" PRIu64 " %012" PRIu64,
			 id >> NATIONAL_BITS & LOW_BITS(COUNTRY_BITS),
			 id & LOW_BITS(NATIONAL_BITS));
		return text;
	case LIBPUK_ID_INDUSTRIAL:
		if (printed != LIBPUK_ID_INDUSTRIAL)
			return NULL;
		snprintf(text, LIBPUK_ID_SIZE, "%04" PRIu64 " %016" PRIu64,
			 id >> INDUSTRIAL_SERIAL_BITS,
			 id & LOW_BITS(INDUSTRIAL_SERIAL_BITS));
		return text;
	default:
		return NULL;
	}
}
