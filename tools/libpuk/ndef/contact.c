// SPDX-License-Identifier: LGPL-2.1-or-later
/* Contacts: reading the common properties of any vCard, and writing vCard 3.0. */
#include <stdlib.h>
#include <string.h>

#include "ndef/details.h"
#include "text/decode.h"

#define PARTS_MAX	7

static const struct property {
	const char *field;
	const char *key;
	bool structured;	/* semicolons divide its value into parts */
	const char *before;	/* when writing: what comes before the value */
	const char *after;
} properties[] = {
	{ "name", "FN", false, "", "" },
	{ "organization", "ORG", true, "", "" },
	{ "title", "TITLE", false, "", "" },
	{ "phone", "TEL", false, "", "" },
	{ "email", "EMAIL", false, "", "" },
	{ "url", "URL", false, "", "" },
	/* The third of its seven parts is the street. */
	{ "address", "ADR", true, ";;", ";;;;" },
	{ "note", "NOTE", false, "", "" },
};

#define NAME_PROPERTY	(&properties[0])

/* The key of a line, without a group before it or parameters after it */
static bool has_key(const char *line, const char *key)
{
	const char *end = line + strcspn(line, ";:");
	const char *dot = memrchr(line, '.', end - line);
	const char *start = dot ? dot + 1 : line;

	return (size_t)(end - start) == strlen(key) &&
	       !strncasecmp(start, key, strlen(key));
}

/* Cuts @line at its first colon outside quotes. Return: the value, or NULL. */
static char *split_value(char *line)
{
	bool quoted = false;

	for (; *line; line++) {
		quoted ^= *line == '"';
		if (*line == ':' && !quoted) {
			*line = '\0';
			return line + 1;
		}
	}
	return NULL;
}

static bool is_quoted_printable(const char *line, size_t length)
{
	char head[128];

	snprintf(head, sizeof(head), "%.*s", (int)length, line);
	*strchrnul(head, ':') = '\0';
	return strcasestr(head, "quoted-printable");
}

/*
 * Takes the next line from *@text, joined with the lines that continue it:
 * those that start with white space, and in vCard 2.1 those after an "=".
 */
static char *take_line(char **text)
{
	char *line = *text, *in = line, *out = line;

	while (*in) {
		if (*in != '\r' && *in != '\n') {
			*out++ = *in++;
			continue;
		}
		in += in[0] == '\r' && in[1] == '\n' ? 2 : 1;
		if (out > line && out[-1] == '=' &&
		    is_quoted_printable(line, out - line))
			out--;
		else if (*in == ' ' || *in == '\t')
			in++;
		else
			break;
	}
	*text = in;
	*out = '\0';
	return line;
}

static void decode_quoted_printable(char *value)
{
	char *out = value;

	for (const char *in = value; *in; in++) {
		if (*in == '=' && hex_digit(in[1]) >= 0 &&
		    hex_digit(in[2]) >= 0) {
			*out++ = (char)(hex_digit(in[1]) << 4 | hex_digit(in[2]));
			in += 2;
		} else {
			*out++ = *in;
		}
	}
	*out = '\0';
}

/* Removes the escapes from @value, and cuts it into at most @most parts. */
static void split_parts(char *value, int most, const char **parts)
{
	char *out = value;
	int count = 1;

	for (int i = 0; i < PARTS_MAX; i++)
		parts[i] = i ? "" : value;
	for (const char *in = value; *in; in++) {
		if (*in == '\\' && in[1]) {
			in++;
			*out++ = (char)(*in == 'n' || *in == 'N' ? '\n' : *in);
		} else if (*in == ';' && count < most) {
			*out++ = '\0';
			parts[count++] = out;
		} else {
			*out++ = *in;
		}
	}
	*out = '\0';
}

/* Adds the parts that are not empty as one field, with @gap between them. */
static int add_parts(struct libpuk_ndef_details *details,
		     const struct property *property, const char **parts,
		     const char *gap)
{
	char *joined, *end, *text;
	size_t room = 1;
	int length, err;

	for (int i = 0; i < PARTS_MAX; i++)
		room += strlen(parts[i]) + strlen(gap);
	joined = malloc(room);
	if (!joined)
		return fail_memory();
	end = joined;
	for (int i = 0; i < PARTS_MAX; i++)
		if (*parts[i])
			end = stpcpy(stpcpy(end, end > joined ? gap : ""),
				     parts[i]);
	/* Quoted-printable values are often in a Windows code page. */
	length = text_decode(joined, end - joined, &text);
	free(joined);
	if (length < 0)
		return length;
	err = length ? details_add(details, property->field,
				   property != NAME_PROPERTY, text, length) : 0;
	free(text);
	return err;
}

static int add_property(struct libpuk_ndef_details *details, const char *line,
			char *value)
{
	const char *parts[PARTS_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(properties); i++) {
		const struct property *property = &properties[i];

		if (!has_key(line, property->key))
			continue;
		if (property == NAME_PROPERTY &&
		    details_has(details, property->field))
			return 0;
		split_parts(value, property->structured ? PARTS_MAX : 1, parts);
		return add_parts(details, property, parts, ", ");
	}
	return 0;
}

/* The parts of N are the family, given and middle names, a prefix and a suffix. */
static int add_structured_name(struct libpuk_ndef_details *details, char *value)
{
	const char *n[PARTS_MAX];

	split_parts(value, PARTS_MAX, n);
	return add_parts(details, NAME_PROPERTY,
			 (const char *[PARTS_MAX]){ n[3], n[1], n[2], n[0], n[4],
						    "", "" }, " ");
}

static int read_card(char *text, struct libpuk_ndef_details *details)
{
	char *structured_name = NULL;

	text += strspn(text, " \t\r\n");
	if (strncasecmp(text, "BEGIN:VCARD", strlen("BEGIN:VCARD")) != 0)
		return fail(EILSEQ, "it does not start with BEGIN:VCARD");
	while (*text) {
		char *line = take_line(&text);
		char *value = split_value(line);
		int err;

		if (has_key(line, "END"))
			break;
		if (!value)
			continue;
		if (is_quoted_printable(line, strlen(line)))
			decode_quoted_printable(value);
		if (has_key(line, "N"))
			structured_name = value;
		err = add_property(details, line, value);
		if (err)
			return err;
	}
	if (!structured_name || details_has(details, NAME_PROPERTY->field))
		return 0;
	return add_structured_name(details, structured_name);
}

int contact_decode(struct libpuk_ndef_bytes payload,
		   struct libpuk_ndef_details *details)
{
	char *text;
	int err = text_decode(payload.data, payload.size, &text);

	if (err < 0)
		return err;
	err = read_card(text, details);
	free(text);
	return err;
}

static const struct property *find_property(const char *field)
{
	for (size_t i = 0; i < ARRAY_SIZE(properties); i++)
		if (!strcmp(field, properties[i].field))
			return &properties[i];
	return NULL;
}

static int check_value(const char *field, const char *value)
{
	if (!*value || !text_is_utf8(value))
		return fail(EINVAL, "a contact's %s must be UTF-8 and not empty",
			    field);
	for (; *value; value++)
		if (*value != '\n' && text_has_control((char[]){ *value, '\0' }))
			return fail(EINVAL,
				    "a contact's %s has a control character",
				    field);
	return 0;
}

static int check_contact(const char *name, const char *const *fields)
{
	int err = check_value(NAME_PROPERTY->field, name);

	for (; !err && fields && fields[0]; fields += 2) {
		const struct property *property = find_property(fields[0]);

		if (!property || property == NAME_PROPERTY)
			return fail(EINVAL,
				    "a contact has no field '%.40s'; use phone, email, url, organization, title, address or note",
				    fields[0]);
		err = check_value(fields[0], fields[1] ? fields[1] : "");
	}
	return err;
}

static void write_property(FILE *out, const struct property *property,
			   const char *value)
{
	/* Links and phone numbers are not text, and keep their punctuation. */
	bool is_text = strcmp(property->key, "URL") != 0 &&
		       strcmp(property->key, "TEL") != 0;

	fprintf(out, "%s:%s", property->key, property->before);
	for (; *value; value++) {
		if (strchr(is_text ? "\\\n,;" : "\\\n", *value))
			fputc('\\', out);
		fputc(*value == '\n' ? 'n' : *value, out);
	}
	fprintf(out, "%s\r\n", property->after);
}

int libpuk_ndef_add_contact(struct libpuk_ndef *message, const char *name,
			    const char *const *fields)
{
	/* No rule can find the family name, so all of it is the given name. */
	static const struct property structured_name = {
		.key = "N", .before = ";", .after = ";;;"
	};
	char *card = NULL;
	size_t size;
	FILE *out;
	int err;

	err = check_contact(name, fields);
	if (err)
		return err;
	out = open_memstream(&card, &size);
	if (!out)
		return fail_memory();
	fputs("BEGIN:VCARD\r\nVERSION:3.0\r\n", out);
	write_property(out, &structured_name, name);
	write_property(out, NAME_PROPERTY, name);
	for (; fields && fields[0]; fields += 2)
		write_property(out, find_property(fields[0]), fields[1]);
	fputs("END:VCARD\r\n", out);
	err = ferror(out);
	if (fclose(out) || err)
		err = fail_memory();
	else
		err = libpuk_ndef_add(message, TNF_MIME, CONTACT_TYPE, card,
				      size);
	free(card);
	return err;
}
