/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A copy of a whole tag, and the files that hold one. */
#ifndef LIBPUK_DUMP_H
#define LIBPUK_DUMP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <linux/puk.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Larger files are refused */
#define LIBPUK_DUMP_FILE_MAX		(1024 * 1024)

struct libpuk_dump;

/**
 * enum libpuk_dump_field - what a dump may know besides the memory
 * @LIBPUK_DUMP_DSFID: ISO 15693: the data storage format identifier
 * @LIBPUK_DUMP_AFI: ISO 15693: the application family identifier
 * @LIBPUK_DUMP_IC: ISO 15693: the IC reference
 * @LIBPUK_DUMP_DSFID_LOCKED: ISO 15693: 0 or 1; no reader can tell
 * @LIBPUK_DUMP_AFI_LOCKED: ISO 15693: 0 or 1; no reader can tell
 * @LIBPUK_DUMP_TIRIS_TYPE: TIRIS: &enum puk_tiris_type, up to multi-page
 * @LIBPUK_DUMP_TAGIT_VERSION: Tag-it: the chip's version
 * @LIBPUK_DUMP_TAGIT_MANUFACTURER: Tag-it: the maker's code
 */
enum libpuk_dump_field {
	LIBPUK_DUMP_DSFID,
	LIBPUK_DUMP_AFI,
	LIBPUK_DUMP_IC,
	LIBPUK_DUMP_DSFID_LOCKED,
	LIBPUK_DUMP_AFI_LOCKED,
	LIBPUK_DUMP_TIRIS_TYPE,
	LIBPUK_DUMP_TAGIT_VERSION,
	LIBPUK_DUMP_TAGIT_MANUFACTURER,
};

/**
 * enum libpuk_format - the kinds of dump file
 * @LIBPUK_FORMAT_AUTO: by the content when reading. When writing, by the name:
 *	.nfc and .rfid are Flipper's, .bin and .img are images, .eml is hex text,
 *	and the rest are our own
 * @LIBPUK_FORMAT_PUK: "puk": our own JSON, for every family
 * @LIBPUK_FORMAT_FLIPPER: "flipper": Flipper Zero .nfc
 * @LIBPUK_FORMAT_PROXMARK: "proxmark": Proxmark3 .json
 * @LIBPUK_FORMAT_PROXMARK_BIN: "proxmark-bin": Proxmark3 .bin; reading only
 * @LIBPUK_FORMAT_IMAGE: "image": the memory alone. A file that is plainly hex
 *	text is read as LIBPUK_FORMAT_HEX even if this is asked for
 * @LIBPUK_FORMAT_HEX: "hex": the memory as hex text, such as Proxmark3 .eml
 * @LIBPUK_FORMAT_FLIPPER_RFID: "flipper-rfid": Flipper Zero .rfid, for EM4102
 */
enum libpuk_format {
	LIBPUK_FORMAT_AUTO,
	LIBPUK_FORMAT_PUK,
	LIBPUK_FORMAT_FLIPPER,
	LIBPUK_FORMAT_PROXMARK,
	LIBPUK_FORMAT_PROXMARK_BIN,
	LIBPUK_FORMAT_IMAGE,
	LIBPUK_FORMAT_HEX,
	LIBPUK_FORMAT_FLIPPER_RFID,
};

/**
 * libpuk_dump_new() - make a dump from memory contents
 * @tag: its family and id, or NULL for a bare image
 * @memory: the contents
 * @size: their size, a whole number of blocks; may be 0
 * @block_size: bytes in a block, or 0 for the chip's or else the likeliest size
 * @dump: gets the dump, whose fields and locks are unknown
 *
 * Return: 0, or -EILSEQ if no such tag can have this geometry, or -ENOMEM.
 */
int libpuk_dump_new(const struct puk_tag *tag, const void *memory, size_t size,
		    unsigned int block_size, struct libpuk_dump **dump);

/**
 * libpuk_dump_free() - free a dump
 * @dump: the dump, or NULL
 */
void libpuk_dump_free(struct libpuk_dump *dump);

/**
 * libpuk_dump_identity() - the tag that a dump came from
 * @dump: a dump from a tag, a file or libpuk_dump_new()
 *
 * Return: its family and id, or NULL for a bare image.
 */
const struct puk_tag *libpuk_dump_identity(const struct libpuk_dump *dump);

/**
 * libpuk_dump_first_block() - the number of a dump's first block
 * @dump: a dump from a tag, a file or libpuk_dump_new()
 *
 * Return: 1 for TIRIS, whose blocks are its pages. Otherwise 0, except for the
 * few ISO 15693 chips whose memory starts later.
 */
unsigned int libpuk_dump_first_block(const struct libpuk_dump *dump);

/**
 * libpuk_dump_block_count() - count a dump's blocks
 * @dump: a dump from a tag, a file or libpuk_dump_new()
 *
 * Return: the number of blocks, gaps included; 0 if it holds only an id.
 */
unsigned int libpuk_dump_block_count(const struct libpuk_dump *dump);

/**
 * libpuk_dump_block_size() - the size of a dump's blocks
 * @dump: a dump from a tag, a file or libpuk_dump_new()
 *
 * Return: bytes in each; a guess for a bare image, and 0 without blocks.
 */
unsigned int libpuk_dump_block_size(const struct libpuk_dump *dump);

/**
 * libpuk_dump_block() - a block's data, which the later blocks follow
 * @dump: a dump from a tag, a file or libpuk_dump_new()
 * @block: numbered as on the tag, from libpuk_dump_first_block()
 *
 * Return: the data, or NULL if there is no such block or it is a gap.
 */
const uint8_t *libpuk_dump_block(const struct libpuk_dump *dump,
				 unsigned int block);

/**
 * libpuk_dump_get_lock() - a block's lock status
 * @dump: a dump from a tag, a file or libpuk_dump_new()
 * @block: numbered as on the tag, from libpuk_dump_first_block()
 *
 * Return: PUK_LOCK_KNOWN and PUK_LOCK_LOCKED as they apply.
 */
unsigned int libpuk_dump_get_lock(const struct libpuk_dump *dump,
				  unsigned int block);

/**
 * libpuk_dump_set_block() - change a block of a dump
 * @dump: the dump to change
 * @block: numbered as on the tag, from libpuk_dump_first_block()
 * @data: one block of data, which also fills a gap, or NULL to keep the data
 * @lock: as from libpuk_dump_get_lock()
 *
 * Return: 0, or -EINVAL if there is no such block.
 */
int libpuk_dump_set_block(struct libpuk_dump *dump, unsigned int block,
			  const void *data, unsigned int lock);

/* Some blocks could not be read */
#define LIBPUK_DUMP_HAS_GAPS		(1U << 0)
/* The tag did not state its size, so the dump ends where the reads failed */
#define LIBPUK_DUMP_SIZE_INFERRED	(1U << 1)
/* The tag has more memory, which these readers cannot address */
#define LIBPUK_DUMP_OUT_OF_REACH	(1U << 2)

/**
 * libpuk_dump_caveats() - why a dump may be less than the whole tag
 * @dump: a dump from a tag, a file or libpuk_dump_new()
 *
 * Of the file formats, only LIBPUK_FORMAT_PUK records these. The others refuse
 * a dump with gaps, and lose the other two marks, so tell the user.
 *
 * Return: LIBPUK_DUMP_HAS_GAPS, LIBPUK_DUMP_SIZE_INFERRED and
 * LIBPUK_DUMP_OUT_OF_REACH as they apply; 0 for a whole dump.
 */
unsigned int libpuk_dump_caveats(const struct libpuk_dump *dump);

/**
 * libpuk_dump_is_gap() - whether a block of a dump could not be read
 * @dump: a dump from a tag, a file or libpuk_dump_new()
 * @block: numbered as on the tag, from libpuk_dump_first_block()
 *
 * Return: true if the tag has this block, but its data is not known.
 */
bool libpuk_dump_is_gap(const struct libpuk_dump *dump, unsigned int block);

/**
 * libpuk_dump_get() - get a field
 * @dump: a dump from a tag, a file or libpuk_dump_new()
 * @field: one of &enum libpuk_dump_field
 *
 * Return: its value, or -1 if it is not known.
 */
int libpuk_dump_get(const struct libpuk_dump *dump,
		    enum libpuk_dump_field field);

/**
 * libpuk_dump_set() - set a field
 * @dump: the dump to change
 * @field: one of &enum libpuk_dump_field
 * @value: its value, or -1 for not known
 *
 * Return: 0, or -EINVAL if the dump's tag cannot have it.
 */
int libpuk_dump_set(struct libpuk_dump *dump, enum libpuk_dump_field field,
		    int value);

/**
 * libpuk_format_name() - the name of a format, such as "flipper"
 * @format: one of &enum libpuk_format
 *
 * Return: the name, or NULL past the last format.
 */
const char *libpuk_format_name(enum libpuk_format format);

/**
 * libpuk_format_from_name() - find a format by its name
 * @name: in either case
 *
 * Return: &enum libpuk_format, or -EINVAL.
 */
int libpuk_format_from_name(const char *name);

/**
 * libpuk_dump_decode() - read a dump from the contents of a file
 * @data: the contents
 * @size: in bytes
 * @format: their format, usually LIBPUK_FORMAT_AUTO
 * @dump: gets the dump
 *
 * Return: the &enum libpuk_format that was read; -EILSEQ for a cut, damaged or
 * foreign file, with the line or key in the message; -EFBIG past
 * LIBPUK_DUMP_FILE_MAX.
 */
int libpuk_dump_decode(const void *data, size_t size, enum libpuk_format format,
		       struct libpuk_dump **dump);

/**
 * libpuk_dump_encode() - make the contents of a file
 * @dump: the dump to write
 * @format: the format; LIBPUK_FORMAT_AUTO is our own
 * @data: gets the contents and a NUL after them, for free()
 *
 * Return: their size, or -EOPNOTSUPP if the format cannot hold this dump.
 */
int libpuk_dump_encode(const struct libpuk_dump *dump,
		       enum libpuk_format format, char **data);

/**
 * libpuk_dump_load() - read a dump file
 * @path: its name; a pipe or a device works too
 * @format: its format, usually LIBPUK_FORMAT_AUTO
 * @dump: gets the dump
 *
 * Return: as libpuk_dump_decode(), or the error from reading the file.
 */
int libpuk_dump_load(const char *path, enum libpuk_format format,
		     struct libpuk_dump **dump);

/**
 * libpuk_dump_save() - write a dump file, all of it or none
 * @dump: the dump to write
 * @path: the file; an old one stays as it was unless the call succeeds
 * @format: LIBPUK_FORMAT_AUTO chooses by the suffix of @path
 *
 * Return: the &enum libpuk_format that was written, or a negative errno.
 */
int libpuk_dump_save(const struct libpuk_dump *dump, const char *path,
		     enum libpuk_format format);

#ifdef __cplusplus
}
#endif

#endif /* LIBPUK_DUMP_H */
