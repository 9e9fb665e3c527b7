/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Library tags: the items that they describe, and their theft protection. */
#ifndef LIBPUK_LIBRARY_H
#define LIBPUK_LIBRARY_H

#include <libpuk/dump.h>
#include <libpuk/tag.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a library tag says about the book, disc or card that carries it */
struct libpuk_item;

/**
 * enum libpuk_item_model - the layouts of a library tag's memory
 * @LIBPUK_ITEM_ISO28560_3: "28560-3": fixed fields, also called the Danish model
 * @LIBPUK_ITEM_ISO28560_2: "28560-2": a list of compacted elements
 * @LIBPUK_ITEM_3M: "3m": 3M's own layout, which is read but never written
 */
enum libpuk_item_model {
	LIBPUK_ITEM_ISO28560_3,
	LIBPUK_ITEM_ISO28560_2,
	LIBPUK_ITEM_3M,
};

/**
 * libpuk_item_model_name() - the name of a model, such as "28560-3"
 * @model: any value
 *
 * Return: the name, or NULL past the last model.
 */
const char *libpuk_item_model_name(enum libpuk_item_model model);

/**
 * libpuk_item_model_from_name() - find a model by its name
 * @name: in either case, with or without "ISO" in front
 *
 * Return: &enum libpuk_item_model, or -EINVAL.
 */
int libpuk_item_model_from_name(const char *name);

/**
 * libpuk_item_new() - describe an item that is to be written
 * @model: one of the two ISO models
 * @id: the item id, usually its barcode. ISO 28560-3 takes 16 bytes of UTF-8,
 *	and ISO 28560-2 takes 30
 * @owner: the ISIL of its library, such as "DK-718500", or NULL for none
 * @part: which part of a set it is, from 1
 * @parts: how many the set has, up to 255
 * @item: gets the item
 *
 * Return: 0; -EINVAL if the model cannot hold these values; -ENOMEM.
 */
int libpuk_item_new(enum libpuk_item_model model, const char *id,
		    const char *owner, unsigned int part, unsigned int parts,
		    struct libpuk_item **item);

/**
 * libpuk_item_free() - free an item
 * @item: may be NULL
 */
void libpuk_item_free(struct libpuk_item *item);

/**
 * libpuk_item_get_model() - the model that an item was read in or is meant for
 * @item: any item
 *
 * Return: &enum libpuk_item_model.
 */
enum libpuk_item_model libpuk_item_get_model(const struct libpuk_item *item);

/**
 * libpuk_item_field_name() - list the fields that an item can have
 * @index: from 0. Later versions may add fields anywhere in the list
 * @is_number: gets whether the field's text is always a decimal number; may be
 *	NULL
 *
 * Return: a name such as "item", "owner", "part", "parts", "usage" or "title",
 * or NULL past the last.
 */
const char *libpuk_item_field_name(size_t index, bool *is_number);

/**
 * libpuk_item_get() - get a field of an item
 * @item: any item
 * @name: as from libpuk_item_field_name()
 *
 * Return: UTF-8 without control characters, which lasts as long as @item, or
 * NULL if the item lacks the field. "item" is always there, but may be empty.
 */
const char *libpuk_item_get(const struct libpuk_item *item, const char *name);

/* The tag holds the bytes of each block in reverse order */
#define LIBPUK_ITEM_BLOCKS_REVERSED	(1U << 0)
/* An ISO 28560-3 extension block is damaged, so later fields may be missing */
#define LIBPUK_ITEM_DAMAGED_EXTENSION	(1U << 1)

/**
 * libpuk_item_caveats() - what was unusual about the tag that an item came from
 * @item: any item
 *
 * Return: %LIBPUK_ITEM_BLOCKS_REVERSED and %LIBPUK_ITEM_DAMAGED_EXTENSION as
 * they apply.
 */
unsigned int libpuk_item_caveats(const struct libpuk_item *item);

/**
 * libpuk_item_decode() - read an item from a tag's memory, in any model
 * @memory: the user memory, from its first byte
 * @size: bytes at @memory
 * @item: gets the item
 *
 * Return: 0; -ENOMSG if this is not a library tag; -ENOMEM.
 */
int libpuk_item_decode(const void *memory, size_t size,
		       struct libpuk_item **item);

/**
 * libpuk_item_from_dump() - read an item from a dump or a bare image
 * @dump: a dump of any family
 * @item: gets the item
 *
 * Return: as libpuk_item_decode().
 */
int libpuk_item_from_dump(const struct libpuk_dump *dump,
			  struct libpuk_item **item);

/**
 * libpuk_item_encode() - lay out an item as a tag's memory
 * @item: from libpuk_item_new()
 * @memory: gets the bytes
 * @capacity: the size of the tag's user memory, and the room at @memory
 *
 * Return: the number of bytes stored; -ENOSPC if the item does not fit; -EINVAL
 * for an item that was read from a tag, whose other fields would be lost.
 */
int libpuk_item_encode(const struct libpuk_item *item, void *memory,
		       size_t capacity);

/**
 * libpuk_tag_read_item() - read the item of a tag in the field
 * @tag: a tag of any family
 * @item: gets the item
 *
 * Return: as libpuk_item_decode(), or an error from reading the tag.
 */
int libpuk_tag_read_item(struct libpuk_tag *tag, struct libpuk_item **item);

/* Write the item whatever the tag holds */
#define LIBPUK_ITEM_OVERWRITE	(1U << 8)

/**
 * libpuk_tag_write_item() - make a blank tag or a library tag describe an item
 * @tag: an ISO 15693 tag
 * @item: from libpuk_item_new()
 * @flags: %LIBPUK_ITEM_OVERWRITE or 0
 *
 * The memory is read back. The DSFID is set to the model's, where the tag lets
 * it be. Wherever the write is cut off, the tag holds the old item, the new one
 * or none. If the tag refuses a block, its old contents are put back. After a
 * failure, libpuk_tag_confirmed() is false if the tag may have been changed.
 *
 * Return: 0; -ENOTEMPTY if the tag holds other data; -ENOSPC if the item does
 * not fit; -EROFS if a block is locked; or another negative errno.
 */
int libpuk_tag_write_item(struct libpuk_tag *tag,
			  const struct libpuk_item *item, unsigned int flags);

/* The AFIs of ISO 28560. Some sites use another pair. */
#define LIBPUK_AFI_ON_SHELF	0x07
#define LIBPUK_AFI_ON_LOAN	0xc2

/**
 * enum libpuk_loan_result - what happened to one tag at the desk
 * @LIBPUK_LOAN_CONFIRMED: it has the AFI, which was read back
 * @LIBPUK_LOAN_ACCEPTED: it accepted the AFI, which could not be read back
 * @LIBPUK_LOAN_NOT_LIBRARY: it is not a library tag, and was left alone
 * @LIBPUK_LOAN_PATRON_CARD: it is a borrower's card, and was left alone
 * @LIBPUK_LOAN_FAILED: libpuk_error_message() says why
 */
enum libpuk_loan_result {
	LIBPUK_LOAN_CONFIRMED,
	LIBPUK_LOAN_ACCEPTED,
	LIBPUK_LOAN_NOT_LIBRARY,
	LIBPUK_LOAN_PATRON_CARD,
	LIBPUK_LOAN_FAILED,
};

/**
 * typedef libpuk_loan_fn - told of each tag at the desk
 * @context: what the caller passed along with the function
 * @tag: its family and id
 * @item: its item, or NULL if none was read; freed after the call
 * @result: what happened to it
 */
typedef void (*libpuk_loan_fn)(void *context, const struct puk_tag *tag,
			       const struct libpuk_item *item,
			       enum libpuk_loan_result result);

/**
 * libpuk_library_set_afi() - check every library tag in the field out or in
 * @reader: an open reader
 * @afi: usually %LIBPUK_AFI_ON_LOAN or %LIBPUK_AFI_ON_SHELF
 * @report: called for each ISO 15693 tag; may be NULL
 * @context: for @report
 *
 * Each tag is addressed by its UID. One that fails does not stop the others.
 *
 * Return: the number of items that have the AFI now; -ENOMEDIUM if there is no
 * item in the field; -EIO if a tag failed; or another negative errno.
 */
int libpuk_library_set_afi(struct libpuk_reader *reader, uint8_t afi,
			   libpuk_loan_fn report, void *context);

#ifdef __cplusplus
}
#endif

#endif /* LIBPUK_LIBRARY_H */
