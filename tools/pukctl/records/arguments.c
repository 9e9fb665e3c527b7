// SPDX-License-Identifier: GPL-2.0-only
/* Turning command-line arguments into NDEF records */
#include <stdlib.h>
#include <string.h>

#include "records/records.h"

#define LOWER_CASE	"abcdefghijklmnopqrstuvwxyz"
#define DIGITS		"0123456789"

struct builder {
	struct libpuk_ndef *message;
	const char *language;
	const char *const *next;	/* the first argument not yet taken */
};

static int add_uri(struct builder *b, const char *const *args)
{
	return check(libpuk_ndef_add_uri(b->message, args[0]));
}

static int add_plain_text(struct builder *b, const char *const *args)
{
	return check(libpuk_ndef_add_text(b->message, b->language, args[0]));
}

static int add_app(struct builder *b, const char *const *args)
{
	return check(libpuk_ndef_add_app(b->message, args[0]));
}

static int add_mime(struct builder *b, const char *const *args)
{
	/* One byte more than fits, so that the library refuses a longer file. */
	static char data[LIBPUK_NDEF_MAX + 1];
	const char *path = args[1];
	FILE *file = fopen(strcmp(path, "-") ? path : "/dev/stdin", "re");
	size_t size = file ? fread(data, 1, sizeof(data), file) : 0;
	int status;

	if (!file || ferror(file))
		status = fail_as("file", STATUS_FAILED, "cannot read %s: %m",
				 path);
	else
		status = check(libpuk_ndef_add_mime(b->message, args[0], data,
						    size));
	if (file)
		fclose(file);
	return status;
}

/* A password of "-" is read from standard input, to keep it out of ps. */
static int add_wifi(struct builder *b, const char *const *args)
{
	const char *password = args[1];
	char line[128] = "";

	if (!strcmp(password, "-")) {
		if (fgets(line, sizeof(line), stdin))
			line[strcspn(line, "\r\n")] = '\0';
		if (!*line)
			return fail(STATUS_USAGE,
				    "there is no password on standard input; for an open network, give '' as the password");
		password = line;
	}
	return check(libpuk_ndef_add_wifi(b->message, args[0], password));
}

static bool is_field(const char *arg)
{
	size_t length = arg ? strspn(arg, LOWER_CASE) : 0;

	return length && arg[length] == '=';
}

static int add_contact(struct builder *b, const char *const *args)
{
	const char *fields[2 * CALL_ARGS_MAX + 1] = {};
	char names[CALL_ARGS_MAX][32];

	if (is_field(args[0]))
		return fail(STATUS_USAGE,
			    "a contact starts with the name: contact NAME [FIELD=VALUE...]");
	for (size_t i = 0; is_field(*b->next); i++, b->next++) {
		const char *equals = strchr(*b->next, '=');

		snprintf(names[i], sizeof(names[i]), "%.*s",
			 (int)(equals - *b->next), *b->next);
		fields[2 * i] = names[i];
		fields[2 * i + 1] = equals + 1;
	}
	return check(libpuk_ndef_add_contact(b->message, args[0], fields));
}

static const struct form {
	const char *keyword;
	int args;
	const char *usage;
	int (*add)(struct builder *b, const char *const *args);
} forms[] = {
	{ "uri", 1, "uri URI", add_uri },
	{ "text", 1, "text[:LANGUAGE] TEXT", add_plain_text },
	{ "mime", 2, "mime TYPE FILE", add_mime },
	{ "wifi", 2, "wifi SSID PASSWORD, with '' for no password", add_wifi },
	{ "contact", 1, "contact NAME [FIELD=VALUE...]", add_contact },
	{ "app", 1, "app PACKAGE", add_app },
};

static int add_form(struct builder *b, const struct form *form)
{
	const char *const *args = b->next;

	for (int i = 0; i < form->args; i++)
		if (!args[i])
			return fail(STATUS_USAGE,
				    "the %s record is incomplete; write it as: %s",
				    form->keyword, form->usage);
	b->next += form->args;
	return form->add(b, args);
}

static bool has_scheme(const char *word)
{
	size_t length = strspn(word, LOWER_CASE DIGITS "+.-");

	return strspn(word, LOWER_CASE) && word[length] == ':';
}

static int refuse_word(const char *word)
{
	const char *dot = strchr(word, '.');

	if (!dot || dot == word || !dot[1] || strchr(word, ' '))
		return fail(STATUS_USAGE,
			    "'%s' is not a record; start with a link, or with uri, text, wifi, contact, app or mime",
			    word);
	return fail(STATUS_USAGE, "'%s' is not a link; did you mean %s%s?", word,
		    strchr(word, '@') ? "mailto:" : "https://", word);
}

static int add_record(struct builder *b, const char *default_language)
{
	const char *word = *b->next++;

	b->language = default_language ? default_language : "en";
	if (!strncmp(word, "text:", strlen("text:"))) {
		b->language = word + strlen("text:");
		word = "text";
	}
	for (size_t i = 0; i < ARRAY_SIZE(forms); i++)
		if (!strcmp(word, forms[i].keyword))
			return add_form(b, &forms[i]);
	return has_scheme(word) ? add_uri(b, &word) : refuse_word(word);
}

int build_ndef(const struct call *call, struct libpuk_ndef **message)
{
	int status = check(libpuk_ndef_new(message));
	struct builder b = { .message = *message, .next = call->args };

	while (!status && *b.next)
		status = add_record(&b, option(call, "language"));
	return status;
}
