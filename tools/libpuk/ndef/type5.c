// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The memory of an NFC Forum Type 5 tag: a capability container, and then
 * type-length-value items. Nothing here talks to a tag.
 */
#include <string.h>

#include "ndef/internal.h"

#define CC_MAGIC	0xe1
#define CC_MAGIC_LARGE	0xe2
#define CC_SHORT	4
#define CC_LONG		8
#define CC_UNIT		8	/* of the size */
/* Byte 1 */
#define CC_VERSION_1	0x40
#define CC_MAJOR_MASK	0xc0
#define CC_WRITE_ACCESS	0x03
/* Byte 3 */
#define CC_MULTI_READ	0x01
#define CC_OPTION_FLAG	0x10

#define TLV_PADDING	0x00
#define TLV_NDEF	0x03
#define TLV_END		0xfe
#define LENGTH_LONG	0xff
/* The type, a long length and the end mark */
#define ITEM_OVERHEAD	5
#define MEMORY_MIN	(CC_SHORT + CC_UNIT)

static const uint8_t empty_item[] = { TLV_NDEF, 0, TLV_END, 0 };

struct layout {
	size_t end;	/* of the items */
	size_t item;	/* where the message's item is, or would go */
	size_t start;	/* of the message */
	size_t size;
	bool found;	/* @item is known, even if its length is wrong */
	size_t needs;	/* memory that would have allowed more */
};

static bool is_formatted(const struct libpuk_dump *dump)
{
	return dump_size(dump) >= CC_SHORT &&
	       (dump->memory[0] == CC_MAGIC ||
		dump->memory[0] == CC_MAGIC_LARGE);
}

static int read_container(const struct libpuk_dump *dump, struct layout *l)
{
	const uint8_t *cc = dump->memory;

	if (dump_size(dump) < CC_LONG)
		l->needs = CC_LONG;
	if (l->needs || !is_formatted(dump))
		return fail(ENOMSG, "the tag is not formatted for NDEF");
	if ((cc[1] & CC_MAJOR_MASK) > CC_VERSION_1)
		return fail(EILSEQ,
			    "the NDEF container has version %d, but only 1 is known",
			    cc[1] >> 6);
	l->item = cc[2] ? CC_SHORT : CC_LONG;
	l->end = l->item + (size_t)(cc[2] ?: cc[6] << 8 | cc[7]) * CC_UNIT;
	return 0;
}

/* Whether the bytes before @offset are among the items, and at hand. */
static bool reaches(const struct libpuk_dump *dump, struct layout *l,
		    size_t offset)
{
	if (offset <= l->end && offset > dump_size(dump))
		l->needs = offset;
	return offset <= l->end && offset <= dump_size(dump);
}

static bool read_length(const struct libpuk_dump *dump, struct layout *l,
			size_t at)
{
	l->start = at + 2;
	if (!reaches(dump, l, l->start))
		return false;
	l->size = dump->memory[at + 1];
	if (l->size == LENGTH_LONG) {
		l->start += 2;
		if (!reaches(dump, l, l->start))
			return false;
		l->size = dump->memory[at + 2] << 8 | dump->memory[at + 3];
	}
	return reaches(dump, l, l->start + l->size);
}

static int locate(const struct libpuk_dump *dump, struct layout *l)
{
	int err;

	*l = (struct layout){};
	err = read_container(dump, l);
	if (err)
		return err;
	for (size_t at = l->item; reaches(dump, l, at + 1); at++) {
		uint8_t type = dump->memory[at];

		if (type == TLV_PADDING)
			continue;
		l->item = at;
		if (type == TLV_END)
			break;
		l->found = type == TLV_NDEF;
		if (!read_length(dump, l, at))
			return fail(EILSEQ,
				    "the NDEF message is damaged: the item at byte %zu runs past the end of the tag's NDEF area",
				    at);
		if (l->found)
			return 0;
		l->item = l->start + l->size;
		at = l->item - 1;
	}
	l->found = true;
	l->start = 0;
	l->size = 0;
	return 0;
}

size_t type5_needs(const struct libpuk_dump *dump,
		   const struct libpuk_ndef *next)
{
	struct layout l;
	size_t needs = MEMORY_MAX;

	locate(dump, &l);
	if (l.needs || !next)
		return l.needs;
	if (l.found)
		needs = l.item + ITEM_OVERHEAD +
			libpuk_ndef_encode(next, NULL, 0);
	if (needs < MEMORY_MIN)
		needs = MEMORY_MIN;
	return needs > dump_size(dump) ? needs : 0;
}

int libpuk_ndef_from_dump(const struct libpuk_dump *dump,
			  struct libpuk_ndef **message)
{
	struct layout l;

	if (dump->tag.family && dump->tag.family != PUK_FAMILY_ISO15693)
		return fail(ENOMSG, "NDEF needs an ISO 15693 tag, not %s",
			    libpuk_family_title(dump->tag.family));
	return locate(dump, &l) ?:
	       libpuk_ndef_decode(dump->memory + l.start, l.size, message);
}

struct planner {
	struct type5_plan *plan;
	struct libpuk_dump now;		/* after the writes so far */
	uint8_t next[MEMORY_MAX];	/* as it should become */
	size_t user_size;
};

static bool differs(const struct planner *p, size_t block)
{
	size_t size = p->now.block_size;

	return memcmp(p->next + block * size, dump_at(&p->now, block), size);
}

/* Writes the block that holds byte @offset, if it has changed. */
static void commit(struct planner *p, size_t offset)
{
	size_t size = p->now.block_size, block = offset / size;
	struct type5_write *write = &p->plan->writes[p->plan->count];

	if (!differs(p, block))
		return;
	write->block = block;
	memcpy(write->data, p->next + block * size, size);
	memcpy(p->now.memory + block * size, write->data, size);
	p->plan->count++;
}

/* All zeros or all ones, but for what a format that was cut off has written. */
static bool is_blank(const struct planner *p)
{
	const uint8_t *memory = p->now.memory;
	bool begun = !memcmp(memory + CC_SHORT, empty_item, sizeof(empty_item));

	for (size_t i = 0; i < p->user_size; i++)
		if (memory[i] != memory[0] &&
		    !(begun && i >= CC_SHORT && i < CC_LONG))
			return false;
	return memory[0] == 0x00 || memory[0] == 0xff;
}

/* The container goes last, so that it never stands before stray bytes. */
static void format(struct planner *p, bool multi_read)
{
	bool option = dump_chip(&p->now)->flags & LIBPUK_CHIP_OPTION_SET;
	size_t units = (p->user_size - CC_SHORT) / CC_UNIT;
	uint8_t *cc = p->next;
	/* A long one stays long, or the empty item would land on its size. */
	bool was_long = is_formatted(&p->now) && !cc[2];
	size_t size = was_long || units > UINT8_MAX ? CC_LONG : CC_SHORT;

	memset(cc, 0, size);
	cc[0] = CC_MAGIC;
	cc[1] = CC_VERSION_1;
	cc[3] = (multi_read ? CC_MULTI_READ : 0) |
		(option ? CC_OPTION_FLAG : 0);
	if (size == CC_LONG) {
		units = (p->user_size - CC_LONG) / CC_UNIT;
		cc[6] = units >> 8;
		cc[7] = units;
	} else {
		cc[2] = units;
	}
	memcpy(cc + size, empty_item, sizeof(empty_item));
	commit(p, size);
	commit(p, size - 1);
	commit(p, 0);
}

static int prepare(struct planner *p, bool reformat, bool multi_read)
{
	size_t size = p->now.block_size;
	size_t blocks = dump_chip(&p->now)->user_end ?: p->now.blocks;

	p->user_size = size * (blocks < p->now.blocks ? blocks : p->now.blocks);
	if (size < CC_SHORT || size & (size - 1) || p->user_size < MEMORY_MIN)
		return fail(EMEDIUMTYPE,
			    "NDEF needs blocks of 4, 8, 16 or 32 bytes and 12 bytes in all, but the tag has %u blocks of %zu",
			    p->now.blocks, size);
	if (reformat || is_blank(p))
		format(p, multi_read);
	else if (!is_formatted(&p->now))
		return fail(ENOTEMPTY, "the tag holds data that is not NDEF");
	if (p->now.memory[1] & CC_WRITE_ACCESS)
		return fail(EROFS, "the tag's NDEF message is marked read-only");
	return 0;
}

static void lay_out(struct planner *p, const struct layout *l,
		    const struct libpuk_ndef *message, size_t size)
{
	uint8_t *out = p->next + l->item;

	*out++ = TLV_NDEF;
	if (size >= LENGTH_LONG) {
		*out++ = LENGTH_LONG;
		*out++ = size >> 8;
	}
	*out++ = size;
	out += libpuk_ndef_encode(message, out, size);
	if (out < p->next + l->end)
		*out = TLV_END;
}

/*
 * The first length byte is the switch. While it is zero the message is empty,
 * whatever follows, so it is cleared first and set last.
 */
static void write_message(struct planner *p, const struct layout *l,
			  const struct libpuk_ndef *message, size_t size)
{
	size_t step = p->now.block_size, length = l->item + 1, changes = 0;

	lay_out(p, l, message, size);
	for (size_t block = 0; block < p->now.blocks; block++)
		changes += differs(p, block);
	if (changes > 1) {
		memcpy(p->next, p->now.memory, MEMORY_MAX);
		memcpy(p->next + l->item, empty_item, size ? 3 : 2);
		/*
		 * Over padding it is zero already, and an end mark that came
		 * before the type would cost a second attempt two bytes of room.
		 */
		if (p->now.memory[l->item] != TLV_PADDING)
			commit(p, length);
		commit(p, l->item);
		lay_out(p, l, message, size);
	}
	for (size_t at = 0; at < p->user_size; at += step)
		if (at / step != length / step)
			commit(p, at);
	commit(p, length);
}

static int check_locks(const struct libpuk_dump *dump,
		       const struct type5_plan *plan)
{
	for (unsigned int i = 0; i < plan->count; i++)
		if (dump->locks[plan->writes[i].block] & PUK_LOCK_LOCKED)
			return fail(EROFS,
				    "the message needs block %u, which is locked",
				    plan->writes[i].block);
	return 0;
}

int type5_plan(const struct libpuk_dump *dump,
	       const struct libpuk_ndef *message, bool reformat,
	       bool multi_read, struct type5_plan *plan)
{
	size_t size = libpuk_ndef_encode(message, NULL, 0), room;
	struct planner p = { .plan = plan, .now = *dump };
	struct layout l;
	int err;

	plan->count = 0;
	memcpy(p.next, dump->memory, MEMORY_MAX);
	err = prepare(&p, reformat, multi_read);
	if (err)
		return err;
	err = locate(&p.now, &l);
	if (!l.found)
		return err;
	/* Some tags count the container in their size. */
	if (l.end > p.user_size)
		l.end = p.user_size;
	room = l.end > l.item ? l.end - l.item : 0;
	if (size + (size < LENGTH_LONG ? 2 : 4) > room)
		return fail(ENOSPC,
			    "the message has %zu bytes, but the tag has room for %zu",
			    size, room < 2 ? 0 : room <= 256 ? room - 2 :
				  room <= 258 ? 254 : room - 4);
	write_message(&p, &l, message, size);
	return check_locks(dump, plan);
}
