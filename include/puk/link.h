/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * link/: one transfer at a time over a tty.
 *
 * arbiter.c decides who owns the link. xfer.c decides what the owner sends:
 * requests, retries and fences. io.c sends and receives, and is the only file
 * that touches the tty or the link's locks. Until a reader has been identified
 * there is no arbiter, and the port's work owns the link.
 */
#ifndef PUK_LINK_H
#define PUK_LINK_H

#include <linux/bits.h>
#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <puk/proto.h>

struct tty_struct;
struct puk_link;

/* Attempts at a command that is safe to repeat */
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
 * struct puk_link_ops - callbacks, which run with the link's lock held
 * @line: a button line, as for &struct puk_parser_ops
 * @lost_sync: the link needs a fence, and discards lines until it has had one
 */
struct puk_link_ops {
	void (*line)(struct puk_link *link, const char *text, size_t len);
	void (*lost_sync)(struct puk_link *link);
};

/**
 * struct puk_link - a tty and the state of the protocol on it
 * @ops: callbacks to the port
 * @minor: names the link in traces
 * @wait: where the owner sleeps
 * @tty_lock: guards @tty, and is never held while waiting for the reader
 * @tty: NULL once the discipline is closed
 * @writable: the tty may have room again; set from any context
 * @lock: guards the fields from here to @counters; process context only
 * @hung_up: the tty has hung up, or the discipline is closed
 * @probing: no reader is known, and the speed may be wrong
 * @baud_changed: the speed changed while @probing, which cancels the probe
 * @baud: the tty's speed, never 0
 * @busy_until: when the line was last in use, or will be
 * @parser: the reply so far
 * @was_in_sync: the parser's in_sync when @lock was taken
 * @dropped: discarded bytes that have not been traced yet
 * @dropped_len: bytes in @dropped
 * @counters: indexed by &enum puk_counter
 * @proto: the protocol in use. This and the rest belong to the link's owner
 * @address: the reader's, in a protocol that has addresses
 * @power_save_ms: how long power save can delay a reply
 * @sent_at: when the last request was sent, in jiffies
 * @sent_class: PUK_REQ_* of the last request
 * @nonce: identifies the last fence
 * @stride: from one nonce to the next: odd, so that all values are used, and
 *	random, so that a tag cannot hold the reply in advance
 */
struct puk_link {
	const struct puk_link_ops *ops;
	int minor;
	wait_queue_head_t wait;

	struct mutex tty_lock;	/* see above */
	struct tty_struct *tty;
	bool writable;

	spinlock_t lock;	/* see above */
	bool hung_up;
	bool probing;
	bool baud_changed;
	unsigned int baud;
	ktime_t busy_until;
	struct puk_parser parser;
	bool was_in_sync;
	u8 dropped[32];
	size_t dropped_len;
	u64 counters[PUK_COUNTERS];

	const struct puk_proto *proto;
	u8 address;
	unsigned int power_save_ms;
	unsigned long sent_at;
	u32 sent_class;
	u16 nonce;
	u16 stride;
};

/* xfer.c. Only the link's owner may call these. */

/*
 * Send a request and get its own reply, never another's. Only a fatal signal
 * ends the wait. Returns what xfer->check returned, or the last failure of
 * puk_io_transfer().
 */
int puk_link_xfer(struct puk_link *link, struct puk_xfer *xfer);

/* Make sure that no reply is outstanding. Returns 0 or the last failure. */
int puk_link_fence(struct puk_link *link, unsigned int attempts);

/* io.c, for the line discipline */

/* @link must be zeroed. It starts out probing. */
void puk_io_init(struct puk_link *link, struct tty_struct *tty, int minor,
		 const struct puk_link_ops *ops);
/* End the transfer in progress, and refuse any other. */
void puk_io_hangup(struct puk_link *link);
/* Stop using the tty; call it after puk_io_hangup(). */
void puk_io_close(struct puk_link *link);
/* Call when the link has no users left. */
void puk_io_destroy(struct puk_link *link);
/* @flags has a TTY_* flag for each byte, or is NULL. */
void puk_io_receive(struct puk_link *link, const u8 *bytes, const u8 *flags,
		    size_t len);
/* Safe in any context */
void puk_io_write_wakeup(struct puk_link *link);
void puk_io_baud_changed(struct puk_link *link, unsigned int baud);
/* While this is set, the driver's own work sends nothing on any link. */
void puk_io_set_suspending(bool suspending);

/* io.c, for anyone */

unsigned int puk_io_baud(struct puk_link *link);
bool puk_io_in_sync(struct puk_link *link);
void puk_io_count(struct puk_link *link, enum puk_counter counter);
u64 puk_io_counter(struct puk_link *link, enum puk_counter counter);

/* io.c, for the link's owner */

/* Forget the reader, and switch to @proto. */
void puk_io_start_probe(struct puk_link *link, const struct puk_proto *proto);
/* The reader is known; this also zeroes the counters. */
void puk_io_end_probe(struct puk_link *link);
/* The tty may choose another speed; puk_io_baud() tells. */
void puk_io_set_baud(struct puk_link *link, unsigned int baud);
/* Trust no reply until a fence has been answered. */
void puk_io_lose_sync(struct puk_link *link);

/*
 * Send a request once, and wait for its reply. Returns as puk_parser_finish();
 * -ENODEV after a hangup; -EINTR after a fatal signal; -ECANCELED if the speed
 * changed while probing, or if the driver's own work would send in a suspend.
 */
int puk_io_transfer(struct puk_link *link, struct puk_xfer *xfer);
/* Send a request that has no reply. The link is out of sync afterwards. */
int puk_io_send(struct puk_link *link, struct puk_xfer *xfer);

/* arbiter.c */

/* How often a claim is checked for its timeout, and kept alive */
#define PUK_CLAIM_TICK_MS	1000

/* For puk_arbiter_acquire() */
#define PUK_ACQUIRE_NONBLOCK	BIT(0)	/* do not wait for another's claim */
#define PUK_ACQUIRE_CLAIMED	BIT(1)	/* only under the client's own claim */
#define PUK_ACQUIRE_HARMLESS	BIT(2)	/* even during another's claim */

/* Someone who can hold a claim; guarded by the arbiter's lock */
struct puk_client {
	bool claim_expired;	/* and the client has not acknowledged that */
};

/**
 * struct puk_arbiter - grants ownership of a link, first come, first served
 * @keep_alive: called every PUK_CLAIM_TICK_MS during a claim; may sleep
 * @wq: runs @tick
 * @tick: runs during a claim only
 * @lock: guards the rest, and the queueing of @tick
 * @waiters: oldest first
 * @closed: the reader has gone, and every request for ownership fails
 * @owned: a client or the driver itself owns the link
 * @owner: that client, or NULL
 * @claim: the only client that is served, or NULL
 * @claim_used: when it last asked for the link or released it, in jiffies
 */
struct puk_arbiter {
	void (*keep_alive)(struct puk_arbiter *arb);
	struct workqueue_struct *wq;
	struct delayed_work tick;

	spinlock_t lock;	/* see above */
	struct list_head waiters;
	bool closed;
	bool owned;
	struct puk_client *owner;
	struct puk_client *claim;
	unsigned long claim_used;
};

/* @arb must be zeroed. */
void puk_arbiter_init(struct puk_arbiter *arb, struct workqueue_struct *wq,
		      void (*keep_alive)(struct puk_arbiter *arb));
/* Fail every waiter, now and later. Does not sleep. */
void puk_arbiter_close(struct puk_arbiter *arb);
/* Wait for a closed arbiter's work to end. */
void puk_arbiter_stop(struct puk_arbiter *arb);

static inline bool puk_arbiter_is_closed(const struct puk_arbiter *arb)
{
	return READ_ONCE(arb->closed);
}

/*
 * Wait for ownership; @client is NULL for the driver itself. The owner must not
 * touch user memory, since a page fault could take for ever. Returns 0,
 * -ENODEV, -ERESTARTSYS, -EAGAIN, -ENOLCK, or -ECANCELED if the client's claim
 * has expired.
 */
int puk_arbiter_acquire(struct puk_arbiter *arb, struct puk_client *client,
			unsigned int flags);
/* Does no harm on a closed arbiter, even without ownership. */
void puk_arbiter_release(struct puk_arbiter *arb);

/* Wait in line, and then shut out all other clients. */
int puk_arbiter_claim(struct puk_arbiter *arb, struct puk_client *client,
		      unsigned int flags);
/* Returns 0, -ECANCELED if the claim had expired, or -ENOLCK without one. */
int puk_arbiter_unclaim(struct puk_arbiter *arb, struct puk_client *client);

#endif /* PUK_LINK_H */
