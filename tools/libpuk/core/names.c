// SPDX-License-Identifier: LGPL-2.1-or-later
/* The names of families and models, and how loosely a name is matched. */
#include <string.h>

#include "core/internal.h"
#include "core/names.h"

static const struct family {
	const char *name;
	const char *title;
	int bytes;
} family_table[] = {
	[PUK_FAMILY_TAGIT]	= { "tagit", "Tag-it", 4 },
	[PUK_FAMILY_TIRIS]	= { "tiris", "TIRIS", 8 },
	[PUK_FAMILY_ISO15693]	= { "iso15693", "ISO 15693", 8 },
	[PUK_FAMILY_PICOTAG]	= { "picotag", "PicoTag", 8 },
	[PUK_FAMILY_EM4102]	= { "em4102", "EM4102", 5 },
};

static const char *const tiris_types[] = {
	[PUK_TIRIS_TYPE_READ_ONLY]	= "read-only",
	[PUK_TIRIS_TYPE_READ_WRITE]	= "read-write",
	[PUK_TIRIS_TYPE_MULTIPAGE]	= "multipage",
	[PUK_TIRIS_TYPE_DST]		= "dst",
	[PUK_TIRIS_TYPE_SELECTIVE]	= "selective",
};

static const char *const models[] = {
	[PUK_MODEL_UNKNOWN] = "unknown",
	[PUK_MODEL_HF] = "hf",
	[PUK_MODEL_TIRIS] = "tiris",
	[PUK_MODEL_TRIBAND] = "triband",
	[PUK_MODEL_MEGA] = "mega",
};

/* Not tolower(), which follows the caller's locale */
static int lower(char c)
{
	return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool same_name(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, " \t-_");
		b += strspn(b, " \t-_");
		if (lower(*a) != lower(*b))
			return false;
		if (!*a)
			return true;
	}
}

int hex_digit(char c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	return lower(c) >= 'a' && lower(c) <= 'f' ? lower(c) - 'a' + 10 : -1;
}

const char *libpuk_family_name(enum puk_family family)
{
	return family < ARRAY_SIZE(family_table) ? family_table[family].name :
						   NULL;
}

const char *libpuk_family_title(enum puk_family family)
{
	return libpuk_family_name(family) ? family_table[family].title : NULL;
}

int family_id_bytes(enum puk_family family)
{
	return libpuk_family_name(family) ? family_table[family].bytes : 0;
}

int libpuk_family_from_name(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(family_table); i++)
		if (family_table[i].name &&
		    same_name(name, family_table[i].name))
			return (int)i;
	return fail(EINVAL,
		    "'%.40s' is not a family; use tagit, tiris, iso15693, picotag or em4102",
		    name);
}

const char *libpuk_tiris_type_name(enum puk_tiris_type type)
{
	return type < ARRAY_SIZE(tiris_types) ? tiris_types[type] : NULL;
}

const char *libpuk_model_name(enum puk_model model)
{
	return models[model < ARRAY_SIZE(models) ? model : PUK_MODEL_UNKNOWN];
}
