// SPDX-License-Identifier: GPL-2.0-only
/* --help, made from the tables of verbs */
#include <string.h>

#include "pukctl.h"

#define COLUMN 26
#define WIDTH 79

/* Fills lines from @column, where the cursor is, keeping paragraphs. */
static void print_wrapped(FILE *to, const char *text, int column)
{
	int at = column;

	while (*text) {
		int length = (int)strcspn(text, " \n");

		if (at > column && at + 1 + length > WIDTH)
			at = fprintf(to, "\n%*s", column, "") - 1;
		at += fprintf(to, "%s%.*s", at > column ? " " : "", length,
			      text);
		text += length;
		if (*text == '\n')
			at = fprintf(to, "\n%*s", column, "") - 1;
		text += !!*text;
	}
	fputc('\n', to);
}

/* Ends an entry of which @used characters are printed. */
static void print_summary(FILE *to, int used, const char *text)
{
	if (used > COLUMN - 2) {
		fputc('\n', to);
		used = 0;
	}
	fprintf(to, "%*s", COLUMN - used, "");
	print_wrapped(to, text, COLUMN);
}

static void print_options(FILE *to, const struct verb_option *options)
{
	for (; options && options->name; options++) {
		int used = fprintf(to, "  ");

		if (options->letter)
			used += fprintf(to, "-%c, ", options->letter);
		used += fprintf(to, "--%s", options->name);
		if (options->value)
			used += fprintf(to, "%s%s",
					options->value[0] == '[' ? "" : " ",
					options->value);
		print_summary(to, used, options->help);
	}
}

static int print_synopsis(FILE *to, const char *before, const struct verb *verb)
{
	return fprintf(to, "%s%s%s%s", before, verb->name,
		       verb->args && *verb->args ? " " : "",
		       verb->args ? verb->args : "");
}

bool verb_in_group(const struct verb *verb, const char *group)
{
	size_t length = strcspn(verb->name, " ");

	return verb->name[length] && strcspn(group, " ") == length &&
	       !strncmp(verb->name, group, length);
}

void print_verb_help(const struct verb *verb)
{
	print_synopsis(stdout, "usage: pukctl [OPTION...] ", verb);
	printf("\n\n");
	print_wrapped(stdout, verb->summary, 0);
	if (verb->details) {
		putchar('\n');
		print_wrapped(stdout, verb->details, 0);
	}
	printf("\nOptions:\n");
	print_options(stdout, verb->options);
	print_options(stdout, global_options);
}

void print_verb_list(FILE *to, const char *group)
{
	const struct verb *verb, *folded = NULL;

	fprintf(to, "usage: pukctl [OPTION...] %s%s [ARGUMENT...]\n\nVerbs:\n",
		group ? group : "VERB", group ? " COMMAND" : "");
	for (size_t i = 0; (verb = verb_at(i)); i++) {
		if (group ? !verb_in_group(verb, group) :
			    folded && verb_in_group(verb, folded->name))
			continue;
		if (group || !verb->group_summary) {
			print_summary(to, print_synopsis(to, "  ", verb),
				      verb->summary);
			continue;
		}
		folded = verb;
		print_summary(to, fprintf(to, "  %.*s COMMAND",
					  (int)strcspn(verb->name, " "),
					  verb->name), verb->group_summary);
	}
	fprintf(to, "\nOptions:\n");
	print_options(to, global_options);
	fprintf(to, "\n'pukctl help VERB' shows a verb's options, or a group's commands.\n"
		"Exit status: 0 done, 1 failed, 2 wrong usage, 3 no tag, 4 no reader or answer.\n");
}
