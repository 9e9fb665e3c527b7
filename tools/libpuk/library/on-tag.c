// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading and writing the item of a tag in the field. */
#include <string.h>

#include "job/write-memory.h"
#include "library/internal.h"
#include "library/on-tag.h"
#include "ndef/type5.h"

/* The basic block of ISO 28560-3 and the byte after it, in whole blocks */
#define HEAD_SIZE	36
#define HEAD_TAIL	4
/* While these first bytes are zero, the tag is in none of the models. */
#define SWITCH_SIZE	4

int user_memory_read(struct libpuk_tag *tag, struct user_memory *memory)
{
	int ret = libpuk_tag_read_bytes(tag, 0, memory->bytes,
					sizeof(memory->bytes));

	if (ret < 0)
		return ret;
	memory->size = ret;
	return 0;
}

void user_memory_copy(const struct reading *r, struct user_memory *memory)
{
	size_t start = reading_offset(r, reading_user_first(r));

	memory->size = reading_offset(r, reading_user_end(r)) - start;
	memcpy(memory->bytes, r->dump.memory + start, memory->size);
}

static bool has_empty_message(const struct user_memory *memory)
{
	struct libpuk_ndef *message;
	struct libpuk_dump *dump;
	bool empty = false;

	if (libpuk_dump_new(NULL, memory->bytes, memory->size, 0, &dump))
		return false;
	if (!type5_has_other_items(dump) &&
	    !libpuk_ndef_from_dump(dump, &message)) {
		const struct libpuk_ndef_record *first =
			libpuk_ndef_get(message, 0);

		/* Phones erase a tag by writing one empty record. */
		empty = !first || (!first->tnf && !libpuk_ndef_get(message, 1));
		libpuk_ndef_free(message);
	}
	libpuk_dump_free(dump);
	return empty;
}

bool user_memory_is_blank(const struct user_memory *memory)
{
	return is_filled_with(memory->bytes, memory->size, 0x00) ||
	       is_filled_with(memory->bytes, memory->size, 0xff) ||
	       model_3m_is_unused(memory->bytes, memory->size) ||
	       has_empty_message(memory);
}

static int decode(struct libpuk_tag *tag, const struct user_memory *memory,
		  struct libpuk_item **item)
{
	const struct puk_tag *identity = libpuk_tag_identity(tag);

	return item_decode(
		memory->bytes, memory->size,
		identity->valid & PUK_TAG_HAS_DSFID ? identity->dsfid : -1,
		item);
}

/* Most tags can be told by their first bytes, which saves time at a shelf. */
static int read_item(struct libpuk_tag *tag, struct libpuk_item **item)
{
	struct user_memory memory;
	struct libpuk_item *head;
	int ret = libpuk_tag_read_bytes(tag, 0, memory.bytes, HEAD_SIZE);

	if (ret < 0)
		return ret;
	memory.size = ret;
	if (memory.size < HEAD_SIZE)
		return decode(tag, &memory, item);

	ret = decode(tag, &memory, &head);
	if (ret && !iso28560_2_may_start(memory.bytes))
		return ret;
	if (!ret) {
		if (head->model == LIBPUK_ITEM_3M ||
		    (head->model == LIBPUK_ITEM_ISO28560_3 &&
		     is_filled_with(memory.bytes + HEAD_SIZE - HEAD_TAIL,
				    HEAD_TAIL, 0))) {
			*item = head;
			return 0;
		}
		libpuk_item_free(head);
	}
	ret = user_memory_read(tag, &memory);
	if (ret)
		return ret;
	return decode(tag, &memory, item);
}

int libpuk_tag_read_item(struct libpuk_tag *tag, struct libpuk_item **item)
{
	enum puk_family family = libpuk_tag_identity(tag)->family;
	int err;

	if (family != PUK_FAMILY_ISO15693)
		return fail_as("not-library", ENOMSG,
			       "a library tag is an ISO 15693 tag, not %s",
			       libpuk_family_title(family));
	err = libpuk_reader_claim(libpuk_tag_reader(tag));
	if (err)
		return err;
	err = read_item(tag, item);
	libpuk_reader_release(libpuk_tag_reader(tag));
	return err;
}

/* Whether the tag holds only what a cut-off write of @image has left there */
static bool is_half_written(const struct user_memory *memory,
			    const uint8_t *image, size_t size)
{
	size_t same = SWITCH_SIZE;

	if (!is_filled_with(memory->bytes, SWITCH_SIZE, 0))
		return false;
	while (same < size && memory->bytes[same] == image[same])
		same++;
	return is_filled_with(memory->bytes + same, memory->size - same,
			      0x00) ||
	       is_filled_with(memory->bytes + same, memory->size - same, 0xff);
}

static int check_contents(struct libpuk_tag *tag,
			  const struct user_memory *memory,
			  const uint8_t *image, size_t size)
{
	struct libpuk_item *old;

	if (user_memory_is_blank(memory) ||
	    is_half_written(memory, image, size))
		return 0;
	if (decode(tag, memory, &old))
		return fail(ENOTEMPTY,
			    "the tag holds data that is not a library item");
	libpuk_item_free(old);
	return 0;
}

/*
 * ISO 28560-2 has no checksum, so half of it could be read as another item. The
 * first bytes are therefore cleared first and set last.
 */
static int write_image(struct writer *w, const uint8_t *image, size_t size)
{
	uint8_t bytes[ITEM_ENCODED_MAX] = {};
	int err;

	memcpy(bytes + SWITCH_SIZE, image + SWITCH_SIZE, size - SWITCH_SIZE);
	err = writer_write_bytes(w, bytes, size);
	if (err)
		return err;
	return writer_write_bytes(w, image, size);
}

static bool is_as_known(const struct writer *w, const struct reading *known)
{
	return !writer_is_in_doubt(w) &&
	       !memcmp(w->now.dump.memory, known->dump.memory, MEMORY_MAX);
}

/*
 * Where locks cannot be read, as on the Pico Mega, a locked block is found only
 * by failing to write it. The @old contents are put back then.
 */
static int replace_image(const struct reading *known, const uint8_t *old,
			 const uint8_t *image, size_t size)
{
	uint8_t steps[PUK_BLOCKS_MAX] = {};
	struct writer w = { .now = *known, .steps = steps };
	int err = write_image(&w, image, size);
	struct saved_error cause;

	if (!err)
		return 0;
	save_error(&cause);
	if (is_refusal(err) && !writer_is_in_doubt(&w) && !is_as_known(&w, known))
		write_image(&w, old, size);
	restore_error(&cause);
	if (is_as_known(&w, known))
		return fail_in(err,
			       "the item is not written, and the tag still has its old contents");
	known->tag->unverified = true;
	if (writer_is_in_doubt(&w))
		set_unconfirmed(true);
	return fail_in(err,
		       "the write is not finished, so the tag has the old item, the new one or none");
}

static int write_dsfid(struct libpuk_tag *tag, const struct libpuk_item *item)
{
	const struct puk_tag *identity = libpuk_tag_identity(tag);
	struct puk_iso15693_byte dsfid = {
		.value = item->model == LIBPUK_ITEM_ISO28560_2 ?
				 DSFID_ISO28560_2 :
				 DSFID_ISO28560_3,
	};
	int err;

	if (identity->valid & PUK_TAG_HAS_DSFID &&
	    identity->dsfid == dsfid.value)
		return 0;
	err = libpuk_tag_command(tag, PUK_ISO15693_WRITE_DSFID, &dsfid, 0);
	/* Some chips have no DSFID, and on others it may be locked. */
	if (err == -EREMOTEIO || err == -EROFS || err == -EOPNOTSUPP ||
	    err == -EIO)
		return 0;
	/* The Pico Mega reports a refusal as a missing tag. */
	if (err == -ENOMEDIUM &&
	    libpuk_tag_read_bytes(tag, 0, &dsfid.value, 1) == 1)
		return 0;
	return err ? fail_in(err, "the item is written, but its DSFID is not") :
		     0;
}

int write_item(const struct reading *known, const struct libpuk_item *item,
	       bool overwrite)
{
	struct libpuk_tag *tag = known->tag;
	uint8_t image[ITEM_ENCODED_MAX];
	struct user_memory memory;
	int size, err;

	user_memory_copy(known, &memory);
	size = libpuk_item_encode(item, image,
				  memory.size < sizeof(image) ? memory.size :
								sizeof(image));
	if (size < 0)
		return size;
	if (memcmp(memory.bytes, image, size) != 0) {
		err = overwrite ? 0 : check_contents(tag, &memory, image, size);
		if (err)
			return err;
		err = replace_image(known, memory.bytes, image, size);
		if (err)
			return err;
	}
	err = write_dsfid(tag, item);
	/* The item has been read back, whether or not its DSFID can be. */
	tag->unverified = err != 0;
	return err;
}

int libpuk_tag_write_item(struct libpuk_tag *tag,
			  const struct libpuk_item *item, unsigned int flags)
{
	enum puk_family family = libpuk_tag_identity(tag)->family;
	struct reading known = { .tag = tag };
	int err;

	tag->unverified = false;
	if (flags & ~LIBPUK_ITEM_OVERWRITE)
		return fail(EINVAL, "unknown flags for writing an item");
	if (family != PUK_FAMILY_ISO15693)
		return fail(EMEDIUMTYPE,
			    "a library item needs an ISO 15693 tag, not %s",
			    libpuk_family_title(family));
	err = libpuk_reader_claim(libpuk_tag_reader(tag));
	if (err)
		return err;
	err = reading_user_memory(&known);
	if (!err)
		err = write_item(&known, item, flags & LIBPUK_ITEM_OVERWRITE);
	libpuk_reader_release(libpuk_tag_reader(tag));
	return err;
}
