// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading JSON that may have been edited by hand. */
#include <string.h>

#include <json.h>

#include "dump/internal.h"

#define DEPTH_MAX	32
/* This bounds the search for duplicate keys. */
#define KEYS_MAX	1024

static int line_of(const char *text, const char *at)
{
	int line = 1;

	for (; text < at; text++)
		line += *text == '\n';
	return line;
}

/* The last character of the string or comment at @p, or else @p. */
static const char *token_end(const char *p)
{
	const char *end = p + 1;

	if (!strncmp(p, "//", 2))
		return strchrnul(p, '\n') - 1;
	if (!strncmp(p, "/*", 2)) {
		end = strstr(p + 2, "*/");
		return end ? end + 1 : p;
	}
	if (*p != '"' && *p != '\'')
		return p;
	while (*end && *end != *p)
		end += end[0] == '\\' && end[1] ? 2 : 1;
	return *end ? end : end - 1;
}

/*
 * json-c lets the last of two equal keys win, which would hide a block that was
 * pasted twice. This modifies @text, which is valid JSON.
 */
static int check_keys(char *text)
{
	const char *keys[KEYS_MAX], *string = NULL;
	int starts[DEPTH_MAX + 1] = {};
	int depth = 0, count = 0, line = 1;

	for (char *p = text; *p; p++) {
		char *end = p + (token_end(p) - p);

		line += line_of(p, end + 1) - 1;
		if (*p == '"' || *p == '\'') {
			*end = '\0';
			string = p + 1;
			/* A message that quotes it is one line. */
			*strchrnul(string, '\n') = '\0';
		} else if (*p == '{' && depth < DEPTH_MAX) {
			starts[++depth] = count;
		} else if (*p == '}' && depth) {
			count = starts[depth--];
		} else if (*p == ':' && string) {
			if (count == KEYS_MAX)
				return fail(EILSEQ, "line %d: over %d keys",
					    line, KEYS_MAX);
			for (int i = starts[depth]; i < count; i++)
				if (same_name(keys[i], string))
					return fail(EILSEQ,
						    "line %d: \"%.40s\" is given twice",
						    line, string);
			keys[count++] = string;
		}
		p = end;
	}
	return 0;
}

int json_read(char *text, struct json_object **root)
{
	struct json_tokener *tokener = json_tokener_new_ex(DEPTH_MAX);
	enum json_tokener_error error;
	const char *end;
	int err;

	if (!tokener)
		return fail_memory();
	*root = json_tokener_parse_ex(tokener, text, (int)strlen(text) + 1);
	error = json_tokener_get_error(tokener);
	end = text + strnlen(text, json_tokener_get_parse_end(tokener));
	json_tokener_free(tokener);

	if (error && !*end)
		err = fail(EILSEQ, "line %d: the JSON is incomplete; was the file cut?",
			   line_of(text, end > text ? end - 1 : end));
	else if (error && *end == '`')
		err = fail(EILSEQ,
			   "line %d: not valid JSON: remove the ``` lines around it",
			   line_of(text, end));
	else if (error)
		err = fail(EILSEQ, "line %d: not valid JSON: %s",
			   line_of(text, end), json_tokener_error_desc(error));
	else if (*end)
		err = fail(EILSEQ, "line %d: more follows the end of the JSON",
			   line_of(text, end));
	else
		err = check_keys(text);
	if (err)
		json_object_put(*root);
	return err;
}

struct json_object *json_member(struct json_object *object, const char *key)
{
	struct json_object_iter member;

	if (!json_object_is_type(object, json_type_object))
		return NULL;
	json_object_object_foreachC(object, member)
		if (same_name(member.key, key))
			return member.val;
	return NULL;
}

const char *json_text(struct json_object *object, const char *key)
{
	return json_object_get_string(json_member(object, key));
}
