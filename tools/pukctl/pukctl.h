/* SPDX-License-Identifier: GPL-2.0-only */
/* What a verb is, and what it can call */
#ifndef PUKCTL_H
#define PUKCTL_H

#include <json.h>
#include <stdbool.h>
#include <stdio.h>

#include <libpuk.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF(n) __attribute__((format(printf, n, (n) + 1)))

#define MESSAGE_MAX 2048

/* The exit status. Verbs and their helpers return one, having said why. */
enum status {
	STATUS_DONE,
	STATUS_FAILED,
	STATUS_USAGE,
	STATUS_NO_TAG,
	STATUS_NO_READER,
};

/*
 * Options can come before the verb, so a name either takes a value in every
 * verb that has it, or in none.
 */
struct verb_option {
	const char *name;
	/* Its placeholder: NULL for a switch, "[=X]" if it is optional */
	const char *value;
	const char *help;
	char letter;
};

#define OPTION(name, value, help) { name, value, help, 0 }
#define OPTIONS(...) ((const struct verb_option[]){ __VA_ARGS__, {} })

#define OPTION_TAG \
	OPTION("tag", "ID", "the tag, if there are several in the field")
#define OPTION_FAMILY \
	OPTION("family", "LIST", "only tags of these families, such as tagit,iso15693")
#define OPTION_AFI \
	OPTION("afi", "HEX", "only ISO 15693 tags of this application family")
#define OPTION_SYSTEM \
	OPTION("system", NULL, "allow system blocks; a wrong value can ruin the tag")
#define SOURCES "all|tags|button"
#define OPTIONS_WATCH \
	OPTION("source", SOURCES, "what to watch; the button alone needs no polling"), \
	OPTION("interval", "MS", "the pause between two polls (250)"), \
	OPTION_FAMILY
#define OPTION_ALL_READERS \
	OPTION("all", NULL, "every reader, those attached later included")
#define OPTION_YES { "yes", NULL, "do not ask first", 'y' }

struct call;

struct verb {
	const char *name;	/* one word, or a group and a word */
	const char *args;	/* such as "BLOCK [COUNT]"; sets their number */
	const char *choices;	/* "a|b": the first argument's, for completion */
	const char *summary;
	const char *details;	/* for --help; may be NULL */
	/* On a group's first verb: the one line that stands for the group */
	const char *group_summary;
	const struct verb_option *options;
	int (*run)(struct call *call);
	const void *data;
};

#define CALL_OPTIONS_MAX 32
#define CALL_ARGS_MAX 256

struct call {
	const struct verb *verb;
	const char *args[CALL_ARGS_MAX + 1];	/* NULL after the last */
	int count;
	const char *device;			/* -d, or NULL */
	bool json;
	int64_t wait_until;			/* by now_ms(); 0 without --wait */
	const char *waiting_for;
	struct {
		const char *name, *value;
	} given[CALL_OPTIONS_MAX];
	/* Set by open_reader() and find_tag(), and freed after the verb. */
	struct libpuk_reader *reader;
	struct libpuk_tag *tag;
};

/* verbs.c: every verb, in the order of --help; NULL past the last */
const struct verb *verb_at(size_t index);

/* parse.c */
extern const struct verb_option global_options[];
int parse_command_line(struct call *call, int argc, char **argv);
/* The verb of one word, or else of both; @second may be NULL. */
const struct verb *find_verb(const char *first, const char *second);
/* Looks among the options of @verb, or with NULL those of every verb. */
const struct verb_option *known_option(const struct verb *verb,
				       const char *arg);

/* complete.c */
void print_completions(char **words);

/* help.c: for one verb, for a group, or with NULL for everything */
void print_verb_help(const struct verb *verb);
void print_verb_list(FILE *to, const char *group);
bool verb_in_group(const struct verb *verb, const char *group);

/* values.c. option() gives the value, "" for a switch, or NULL if not given. */
const char *option(const struct call *call, const char *name);
/* Decimal, or hex after 0x. If @text is NULL, *@value stays as it is. */
int parse_number(const char *what, const char *text, unsigned int min,
		 unsigned int max, unsigned int *value);
/* Seconds with an optional fraction, as milliseconds; NULL as above. */
int parse_seconds(const char *what, const char *text, unsigned int *ms);
/* One of the words in @choices, such as "off|on", as its index; NULL too. */
int parse_choice(const char *what, const char *text, const char *choices,
		 unsigned int *index);
/* At least one byte of hex. */
int parse_hex(const char *text, uint8_t *data, size_t capacity, size_t *size);
/* Exactly @size bytes of hex. */
int parse_exact_hex(const char *what, const char *text, uint8_t *data,
		    size_t size);
/* Up to @digits hex digits as a number, or two as a byte; NULL as above. */
int parse_hex_number(const char *what, const char *text, size_t digits,
		     uint64_t *value);
int parse_byte(const char *what, const char *text, uint8_t *byte);
/* A file of 1 to @most bytes, to free(). */
int load_file(const char *path, size_t most, uint8_t **data, size_t *size);
/* The first argument, BLOCK */
int parse_block_number(const struct call *call, unsigned int *block);
/* --family as a mask; 0 if it is not given. */
int parse_families(const struct call *call, unsigned int *families);

/* OPTIONS_WATCH as libpuk_watch_new() takes them, and --count or 0 */
struct watch_options {
	unsigned int flags, families, interval_ms, count;
};

int parse_watch(const struct call *call, struct watch_options *watch);

/* target.c: -d with LIBPUK_OPEN_*, then --tag and --family, under a claim */
int open_reader(struct call *call, unsigned int flags);
/* Likewise, for a verb that need not wait for another program's claim */
int open_reader_only(struct call *call, unsigned int flags);
/* A watch of the reader, or with --all of every reader */
int start_watch(struct call *call, const struct watch_options *want,
		struct libpuk_watch **watch);
/* With --wait, returns once a tag is there or the time is up. */
void wait_for_tag(struct call *call, unsigned int families);
int find_tag(struct call *call, unsigned int flags);
int find_tag_among(struct call *call, unsigned int families);
int find_iso15693_tag(struct call *call, unsigned int flags);
int require_command(const struct call *call, unsigned long request);
/* confirm() with "QUESTION of tag ID" */
int confirm_tag(struct call *call, const char *question);
/* --system as LIBPUK_CHANGE_* */
unsigned int change_flags(const struct call *call);

/* wait.c */
/* Says who has claimed call->reader, if the claim lasts. */
void mention_claim(struct call *call);
/* With --wait, pauses and says whether to look for @what ("a tag") again. */
bool keep_waiting(struct call *call, const char *what);

/*
 * interrupt.c. After catch_interrupt(), the first Ctrl-C, SIGTERM or SIGHUP
 * only sets interrupted(), makes waiting calls fail with EINTR, and stops
 * libpuk's jobs on call->reader at their next safe point. pukctl dies of that
 * signal once the verb has printed its report, even if the verb has succeeded.
 * A verb whose normal end is the signal calls forget_interrupt().
 */
void catch_interrupt(struct call *call);
bool interrupted(void);
void forget_interrupt(void);
void die_if_interrupted(void);

/* messages.c: standard error. Messages are escaped, and get their newline. */
void use_json_errors(void);
/* A libpuk_progress_fn whose context is a label. Shows on a terminal only. */
void progress(void *label, size_t done, size_t total);
void progress_end(void);
PRINTF(1) void note(const char *format, ...);
/* @cause is the word for --json-errors; NULL is the usual one for @status. */
PRINTF(3) void print_failure(const char *cause, int status,
			     const char *format, ...);
/* Report why the verb fails, in one call, and give @status. */
#define fail_as(cause, status, ...) ({				\
	int fail_status = (status);				\
								\
	print_failure(cause, fail_status, __VA_ARGS__);		\
	fail_status;						\
})
#define fail(status, ...) fail_as(NULL, status, __VA_ARGS__)

/* hints.c: libpuk's failures, with what to try on this command line */
void use_hints_for(const struct call *call);
/* The status for a libpuk result, with its message if it is negative. */
int check(int result);
/* STATUS_NO_READER, with @what and how to get a reader */
int fail_no_reader(const char *what);
/* Like check(), with the verb's own advice in place of the usual hint */
PRINTF(2) int check_advising(int result, const char *format, ...);

/* prompt.c */
/* Asks "QUESTION? [y/N]" unless --yes is given. No claim is held meanwhile. */
PRINTF(2) int confirm(struct call *call, const char *format, ...);

/* escape.c: keeps printable UTF-8, and writes other bytes as \xNN */
void print_escaped(FILE *to, const char *text, size_t length);
/* A JSON string; bytes that are not UTF-8 become U+FFFD. */
struct json_object *json_text(const char *text, size_t length);
/* One line on standard output, safe for a terminal. Frees @object. */
void print_json(struct json_object *object);

/* output.c: records */
struct json_object *record_new(void);
void add_text(struct json_object *record, const char *key, const char *text);
/* Likewise, for text that may hold NULs or lack the last one */
void add_chars(struct json_object *record, const char *key, const char *text,
	       size_t length);
void add_number(struct json_object *record, const char *key, int64_t number);
void add_bool(struct json_object *record, const char *key, bool value);
void add_hex(struct json_object *record, const char *key, const uint8_t *data,
	     size_t size);
PRINTF(3) void add_format(struct json_object *record, const char *key,
			  const char *format, ...);
/* --form for every id that is shown from now on */
void use_id_form(enum libpuk_id_form form);
/* The id in that form, or in hex if it has none. Returns @text. */
const char *format_id(const struct puk_tag *tag, char text[LIBPUK_ID_SIZE]);
/* family, and id as from format_id() */
void add_tag(struct json_object *record, const struct puk_tag *tag);
/* Prints JSON with --json, otherwise "key: value" lines. Frees @record. */
void print_record(const struct call *call, struct json_object *record);
/* Likewise, but the text is one line of "key=value", after @bare bare values. */
void print_row(const struct call *call, struct json_object *record, int bare);
/*
 * For every verb that has changed @tag. With --json it adds family, id and
 * confirmed to @record, which the caller then prints. Otherwise it leaves
 * @record alone, and names the tag on standard error: always if the change is
 * not confirmed, else only at a terminal, so that scripts see no new output.
 */
void report_change(const struct call *call, struct json_object *record,
		   const struct puk_tag *tag, bool confirmed);
/* For a verb without results: JSON gets "done", and text nothing. */
void print_done(const struct call *call, struct json_object *record);

#endif
