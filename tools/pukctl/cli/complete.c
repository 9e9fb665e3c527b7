// SPDX-License-Identifier: GPL-2.0-only
/*
 * "pukctl --complete WORD..." lists what the last word could be, one candidate
 * a line, from the tables of verbs. It is for the shell's completion, which
 * picks those that fit. The line ":files" stands for the names of files.
 */
#include <glob.h>
#include <string.h>

#include "pukctl.h"

struct line {
	const struct verb *verb;
	const char *group;			/* the first word, if no verb */
	int args;				/* after the verb */
	const struct verb_option *pending;	/* that still lacks its value */
};

static void list_choices(const char *choices)
{
	while (*choices) {
		int length = (int)strcspn(choices, "|");

		printf("%.*s\n", length, choices);
		choices += length + !!choices[length];
	}
}

static void list_paths(const char *pattern)
{
	glob_t found;

	if (glob(pattern, GLOB_BRACE, NULL, &found))
		return;
	for (size_t i = 0; i < found.gl_pathc; i++)
		puts(found.gl_pathv[i]);
	globfree(&found);
}

static void list_readers(void)
{
	static const enum libpuk_attribute names[] = {
		LIBPUK_ATTRIBUTE_DEVICE, LIBPUK_ATTRIBUTE_LINK,
		LIBPUK_ATTRIBUTE_SERIAL,
	};
	struct libpuk_list *list;
	int count = libpuk_list_new(&list);

	if (count < 0)
		return;
	for (int i = 0; i < count; i++)
		for (size_t j = 0; j < ARRAY_SIZE(names); j++)
			if (*libpuk_list_get(list, i, names[j]))
				puts(libpuk_list_get(list, i, names[j]));
	libpuk_list_free(list);
}

/* Each family, after those that @word already lists */
static void list_families(const char *word)
{
	const char *comma = strrchr(word, ',');
	int before = comma ? (int)(comma + 1 - word) : 0;

	for (int i = PUK_FAMILY_TAGIT; libpuk_family_name(i); i++)
		printf("%.*s%s\n", before, word, libpuk_family_name(i));
}

static void list_formats(bool to_write)
{
	for (int i = 1; libpuk_format_name(i); i++)
		if (!to_write || i != LIBPUK_FORMAT_PROXMARK_BIN)
			puts(libpuk_format_name(i));
}

static void list_values(const char *placeholder)
{
	if (!strcmp(placeholder, "FORM")) {
		for (int i = 0; libpuk_id_form_name(i); i++)
			puts(libpuk_id_form_name(i));
	} else if (!strcmp(placeholder, "FORMAT")) {
		list_formats(false);
	} else if (!strcmp(placeholder, "DEVICE")) {
		list_readers();
	} else if (strstr(placeholder, "PORT")) {
		list_paths("/dev/{tty{S,USB,ACM,AMA}[0-9]*,rfcomm*,serial/by-id/*}");
		if (strstr(placeholder, "DEVICE"))
			list_paths("/dev/{puk[0-9]*,puk/by-id/*}");
	} else if (strstr(placeholder, "FILE") || !strcmp(placeholder, "LIST")) {
		puts(":files");
	} else if (strchr(placeholder, '|')) {
		list_choices(placeholder);
	}
}

static void list_argument(const struct verb *verb, int index)
{
	const char *at = verb->args ? verb->args : "";
	char placeholder[64];

	if (verb->choices && (!index || strstr(at, "..."))) {
		list_choices(verb->choices);
		return;
	}
	/* A last argument with dots stands for all that follow. */
	for (; index && strchr(at, ' '); index--)
		at = strchr(at, ' ') + 1;
	if (index && !strstr(at, "..."))
		return;
	at += strspn(at, "[");
	snprintf(placeholder, sizeof(placeholder), "%.*s",
		 (int)strcspn(at, " ]."), at);
	list_values(placeholder);
}

static void list_options(const struct verb_option *options)
{
	for (; options && options->name; options++)
		printf("--%s\n", options->name);
}

static void list_verbs(const char *group)
{
	const struct verb *verb;

	if (!group)
		puts("help");
	for (size_t i = 0; (verb = verb_at(i)); i++) {
		int first = (int)strcspn(verb->name, " ");

		if (!group)
			printf("%.*s\n", first, verb->name);
		else if (verb_in_group(verb, group))
			puts(verb->name + first + 1);
	}
}

static void take_word(struct line *line, const char *word)
{
	const struct verb_option *known;

	if (line->pending) {
		line->pending = NULL;
	} else if (word[0] == '-' && word[1]) {
		known = known_option(line->verb, word);
		if (known && known->value && known->value[0] != '[' &&
		    (word[1] == '-' ? !strchr(word, '=') : !word[2]))
			line->pending = known;
	} else if (line->verb) {
		line->args++;
	} else if (line->group) {
		line->verb = find_verb(line->group, word);
	} else if (strcmp(word, "help") != 0) {
		line->verb = find_verb(word, NULL);
		line->group = word;
	}
}

void print_completions(char **words)
{
	struct line line = {};

	for (; *words && words[1]; words++)
		take_word(&line, *words);
	if (!*words)
		return;

	if (line.pending && !strcmp(line.pending->name, "family")) {
		list_families(*words);
	} else if (line.pending && !strcmp(line.pending->name, "format")) {
		list_formats(true);
	} else if (line.pending) {
		list_values(line.pending->value);
	} else if (**words == '-') {
		list_options(line.verb ? line.verb->options : NULL);
		list_options(global_options);
	} else if (line.verb) {
		list_argument(line.verb, line.args);
	} else {
		list_verbs(line.group);
	}
}
