// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The memory of an NFC Forum Type 5 tag: a capability container, and then
 * type-length-value items. Nothing here talks to a tag.
 */
#include <string.h>

#include "ndef/type5.h"

#define CC_MAGIC	0xe1
#define CC_MAGIC_LARGE	0xe2
#define CC_SHORT	4
#define CC_LONG		8
#define CC_UNIT		8	/* of the size */
/* Byte 1 */
#define CC_VERSION_1	0x40
#define CC_MAJOR_MASK	0xc0
#define CC_MINOR_MASK	0x30
#define CC_READ_RESERVED	0x04	/* set in both reserved values */
#define CC_WRITE_ACCESS	0x03
#define CC_WRITE_RESERVED	0x01
/* Byte 2: phones write this for a memory of 2,048 bytes or more. */
#define CC_SIZE_OVERFLOW	0xff
/* Byte 3 */
#define CC_MULTI_READ	0x01
#define CC_OVERFLOW	0x04
#define CC_OPTION_FLAG	0x10
#define CC_FEATURES_RESERVED	0xe0

#define TLV_PADDING	0x00
#define TLV_NDEF	0x03
#define TLV_PROPRIETARY	0xfd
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
	bool unusual;	/* it has values that no NDEF writer uses */
	bool shared;	/* other items come before the message */
	size_t needs;	/* the memory needed to get further, or 0 */
};

static bool has_magic(const struct libpuk_dump *dump)
{
	return !dump->first_block && dump_size_before_gap(dump) >= CC_SHORT &&
	       (dump->memory[0] == CC_MAGIC ||
		dump->memory[0] == CC_MAGIC_LARGE);
}

static bool has_reserved_values(const uint8_t *cc)
{
	return cc[1] & (CC_MINOR_MASK | CC_READ_RESERVED) ||
	       (cc[1] & CC_WRITE_ACCESS) == CC_WRITE_RESERVED ||
	       cc[3] & CC_FEATURES_RESERVED;
}

static size_t container_size(const uint8_t *cc)
{
	return cc[2] ? CC_SHORT : CC_LONG;
}

/* The size of the NDEF area, as the container states it */
static size_t area_size(const uint8_t *cc)
{
	return (size_t)(cc[2] ? cc[2] : cc[6] << 8 | cc[7]) * CC_UNIT;
}

bool type5_exceeds_reach(const struct libpuk_dump *dump)
{
	return dump->blocks == PUK_BLOCKS_MAX && has_magic(dump) &&
	       !has_reserved_values(dump->memory) &&
	       area_size(dump->memory) > dump_size(dump);
}

static int not_formatted(void)
{
	return fail_as("no-ndef", ENOMSG, "the tag is not formatted for NDEF");
}

static int read_container(const struct libpuk_dump *dump, struct layout *l)
{
	const uint8_t *cc = dump->memory;

	if (dump_size_before_gap(dump) < CC_LONG)
		l->needs = CC_LONG;
	if (l->needs || !has_magic(dump))
		return not_formatted();
	l->unusual = has_reserved_values(cc);
	if ((cc[1] & CC_MAJOR_MASK) > CC_VERSION_1)
		return fail_as("damaged", EILSEQ,
			       "the NDEF container has version %d, but only 1 is known",
			       cc[1] >> 6);
	l->item = container_size(cc);
	l->end = l->item + area_size(cc);
	if (cc[2] == CC_SIZE_OVERFLOW)
		l->end = MEMORY_MAX;
	return 0;
}

/* Whether the bytes before @offset lie in the NDEF area, and have been read */
static bool reaches(const struct libpuk_dump *dump, struct layout *l,
		    size_t offset)
{
	size_t known = dump_size_before_gap(dump);

	if (offset <= l->end && offset > known)
		l->needs = offset;
	return offset <= l->end && offset <= known;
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

static int explain_overrun(const struct libpuk_dump *dump,
			   const struct layout *l)
{
	if (l->needs && dump_size_before_gap(dump) < dump_size(dump))
		return fail_as("partial-dump", EILSEQ,
			       "the NDEF message runs into blocks that could not be read");
	if (l->needs && type5_exceeds_reach(dump))
		return fail_as("out-of-reach", EOPNOTSUPP,
			       "the NDEF message goes on past byte %zu, and the rest is out of these readers' reach",
			       dump_size(dump));
	return fail_as("damaged", EILSEQ,
		       "the NDEF message is damaged: the item at byte %zu runs past the end of the tag's NDEF area",
		       l->item);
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
		if (type > TLV_NDEF && type != TLV_PROPRIETARY)
			l->unusual = true;
		if (!read_length(dump, l, at))
			return explain_overrun(dump, l);
		if (l->found)
			return 0;
		l->shared = true;
		l->item = l->start + l->size;
		at = l->item - 1;
	}
	l->found = true;
	l->start = 0;
	l->size = 0;
	return 0;
}

/*
 * One in 128 foreign formats starts with a container's first byte. Memory with
 * unusual values is taken for NDEF only if it holds a message that decodes.
 */
static bool is_foreign(const struct libpuk_dump *dump)
{
	struct libpuk_ndef *message;
	struct layout l;
	int err = locate(dump, &l);

	if (err == -ENOMSG)
		return true;
	if (!l.unusual)
		return false;
	if (err || !l.start ||
	    libpuk_ndef_decode(dump->memory + l.start, l.size, &message))
		return true;
	libpuk_ndef_free(message);
	return false;
}

bool type5_has_other_items(const struct libpuk_dump *dump)
{
	struct layout l;

	locate(dump, &l);
	return l.shared;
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
	int err;

	if (dump->tag.family && dump->tag.family != PUK_FAMILY_ISO15693)
		return fail_as("wrong-family", ENOMSG,
			       "NDEF needs an ISO 15693 tag, not %s",
			       libpuk_family_title(dump->tag.family));
	if (is_foreign(dump))
		return not_formatted();
	err = locate(dump, &l);
	if (err)
		return err;
	return libpuk_ndef_decode(dump->memory + l.start, l.size, message);
}

int type5_make_read_only(const struct libpuk_dump *dump, uint8_t *memory)
{
	struct libpuk_ndef *message;
	struct layout l;
	int err = libpuk_ndef_from_dump(dump, &message);

	if (err)
		return err;
	libpuk_ndef_free(message);
	locate(dump, &l);
	if (!l.size)
		return fail_as("no-ndef", ENOMSG,
			       "the NDEF message is empty; write one before locking it");
	memcpy(memory, dump->memory, MEMORY_MAX);
	memory[1] |= CC_WRITE_ACCESS;
	return (int)(l.start + l.size);
}

struct planner {
	struct type5_plan *plan;
	struct libpuk_dump now;		/* after the writes so far */
	uint8_t next[MEMORY_MAX];	/* as it should become */
	size_t user_size;
	bool in_body;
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
	write->in_body = p->in_body;
	memcpy(write->data, p->next + block * size, size);
	memcpy(p->now.memory + block * size, write->data, size);
	p->plan->count++;
}

/* All zeros or all ones, apart from what an interrupted format has written */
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

/*
 * A short container gets the size that phones write, which counts the container
 * too. A long one stays long, or the empty item would overwrite its size.
 */
static void set_size(const struct planner *p, uint8_t *cc)
{
	size_t units = p->user_size / CC_UNIT;

	if (has_magic(&p->now) && !p->now.memory[2]) {
		units = (p->user_size - CC_LONG) / CC_UNIT;
		memcpy(cc + CC_SHORT, (uint8_t[]){ 0, 0, units >> 8, units },
		       CC_LONG - CC_SHORT);
	} else if (units > UINT8_MAX) {
		cc[2] = CC_SIZE_OVERFLOW;
		cc[3] |= CC_OVERFLOW;
	} else {
		cc[2] = units;
	}
}

/* The container is written last, so that stray bytes never follow a valid one. */
static void format(struct planner *p, bool multi_read)
{
	bool option = dump_chip(&p->now)->flags & LIBPUK_CHIP_OPTION_SET;
	uint8_t *cc = p->next;
	size_t size;

	if (type5_exceeds_reach(&p->now)) {
		/* Phones can use the memory that these readers cannot reach. */
		cc[1] = CC_VERSION_1;
	} else {
		cc[0] = CC_MAGIC;
		cc[1] = CC_VERSION_1;
		cc[2] = 0;
		cc[3] = (multi_read ? CC_MULTI_READ : 0) |
			(option ? CC_OPTION_FLAG : 0);
		set_size(p, cc);
	}
	size = container_size(cc);
	memcpy(cc + size, empty_item, sizeof(empty_item));
	commit(p, size);
	commit(p, size - 1);
	commit(p, 0);
}

static int prepare(struct planner *p, bool reformat, bool multi_read)
{
	size_t size = p->now.block_size;
	size_t blocks = dump_chip(&p->now)->user_end;

	if (!blocks || blocks > p->now.blocks)
		blocks = p->now.blocks;
	p->user_size = size * blocks;
	if (p->now.first_block)
		return fail(EMEDIUMTYPE,
			    "NDEF starts at block 0, but this tag's memory starts at block %u",
			    p->now.first_block);
	if (size < CC_SHORT || size & (size - 1) || p->user_size < MEMORY_MIN)
		return fail(EMEDIUMTYPE,
			    "NDEF needs blocks of 4, 8, 16 or 32 bytes and 12 bytes in all, but the tag has %u blocks of %zu",
			    p->now.blocks, size);
	if (reformat || is_blank(p))
		format(p, multi_read);
	else if (is_foreign(&p->now))
		return fail_as("other-data", ENOTEMPTY,
			       "the tag holds data that is not NDEF");
	if (p->now.memory[1] & CC_WRITE_ACCESS)
		return fail_as("locked", EROFS,
			       "the tag's NDEF message is marked read-only");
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
 * While the first length byte is zero the message is empty, whatever follows
 * it. So that byte is cleared first and set last.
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
	p->in_body = true;
	for (size_t at = 0; at < p->user_size; at += step)
		if (at / step != length / step)
			commit(p, at);
	p->in_body = false;
	commit(p, length);
}

static int check_locks(const struct libpuk_dump *dump,
		       const struct type5_plan *plan)
{
	for (unsigned int i = 0; i < plan->count; i++)
		if (dump->locks[plan->writes[i].block] & PUK_LOCK_LOCKED)
			return fail_as("locked", EROFS,
				       "the message needs block %u, which is locked",
				       plan->writes[i].block);
	return 0;
}

/* The longest message that fits between @item and @end, with its header */
static size_t room_between(size_t item, size_t end)
{
	size_t space = end > item ? end - item : 0;

	if (space >= LENGTH_LONG + 4)
		return space - 4;
	if (space >= LENGTH_LONG + 2)
		return LENGTH_LONG - 1;
	return space < 2 ? 0 : space - 2;
}

static int check_room(const struct planner *p, const struct layout *l,
		      size_t size)
{
	size_t room = room_between(l->item, l->end);
	size_t start = container_size(p->now.memory);
	const char *cause = "no-room", *why = "";

	if (size <= room && l->item + 2 <= l->end)
		return 0;
	if (type5_exceeds_reach(&p->now) || p->now.out_of_reach) {
		cause = "out-of-reach";
		why = ", because the rest is out of these readers' reach";
	} else if (l->end < p->user_size &&
		   size <= room_between(start, p->user_size)) {
		cause = "small-container";
		why = ", because it is formatted smaller than it is";
	}
	return fail_as(cause, ENOSPC,
		       "the message has %zu bytes, but the tag has room for %zu%s",
		       size, room, why);
}

int type5_plan(const struct libpuk_dump *dump,
	       const struct libpuk_ndef *message, bool reformat,
	       bool multi_read, struct type5_plan *plan)
{
	size_t size = libpuk_ndef_encode(message, NULL, 0);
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
	/* The stated size may count the container, or memory out of reach. */
	if (l.end > p.user_size)
		l.end = p.user_size;
	err = check_room(&p, &l, size);
	if (err)
		return err;
	write_message(&p, &l, message, size);
	return check_locks(dump, plan);
}
