/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An exhaustive search of the driver's own retry and fence logic.
 *
 * line.c stands in for link/io.c, and asks choose() what becomes of each
 * request and reply. reader.c makes the replies. search.c runs every command
 * with every sequence of choices from every state that can be reached.
 */
#ifndef MODEL_H
#define MODEL_H

#include <puk/link.h>

/* The limit of the search: replies that are on their way at the same time */
#define PENDING_MAX	4

enum request_kind {
	READ,
	WRITE,
	VERSION,
	SECOND, /* the other published fence, sent by a caller */
	UNKNOWN, /* TSL: raw, and refused by an error that names nothing */
	LIST, /* Pico Mega */
	QUIET, /* likewise */
	NONCE,
};

/* What becomes of a request and its reply, apart from coming late */
enum fate {
	INTACT,
	REQUEST_LOST,
	REQUEST_DAMAGED,
	REPLY_LOST,
	REPLY_DAMAGED,
	NO_TAG,
	START_DAMAGED,	/* exposes tag memory, or fakes the end of a list */
	REST,		/* the second part of such a reply */
	FATES
};

/* Bytes on their way to the host, and the truth about them */
struct chunk {
	u8 kind;
	u8 fate;
	bool for_this_request;
	size_t len;
	u8 bytes[96];
};

struct world {
	struct puk_link link;
	struct chunk pending[PENDING_MAX + 1];
	unsigned int count;
	/* These describe the command in progress. */
	enum request_kind command;
	const struct puk_xfer *xfer;
	unsigned int writes;
	bool own_reply;
	u32 results; /* of this attempt's calls, which decide what comes next */
	u64 dropped_before;
};

extern struct world world;

/* search.c */
unsigned int choose(unsigned int options);
/* Ends this run if the search has been in this state before. */
void visit(void);
_Noreturn void violated(const char *promise);
void note(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* reader.c */
void make_request(struct puk_xfer *xfer, enum request_kind kind);
bool fate_is_possible(enum request_kind kind, enum fate fate);
void reader_answer(const struct puk_frame *request, enum request_kind kind,
		   enum fate fate);

/* line.c */
void line_init(const struct puk_proto *proto, enum puk_fence_mode mode);

#endif
