// SPDX-License-Identifier: LGPL-2.1-or-later
/* Detecting the format of a dump file, and calling its reader or writer. */
#include <stdlib.h>
#include <string.h>

#include <json.h>

#include "dump/internal.h"

static const struct format {
	const char *name;
	const char *alias;
	enum puk_family family;		/* the only one that it holds, or 0 */
	int (*write)(const struct libpuk_dump *dump, FILE *out);
} formats[] = {
	[LIBPUK_FORMAT_AUTO] = { "auto", "auto", 0, puk_json_write },
	[LIBPUK_FORMAT_PUK] = { "puk", "json", 0, puk_json_write },
	[LIBPUK_FORMAT_FLIPPER] = {
		"flipper", "nfc", PUK_FAMILY_ISO15693, flipper_write },
	[LIBPUK_FORMAT_PROXMARK] = {
		"proxmark", "proxmark3", PUK_FAMILY_ISO15693,
		proxmark_json_write },
	[LIBPUK_FORMAT_PROXMARK_BIN] = {
		"proxmark-bin", "proxmark3-bin", PUK_FAMILY_ISO15693, NULL },
	[LIBPUK_FORMAT_IMAGE] = { "image", "bin", 0, image_write },
	[LIBPUK_FORMAT_HEX] = { "hex", "eml", 0, hex_text_write },
	[LIBPUK_FORMAT_FLIPPER_RFID] = {
		"flipper-rfid", "rfid", PUK_FAMILY_EM4102, flipper_rfid_write },
};

static const struct {
	const char *suffix;
	enum libpuk_format format;
} suffixes[] = {
	{ ".nfc", LIBPUK_FORMAT_FLIPPER },
	{ ".rfid", LIBPUK_FORMAT_FLIPPER_RFID },
	{ ".bin", LIBPUK_FORMAT_IMAGE },
	{ ".img", LIBPUK_FORMAT_IMAGE },
	{ ".eml", LIBPUK_FORMAT_HEX },
};

const char *libpuk_format_name(enum libpuk_format format)
{
	return format < ARRAY_SIZE(formats) ? formats[format].name : NULL;
}

int libpuk_format_from_name(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++)
		if (same_name(name, formats[i].name) ||
		    same_name(name, formats[i].alias))
			return (int)i;
	return fail(EINVAL,
		    "no such format; there are puk, flipper, flipper-rfid, proxmark, proxmark-bin, hex and image");
}

/* Return: LIBPUK_FORMAT_PUK for any JSON, since only its keys can tell more. */
static int detect(const char *text, const uint8_t *data, size_t size)
{
	const char *start = text + strspn(text, " \n");
	bool marked = strcasestr(text, "filetype") ||
		      strcasestr(text, "puk-dump");
	bool plain_text = is_text(text);
	enum hex_verdict hex = hex_text_detect(text, size);

	if (*start && strchr("{[/", *start) && (marked || plain_text))
		return LIBPUK_FORMAT_PUK;
	/* JSON with something in front, which the parser will point at */
	if (plain_text && (strcasestr(text, "\"filetype\"") ||
		      strcasestr(text, "\"puk-dump\"")))
		return LIBPUK_FORMAT_PUK;
	if (marked && (plain_text || strcasestr(text, "flipper")))
		return LIBPUK_FORMAT_FLIPPER;
	if (hex == HEX_YES)
		return LIBPUK_FORMAT_HEX;
	if (hex == HEX_UNSURE)
		return fail(EILSEQ,
			    "these digits can be hex text or the memory itself; name the format \"hex\" or \"image\"");
	if (proxmark_bin_detect(data, size))
		return LIBPUK_FORMAT_PROXMARK_BIN;
	if (plain_text && (strchr(text, '\n') || !strcasecmp(text, "file")))
		return fail(EILSEQ,
			    "this is text, but not a puk, Flipper or Proxmark3 dump; if it is a tag's memory, name the format \"image\"");
	return LIBPUK_FORMAT_IMAGE;
}

static int json_read_any(char *text, int format, struct libpuk_dump *dump)
{
	struct json_object *root;
	int err = json_read(text, &root);

	if (err)
		return err;
	if (format == LIBPUK_FORMAT_AUTO && json_member(root, "format"))
		format = LIBPUK_FORMAT_PUK;
	if (format == LIBPUK_FORMAT_AUTO && json_member(root, "FileType"))
		format = LIBPUK_FORMAT_PROXMARK;
	if (format == LIBPUK_FORMAT_PUK)
		err = puk_json_read(root, dump);
	else if (format == LIBPUK_FORMAT_PROXMARK)
		err = proxmark_json_read(root, dump);
	else
		err = fail(EILSEQ,
			   "this JSON is no dump: it has neither the key \"format\" nor \"FileType\"");
	json_object_put(root);
	return err ? err : format;
}

static int choose_format(const char *text, const uint8_t *data, size_t size,
			 int given)
{
	if (given == LIBPUK_FORMAT_AUTO)
		return detect(text, data, size);
	/* The digits of a hex file are never what somebody wants on a tag. */
	if (given == LIBPUK_FORMAT_IMAGE &&
	    hex_text_detect(text, size) == HEX_YES)
		return LIBPUK_FORMAT_HEX;
	return given;
}

/* Return: the format that was read. */
static int read_any(char *text, const uint8_t *data, size_t size, int given,
		    struct libpuk_dump *dump)
{
	int format = choose_format(text, data, size, given);
	int err;

	switch (format) {
	case LIBPUK_FORMAT_PUK:
	case LIBPUK_FORMAT_PROXMARK:
		return json_read_any(text, given, dump);
	case LIBPUK_FORMAT_FLIPPER:
	case LIBPUK_FORMAT_FLIPPER_RFID:
		return flipper_read(text, dump);
	case LIBPUK_FORMAT_PROXMARK_BIN:
		err = proxmark_bin_read(data, size, dump);
		break;
	case LIBPUK_FORMAT_IMAGE:
		err = image_read(data, size, given == LIBPUK_FORMAT_IMAGE, dump);
		break;
	case LIBPUK_FORMAT_HEX:
		err = hex_text_read(text, dump);
		break;
	default:
		return format;
	}
	return err ? err : format;
}

int libpuk_dump_decode(const void *data, size_t size, enum libpuk_format format,
		       struct libpuk_dump **dump)
{
	struct libpuk_dump new;
	int found, err;
	char *text;

	if (format >= ARRAY_SIZE(formats))
		return fail(EINVAL, "there is no format %u", format);
	if (!size)
		return fail(EILSEQ, "the file is empty");
	if (size > LIBPUK_DUMP_FILE_MAX)
		return fail(EFBIG, "the file is over 1 MiB, which is too large for a dump");
	err = file_to_ascii(data, size, &text);
	if (err)
		return err;
	dump_init(&new, NULL);
	found = read_any(text, data, size, (int)format, &new);
	free(text);
	if (found < 0)
		return found;
	err = dump_copy(&new, dump);
	return err ? err : found;
}

static int check_family(const struct libpuk_dump *dump,
			const struct format *format)
{
	enum puk_family family = dump->tag.family;

	if (!format->family || format->family == family)
		return 0;
	if (!family)
		return fail(EOPNOTSUPP,
			    "a %s file needs the tag's id, which a bare image lacks",
			    format->name);
	return fail(EOPNOTSUPP, "a %s file cannot hold %s %s tag; use the %s format",
		    format->name,
		    strchr("EI", *libpuk_family_title(family)) ? "an" : "a",
		    libpuk_family_title(family),
		    family == PUK_FAMILY_EM4102 ? "puk or flipper-rfid" : "puk");
}

/* Other tools' files would show a gap as data, and renumber the blocks. */
static int check_exportable(const struct libpuk_dump *dump,
			    const struct format *format)
{
	if (format->write == puk_json_write)
		return 0;
	if (libpuk_dump_caveats(dump) & LIBPUK_DUMP_HAS_GAPS)
		return fail_as("partial-dump", EOPNOTSUPP,
			       "some blocks could not be read, and the %s format cannot mark them; use the puk format",
			       format->name);
	if (dump->first_block && format->family)
		return fail(EOPNOTSUPP,
			    "this tag's memory starts at block %u, which the %s format cannot record; use the puk format",
			    dump->first_block, format->name);
	return 0;
}

int libpuk_dump_encode(const struct libpuk_dump *dump,
		       enum libpuk_format format, char **data)
{
	size_t size;
	FILE *out;
	int err;

	if (format >= ARRAY_SIZE(formats))
		return fail(EINVAL, "there is no format %u", format);
	if (!formats[format].write)
		return fail(EOPNOTSUPP,
			    "%s files can only be read; a Proxmark3 also loads the proxmark format",
			    formats[format].name);
	err = check_family(dump, &formats[format]);
	if (err)
		return err;
	err = check_exportable(dump, &formats[format]);
	if (err)
		return err;
	out = open_memstream(data, &size);
	if (!out)
		return fail_memory();
	err = formats[format].write(dump, out);
	if (ferror(out))
		err = fail_memory();
	if (fclose(out) || !*data)
		err = fail_memory();
	if (err) {
		free(*data);
		*data = NULL;
	}
	return err ? err : (int)size;
}

int libpuk_dump_load(const char *path, enum libpuk_format format,
		     struct libpuk_dump **dump)
{
	uint8_t *data;
	int ret = file_read(path, LIBPUK_DUMP_FILE_MAX, &data);

	if (ret < 0)
		return ret;
	ret = libpuk_dump_decode(data, ret, format, dump);
	free(data);
	return ret < 0 ? fail_in(ret, "%s", path) : ret;
}

static enum libpuk_format format_for(const char *path)
{
	const char *suffix = strrchr(path, '.');

	for (size_t i = 0; suffix && i < ARRAY_SIZE(suffixes); i++)
		if (!strcasecmp(suffix, suffixes[i].suffix))
			return suffixes[i].format;
	return LIBPUK_FORMAT_PUK;
}

int libpuk_dump_save(const struct libpuk_dump *dump, const char *path,
		     enum libpuk_format format)
{
	char *data;
	int ret;

	if (format == LIBPUK_FORMAT_AUTO)
		format = format_for(path);
	ret = libpuk_dump_encode(dump, format, &data);
	if (ret < 0)
		return fail_in(ret, "cannot write %s", path);
	ret = file_replace(path, data, ret);
	free(data);
	return ret ? ret : (int)format;
}
