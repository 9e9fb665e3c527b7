// SPDX-License-Identifier: LGPL-2.1-or-later
/* Ids as text, in each of the forms that people know. */
#include <byteswap.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "id/internal.h"

static const char *const forms[] = {
	[LIBPUK_ID_HEX]		= "hex",
	[LIBPUK_ID_REVERSED]	= "reversed",
	[LIBPUK_ID_DECIMAL]	= "decimal",
	[LIBPUK_ID_WIEGAND]	= "wiegand",
	[LIBPUK_ID_ANIMAL]	= "animal",
	[LIBPUK_ID_INDUSTRIAL]	= "industrial",
	[LIBPUK_ID_PRINTED]	= "printed",
	[LIBPUK_ID_DECIMAL8]	= "decimal8",
	[LIBPUK_ID_DECIMAL8_PADDED] = "decimal8-padded",
	[LIBPUK_ID_DECIMAL13]	= "decimal13",
	[LIBPUK_ID_WIEGAND34]	= "wiegand34",
	[LIBPUK_ID_ANIMAL15]	= "animal15",
	[LIBPUK_ID_DOTTED]	= "dotted",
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
		    "'%.40s' is not an id form; use hex, reversed, printed, decimal, decimal8, decimal8-padded, decimal13, wiegand, wiegand34, animal, animal15, dotted or industrial",
		    name);
}

static enum libpuk_id_form printed_form(enum puk_family family, uint64_t id)
{
	if (family == PUK_FAMILY_TIRIS)
		return id & ANIMAL_FLAG ? LIBPUK_ID_ANIMAL :
					  LIBPUK_ID_INDUSTRIAL;
	return family == PUK_FAMILY_EM4102 ? LIBPUK_ID_DECIMAL : LIBPUK_ID_HEX;
}

__attribute__((format(printf, 2, 3)))
static const char *print(char *text, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(text, LIBPUK_ID_SIZE, format, args);
	va_end(args);
	return text;
}

static const char *format_em4102(uint64_t id, enum libpuk_id_form form,
				 char *text)
{
	switch (form) {
	case LIBPUK_ID_DECIMAL8:
		return print(text, "%08" PRIu64, id & LOW_BITS(24));
	case LIBPUK_ID_DECIMAL8_PADDED:
		return print(text, "%010" PRIu64, id & LOW_BITS(24));
	case LIBPUK_ID_DECIMAL13:
		return print(text, "%013" PRIu64, id);
	case LIBPUK_ID_WIEGAND:
		return print(text, "%03u,%05u", (uint8_t)(id >> 16),
			     (uint16_t)id);
	case LIBPUK_ID_WIEGAND34:
		return print(text, "%05u.%05u", (uint16_t)(id >> 16),
			     (uint16_t)id);
	default:
		return NULL;
	}
}

static const char *format_animal(uint64_t id, enum libpuk_id_form form,
				 char *text)
{
	unsigned int country = id >> NATIONAL_BITS & LOW_BITS(COUNTRY_BITS);
	uint64_t national = id & LOW_BITS(NATIONAL_BITS);

	switch (form) {
	case LIBPUK_ID_ANIMAL:
		return print(text, "%03u %012" PRIu64, country, national);
	case LIBPUK_ID_ANIMAL15:
		/* Sixteen digits would be read back as hex. */
		if (country > 999)
			return NULL;
		return print(text, "%03u%012" PRIu64, country, national);
	case LIBPUK_ID_DOTTED:
		return print(text, "%03X.%010" PRIX64, country, national);
	default:
		return NULL;
	}
}

const char *libpuk_id_format(enum puk_family family, uint64_t id,
			     enum libpuk_id_form form, char *text)
{
	enum libpuk_id_form printed = printed_form(family, id);
	int bytes = family_id_bytes(family);

	if (!bytes)
		return NULL;
	if (form == LIBPUK_ID_PRINTED)
		form = printed;
	if (form == LIBPUK_ID_HEX)
		return print(text, "%0*" PRIX64, 2 * bytes, id);
	if (form == LIBPUK_ID_REVERSED)
		return print(text, "%0*" PRIX64, 2 * bytes,
			     bswap_64(id) >> (64 - 8 * bytes));
	if (form == LIBPUK_ID_DECIMAL && bytes == 8)
		return print(text, "%020" PRIu64, id);
	if (form == LIBPUK_ID_DECIMAL)
		return print(text, "%010" PRIu32, (uint32_t)id);
	if (family == PUK_FAMILY_EM4102)
		return format_em4102(id, form, text);
	if (printed == LIBPUK_ID_ANIMAL)
		return format_animal(id, form, text);
	if (printed == LIBPUK_ID_INDUSTRIAL && form == printed)
		return print(text, "%04" PRIu64 " %016" PRIu64,
			     id >> INDUSTRIAL_SERIAL_BITS,
			     id & LOW_BITS(INDUSTRIAL_SERIAL_BITS));
	return NULL;
}
