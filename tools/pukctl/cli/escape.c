// SPDX-License-Identifier: GPL-2.0-only
/* Text from a tag, a reader or a file stays text in a terminal and in JSON. */
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "pukctl.h"

#define REPLACEMENT "\xef\xbf\xbd"

/* The length of the UTF-8 character at @text, or 0 if there is none. */
static size_t decode(const char *text, size_t left, uint32_t *code)
{
	int length = u8_mbtoucr(code, (const uint8_t *)text, left);

	return length > 0 ? length : 0;
}

/* The C0 and C1 controls, line separators, and bidirectional overrides */
static bool is_control(uint32_t code)
{
	return code < 0x20 || (code >= 0x7f && code <= 0x9f) ||
	       (code >= 0x2028 && code <= 0x202e) ||
	       (code >= 0x2066 && code <= 0x2069);
}

void print_escaped(FILE *to, const char *text, size_t length)
{
	for (size_t at = 0; at < length;) {
		uint32_t code;
		size_t size = decode(text + at, length - at, &code);

		if (size && !is_control(code)) {
			fwrite(text + at, 1, size, to);
			at += size;
		} else {
			fprintf(to, "\\x%02x", (unsigned char)text[at++]);
		}
	}
}

struct json_object *json_text(const char *text, size_t length)
{
	char *valid = malloc(length * strlen(REPLACEMENT) + 1), *end = valid;
	struct json_object *string;

	if (!valid)
		exit(fail(STATUS_FAILED, "out of memory"));
	for (size_t at = 0; at < length;) {
		uint32_t code;
		size_t size = decode(text + at, length - at, &code);

		end = size ? mempcpy(end, text + at, size) :
			     stpcpy(end, REPLACEMENT);
		at += size ? size : 1;
	}
	*end = '\0';
	string = json_object_new_string_len(valid, (int)(end - valid));
	free(valid);
	return string;
}

/* json-c escapes only the C0 controls. */
void print_json(struct json_object *object)
{
	size_t length = 0;
	const char *text = json_object_to_json_string_length(object,
				JSON_C_TO_STRING_NOSLASHESCAPE, &length);

	progress_end();
	for (size_t at = 0; at < length;) {
		uint32_t code;
		size_t size = decode(text + at, length - at, &code);

		if (!size)
			fputs(REPLACEMENT, stdout);
		else if (is_control(code))
			printf("\\u%04x", code);
		else
			fwrite(text + at, 1, size, stdout);
		at += size ? size : 1;
	}
	putchar('\n');
	json_object_put(object);
}
