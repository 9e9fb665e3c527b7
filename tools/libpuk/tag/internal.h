/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files that work on one tag share */
#ifndef LIBPUK_TAG_INTERNAL_H
#define LIBPUK_TAG_INTERNAL_H

#include "core/internal.h"

struct libpuk_tag {
	struct libpuk_reader *reader;
	struct puk_tag identity;
	const struct libpuk_chip *chip;
	/* Once a read has shown it; lets the driver refuse a misshapen reply */
	unsigned int block_size;
	/* ISO 15693: LIBPUK_CHIP_OPTION_* once a change has worked with it */
	unsigned int proven_option;
	/* ISO 15693: it refuses to tell lock status along with data */
	bool plain_reads;
	/* TIRIS: the reader's claim under which it was last seen */
	unsigned long seen_claim;
	/* TIRIS: while page 1 is being written, the id that it will have */
	const uint64_t *next_id;
};

/* The id in hex, for use within one expression or block */
#define id_text(tag) libpuk_id_format((tag)->family, (tag)->id, LIBPUK_ID_HEX, \
				      (char[LIBPUK_ID_SIZE]){})

static inline bool on_mega(const struct libpuk_tag *tag)
{
	return tag->reader->info.model == PUK_MODEL_MEGA;
}

static inline int no_memory(const struct libpuk_tag *tag)
{
	return fail(EOPNOTSUPP, "%s tags have an id and no memory",
		    libpuk_family_title(tag->identity.family));
}

/* The rest need a claim. This sends a command once, to this tag alone. */
int tag_send(struct libpuk_tag *tag, unsigned long request, void *arg);

/* Whether an ISO 15693 tag or a PicoTag is there: 0 or an error */
int tag_probe(struct libpuk_tag *tag);

#endif
