// SPDX-License-Identifier: GPL-2.0-only
/* The list of tags, and delivering a request to them. */
#include "fault/fault.h"
#include "reader/stats.h"
#include "tag/field.h"

#define SLOTS 16

enum { SLOT_EMPTY, SLOT_COLLISION, SLOT_TAG };

struct tag *tags;
bool field_unpowered;

static struct tag **link_to(const struct tag *tag)
{
	struct tag **link = &tags;

	while (*link != tag)
		link = &(*link)->next;
	return link;
}

void field_add(struct tag *tag)
{
	*link_to(NULL) = tag;
}

void field_delete(struct tag *tag)
{
	*link_to(tag) = tag->next;
	tag_free(tag);
}

struct tag *field_find(u64 id)
{
	for_each_tag(tag)
		if (tag->id == id)
			return tag;
	return NULL;
}

void field_off(void)
{
	for_each_tag(tag)
		if (tag->state != ABSENT)
			tag->state = READY;
}

bool field_reaches(const struct tag *tag, enum family family)
{
	return tag->chip.family == family && tag->state != ABSENT &&
	       !fired[FAULT_MISS] && !field_unpowered;
}

void field_deselect(enum family family)
{
	for_each_tag(tag)
		if (field_reaches(tag, family) && tag->state == SELECTED)
			tag->state = READY;
}

static enum result send_to_tag(struct tag *tag, answer_fn *answer,
			   const struct request *rq, struct bytes *reply)
{
	bool change = rq->effect == CHANGES_TAG;
	enum result result = NO_TAG;

	reply->len = 0;
	if (!change || !fired[FAULT_PULL_BEFORE])
		result = answer(tag, rq, reply);
	if (change && (fired[FAULT_PULL] || fired[FAULT_PULL_BEFORE])) {
		tag->state = ABSENT;
		return NO_TAG;
	}
	return result;
}

enum result field_send(enum family family, hears_fn *hears, answer_fn *answer,
		      const struct request *rq, struct bytes *reply)
{
	static struct bytes other;
	enum result heard = NO_TAG, result;
	bool collided = false;

	for_each_tag(tag) {
		if (!field_reaches(tag, family) ||
		    (rq->addressed && tag->id != rq->id) ||
		    (hears && !hears(tag, rq)))
			continue;
		if (heard == NO_TAG) {
			heard = send_to_tag(tag, answer, rq, reply);
			continue;
		}
		result = send_to_tag(tag, answer, rq, &other);
		if (result != NO_TAG)
			collided |= result != heard ||
				    !bytes_equal(reply, &other);
	}
	return collided ? NO_TAG : heard;
}

enum result field_slots(enum family family, hears_fn *hears, answer_fn *answer,
			const struct request *rq, const u8 *mask,
			struct bytes *reply)
{
	size_t len = rq->data + rq->len - mask;
	unsigned int count[SLOTS] = {};
	struct tag *found[SLOTS];
	int bits = len ? mask[0] : 0;
	u64 value;

	if (bits > 4 * (families[family].id_digits - 1) ||
	    len != 1 + (bits + 7U) / 8)
		return BAD_PARAMETERS;
	value = get_le(mask + 1, len - 1);
	if (value >> bits)
		return BAD_PARAMETERS;

	for_each_tag(tag) {
		unsigned int slot = (tag->id >> bits) % SLOTS;

		if (field_reaches(tag, family) && hears(tag, rq) &&
		    (tag->id & ((1ULL << bits) - 1)) == value) {
			found[slot] = tag;
			count[slot]++;
		}
	}
	for (int slot = 0; slot < SLOTS; slot++) {
		if (count[slot] == 1) {
			bytes_add_byte(reply, SLOT_TAG);
			answer(found[slot], rq, reply);
		} else {
			bytes_add_byte(reply, count[slot] ? SLOT_COLLISION :
							    SLOT_EMPTY);
		}
	}
	return DONE;
}

enum result tag_refuses(struct bytes *reply, u8 code)
{
	bytes_add_byte(reply, code);
	return TAG_REFUSED;
}

void tag_read(const struct tag *tag, unsigned int index, struct bytes *reply)
{
	bytes_add(reply, tag_block(tag, index), tag->chip.block_size);
}

bool tag_takes_write(void)
{
	if (fired[FAULT_WEAK_WRITE])
		return false;
	stats[TAG_WRITES]++;
	return true;
}

void tag_write(struct tag *tag, unsigned int index, const u8 *data, size_t len)
{
	if (tag_takes_write())
		tag_store(tag, index, data, len);
}

void tag_lock(bool *locked)
{
	if (tag_takes_write())
		*locked = true;
}
