/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Framing: bytes to frames and text lines, and frames to bytes.
 *
 * This layer has no locks, I/O or allocation, so KUnit and the fuzzers run the
 * same files as the module.
 */
#ifndef PUK_FRAME_H
#define PUK_FRAME_H

#include <linux/errno.h>
#include <linux/puk.h>
#include <linux/types.h>

#include <puk/text.h>

/* Every frame's parameters have this much room before and after them. */
#define PUK_FRAME_HEAD		7
#define PUK_FRAME_TAIL		2
#define PUK_FRAME_BUFFER(len)	(PUK_FRAME_HEAD + (len) + PUK_FRAME_TAIL)

/* Parameters of an error reply; the longest published one has two. */
#define PUK_FRAME_ERROR_MAX	8
/* Parameters of a fence, or of its answer */
#define PUK_FRAME_FENCE_MAX	PUK_FRAME_ERROR_MAX

/**
 * struct puk_frame - a request or a reply, without its framing
 * @params: its parameters, inside a PUK_FRAME_BUFFER()
 * @len: how many there are
 * @dst: DST on a TSL reader, ADDR on the Pico Mega
 * @cmd: CMD
 * @opt: OPT on a TSL reader, otherwise zero
 */
struct puk_frame {
	u8 *params;
	size_t len;
	u8 dst;
	u8 cmd;
	u8 opt;
};

/**
 * struct puk_exchange - a request, and what is known of its reply
 * @request: what is sent
 * @reply: where the answer goes, with room for @room parameters and for at
 *	least PUK_FRAME_ERROR_MAX
 * @room: a frame that claims more parameters than this is a false start
 * @size: parameters of a complete answer; 0 if that is not known
 * @holds_data: the answer carries memory, which can look like a frame
 * @raw: the command is not known, so neither is the CMD of its answer
 * @fence: the answer proves that nothing else is outstanding
 */
struct puk_exchange {
	struct puk_frame request;
	struct puk_frame reply;
	size_t room;
	size_t size;
	bool holds_data;
	bool raw;
	bool fence;
};

struct puk_deframer;

/**
 * struct puk_framing - what differs between the two protocols
 * @protocol: which one this is
 * @seal: frame a request in place; gives its first byte and its length
 * @make_fence: make a harmless request whose answer repeats the nonce
 * @between: take a byte that belongs between frames, or return false
 * @measure: judge the bytes of a header so far: the length of the whole frame,
 *	0 if more are needed, or -ENOMSG if this cannot be the awaited reply
 * @open: check a whole frame and store it as the reply. Returns a result as for
 *	puk_deframer_finish(), -EINPROGRESS if more frames belong to the reply,
 *	or -ENOMSG if it answers something else
 */
struct puk_framing {
	enum puk_protocol protocol;
	const u8 *(*seal)(struct puk_frame *frame, size_t *len);
	void (*make_fence)(struct puk_exchange *x, u16 nonce);
	bool (*between)(struct puk_deframer *d, u8 byte);
	int (*measure)(const struct puk_deframer *d, const u8 *head,
		       size_t got);
	int (*open)(struct puk_deframer *d, const u8 *frame, size_t len);
};

extern const struct puk_framing puk_tsl_framing;
extern const struct puk_framing puk_mega_framing;

/**
 * struct puk_deframer_ops - where received bytes end up
 * @frame: a frame that belongs to the awaited reply
 * @line: a line of text, without CR LF; longer than PUK_TEXT_MAX if it was cut
 * @drop: bytes that were discarded
 */
struct puk_deframer_ops {
	void (*frame)(struct puk_deframer *d, const u8 *bytes, size_t len);
	void (*line)(struct puk_deframer *d, const char *text, size_t len);
	void (*drop)(struct puk_deframer *d, const u8 *bytes, size_t len);
};

/**
 * struct puk_deframer - reassembles the one reply that is awaited
 * @framing: the protocol
 * @ops: where bytes end up
 * @x: the exchange in progress, or NULL
 * @result: -EINPROGRESS while the reply is awaited
 * @lost: a byte was not accounted for, so a reply may be outstanding or under
 *	way. Until a fence is answered, nothing is taken for text
 * @noisy: @lost was true at some time during the last exchange
 * @frame: the frame so far: in @small, or in the reply's buffer
 * @got: bytes of it
 * @need: its whole length; 0 until the header is complete
 * @small: holds headers, and every frame that fits
 * @text: button lines
 *
 * Neither protocol has escaping, so a frame is recognised by what was asked:
 * a header that does not fit the request is noise, whatever length it claims.
 */
struct puk_deframer {
	const struct puk_framing *framing;
	const struct puk_deframer_ops *ops;
	struct puk_exchange *x;
	int result;
	bool lost;
	bool noisy;
	u8 *frame;
	size_t got;
	size_t need;
	u8 small[255];
	struct puk_text text;
};

/**
 * puk_deframer_init() - start afresh, in step and awaiting nothing
 * @d: the deframer
 * @framing: the protocol
 * @ops: where bytes end up
 */
void puk_deframer_init(struct puk_deframer *d,
		       const struct puk_framing *framing,
		       const struct puk_deframer_ops *ops);

/**
 * puk_deframer_expect() - await the reply to a request that is about to be sent
 * @d: the deframer
 * @x: the exchange, which is in use until puk_deframer_finish()
 */
void puk_deframer_expect(struct puk_deframer *d, struct puk_exchange *x);

/**
 * puk_deframer_feed() - take received bytes, in constant time for each
 * @d: the deframer
 * @bytes: the bytes
 * @len: how many
 */
void puk_deframer_feed(struct puk_deframer *d, const u8 *bytes, size_t len);

/**
 * puk_deframer_bad_byte() - take a byte that came with a tty error flag
 * @d: the deframer
 * @byte: the byte
 */
void puk_deframer_bad_byte(struct puk_deframer *d, u8 byte);

/**
 * puk_deframer_finish() - stop awaiting the reply
 * @d: the deframer
 *
 * Return: 0 if the reply is in the exchange; -EILSEQ if it is there and says
 * that the request arrived damaged; -EBADMSG if only damage came; -EOVERFLOW
 * for too long a list; -ETIMEDOUT if nothing came. All but 0 lose step.
 */
int puk_deframer_finish(struct puk_deframer *d);

/**
 * puk_deframer_lose() - discard what is incomplete, and lose step
 * @d: the deframer
 */
void puk_deframer_lose(struct puk_deframer *d);

/**
 * puk_deframer_forget_line() - discard a line that will never be finished
 * @d: the deframer
 */
void puk_deframer_forget_line(struct puk_deframer *d);

/**
 * puk_deframer_text() - take a byte of a button line; for &puk_framing.between
 * @d: the deframer
 * @byte: the byte
 */
void puk_deframer_text(struct puk_deframer *d, u8 byte);

/**
 * puk_deframer_waiting() - whether the awaited reply is still incomplete
 * @d: the deframer
 *
 * Return: true from puk_deframer_expect() until the outcome is known.
 */
static inline bool puk_deframer_waiting(const struct puk_deframer *d)
{
	return d->result == -EINPROGRESS;
}

#endif /* PUK_FRAME_H */
