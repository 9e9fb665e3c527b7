// SPDX-License-Identifier: GPL-2.0-only
/* --like: finds the firmware keys in a report from "pukctl doctor --report". */
#include <json.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/firmware.h"

#define LABEL		"firmware: "
#define FIRST_KEY	"model="

/* The line may be indented or quoted, as it is in a mail or a bug report. */
static char *keys_in_text(const char *line)
{
	const char *keys = line + strspn(line, " \t>");

	if (strncmp(keys, LABEL FIRST_KEY, strlen(LABEL FIRST_KEY)))
		return NULL;
	keys += strlen(LABEL);
	return xalloc(strndup(keys, strcspn(keys, " \t\r")));
}

static char *keys_in_json(const char *line)
{
	json_object *root = json_tokener_parse(line);
	json_object *value = json_object_object_get(root, "firmware");
	const char *text = json_object_get_string(value);
	char *keys = NULL;

	if (text && !strncmp(text, FIRST_KEY, strlen(FIRST_KEY)))
		keys = xalloc(strdup(text));
	json_object_put(root);
	return keys;
}

char *firmware_from_report(const char *path)
{
	char *text = read_text_file(path), *rest = text, *keys = NULL;

	if (!text) {
		fail("%s: %s", path, last_error());
		return NULL;
	}
	while (rest && !keys) {
		const char *line = strsep(&rest, "\n");

		keys = *line == '{' ? keys_in_json(line) : keys_in_text(line);
	}
	free(text);
	if (!keys)
		fail("%s has no line 'firmware: model=...'; it must come from 'pukctl doctor --report PORT' on a reader that answers and is not attached",
		     path);
	return keys;
}
