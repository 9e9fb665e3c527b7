// SPDX-License-Identifier: GPL-2.0-only
/* The values of options and arguments */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "pukctl.h"

#define DIGITS "0123456789"
#define SECONDS_MAX 2000000

const char *option(const struct call *call, const char *name)
{
	for (size_t i = 0; i < CALL_OPTIONS_MAX && call->given[i].name; i++)
		if (!strcmp(call->given[i].name, name))
			return call->given[i].value;
	return NULL;
}

int parse_number(const char *what, const char *text, unsigned int min,
		 unsigned int max, unsigned int *value)
{
	unsigned long long number;
	const char *digits;
	bool hex;

	if (!text)
		return STATUS_DONE;
	hex = !strncasecmp(text, "0x", 2);
	digits = hex ? text + 2 : text;
	number = strtoull(digits, NULL, hex ? 16 : 10);
	if (!*digits ||
	    digits[strspn(digits, hex ? DIGITS "abcdefABCDEF" : DIGITS)] ||
	    number < min || number > max)
		return fail(STATUS_USAGE,
			    "%s must be a number from %u to %u, not '%s'", what,
			    min, max, text);
	*value = number;
	return STATUS_DONE;
}

int parse_seconds(const char *what, const char *text, unsigned int *ms)
{
	double seconds;
	char *end;

	if (!text)
		return STATUS_DONE;
	seconds = strtod(text, &end);
	if (end == text || *end || text[strspn(text, DIGITS ".")] ||
	    seconds > SECONDS_MAX)
		return fail(STATUS_USAGE,
			    "%s must be from 0 to %d seconds, such as 2.5, not '%s'",
			    what, SECONDS_MAX, text);
	*ms = (unsigned int)(seconds * 2000 + 1) / 2;
	return STATUS_DONE;
}

int parse_choice(const char *what, const char *text, const char *choices,
		 unsigned int *index)
{
	const char *at = choices;

	if (!text)
		return STATUS_DONE;
	for (unsigned int i = 0; *at; i++) {
		size_t length = strcspn(at, "|");

		if (strlen(text) == length && !strncasecmp(text, at, length)) {
			*index = i;
			return STATUS_DONE;
		}
		at += length + !!at[length];
	}
	return fail(STATUS_USAGE, "%s must be one of %s, not '%s'", what,
		    choices, text);
}

int parse_hex(const char *text, uint8_t *data, size_t capacity, size_t *size)
{
	int count = libpuk_hex_parse(text, data, capacity);

	if (count < 0)
		return check(count);
	if (!count)
		return fail(STATUS_USAGE,
			    "the hex is empty; give two digits for each byte");
	*size = count;
	return STATUS_DONE;
}

int parse_families(const struct call *call, unsigned int *families)
{
	const char *at = option(call, "family");

	*families = 0;
	while (at) {
		int length = (int)strcspn(at, ",");
		char name[48];
		int family;

		snprintf(name, sizeof(name), "%.*s", length, at);
		family = libpuk_family_from_name(name);
		if (family < 0)
			return fail(STATUS_USAGE,
				    "'%s' is not a family; use tagit, tiris, iso15693, picotag or em4102",
				    name);
		*families |= PUK_FAMILY_BIT(family);
		at = at[length] ? at + length + 1 : NULL;
	}
	return STATUS_DONE;
}
