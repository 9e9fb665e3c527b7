// SPDX-License-Identifier: GPL-2.0-only
/* dump and show: a whole tag, from a reader or a file, to the screen or a file */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tag/view.h"
#include "verbs.h"

#define OPTIONS_OUTPUT							\
	{ "output", "FILE", "write a file; - is standard output", 'o' }, \
	OPTION("format", "FORMAT",					\
	       "puk, flipper, flipper-rfid, proxmark, hex or image; otherwise by the file's name")

static int parse_format(const struct call *call, const char *name,
			enum libpuk_format *format)
{
	const char *given = option(call, name);
	int found = libpuk_format_from_name(given ? given : "auto");

	*format = found < 0 ? LIBPUK_FORMAT_AUTO : found;
	return check(found);
}

static bool is_stdout(const char *path)
{
	return !strcmp(path, "-") || !strcmp(path, "/dev/stdout");
}

static bool is_terminal(const char *path)
{
	struct stat file;
	bool terminal;
	int fd;

	if (is_stdout(path))
		return isatty(STDOUT_FILENO);
	if (stat(path, &file) || !S_ISCHR(file.st_mode))
		return false;
	fd = open(path, O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		return false;
	terminal = isatty(fd);
	close(fd);
	return terminal;
}

static int parse_output(const struct call *call, enum libpuk_format *format)
{
	const char *path = option(call, "output");

	if (parse_format(call, "format", format))
		return STATUS_USAGE;
	if (option(call, "format") && !path)
		return fail(STATUS_USAGE,
			    "--format is for the file of -o; -o - is standard output");
	/* A tag's bytes could be control sequences for the terminal. */
	if (*format == LIBPUK_FORMAT_IMAGE && path && is_terminal(path))
		return fail(STATUS_USAGE,
			    "an image is raw bytes, and is not written to a terminal; redirect it to a file, or use --format hex");
	return STATUS_DONE;
}

int load_dump(const struct call *call, const char *path,
	      struct libpuk_dump **dump, enum libpuk_format *format)
{
	enum libpuk_format given;
	int found;

	if (parse_format(call, "from", &given))
		return STATUS_USAGE;
	found = libpuk_dump_load(strcmp(path, "-") ? path : "/dev/stdin", given,
				 dump);
	if (format && found >= 0)
		*format = found;
	return check(found);
}

static void check_against_chip(const struct libpuk_dump *dump)
{
	const struct puk_tag *tag = libpuk_dump_identity(dump);
	unsigned int blocks = libpuk_dump_block_count(dump);
	const struct libpuk_chip *chip;
	unsigned int least;

	if (!tag || !blocks ||
	    libpuk_dump_caveats(dump) & LIBPUK_DUMP_OUT_OF_REACH)
		return;
	chip = libpuk_chip_find(tag->family, tag->id,
				libpuk_dump_get(dump, LIBPUK_DUMP_IC));
	/* Not every tag or tool gives the system blocks. */
	least = chip->user_end ? chip->user_end : chip->blocks;
	if (chip->blocks && (blocks > chip->blocks || blocks < least))
		note("the block count is %u, but the chip that this id names (%s) has %u",
		     blocks, chip->name, chip->blocks);
}

static int write_to_stdout(const struct libpuk_dump *dump,
			   enum libpuk_format format)
{
	char *data;
	int size = libpuk_dump_encode(dump, format, &data);

	if (size < 0)
		return check(size);
	fwrite(data, 1, size, stdout);
	free(data);
	return STATUS_DONE;
}

static int write_to_file(const struct call *call,
			 const struct libpuk_dump *dump, const char *path,
			 enum libpuk_format *format)
{
	int written = libpuk_dump_save(dump, path, *format);
	struct json_object *record;

	if (written == -EOPNOTSUPP && !libpuk_dump_identity(dump))
		return fail(STATUS_FAILED, "%s; give one with --uid",
			    libpuk_error_message());
	if (written < 0)
		return check(written);
	*format = written;
	record = record_new();
	if (libpuk_dump_identity(dump))
		add_tag(record, libpuk_dump_identity(dump));
	add_number(record, "block_count", libpuk_dump_block_count(dump));
	add_number(record, "block_size", libpuk_dump_block_size(dump));
	add_text(record, "format", libpuk_format_name(written));
	add_text(record, "file", path);
	if (libpuk_dump_caveats(dump) & LIBPUK_DUMP_HAS_GAPS)
		add_bool(record, "partial", true);
	if (libpuk_dump_caveats(dump) & LIBPUK_DUMP_SIZE_INFERRED)
		add_bool(record, "size_inferred", true);
	if (libpuk_dump_caveats(dump) & LIBPUK_DUMP_OUT_OF_REACH)
		add_bool(record, "out_of_reach", true);
	print_row(call, record, libpuk_dump_identity(dump) ? 2 : 0);
	return STATUS_DONE;
}

static int deliver(const struct call *call, const struct libpuk_dump *dump,
		   enum libpuk_format from, enum libpuk_format to)
{
	const char *path = option(call, "output");
	int status;

	progress_end();
	if (!path)
		status = print_dump(call, dump, from);
	else if (is_stdout(path))
		status = write_to_stdout(dump, to);
	else
		status = write_to_file(call, dump, path, &to);
	if (status)
		return status;
	note_caveats(dump, to);
	check_against_chip(dump);
	return STATUS_DONE;
}

static int run_dump(struct call *call)
{
	const char *path = option(call, "output");
	struct libpuk_dump *dump = NULL;
	enum libpuk_format format;
	int status, err;

	status = parse_output(call, &format);
	if (status)
		return status;
	status = find_tag(call, LIBPUK_OPEN_READ_ONLY);
	if (status)
		return status;
	if (option(call, "partial"))
		err = libpuk_tag_dump_partial(call->tag, progress, "dump", &dump);
	else
		err = libpuk_tag_dump(call->tag, progress, "dump", &dump);
	if (err)
		return check(err);
	/* A pager at the other end must not hold up other programs. */
	libpuk_reader_release(call->reader);

	if (path && !is_stdout(path) && !option(call, "force"))
		status = check(libpuk_dump_check_replace(dump, path));
	if (!status)
		status = deliver(call, dump, LIBPUK_FORMAT_AUTO, format);
	libpuk_dump_free(dump);
	return status;
}

/* Adds --uid and --block-size to a bare image, which records neither. */
static int complete_image(const struct call *call, struct libpuk_dump **dump)
{
	const char *id = option(call, "uid");
	struct libpuk_dump *image = *dump;
	unsigned int block_size = 0;
	struct puk_tag tag;
	int err;

	if (!id && !option(call, "block-size"))
		return STATUS_DONE;
	if (libpuk_dump_identity(image))
		return fail(STATUS_USAGE,
			    "--uid and --block-size are for bare images, and this file names its tag");
	if (id && libpuk_id_parse(id, PUK_FAMILY_BIT(PUK_FAMILY_ISO15693),
				  &tag) < 0)
		return fail(STATUS_USAGE, "--uid takes 16 hex digits, not '%s'",
			    id);
	if (parse_number("--block-size", option(call, "block-size"), 1,
			 PUK_BLOCK_SIZE_MAX, &block_size))
		return STATUS_USAGE;
	err = libpuk_dump_new(id ? &tag : NULL, libpuk_dump_block(image, 0),
			      (size_t)libpuk_dump_block_count(image) *
				      libpuk_dump_block_size(image),
			      block_size, dump);
	if (!err)
		libpuk_dump_free(image);
	return check(err);
}

static int run_show(struct call *call)
{
	enum libpuk_format from = LIBPUK_FORMAT_AUTO, to;
	struct libpuk_dump *dump = NULL;
	int status;

	status = parse_output(call, &to);
	if (status)
		return status;
	status = load_dump(call, call->args[0], &dump, &from);
	if (status)
		return status;
	status = complete_image(call, &dump);
	if (!status)
		status = deliver(call, dump, from, to);
	libpuk_dump_free(dump);
	return status;
}

const struct verb dump_verbs[] = {
	{
		.name = "dump",
		.summary = "read a whole tag, to the screen or to a file",
		.details = "A file named .nfc or .rfid is for the Flipper Zero, .eml is hex text, .bin and .img are bare images, and any other is puk's own JSON.",
		.options = OPTIONS(OPTION_TAG, OPTION_FAMILY, OPTIONS_OUTPUT,
			OPTION("partial", NULL, "save the blocks that can be read, and mark the rest"),
			OPTION("force", NULL, "replace a fuller dump of the same tag")),
		.run = run_dump,
	}, {
		.name = "show",
		.args = "FILE",
		.summary = "display or convert a dump file; needs no reader",
		.details = "It reads puk's JSON, Flipper Zero .nfc and .rfid, Proxmark3 .json, .bin and .eml, and bare images, and tells them apart by their content.",
		.options = OPTIONS(OPTIONS_OUTPUT, OPTION_FROM,
			OPTION("uid", "ID", "the ISO 15693 UID of a bare image"),
			OPTION("block-size", "N", "the block size of a bare image")),
		.run = run_show,
	},
	{}
};
