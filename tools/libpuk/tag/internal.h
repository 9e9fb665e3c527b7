/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tag object, and the functions that the jobs are built from */
#ifndef LIBPUK_TAG_INTERNAL_H
#define LIBPUK_TAG_INTERNAL_H

#include "core/internal.h"

/* Real tags miss a request now and then, so a read is sent this often. */
#define READ_TRIES	3
/* A PicoTag's size is a power of two that is larger than its system area. */
#define PICOTAG_BLOCKS_MIN	8

struct libpuk_tag {
	struct libpuk_reader *reader;
	struct puk_tag identity;
	const struct libpuk_chip *chip;
	/* Known after the first read. The driver refuses any other size. */
	unsigned int block_size;
	/* The block that was read last, or the chip's first */
	unsigned int readable_block;
	/* It has missed a request, so its silence proves less than usual. */
	bool weakly_coupled;
	/* The last change was accepted, but could not be read back. */
	bool unverified;

	/* The ioctl numbers sent under claim @sent_claim since the last check */
	bool sent[1 << _IOC_NRBITS];
	unsigned long sent_claim;
	/* One was sent twice, so one reply could be mistaken for another. */
	bool needs_sync_check;
	/* A fault on the line may have hidden a surplus reply from the last check. */
	bool sync_unproven;

	/* ISO 15693: which subcarrier setting to use, and whether it is proven */
	bool one_subcarrier, has_answered;
	/* ISO 15693: LIBPUK_CHIP_OPTION_* once a change has worked with it */
	unsigned int proven_option;
	/* ISO 15693: it refuses to send lock status along with data. */
	bool plain_reads;

	/* TIRIS: the reader's claim under which its id was last read */
	unsigned long seen_claim;
	/* TIRIS: a write of @next_id to page 1 is waiting to be verified. */
	bool id_is_changing;
	uint64_t next_id;
};

/* The id in hex, for use within one expression or block */
#define id_text(tag) libpuk_id_format((tag)->family, (tag)->id, LIBPUK_ID_HEX, \
				      (char[LIBPUK_ID_SIZE]){})

static inline bool on_mega(const struct libpuk_tag *tag)
{
	return tag->reader->info.model == PUK_MODEL_MEGA;
}

/* Only the TSL readers have the whole ISO 15693 command set. */
static inline bool is_iso15693_on_tsl(const struct libpuk_tag *tag)
{
	return tag->identity.family == PUK_FAMILY_ISO15693 && !on_mega(tag);
}

/* The reader and its link work, but the tag was silent or refused. */
static inline bool is_tag_failure(int err)
{
	return err == -ENOMEDIUM || err == -EREMOTEIO;
}

/*
 * A TSL reader answers the driver's fence with one of these errors. A late copy
 * of that answer passes for the refusal of a change that was in fact made.
 */
static inline bool may_answer_a_fence(const struct puk_header *hdr)
{
	return hdr->reader_error == PUK_READER_ERR_DESTINATION ||
	       hdr->reader_error == PUK_READER_ERR_COMMAND;
}

static inline int no_memory(const struct libpuk_tag *tag)
{
	return fail(EOPNOTSUPP, "%s tags have an id and no memory",
		    libpuk_family_title(tag->identity.family));
}

/* The radio flags for a tag that answers only on one subcarrier */
static inline uint32_t one_subcarrier_flags(const struct libpuk_reader *reader)
{
	if (reader->info.model == PUK_MODEL_TRIBAND)
		return PUK_ISO15693_F_ONE_SUBCARRIER |
		       PUK_ISO15693_F_MODULATION_10;
	return PUK_ISO15693_F_ONE_SUBCARRIER;
}

/* The caller of each function below holds a claim. */

/* address.c */

/* Sends a command to this tag alone. A change is sent exactly once. */
int tag_send(struct libpuk_tag *tag, unsigned long request, void *arg);

/* Likewise for a command that changes nothing, and repeats it after a miss. */
int tag_query(struct libpuk_tag *tag, unsigned long request, void *arg);

/* Returns 0 if an ISO 15693 tag or a PicoTag is present, or else an error. */
int tag_probe(struct libpuk_tag *tag);

/*
 * Returns -EBADMSG if a reply since the last check may have been taken for the
 * answer to a later request. It sends nothing where that cannot have happened.
 */
int tag_check_sync(struct libpuk_tag *tag);

/* read-block.c */

/* Reads block @read->block. -ERANGE: the tag is present, but withholds it. */
int tag_read_block(struct libpuk_tag *tag, struct puk_block *read);

/* Sends a single read to an ISO 15693 tag or a PicoTag. */
int tag_try_block(struct libpuk_tag *tag, struct puk_block *read);

/* Whether the tag answered a failed @read by saying that it has no such block */
static inline bool tag_denied_block(const struct puk_block *read)
{
	return read->hdr.tag_error == PUK_ISO15693_ERR_NO_BLOCK ||
	       read->hdr.status & PUK_STATUS_PAST_END;
}

/* Finds out why @read failed with @err, and returns the error to report. */
int tag_explain_read(struct libpuk_tag *tag, const struct puk_block *read,
		     int err);

/* Fails if these readers can address none of this chip's blocks. */
int check_addressing(const struct libpuk_chip *chip);

/* guard.c */

/* Returns 1 if a PicoTag's block numbers wrap at @size, 0 if not, or an error. */
int picotag_wraps_at(struct libpuk_tag *tag, unsigned int size);

/* change.c and write-block.c */

/**
 * struct known_block - what a job has already read of a block that it changes
 * @data: its present contents
 * @lock: its PUK_LOCK_* bits
 */
struct known_block {
	const uint8_t *data;
	uint8_t lock;
};

/*
 * libpuk_tag_command() and libpuk_tag_write() for a job. With @known, the block
 * is not read first, a write that cannot be read back fails, and guarding system
 * blocks and calling tag_check_sync() are left to the job.
 */
int tag_command(struct libpuk_tag *tag, unsigned long request, void *arg,
		unsigned int flags, const struct known_block *known);
int tag_write_block(struct libpuk_tag *tag, unsigned int block,
		    const void *data, size_t size, unsigned int flags,
		    const struct known_block *known);

/* The failures of a write that has been read back */
#define CAUSE_NOT_WRITTEN	"not-written"
#define CAUSE_CORRUPTED		"corrupted"
int fail_not_written(const char *advice);
int fail_corrupted(void);

#endif
