// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command line. This is not getopt_long(), which needs to know the verb
 * first, and whose abbreviations would break scripts whenever an option is
 * added.
 */
#include <string.h>

#include "host/system.h"
#include "pukctl.h"

const struct verb_option global_options[] = {
	{ "device", "DEVICE", "the reader's node or port, if there are several",
	  'd' },
	OPTION("json", NULL, "print one JSON object per line"),
	OPTION("json-errors", NULL, "print a failure as a JSON object"),
	OPTION("form", "FORM", "show ids as hex (the default), reversed, decimal, wiegand, animal, industrial or printed"),
	OPTION("wait", "[=SECONDS]", "wait for the reader and for a tag"),
	OPTION("reply-timeout", "MS", "how long to wait for each reply"),
	{ "help", NULL, "show this help", 'h' },
	OPTION("version", NULL, "show the version"),
	{}
};

/* The words that are not options: the verb, its arguments and one too many */
struct words {
	const char *word[2 + CALL_ARGS_MAX + 1];
	int count;
};

static const struct verb_option *find_option(const struct verb_option *table,
					     const char *arg)
{
	size_t length = strcspn(arg + 2, "=");

	for (; table && table->name; table++) {
		if (arg[1] == '-' && strlen(table->name) == length &&
		    !strncmp(table->name, arg + 2, length))
			return table;
		if (arg[1] == table->letter && (table->value || !arg[2]))
			return table;
	}
	return NULL;
}

/* Looks among the options of @verb, or with NULL those of every verb. */
static const struct verb_option *known_option(const struct verb *verb,
					      const char *arg)
{
	const struct verb_option *found = find_option(global_options, arg);

	if (verb)
		return found ?: find_option(verb->options, arg);
	for (size_t i = 0; !found && (verb = verb_at(i)); i++)
		found = find_option(verb->options, arg);
	return found;
}

static int remember(struct call *call, const char *name, const char *value)
{
	const char *earlier = option(call, name);

	if (earlier && strcmp(earlier, value) != 0)
		return fail(STATUS_USAGE, "--%s is given twice", name);
	for (size_t i = 0; !earlier && i < CALL_OPTIONS_MAX; i++) {
		if (!call->given[i].name) {
			call->given[i].name = name;
			call->given[i].value = value;
			return STATUS_DONE;
		}
	}
	return earlier ? STATUS_DONE : fail(STATUS_USAGE, "too many options");
}

/* Takes the option at **@argv, and moves on to its value if that is apart. */
static int take_option(struct call *call, char ***argv)
{
	const char *arg = **argv, *value = NULL;
	const struct verb_option *known = known_option(call->verb, arg);

	if (!known && call->verb)
		return fail(STATUS_USAGE,
			    "%s has no option %s; see 'pukctl %s --help'",
			    call->verb->name, arg, call->verb->name);
	if (!known)
		return fail(STATUS_USAGE,
			    "unknown option %s; see 'pukctl --help'", arg);

	if (arg[1] != '-' && arg[2])
		value = arg + 2;
	else if (strchr(arg, '='))
		value = strchr(arg, '=') + 1;

	if (value && !known->value)
		return fail(STATUS_USAGE, "--%s takes no value", known->name);
	if (!value && known->value && known->value[0] != '[') {
		value = *++*argv;
		if (!value)
			return fail(STATUS_USAGE, "--%s needs a value: %s",
				    known->name, known->value);
	}
	return remember(call, known->name, value ?: "");
}

static int split(struct call *call, char **argv, struct words *words)
{
	bool options = true;

	memset(call->given, 0, sizeof(call->given));
	words->count = 0;
	for (; *argv; argv++) {
		const char *arg = *argv;

		if (options && !strcmp(arg, "--")) {
			options = false;
		} else if (options && arg[0] == '-' && arg[1]) {
			if (take_option(call, &argv))
				return STATUS_USAGE;
		} else if (words->count < (int)ARRAY_SIZE(words->word)) {
			words->word[words->count++] = arg;
		}
	}
	return STATUS_DONE;
}

static const struct verb *find_verb(const struct words *words, bool *is_group)
{
	const struct verb *verb;

	for (size_t i = 0; words->count && (verb = verb_at(i)); i++) {
		const char *second = strchr(verb->name, ' ');

		if (!second && !strcmp(verb->name, words->word[0]))
			return verb;
		if (!verb_in_group(verb, words->word[0]))
			continue;
		*is_group = true;
		if (second && words->count > 1 &&
		    !strcmp(second + 1, words->word[1]))
			return verb;
	}
	return NULL;
}

static int without_verb(const struct call *call, const struct words *words,
			bool is_group)
{
	const char *group = is_group ? words->word[0] : NULL;

	if (is_group && words->count > 1)
		return fail(STATUS_USAGE,
			    "%s has no command '%s'; see 'pukctl %s --help'",
			    group, words->word[1], group);
	if (!is_group && words->count)
		return fail(STATUS_USAGE,
			    "unknown verb '%s'; see 'pukctl --help'",
			    words->word[0]);
	print_verb_list(option(call, "help") ? stdout : stderr, group);
	return option(call, "help") ? STATUS_DONE : STATUS_USAGE;
}

/* Each word of a synopsis is one argument; those from "[" on are optional. */
static int take_args(struct call *call, const struct words *words)
{
	const struct verb *verb = call->verb;
	const char *args = verb->args ?: "";
	int first = strchr(verb->name, ' ') ? 2 : 1;
	int least = 0, most = 0;
	bool optional = false;

	for (const char *at = args; *at; at += strspn(at, " ")) {
		optional |= *at == '[';
		least += !optional;
		most++;
		at += strcspn(at, " ");
	}
	if (strstr(args, "..."))
		most = CALL_ARGS_MAX;

	call->count = words->count - first;
	if (call->count < least || call->count > most)
		return fail(STATUS_USAGE,
			    "too %s arguments; usage: pukctl %s%s%s",
			    call->count < least ? "few" : "many", verb->name,
			    *args ? " " : "", args);
	for (int i = 0; i < call->count; i++)
		call->args[i] = words->word[first + i];
	return STATUS_DONE;
}

static int take_global_options(struct call *call)
{
	const char *wait = option(call, "wait"), *form = option(call, "form");
	unsigned int wait_ms = 0;

	call->device = option(call, "device");
	call->json = option(call, "json");
	if (wait && *wait && parse_seconds("--wait", wait, &wait_ms))
		return STATUS_USAGE;
	if (wait)
		call->wait_until = *wait ? now_ms() + wait_ms : NEVER;
	if (form) {
		int found = libpuk_id_form_from_name(form);

		if (found < 0)
			return check(found);
		use_id_form(found);
	}
	return STATUS_DONE;
}

/* The option also covers a mistake that comes before it on the line. */
static void look_for_json_errors(char **argv)
{
	for (; *argv && strcmp(*argv, "--") != 0; argv++)
		if (!strcmp(*argv, "--json-errors"))
			use_json_errors();
}

/* Leaves call->verb NULL when there is nothing more to do. */
int parse_command_line(struct call *call, int argc, char **argv)
{
	bool is_group = false;
	struct words words = {};

	if (argc < 1)
		return STATUS_USAGE;
	look_for_json_errors(argv + 1);
	/* The first pass finds the verb; the second allows only its options. */
	if (split(call, argv + 1, &words))
		return STATUS_USAGE;
	if (option(call, "version")) {
		printf("pukctl %s\n", PUK_VERSION);
		return STATUS_DONE;
	}
	call->verb = find_verb(&words, &is_group);
	if (!call->verb)
		return without_verb(call, &words, is_group);
	if (option(call, "help")) {
		print_verb_help(call->verb);
		call->verb = NULL;
		return STATUS_DONE;
	}
	if (split(call, argv + 1, &words) || take_global_options(call))
		return STATUS_USAGE;
	return take_args(call, &words);
}
