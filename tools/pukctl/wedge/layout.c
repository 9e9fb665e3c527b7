// SPDX-License-Identifier: GPL-2.0-only
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/system.h"
#include "wedge/layout.h"

#define VCONSOLE_CONF	"/etc/vconsole.conf"
/* systemd's table: console keymap, XKB layout, model, variant and options */
#define KEYMAP_TABLE	"/usr/share/systemd/kbd-model-map"

/* Reads both KEY="value" and Option "Key" "value". */
static void find_setting(const char *file, const char *key, char *value,
			 size_t size)
{
	const char *at = file;

	value[0] = '\0';
	for (; *at; at += strcspn(at, "\n")) {
		at += strspn(at, " \t\n");
		if (strncmp(at, "Option", strlen("Option")) == 0)
			at += strcspn(at, "\"\n");
		at += *at == '"';
		if (strncasecmp(at, key, strlen(key)) != 0)
			continue;
		at += strlen(key);
		/* KEYMAP_TOGGLE is not KEYMAP. */
		if (*at == '_')
			continue;
		at += *at == '"';
		at += strspn(at, "= \t");
		at += *at == '"' || *at == '\'';
		snprintf(value, size, "%.*s", (int)strcspn(at, "\"' \r\n"), at);
	}
}

static bool look_up_keymap(const char *keymap, struct settings *settings)
{
	FILE *table = fopen(KEYMAP_TABLE, "re");
	char line[512], name[SETTING_SIZE];
	struct settings row = {};
	bool found = false;

	if (!table)
		return false;
	while (!found && fgets(line, sizeof(line), table))
		found = sscanf(line, "%127s %127s %*s %127s", name, row.layout,
			       row.variant) == 3 && !strcmp(name, keymap);
	fclose(table);
	if (!found)
		return false;
	if (!strcmp(row.variant, "-"))
		row.variant[0] = '\0';
	*settings = row;
	return true;
}

/*
 * Console keymaps that are not in the table are mostly named LAYOUT-VARIANT, or
 * LAYOUT-CHARSET. Any other name fails to load, and the error names --layout.
 */
static void convert_keymap(const char *keymap, struct settings *settings)
{
	const char *dash = strchrnul(keymap, '-');

	if (look_up_keymap(keymap, settings))
		return;
	snprintf(settings->layout, sizeof(settings->layout), "%.*s",
		 (int)(dash - keymap), keymap);
	if (!strcmp(settings->layout, "uk"))
		snprintf(settings->layout, sizeof(settings->layout), "gb");
	if (*dash && strcmp(dash, "-latin1") != 0)
		snprintf(settings->variant, sizeof(settings->variant), "%s",
			 dash + 1);
}

void find_system_layout(struct settings *settings)
{
	static const char *const files[] = {
		"/etc/default/keyboard",
		VCONSOLE_CONF,
		"/etc/X11/xorg.conf.d/00-keyboard.conf",
	};
	char text[8192], keymap[SETTING_SIZE];

	if (getenv("XKB_DEFAULT_LAYOUT"))
		return;
	for (size_t i = 0; i < sizeof(files) / sizeof(files[0]); i++) {
		read_file(text, sizeof(text), "%s", files[i]);
		find_setting(text, "XKBLAYOUT", settings->layout,
			     sizeof(settings->layout));
		if (!settings->layout[0])
			continue;
		find_setting(text, "XKBVARIANT", settings->variant,
			     sizeof(settings->variant));
		find_setting(text, "XKBOPTIONS", settings->options,
			     sizeof(settings->options));
		return;
	}
	read_file(text, sizeof(text), VCONSOLE_CONF);
	find_setting(text, "KEYMAP", keymap, sizeof(keymap));
	/* A name that starts with @ stands for the kernel's built-in keymap. */
	if (keymap[0] && keymap[0] != '@')
		convert_keymap(keymap, settings);
}
