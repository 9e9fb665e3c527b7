/* SPDX-License-Identifier: GPL-2.0-only */
/* The RF field: which tags receive a request, and what the reader hears. */
#ifndef PUKEMU_FIELD_H
#define PUKEMU_FIELD_H

#include "tag/tag.h"

/* A command's outcome. The TSL readers send these codes as they are. */
enum result {
	NO_REPLY		= -1,	/* the reader sends nothing */
	DONE			= 0x00,
	TAG_REFUSED		= 0x01,	/* the reply holds the tag's code */
	BAD_DESTINATION		= 0x02,
	BAD_COMMAND		= 0x03,
	BAD_OPTIONS		= 0x04,
	BAD_LENGTH		= 0x05,
	BAD_CHECKSUM		= 0x06,
	NO_TAG			= 0x07,
	BAD_PARAMETERS		= 0x08,
	NOT_VERIFIED		= 0x09,
	SERIAL_NOT_WRITTEN	= 0x20,
	OTHER_ERROR		= 0xff,
};

enum effect { NO_CHANGE, CHANGES_READER, CHANGES_TAG };

struct request {
	u8 command;
	u8 options;
	enum effect effect;
	bool addressed;
	u64 id;
	const u8 *data;		/* what follows the id */
	size_t len;
};

typedef bool hears_fn(const struct tag *tag, const struct request *rq);
typedef enum result answer_fn(struct tag *tag, const struct request *rq,
			      struct bytes *reply);

extern struct tag *tags;
/* The field has only just come on, so no tag hears the current request. */
extern bool field_unpowered;

#define for_each_tag(pos) \
	for (struct tag *(pos) = tags; (pos); (pos) = (pos)->next)

void field_add(struct tag *tag);
void field_delete(struct tag *tag);
struct tag *field_find(u64 id);

/* The tags forget that they were quiet, selected or halted. */
void field_off(void);
/* Whether @tag is of @family and is in range for the current request. */
bool field_reaches(const struct tag *tag, enum family family);
void field_deselect(enum family family);

/*
 * Sends a request to the tags of @family. Every tag that it addresses, and that
 * @hears accepts if given, acts on it. Answers that differ collide, and then
 * the result is NO_TAG.
 */
enum result field_send(enum family family, hears_fn *hears, answer_fn *answer,
		      const struct request *rq, struct bytes *reply);

/* One round of 16 slots. @mask is its length in bits, then its bytes. */
enum result field_slots(enum family family, hears_fn *hears, answer_fn *answer,
			const struct request *rq, const u8 *mask,
			struct bytes *reply);

enum result tag_refuses(struct bytes *reply, u8 code);
void tag_read(const struct tag *tag, unsigned int index, struct bytes *reply);
/* Changes made over the air, which are counted and subject to faults. */
bool tag_takes_write(void);
void tag_write(struct tag *tag, unsigned int index, const u8 *data, size_t len);
void tag_lock(bool *locked);

#endif
