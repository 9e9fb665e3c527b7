// SPDX-License-Identifier: LGPL-2.1-or-later
/* Telling dump files apart, and handing each to its format. */
#include <stdlib.h>
#include <string.h>

#include <json.h>

#include "dump/internal.h"

static int image_write(const struct libpuk_dump *dump, FILE *out)
{
	if (!dump->blocks)
		return fail(EOPNOTSUPP, "there is no memory to put in an image");
	fwrite(dump->memory, 1, dump_size(dump), out);
	return 0;
}

static const struct format {
	const char *name;
	const char *alias;
	bool iso15693_only;
	int (*write)(const struct libpuk_dump *dump, FILE *out);
} formats[] = {
	[LIBPUK_FORMAT_AUTO]	= { "auto", "auto", false, puk_json_write },
	[LIBPUK_FORMAT_PUK]	= { "puk", "json", false, puk_json_write },
	[LIBPUK_FORMAT_FLIPPER]	= { "flipper", "nfc", true, flipper_write },
	[LIBPUK_FORMAT_PROXMARK] = { "proxmark", "proxmark3", true,
				     proxmark_json_write },
	[LIBPUK_FORMAT_PROXMARK_BIN] = { "proxmark-bin", "proxmark3-bin", true,
					 NULL },
	[LIBPUK_FORMAT_IMAGE]	= { "image", "bin", false, image_write },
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
		    "no such format; there are puk, flipper, proxmark, proxmark-bin and image");
}

/* Return: LIBPUK_FORMAT_PUK for any JSON, since only its keys can tell more. */
static int detect(const char *text, const uint8_t *data, size_t size)
{
	const char *start = text + strspn(text, " \n");
	bool marked = strcasestr(text, "filetype") ||
		      strcasestr(text, "puk-dump");
	bool prose = is_text(text);

	if (*start && strchr("{[/", *start) && (marked || prose))
		return LIBPUK_FORMAT_PUK;
	/* JSON with something in front, which the parser will point at */
	if (prose && (strcasestr(text, "\"filetype\"") ||
		      strcasestr(text, "\"puk-dump\"")))
		return LIBPUK_FORMAT_PUK;
	if (marked && (prose || strcasestr(text, "flipper")))
		return LIBPUK_FORMAT_FLIPPER;
	if (proxmark_bin_detect(data, size))
		return LIBPUK_FORMAT_PROXMARK_BIN;
	if (prose && (strchr(text, '\n') || !strcasecmp(text, "file")))
		return fail(EILSEQ,
			    "this is text, but no puk, Flipper or Proxmark3 dump; if it is a tag's memory, name the format \"image\"");
	return LIBPUK_FORMAT_IMAGE;
}

static int image_read(const uint8_t *data, size_t size, bool certain,
		      struct libpuk_dump *dump)
{
	int err;

	if (size > MEMORY_MAX)
		return fail(EILSEQ,
			    "no puk, Flipper or Proxmark3 dump, and too large for a tag's memory (%zu bytes at most)",
			    MEMORY_MAX);
	err = dump_shape(dump, size, 0);
	for (int i = 1; err && certain && i <= PUK_BLOCK_SIZE_MAX; i++)
		err = dump_shape(dump, size, i);
	if (err)
		return fail(EILSEQ,
			    "no puk, Flipper or Proxmark3 dump, and %zu bytes are an odd size for a tag's memory; if it is not cut, name the format \"image\"",
			    size);
	memcpy(dump->memory, data, size);
	return 0;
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
	return err ?: format;
}

static int read_any(char *text, const uint8_t *data, size_t size, int given,
		    struct libpuk_dump *dump)
{
	int format = given ?: detect(text, data, size);

	switch (format) {
	case LIBPUK_FORMAT_PUK:
	case LIBPUK_FORMAT_PROXMARK:
		return json_read_any(text, given, dump);
	case LIBPUK_FORMAT_FLIPPER:
		return flipper_read(text, dump) ?: format;
	case LIBPUK_FORMAT_PROXMARK_BIN:
		return proxmark_bin_read(data, size, dump) ?: format;
	case LIBPUK_FORMAT_IMAGE:
		return image_read(data, size, given, dump) ?: format;
	default:
		return format;
	}
}

int libpuk_dump_decode(const void *data, size_t size, enum libpuk_format format,
		       struct libpuk_dump **dump)
{
	struct libpuk_dump new;
	char *text;
	int found;

	if (format >= ARRAY_SIZE(formats))
		return fail(EINVAL, "there is no format %u", format);
	if (!size)
		return fail(EILSEQ, "the file is empty");
	if (size > LIBPUK_DUMP_FILE_MAX)
		return fail(EFBIG, "the file is over 1 MiB, which no dump is");
	found = file_to_ascii(data, size, &text);
	if (found < 0)
		return found;
	dump_init(&new, NULL);
	found = read_any(text, data, size, (int)format, &new);
	free(text);
	return found < 0 ? found : dump_copy(&new, dump) ?: found;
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
	if (dump->first_block && format->write != image_write)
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
	if (formats[format].iso15693_only && !dump->tag.family)
		return fail(EOPNOTSUPP,
			    "a %s file needs the tag's id, which a bare image lacks",
			    formats[format].name);
	if (formats[format].iso15693_only &&
	    dump->tag.family != PUK_FAMILY_ISO15693)
		return fail(EOPNOTSUPP,
			    "a %s file cannot hold a %s tag; use the puk format",
			    formats[format].name,
			    libpuk_family_title(dump->tag.family));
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
	return err ?: (int)size;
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
	const char *suffix = strrchr(path, '.') ?: "";

	if (!strcasecmp(suffix, ".nfc"))
		return LIBPUK_FORMAT_FLIPPER;
	if (!strcasecmp(suffix, ".bin") || !strcasecmp(suffix, ".img"))
		return LIBPUK_FORMAT_IMAGE;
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
	return ret ?: (int)format;
}
