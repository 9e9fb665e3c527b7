// SPDX-License-Identifier: GPL-2.0-only
/* The values of options and arguments */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "pukctl.h"

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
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
	    digits[strspn(digits, hex ? HEX_DIGITS : DIGITS)] ||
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

int parse_block_number(const struct call *call, unsigned int *block)
{
	return parse_number("BLOCK", call->args[0], 0, PUK_BLOCKS_MAX - 1,
			    block);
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
			return check(family);
		*families |= PUK_FAMILY_BIT(family);
		at = at[length] ? at + length + 1 : NULL;
	}
	return STATUS_DONE;
}

int parse_watch(const struct call *call, struct watch_options *watch)
{
	enum { ALL, TAGS, BUTTON }; /* in the order of SOURCES */
	unsigned int source = ALL;

	*watch = (struct watch_options){};
	if (parse_number("--count", option(call, "count"), 1, UINT_MAX,
			 &watch->count) ||
	    parse_number("--interval", option(call, "interval"),
			 PUK_WATCH_INTERVAL_MIN_MS, PUK_WATCH_INTERVAL_MAX_MS,
			 &watch->interval_ms) ||
	    parse_choice("--source", option(call, "source"), SOURCES, &source) ||
	    parse_families(call, &watch->families))
		return STATUS_USAGE;
	if (source == TAGS)
		watch->flags = PUK_WATCH_F_TAGS;
	else if (source == BUTTON)
		watch->flags = PUK_WATCH_F_BUTTON;
	return STATUS_DONE;
}

int parse_exact_hex(const char *what, const char *text, uint8_t *data,
		    size_t size)
{
	size_t given = 0;

	if (parse_hex(text, data, size, &given))
		return STATUS_USAGE;
	if (given != size)
		return fail(STATUS_USAGE,
			    "%s has %zu bytes, not %zu; give %zu hex digits",
			    what, size, given, 2 * size);
	return STATUS_DONE;
}

int parse_hex_number(const char *what, const char *text, size_t digits,
		     uint64_t *value)
{
	const char *at;

	if (!text)
		return STATUS_DONE;
	at = strncasecmp(text, "0x", 2) ? text : text + 2;
	if (!*at || at[strspn(at, HEX_DIGITS)] || strlen(at) > digits)
		return fail(STATUS_USAGE,
			    "%s must be 1 to %zu hex digits, not '%s'", what,
			    digits, text);
	*value = strtoull(at, NULL, 16);
	return STATUS_DONE;
}

int parse_byte(const char *what, const char *text, uint8_t *byte)
{
	uint64_t value = *byte;
	int status = parse_hex_number(what, text, 2, &value);

	*byte = value;
	return status;
}

int load_file(const char *path, size_t most, uint8_t **data, size_t *size)
{
	FILE *file = fopen(path, "rbe");
	int status = STATUS_DONE;

	if (!file)
		return fail_as("file", STATUS_FAILED, "cannot open %s: %m", path);
	*data = malloc(most + 1);
	*size = *data ? fread(*data, 1, most + 1, file) : 0;
	if (!*data || ferror(file))
		status = fail_as("file", STATUS_FAILED, "cannot read %s: %m",
				 path);
	else if (!*size)
		status = fail_as("no-data", STATUS_FAILED, "%s is empty", path);
	else if (*size > most)
		status = fail_as("too-large", STATUS_FAILED,
				 "%s is too large; the limit is %zu bytes", path,
				 most);
	fclose(file);
	if (status)
		free(*data);
	return status;
}
