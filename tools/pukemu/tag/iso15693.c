// SPDX-License-Identifier: GPL-2.0-only
/* How an ISO 15693 tag answers each command. */
#include "tag/iso15693.h"

enum {
	UNSUPPORTED		= 0x01,
	NOT_RECOGNISED		= 0x02,
	OPTION_UNSUPPORTED	= 0x03,
	UNSPECIFIED		= 0x0f,
	NO_SUCH_BLOCK		= 0x10,
	ALREADY_LOCKED		= 0x11,
	LOCKED			= 0x12,
};

/* The functions below return 0 or one of the codes above. */

/* AFI 00 matches every tag, and X0 every tag of application family X. */
static bool afi_matches(u8 asked, u8 afi)
{
	return !asked || asked == afi || asked == (afi & 0xf0);
}

bool iso_hears(const struct tag *tag, const struct request *rq)
{
	if (rq->options & ISO_SELECTED)
		return tag->state == SELECTED;
	if (rq->options & ISO_WITH_AFI &&
	    !afi_matches(rq->data[0], tag->afi.value))
		return false;
	return rq->addressed || tag->state != QUIET ||
	       rq->command == ISO_RESET_TO_READY;
}

/* Turns the request's block number into an @index, and checks @count blocks. */
static int find_blocks(const struct tag *tag, const struct request *rq,
		       unsigned int count, unsigned int *index)
{
	if (tag->chip.quirks & LONG_NUMBERS)
		return UNSPECIFIED;
	if (rq->data[0] < tag_first_block(tag))
		return NO_SUCH_BLOCK;
	*index = rq->data[0] - tag_first_block(tag);
	if (*index >= tag_blocks(tag))
		return NO_SUCH_BLOCK;

	/* A password hides a block's data, but not its lock status. */
	if (rq->command == ISO_LOCK_STATUS)
		return 0;
	for (unsigned int i = *index; i < *index + count && i < MAX_BLOCKS; i++)
		if (tag->protected[i])
			return UNSPECIFIED;
	return 0;
}

static int check_read_count(const struct chip *chip, unsigned int first,
			    unsigned int count)
{
	if (!chip->max_read)
		return UNSUPPORTED;
	if (chip->quirks & SECTOR_READS)
		count += first % chip->max_read;
	return count > chip->max_read ? UNSPECIFIED : 0;
}

static int read_blocks(const struct tag *tag, const struct request *rq,
		       struct bytes *reply)
{
	bool status = rq->command == ISO_LOCK_STATUS;
	unsigned int first, count = 1, end;
	int error = 0;

	if (rq->command != ISO_READ_BLOCK)
		count += rq->data[1];
	if (rq->command == ISO_READ_BLOCKS)
		error = check_read_count(&tag->chip, rq->data[0], count);
	if (status && tag->chip.quirks & NO_LOCK_STATUS)
		error = UNSUPPORTED;
	if (!error)
		error = find_blocks(tag, rq, count, &first);
	if (error)
		return error;

	end = first + count;
	if (end > tag_blocks(tag) && tag->chip.quirks & SHORT_READS)
		end = tag_blocks(tag);
	if (end > tag_blocks(tag))
		return NO_SUCH_BLOCK;

	for (unsigned int block = first; block < end; block++) {
		if (status || rq->options & ISO_OPTION)
			bytes_add_byte(reply, tag->locked[block]);
		if (!status)
			tag_read(tag, block, reply);
	}
	return 0;
}

/* A counter takes only a write of 1, which it adds. */
static int count_up(struct tag *tag, unsigned int block, const u8 *data)
{
	u8 value[2];

	if (get_le(data, 4) != 1)
		return UNSPECIFIED;
	put_le(value, get_le(tag_block(tag, block), 2) + 1, 2);
	tag_write(tag, block, value, 2);
	return 0;
}

static int write_blocks(struct tag *tag, const struct request *rq)
{
	bool many = rq->command == ISO_WRITE_BLOCKS;
	unsigned int first, count = many ? rq->data[1] + 1 : 1;
	const u8 *data = rq->data + 1 + many;
	size_t len = rq->len - 1 - many;
	int error;

	if (many && count > tag->chip.max_write)
		return tag->chip.max_write ? UNSPECIFIED : UNSUPPORTED;
	if (len != (size_t)count * tag->chip.block_size)
		return NOT_RECOGNISED;
	error = find_blocks(tag, rq, count, &first);
	if (error)
		return error;
	if (first + count > tag_blocks(tag))
		return NO_SUCH_BLOCK;
	for (unsigned int i = 0; i < count; i++)
		if (tag->locked[first + i])
			return LOCKED;

	if (tag->chip.quirks & COUNTER && first + count == tag_blocks(tag))
		return count == 1 ? count_up(tag, first, data) : UNSPECIFIED;
	tag_write(tag, first, data, len);
	return 0;
}

static int lock(bool *locked)
{
	if (*locked)
		return ALREADY_LOCKED;
	tag_lock(locked);
	return 0;
}

static int lock_block(struct tag *tag, const struct request *rq)
{
	unsigned int index;
	int error = find_blocks(tag, rq, 1, &index);

	if (error)
		return error;
	return lock(&tag->locked[index]);
}

static int write_byte(struct lockable *byte, u8 value)
{
	if (byte->locked)
		return LOCKED;
	if (tag_takes_write())
		byte->value = value;
	return 0;
}

static int change(struct tag *tag, const struct request *rq)
{
	if (tag->chip.option ==
	    (rq->options & ISO_OPTION ? OPTION_REFUSED : OPTION_REQUIRED))
		return OPTION_UNSUPPORTED;

	switch (rq->command) {
	case ISO_LOCK_BLOCK:
		return lock_block(tag, rq);
	case ISO_WRITE_AFI:
		return write_byte(&tag->afi, rq->data[0]);
	case ISO_LOCK_AFI:
		return lock(&tag->afi.locked);
	case ISO_WRITE_DSFID:
		return write_byte(&tag->dsfid, rq->data[0]);
	case ISO_LOCK_DSFID:
		return lock(&tag->dsfid.locked);
	default:
		return write_blocks(tag, rq);
	}
}

static int system_info(const struct tag *tag, struct bytes *reply)
{
	if (tag->chip.quirks & NO_SYSTEM_INFO)
		return UNSUPPORTED;

	bytes_add_byte(reply, tag->info);
	bytes_add_le(reply, tag->id, 8);
	if (tag->info & INFO_DSFID)
		bytes_add_byte(reply, tag->dsfid.value);
	if (tag->info & INFO_AFI)
		bytes_add_byte(reply, tag->afi.value);
	if (tag->info & INFO_SIZE) {
		bytes_add_byte(reply, tag->chip.blocks - 1);
		bytes_add_byte(reply, tag->chip.block_size - 1);
	}
	if (tag->info & INFO_IC)
		bytes_add_byte(reply, tag->chip.ic);
	return 0;
}

enum result iso_answer(struct tag *tag, const struct request *rq,
		       struct bytes *reply)
{
	int error;

	switch (rq->command) {
	case ISO_INVENTORY:
		bytes_add_byte(reply, tag->dsfid.value);
		bytes_add_le(reply, tag->id, 8);
		return DONE;
	case ISO_STAY_QUIET:
		tag->state = QUIET;
		return NO_TAG;
	case ISO_SELECT:
		tag->state = SELECTED;
		return DONE;
	case ISO_RESET_TO_READY:
		tag->state = READY;
		return DONE;
	case ISO_SYSTEM_INFO:
		error = system_info(tag, reply);
		break;
	default:
		error = rq->effect == CHANGES_TAG ? change(tag, rq) :
						    read_blocks(tag, rq, reply);
	}

	if (!error)
		return DONE;
	if (!(tag->chip.quirks & ONLY_0F))
		return tag_refuses(reply, error);
	if (rq->addressed || rq->options & ISO_SELECTED)
		return tag_refuses(reply, UNSPECIFIED);
	return NO_TAG;
}
