// SPDX-License-Identifier: GPL-2.0-only
/* ndef read and ndef write */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tag/view.h"
#include "verbs.h"

#define LOWER_CASE "abcdefghijklmnopqrstuvwxyz"

static int find_iso15693(struct call *call, unsigned int flags)
{
	return open_reader(call, flags) ?:
	       find_tag_among(call, PUK_FAMILY_BIT(PUK_FAMILY_ISO15693));
}

static int read_message(struct call *call, struct libpuk_ndef **message)
{
	struct libpuk_dump *dump = NULL;
	int status;

	if (!call->count)
		return find_iso15693(call, LIBPUK_OPEN_READ_ONLY) ?:
		       check(libpuk_tag_read_ndef(call->tag, message));
	if (option(call, "tag"))
		return fail(STATUS_USAGE, "give a file or --tag, not both");
	status = load_dump(call, call->args[0], &dump, NULL) ?:
		 check(libpuk_ndef_from_dump(dump, message));
	libpuk_dump_free(dump);
	return status;
}

static int write_payload(const struct libpuk_ndef *message, unsigned int number)
{
	const struct libpuk_ndef_record *r = libpuk_ndef_get(message,
							     number - 1);

	if (!r)
		return fail(STATUS_FAILED, "the message has no record %u",
			    number);
	if (isatty(STDOUT_FILENO))
		print_escaped(stdout, r->payload.data, r->payload.size);
	else
		fwrite(r->payload.data, 1, r->payload.size, stdout);
	return STATUS_DONE;
}

static int run_read(struct call *call)
{
	struct libpuk_ndef *message = NULL;
	unsigned int payload = 0;
	int status;

	status = parse_number("--payload", option(call, "payload"), 1,
			      LIBPUK_NDEF_MAX, &payload) ?:
		 read_message(call, &message);
	if (status)
		return status;
	if (payload)
		status = write_payload(message, payload);
	else if (libpuk_ndef_get(message, 0))
		print_ndef(call, message);
	else
		note("the NDEF message is empty");
	libpuk_ndef_free(message);
	return status;
}

static int add_file(struct libpuk_ndef *message, const char *type,
		    const char *path)
{
	/* A byte more than fits, so that the library refuses it. */
	static char data[LIBPUK_NDEF_MAX + 1];
	FILE *file = fopen(strcmp(path, "-") ? path : "/dev/stdin", "re");
	size_t size = file ? fread(data, 1, sizeof(data), file) : 0;
	int status;

	if (!file || ferror(file))
		status = fail(STATUS_FAILED, "cannot read %s: %s", path,
			      strerror(errno));
	else
		status = check(libpuk_ndef_add_mime(message, type, data, size));
	if (file)
		fclose(file);
	return status;
}

static bool has_scheme(const char *word)
{
	size_t length = strspn(word, LOWER_CASE "0123456789+.-");

	return strspn(word, LOWER_CASE) && word[length] == ':';
}

static int incomplete(const char *form)
{
	return fail(STATUS_USAGE, "that record is written: %s", form);
}

/* Takes one record from *@words, and moves on past it. */
static int add_record(struct libpuk_ndef *message, const char *language,
		      const char *const **words)
{
	const char *const *word = *words;
	bool names_language = !strncmp(word[0], "text:", strlen("text:"));

	*words += 2;
	if (!strcmp(word[0], "uri"))
		return word[1] ? check(libpuk_ndef_add_uri(message, word[1])) :
				 incomplete("uri URI");
	if (names_language)
		language = strchr(word[0], ':') + 1;
	if (names_language || !strcmp(word[0], "text"))
		return word[1] ? check(libpuk_ndef_add_text(message, language,
							    word[1])) :
				 incomplete("text[:LANGUAGE] TEXT");
	if (!strcmp(word[0], "mime")) {
		if (!word[1] || !word[2])
			return incomplete("mime TYPE FILE");
		*words += 1;
		return add_file(message, word[1], word[2]);
	}
	*words = word + 1;
	if (has_scheme(word[0]))
		return check(libpuk_ndef_add_uri(message, word[0]));
	return fail(STATUS_USAGE,
		    "'%s' starts no record; use uri URI, text TEXT or mime TYPE FILE",
		    word[0]);
}

static int build_message(const struct call *call, struct libpuk_ndef **message)
{
	const char *const *words = call->args;
	int status;

	if (!call->count == !option(call, "empty"))
		return fail(STATUS_USAGE,
			    "give either records, such as https://example.org, or --empty");
	status = check(libpuk_ndef_new(message));
	while (!status && *words)
		status = add_record(*message, option(call, "language") ?: "en",
				    &words);
	return status;
}

static int write_message(struct call *call, const struct libpuk_ndef *message)
{
	unsigned int flags = option(call, "reformat") ? LIBPUK_NDEF_REFORMAT : 0;
	int err = libpuk_tag_write_ndef(call->tag, message, flags, progress,
					"ndef write");
	struct json_object *record;

	if (err == -ENOTEMPTY || err == -EILSEQ)
		return fail(STATUS_FAILED,
			    "%s; save it with 'pukctl dump', then --reformat overwrites it",
			    libpuk_error_message());
	if (err)
		return check(err);
	record = record_new();
	add_tag(record, libpuk_tag_identity(call->tag));
	add_number(record, "ndef_bytes",
		   (int64_t)libpuk_ndef_encode(message, NULL, 0));
	print_row(call, record, 2);
	return STATUS_DONE;
}

static int run_write(struct call *call)
{
	struct libpuk_ndef *message = NULL;
	int status;

	status = build_message(call, &message) ?: find_iso15693(call, 0) ?:
		 write_message(call, message);
	libpuk_ndef_free(message);
	return status;
}

const struct verb ndef_verbs[] = {
	{
		.name = "ndef read",
		.args = "[FILE]",
		.summary = "show the NDEF records of a tag, or of a dump file",
		.options = OPTIONS(OPTION_TAG, OPTION_FROM,
			OPTION("payload", "N", "write only the bytes of record N, from 1")),
		.run = run_read,
	}, {
		.name = "ndef write",
		.args = "[RECORD...]",
		.summary = "put links, text or data on an ISO 15693 tag",
		.details = "A record is a link such as https://example.org, 'uri URI', 'text TEXT', 'text:LANGUAGE TEXT' or 'mime TYPE FILE'. The records replace the old message. A blank tag is formatted first.",
		.options = OPTIONS(OPTION_TAG,
			OPTION("language", "TAG", "of texts that name none; en if not given"),
			OPTION("empty", NULL, "write a message without records"),
			OPTION("reformat", NULL, "format the tag anew, whatever it holds")),
		.run = run_write,
	},
	{}
};
