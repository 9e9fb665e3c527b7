// SPDX-License-Identifier: GPL-2.0-only
/*
 * The command line. This is not getopt_long(), which needs to know the verb
 * first, and whose abbreviations would break scripts whenever an option is
 * added.
 */
#include <string.h>

#include "cli/suggest.h"
#include "host/system.h"
#include "pukctl.h"

const struct verb_option global_options[] = {
	{ "device", "DEVICE", "the reader's node, port, serial number, link name or Bluetooth address; PUK_DEVICE gives the default",
	  'd' },
	OPTION("json", NULL, "print one JSON object per line"),
	OPTION("json-errors", NULL, "print a failure as a JSON object"),
	OPTION("form", "FORM", "show ids as hex (the default), reversed, printed, decimal, wiegand, animal, animal15 or another form in pukctl(1)"),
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

const struct verb_option *known_option(const struct verb *verb, const char *arg)
{
	const struct verb_option *found = find_option(global_options, arg);

	if (verb)
		return found ? found : find_option(verb->options, arg);
	for (size_t i = 0; !found && (verb = verb_at(i)); i++)
		found = find_option(verb->options, arg);
	return found;
}

static void consider_options(struct suggestion *best,
			     const struct verb_option *table)
{
	for (; table && table->name; table++)
		consider(best, table->name, table->name);
}

static int refuse_option(const struct verb *verb, const char *arg)
{
	struct suggestion best = { .typed = arg + strspn(arg, "-") };
	const struct verb *other;
	char guess[96] = "";

	consider_options(&best, global_options);
	for (size_t i = 0; (other = verb_at(i)); i++)
		if (!verb || other == verb)
			consider_options(&best, other->options);
	if (*best.name)
		snprintf(guess, sizeof(guess), " (did you mean --%s?)",
			 best.name);
	if (verb)
		return fail(STATUS_USAGE,
			    "%s has no option %s%s; see 'pukctl %s --help'",
			    verb->name, arg, guess, verb->name);
	return fail(STATUS_USAGE, "unknown option %s%s; see 'pukctl --help'",
		    arg, guess);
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

	if (!known)
		return refuse_option(call->verb, arg);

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
	return remember(call, known->name, value ? value : "");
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

const struct verb *find_verb(const char *first, const char *second)
{
	const struct verb *verb;

	for (size_t i = 0; (verb = verb_at(i)); i++) {
		const char *space = strchr(verb->name, ' ');

		if (!space && !strcmp(verb->name, first))
			return verb;
		if (space && second && verb_in_group(verb, first) &&
		    !strcmp(space + 1, second))
			return verb;
	}
	return NULL;
}

static bool is_group(const char *word)
{
	const struct verb *verb;

	for (size_t i = 0; (verb = verb_at(i)); i++)
		if (verb_in_group(verb, word))
			return true;
	return false;
}

/* @typed is no verb, or with @group no command of that group. */
static int refuse_verb(const char *group, const char *typed)
{
	struct suggestion best = { .typed = typed };
	const struct verb *verb;
	char guess[96] = "";

	for (size_t i = 0; !group && (verb = verb_at(i)); i++)
		consider(&best, verb->name, verb->name);
	/* A command may also have been typed without its group. */
	for (size_t i = 0; (verb = verb_at(i)); i++)
		if (verb_in_group(verb, group ? group : verb->name))
			consider(&best, strchr(verb->name, ' ') + 1, verb->name);
	if (*best.name)
		snprintf(guess, sizeof(guess), " (did you mean '%s'?)",
			 best.name);
	if (group)
		return fail(STATUS_USAGE,
			    "%s has no command '%s'%s; see 'pukctl %s --help'",
			    group, typed, guess, group);
	return fail(STATUS_USAGE, "unknown verb '%s'%s; see 'pukctl --help'",
		    typed, guess);
}

/* @word ends with NULL, and names no verb. */
static int without_verb(const struct call *call, const char *const *word,
			bool help)
{
	const char *group = word[0];

	if (group && !is_group(group))
		return refuse_verb(NULL, group);
	if (group && word[1])
		return refuse_verb(group, word[1]);
	if (!help && option(call, "json-errors"))
		return fail(STATUS_USAGE, "no %s was given; see 'pukctl %s%s--help'",
			    group ? "command" : "verb", group ? group : "",
			    group ? " " : "");
	print_verb_list(help ? stdout : stderr, group);
	return help ? STATUS_DONE : STATUS_USAGE;
}

static bool has_output_option(const struct verb *verb)
{
	return find_option(verb->options, "-o");
}

static int refuse_args(const struct call *call, const char *extra)
{
	const struct verb *verb = call->verb;

	if (extra && has_output_option(verb) && !option(call, "output"))
		return fail(STATUS_USAGE,
			    "too many arguments; to save to a file, use 'pukctl %s -o %s'",
			    verb->name, extra);
	return fail(STATUS_USAGE, "too %s arguments; usage: pukctl %s%s%s",
		    extra ? "many" : "few", verb->name, verb->args ? " " : "",
		    verb->args ? verb->args : "");
}

static bool is_whole_bytes(const char *word)
{
	size_t digits = strspn(word, "0123456789abcdefABCDEF");

	return digits && digits % 2 == 0 && !word[digits];
}

/* Hex as the last argument may come as several words, such as CA FE F0 0D. */
static bool join_hex(struct call *call, int last)
{
	static char joined[2 * PUK_BLOCKS_MAX * PUK_BLOCK_SIZE_MAX + 1];
	const char *name = call->verb->args ? strrchr(call->verb->args, ' ') :
					      NULL;
	size_t length = 0;

	if (!name || (strcmp(name, " HEX") != 0 && strcmp(name, " [HEX]") != 0))
		return false;
	for (int i = last; i < call->count; i++) {
		size_t more = strlen(call->args[i]);

		if (!is_whole_bytes(call->args[i]) ||
		    length + more >= sizeof(joined))
			return false;
		memcpy(joined + length, call->args[i], more + 1);
		length += more;
	}
	call->args[last] = joined;
	call->args[last + 1] = NULL;
	call->count = last + 1;
	return true;
}

/* Each word of a synopsis is one argument; those from "[" on are optional. */
static int take_args(struct call *call, const struct words *words)
{
	const struct verb *verb = call->verb;
	const char *args = verb->args ? verb->args : "";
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
	if (call->count > CALL_ARGS_MAX)
		return fail(STATUS_USAGE, "too many arguments; the limit is %d",
			    CALL_ARGS_MAX);
	for (int i = 0; i < call->count; i++)
		call->args[i] = words->word[first + i];
	if (call->count < least)
		return refuse_args(call, NULL);
	if (call->count > most && !join_hex(call, most - 1))
		return refuse_args(call, call->args[most]);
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
	struct words words = {};
	const char *const *word = words.word;
	const struct verb *verb;
	bool help;

	if (argc < 1)
		return STATUS_USAGE;
	if (argc > 1 && !strcmp(argv[1], "--complete")) {
		print_completions(argv + 2);
		return STATUS_DONE;
	}
	look_for_json_errors(argv + 1);
	/* The first pass finds the verb; the second allows only its options. */
	if (split(call, argv + 1, &words))
		return STATUS_USAGE;
	if (option(call, "version")) {
		printf("pukctl %s\n", PUK_VERSION);
		return STATUS_DONE;
	}
	help = option(call, "help");
	for (int i = 0; i < 2 && word[0] && !strcmp(word[0], "help"); i++) {
		help = true;
		word++;
	}
	verb = word[0] ? find_verb(word[0], word[1]) : NULL;
	if (!verb)
		return without_verb(call, word, help);
	if (help) {
		print_verb_help(verb);
		return STATUS_DONE;
	}
	call->verb = verb;
	if (split(call, argv + 1, &words) || take_global_options(call))
		return STATUS_USAGE;
	return take_args(call, &words);
}
