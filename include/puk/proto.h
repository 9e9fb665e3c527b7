/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * proto/: bytes to frames and button lines, and frames to bytes.
 *
 * This layer has no locks, I/O or allocation, so KUnit and the fuzzers run the
 * same files as the module.
 */
#ifndef PUK_PROTO_H
#define PUK_PROTO_H

#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/puk.h>
#include <linux/types.h>

/* Every frame's parameters have this much room before and after them. */
#define PUK_FRAME_HEAD		7
#define PUK_FRAME_TAIL		2
#define PUK_FRAME_BUFFER(len)	(PUK_FRAME_HEAD + (len) + PUK_FRAME_TAIL)

/* Parameters of an error reply; the longest published one has two. */
#define PUK_FRAME_ERROR_MAX	8
/* Parameters of a fence, and of its reply */
#define PUK_FENCE_REQUEST_MAX	4
#define PUK_FENCE_REPLY_MAX	PUK_SERIAL_MAX

/* link/fence.c explains these. */
enum puk_fence_kind {
	PUK_NOT_A_FENCE,
	PUK_FENCE_NONCE,	/* its reply repeats a nonce */
	PUK_FENCE_VERSION,	/* the published version command */
	PUK_FENCE_SECOND,	/* another published command */
};

/* A request or a reply, without its framing */
struct puk_frame {
	u8 *params;	/* inside a PUK_FRAME_BUFFER() */
	size_t len;	/* of the parameters */
	u8 dst;		/* DST on a TSL reader, ADDR on the Pico Mega */
	u8 cmd;
	u8 opt;		/* zero on the Pico Mega */
};

/**
 * struct puk_xfer - a transfer: one request and its reply
 * @request: filled in by the caller
 * @reply: has room for @capacity parameters, and for at least
 *	PUK_FRAME_ERROR_MAX
 * @capacity: a frame that announces more parameters than this is noise
 * @expected: parameters of a complete reply; 0 if that is not known
 * @holds_data: the reply carries memory, which can look like a frame or a line
 * @raw: the command is not known, so neither is the CMD of its reply
 * @fence: which kind of fence it is, if any
 * @may_be_ignored: silence would say nothing about the gap before the request
 * @once: the request is sent at most once
 * @attempts: the limit on failures, of the request or of the fence before it
 * @timeout_ms: the limit for one attempt; 0 selects the default
 * @work_ms: what the default timeout adds for this command
 * @check: validates the reply; -EBADMSG makes the attempt a failed one
 * @sent: out: the attempts in which the tty took some of the request
 * @noisy: out: the link was out of sync at some time in the last attempt
 */
struct puk_xfer {
	struct puk_frame request;
	struct puk_frame reply;
	size_t capacity;
	size_t expected;
	bool holds_data;
	bool raw;
	enum puk_fence_kind fence;
	bool may_be_ignored;
	bool once;
	unsigned int attempts;
	unsigned int timeout_ms;
	unsigned int work_ms;
	int (*check)(struct puk_xfer *xfer);
	unsigned int sent;
	bool noisy;
};

/* What puk_proto.classify says of a request */
#define PUK_REQ_NO_REPLY	BIT(0)
#define PUK_REQ_LIST		BIT(1)	/* no checksum covers the reply's end */
#define PUK_REQ_BROADCAST	BIT(2)	/* goes to the broadcast address */
#define PUK_REQ_BLOCK_OP	BIT(3)	/* reads or changes a tag's memory */
#define PUK_REQ_WAKES_FIELD	BIT(4)	/* may switch the carrier on */
#define PUK_REQ_CARRIER_ON	BIT(5)
#define PUK_REQ_CARRIER_OFF	BIT(6)
#define PUK_REQ_NO_TAG_OK	BIT(7)	/* "no tag" does not mean failure */
#define PUK_REQ_NEW_IDENTITY	BIT(8)	/* the reader must be probed again */
#define PUK_REQ_VERSION		BIT(9)	/* the same as PUK_FENCE_VERSION */
#define PUK_REQ_MAY_DEAFEN	BIT(10)	/* for a while, if a tag answers it */
#define PUK_REQ_SELECTS		BIT(11)	/* a PicoTag, and gives its id */
#define PUK_REQ_ON_SELECTED	BIT(12)	/* goes to the selected PicoTag */
#define PUK_REQ_DESELECTS	BIT(13)

/* The address that every reader hears, in a protocol that has addresses */
#define PUK_ADDRESS_BROADCAST	0x00

/* From puk_proto.parse: more frames belong to this reply. */
#define PUK_PARSE_MORE		1

struct puk_parser;

/**
 * struct puk_proto - everything that differs between the protocols
 * @id: its number in the ABI
 * @start: the first byte of every frame
 * @addressed: DST is the reader's address, and there is no OPT
 * @params_max: the longest request
 * @gap_us: silence that a request needs before it
 * @block_gap_us: likewise, between two requests of PUK_REQ_BLOCK_OP
 * @probe_ms: the timeout of a request that looks for a reader
 * @likely_below_baud: on a slower wired port, it is the first to be probed
 * @raw_work_ms: &puk_xfer.work_ms of the slowest command
 * @build: frames a request in place, and returns its first byte and its length
 * @build_fence: makes the request for &puk_xfer.fence; DST holds the address
 * @classify: returns PUK_REQ_*. It goes by the bytes, so it covers raw requests
 * @rx_idle: takes a byte that belongs between frames, or returns false
 * @frame_len: examines the start of a header. Returns the length of the whole
 *	frame, 0 if it needs more bytes, or -ENOMSG if this is not the reply
 * @parse: checks a whole frame and stores it as the reply. Returns a result as
 *	for puk_parser_finish(), PUK_PARSE_MORE, or -ENOMSG for another reply
 * @decode_error: returns 0, or the errno of an error reply with its codes
 */
struct puk_proto {
	enum puk_protocol id;
	u8 start;
	bool addressed;
	size_t params_max;
	unsigned int gap_us;
	unsigned int block_gap_us;
	unsigned int probe_ms;
	unsigned int likely_below_baud;
	unsigned int raw_work_ms;
	const u8 *(*build)(struct puk_frame *frame, size_t *len);
	void (*build_fence)(struct puk_xfer *xfer, u16 nonce);
	u32 (*classify)(const struct puk_frame *request);
	bool (*rx_idle)(struct puk_parser *parser, u8 byte);
	int (*frame_len)(const struct puk_parser *parser, const u8 *head,
			 size_t got);
	int (*parse)(struct puk_parser *parser, const u8 *frame, size_t len);
	int (*decode_error)(const struct puk_frame *reply,
			    struct puk_header *hdr);
};

extern const struct puk_proto puk_tsl_proto;
extern const struct puk_proto puk_mega_proto;

/* text.c */

#define PUK_TEXT_STORE	2048

/* Button lines that have not been delivered yet */
struct puk_text {
	size_t whole;	/* bytes that hold whole lines, each ending in NUL */
	size_t used;	/* the bytes past @whole are the start of a line */
	char last;	/* the last byte; a CR is not stored until the next */
	char lone_end;	/* CR or LF if that alone ends a line, or 0 */
	char store[PUK_TEXT_STORE];
};

/*
 * Add a byte other than NUL; false if the store is full. A line keeps one byte
 * more than PUK_TEXT_MAX, to show that it was cut.
 */
bool puk_text_add(struct puk_text *text, char byte);
/* Whether an unfinished line has a lone CR or LF at its end */
bool puk_text_may_end(const struct puk_text *text);
/* Take that byte for the end of this line and of later ones. */
void puk_text_end(struct puk_text *text);
void puk_text_remove_whole(struct puk_text *text);

static inline bool puk_text_in_line(const struct puk_text *text)
{
	return text->used > text->whole ||
	       (text->last == '\r' && text->lone_end != '\r');
}

/* parser.c */

/**
 * struct puk_parser_ops - where received bytes end up
 * @frame: a frame that belongs to the expected reply
 * @line: a button line without its end; @cut if part of it is missing
 * @line_lost: what was discarded looked like a button line
 * @drop: bytes that were discarded
 */
struct puk_parser_ops {
	void (*frame)(struct puk_parser *parser, const u8 *bytes, size_t len);
	void (*line)(struct puk_parser *parser, const char *text, size_t len,
		     bool cut);
	void (*line_lost)(struct puk_parser *parser);
	void (*drop)(struct puk_parser *parser, const u8 *bytes, size_t len);
};

enum puk_parser_state {
	PUK_PARSER_IDLE,	/* no reply is expected */
	PUK_PARSER_HEADER,	/* looking for a header that fits the request */
	PUK_PARSER_BODY,	/* collecting the rest of that frame */
	PUK_PARSER_DONE,	/* the result is known */
};

/**
 * struct puk_parser - reassembles the one reply that is expected
 * @proto: the protocol in use
 * @ops: receives the frames, lines and discarded bytes
 * @state: how far the reply has come
 * @xfer: the transfer in progress; NULL in PUK_PARSER_IDLE
 * @result: valid in PUK_PARSER_DONE
 * @in_sync: every byte and request is accounted for. Noise or a failure clears
 *	it, and a fence's reply sets it
 * @data_outstanding: a reply that holds memory may still come, or the rest of
 *	one. Out of sync, nothing is then taken for text
 * @at_boundary: no noise has come since the last frame or pause, so the next
 *	byte is not from the middle of a frame that is being discarded
 * @start_lost: the next line may be the rest of one whose start was discarded
 * @printable: printable bytes at the end of what was last discarded
 * @noise: bytes discarded in this transfer, if it began in sync
 * @began_in_sync: valid during a transfer
 * @surplus: counts what looked like a reply when none was owed
 * @frame: the frame so far: in @small, or in the reply's buffer
 * @got: bytes in @frame
 * @need: the frame's whole length; valid in PUK_PARSER_BODY
 * @small: holds headers, and every frame that fits
 * @text: button lines that are incomplete or held back
 *
 * Neither protocol has escaping, so a frame is recognised by what was asked:
 * a header that does not fit the request is noise, whatever length it claims.
 */
struct puk_parser {
	const struct puk_proto *proto;
	const struct puk_parser_ops *ops;
	enum puk_parser_state state;
	struct puk_xfer *xfer;
	int result;
	bool in_sync;
	bool data_outstanding;
	bool at_boundary;
	bool start_lost;
	unsigned int printable;
	size_t noise;
	bool began_in_sync;
	unsigned int surplus;
	u8 *frame;
	size_t got;
	size_t need;
	u8 small[255];
	struct puk_text text;
};

/* The parser starts idle and in sync. */
void puk_parser_init(struct puk_parser *parser, const struct puk_proto *proto,
		     const struct puk_parser_ops *ops);

/* Call before sending. @xfer is in use until puk_parser_finish(). */
void puk_parser_expect(struct puk_parser *parser, struct puk_xfer *xfer);

/* Takes constant time for each byte, whatever the bytes are. */
void puk_parser_feed(struct puk_parser *parser, const u8 *bytes, size_t len);

/* Feed a byte that came with a tty error flag. */
void puk_parser_bad_byte(struct puk_parser *parser, u8 byte);

/*
 * End the transfer. Returns 0 if the reply is in it; -EILSEQ if the reply says
 * that the request arrived damaged; -EBADMSG if only damage came; -EOVERFLOW
 * for too long a list; -ETIMEDOUT if nothing came. Any error clears in_sync.
 */
int puk_parser_finish(struct puk_parser *parser);

/* Discard whatever is incomplete, and clear in_sync. */
void puk_parser_lose_sync(struct puk_parser *parser);

/* Every outstanding reply has come or never will. */
void puk_parser_regain_sync(struct puk_parser *parser);

/* A silence that long separates two frames or lines. */
#define PUK_PAUSE_MS		100
/* Tell the parser of a silence of PUK_PAUSE_MS or more. */
void puk_parser_pause(struct puk_parser *parser, unsigned int ms);

/* For puk_proto.rx_idle: take a byte of a button line, or return false. */
bool puk_parser_text(struct puk_parser *parser, u8 byte);

static inline bool puk_parser_is_waiting(const struct puk_parser *parser)
{
	return parser->state == PUK_PARSER_HEADER ||
	       parser->state == PUK_PARSER_BODY;
}

#endif /* PUK_PROTO_H */
