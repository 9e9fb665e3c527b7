/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The link: one exchange at a time over a tty.
 *
 * link.c decides what to send: requests, repeats and fences. send.c sends one
 * and waits. wire.c receives, and keeps the state that both ends share.
 * None of them queues its callers: only the one whose turn it is may send, and
 * until a reader is known that is the port's work.
 */
#ifndef PUK_LINK_H
#define PUK_LINK_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include <puk/frame.h>

struct tty_struct;
struct puk_link;

/* Attempts at what is safe to repeat */
#define PUK_ATTEMPTS	3

enum puk_counter {
	PUK_EXCHANGES,
	PUK_TIMEOUTS,
	PUK_DAMAGED_FRAMES,
	PUK_RETRIES,
	PUK_DROPPED_BYTES,
	PUK_FENCES,
	PUK_COUNTERS
};

/**
 * struct puk_link_ops - what the link reports unasked, with its lock held
 * @line: a button line, as for &struct puk_deframer_ops
 * @lost: the link has lost step, and is deaf to lines until the next fence
 */
struct puk_link_ops {
	void (*line)(struct puk_link *link, const char *text, size_t len);
	void (*lost)(struct puk_link *link);
};

/**
 * struct puk_link - a tty and the state of the conversation on it
 * @ops: whom to tell
 * @minor: names the link in traces
 * @wait: where the sender sleeps
 * @tty_lock: guards @tty, and is never held while waiting for the reader
 * @tty: NULL once the discipline is closed
 * @writable: the tty may have room again; set from any context
 * @lock: guards the fields from here to @counters; process context only
 * @gone: the tty has hung up, or the discipline is closed
 * @probing: no reader is known, and the bytes may mean nothing at this speed
 * @new_baud: the speed changed while @probing
 * @baud: the tty's speed
 * @busy_until: when the line was last in use, or will be
 * @deframer: the reply so far
 * @was_lost: the deframer had lost step when @lock was taken
 * @dropped: discarded bytes that have not been traced yet
 * @dropped_len: how many
 * @counters: by &enum puk_counter
 * @address: the Pico Mega's; this and the rest belong to whoever may send
 * @slack_ms: how long power save can delay a reply
 * @sent_at: when the last request was sent, in jiffies
 * @sent_cmd: its CMD
 * @nonce: names the last fence
 * @stride: from one nonce to the next: odd, so that they all come round, and
 *	random, so that a tag cannot hold the answer in advance
 */
struct puk_link {
	const struct puk_link_ops *ops;
	int minor;
	wait_queue_head_t wait;

	struct mutex tty_lock;	/* see above */
	struct tty_struct *tty;
	bool writable;

	spinlock_t lock;	/* see above */
	bool gone;
	bool probing;
	bool new_baud;
	unsigned int baud;
	ktime_t busy_until;
	struct puk_deframer deframer;
	bool was_lost;
	u8 dropped[32];
	size_t dropped_len;
	u64 counters[PUK_COUNTERS];

	u8 address;
	unsigned int slack_ms;
	unsigned long sent_at;
	u8 sent_cmd;
	u16 nonce;
	u16 stride;
};

/**
 * struct puk_request - an exchange, and how hard to try
 * @x: the exchange
 * @timeout_ms: the limit for one attempt; 0 for one that suits
 * @work_ms: what a limit that suits must allow for this command
 * @attempts: how many may fail, at the fence or at the request itself
 * @once: the request itself is sent once at most
 * @accept: judges the reply; -EBADMSG makes the attempt a failed one
 * @context: for @accept
 * @sent: out: some of the request has been given to the tty
 * @noisy: out: the link was out of step at some time in the last attempt
 */
struct puk_request {
	struct puk_exchange *x;
	unsigned int timeout_ms;
	unsigned int work_ms;
	unsigned int attempts;
	bool once;
	int (*accept)(void *context);
	void *context;
	bool sent;
	bool noisy;
};

/**
 * puk_link_exchange() - send a request and get its own answer, never another's
 * @link: the link
 * @rq: the request
 *
 * Only a fatal signal ends the wait.
 *
 * Return: what &puk_request.accept returned; else the last failure, as for
 * puk_send_attempt().
 */
int puk_link_exchange(struct puk_link *link, struct puk_request *rq);

/**
 * puk_link_fence() - make sure that no reply is outstanding
 * @link: the link
 * @attempts: how many fences to try
 *
 * Return: 0 if the reader answered, or the last failure.
 */
int puk_link_fence(struct puk_link *link, unsigned int attempts);

/**
 * puk_send_attempt() - send a request once, and wait for its reply
 * @link: the link
 * @rq: the request
 *
 * Return: as for puk_deframer_finish(); -ENODEV if the link has gone; -EINTR
 * after a fatal signal; -ECANCELED if the speed changed while probing, or if
 * the driver's own work would send during a suspend.
 */
int puk_send_attempt(struct puk_link *link, struct puk_request *rq);

/**
 * puk_send_only() - send a request that has no reply, and lose step
 * @link: the link
 * @rq: the request
 *
 * Return: 0, -ETIMEDOUT, -ENODEV or -EINTR.
 */
int puk_send_only(struct puk_link *link, struct puk_request *rq);

/**
 * puk_wire_init() - set up a link, which starts out probing
 * @link: the link, zeroed
 * @tty: its tty
 * @minor: its number
 * @ops: whom to tell
 */
void puk_wire_init(struct puk_link *link, struct tty_struct *tty, int minor,
		   const struct puk_link_ops *ops);

/**
 * puk_wire_hangup() - end the exchange in progress, and refuse any other
 * @link: the link
 */
void puk_wire_hangup(struct puk_link *link);

/**
 * puk_wire_close() - let go of the tty, after puk_wire_hangup()
 * @link: the link
 */
void puk_wire_close(struct puk_link *link);

/**
 * puk_wire_probe() - forget the reader, and start talking in a protocol
 * @link: the link
 * @framing: the protocol
 */
void puk_wire_probe(struct puk_link *link, const struct puk_framing *framing);

/**
 * puk_wire_settle() - stop probing, and count from zero
 * @link: the link
 */
void puk_wire_settle(struct puk_link *link);

/**
 * puk_wire_finish() - stop awaiting a reply, and count what became of it
 * @link: the link
 * @rq: the request
 * @err: why the wait ended
 *
 * Return: as for puk_send_attempt().
 */
int puk_wire_finish(struct puk_link *link, struct puk_request *rq, int err);

/**
 * puk_wire_receive() - take bytes from the tty
 * @link: the link
 * @bytes: the bytes
 * @flags: a TTY_* flag for each, or NULL
 * @len: how many
 */
void puk_wire_receive(struct puk_link *link, const u8 *bytes, const u8 *flags,
		      size_t len);

/**
 * puk_wire_wakeup() - note that the tty has room; safe in any context
 * @link: the link
 */
void puk_wire_wakeup(struct puk_link *link);

/**
 * puk_wire_note_baud() - note that the tty's settings have changed
 * @link: the link
 * @baud: its speed now
 */
void puk_wire_note_baud(struct puk_link *link, unsigned int baud);

/**
 * puk_wire_baud() - the tty's speed
 * @link: the link
 *
 * Return: the baud rate, never 0.
 */
unsigned int puk_wire_baud(struct puk_link *link);

/**
 * puk_wire_set_baud() - change the tty's speed, as far as it can
 * @link: the link
 * @baud: the baud rate
 */
void puk_wire_set_baud(struct puk_link *link, unsigned int baud);

/**
 * puk_wire_lose() - trust no reply until a fence has been answered
 * @link: the link
 */
void puk_wire_lose(struct puk_link *link);

/**
 * puk_wire_is_lost() - whether a fence is needed
 * @link: the link
 *
 * Return: true if so.
 */
bool puk_wire_is_lost(struct puk_link *link);

/**
 * puk_wire_count() - add one to a counter
 * @link: the link
 * @counter: which
 */
void puk_wire_count(struct puk_link *link, enum puk_counter counter);

/**
 * puk_wire_counter() - read a counter
 * @link: the link
 * @counter: which
 *
 * Return: its value.
 */
u64 puk_wire_counter(struct puk_link *link, enum puk_counter counter);

/**
 * puk_link_is_mega() - whether the link speaks the Pico Mega's protocol
 * @link: the link
 *
 * Return: true if so.
 */
static inline bool puk_link_is_mega(const struct puk_link *link)
{
	return link->deframer.framing->protocol == PUK_PROTOCOL_MEGA;
}

#endif /* PUK_LINK_H */
