/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * link/: one transfer at a time over a tty.
 *
 * arbiter.c decides who owns the link. xfer.c and fence.c decide what the owner
 * sends, and timing.c when. io.c sends and receives, and is the only file that
 * touches the tty or the link's locks. Until a reader has been identified there
 * is no arbiter, and the port's work owns the link.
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

struct pid;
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
	PUK_RX_BYTES,		/* this and the rest are never reset */
	PUK_RX_FRAMES,
	PUK_MISFITS,		/* good frames that the decoder rejected */
	PUK_COUNTERS
};

/**
 * struct puk_link_ops - callbacks, which run with the link's lock held
 * @line: a button line, as for &struct puk_parser_ops
 * @line_lost: likewise
 * @lost_sync: the link needs a fence, and may discard lines until it has had
 * one
 */
struct puk_link_ops {
	void (*line)(struct puk_link *link, const char *text, size_t len,
		     bool cut);
	void (*line_lost)(struct puk_link *link);
	void (*lost_sync)(struct puk_link *link);
};

/* Which fences a reader is known to answer */
enum puk_fence_mode {
	PUK_FENCES_VERSION_ONLY,
	PUK_FENCES_PUBLISHED,	/* PUK_FENCE_VERSION and PUK_FENCE_SECOND */
	PUK_FENCES_NONCE,
};

/**
 * struct puk_fence_state - what the next fence must differ from
 * @mode: set during identification
 * @second_error: the error code with which PUK_FENCE_SECOND is answered, or 0
 * @next: the published fence that is due
 * @repeated: a request like @next is outstanding already
 * @nonce: identifies the last nonce fence
 * @stride: from one nonce to the next: odd, so that all values are used, and
 *	random, so that a tag cannot hold the reply in advance
 * @last_dst: DST of the last request that was not a fence
 * @last_cmd: its CMD
 * @last_params: its first parameters
 */
struct puk_fence_state {
	enum puk_fence_mode mode;
	u8 second_error;
	enum puk_fence_kind next;
	bool repeated;
	u16 nonce;
	u16 stride;
	u8 last_dst;
	u8 last_cmd;
	u8 last_params[PUK_FENCE_REQUEST_MAX];
};

/* What became of the last request that was sent just after its gap */
enum puk_gap_evidence {
	PUK_GAP_UNTESTED,
	PUK_GAP_HEARD,
	PUK_GAP_MISSED,
};

/* A gap that has been learnt; timing.c explains the trials. */
struct puk_gap {
	unsigned int ms;
	enum puk_gap_evidence evidence;
	unsigned int trial_interval;	/* in requests */
	unsigned int until_trial;
	unsigned int trials_passed;	/* in a row */
};

/**
 * struct puk_timing - how slow a reader is, and what gaps it needs
 * @power_save_ms: how long power save can delay a reply
 * @min_gap_ms: from an override
 * @delay_ms: the longest time that a recent reply took
 * @after_reply: the gap after any other reply
 * @after_tag: the gap after a tag has answered a PUK_REQ_MAY_DEAFEN
 * @gap: the one that applies now; NULL if the last request had no good reply
 * @on_trial: the request in progress went without that gap
 */
struct puk_timing {
	unsigned int power_save_ms;
	unsigned int min_gap_ms;
	unsigned int delay_ms;
	struct puk_gap after_reply;
	struct puk_gap after_tag;
	struct puk_gap *gap;
	bool on_trial;
};

/**
 * struct puk_link - a tty and the state of the protocol on it
 * @ops: callbacks to the port
 * @minor: names the link in traces
 * @wait: where the owner sleeps
 * @wq: runs @pause_work
 * @pause_work: ends a button line that has no CR LF; queued under @lock
 * @tty_lock: guards @tty, and is never held while waiting for the reader
 * @tty: NULL once the discipline is closed
 * @writable: the tty may have room again; set from any context
 * @lock: guards the fields from here to @counters; process context only
 * @hung_up: the tty has hung up, or the discipline is closed
 * @probing: no reader is known, and the speed may be wrong
 * @baud_changed: the speed changed while @probing, which cancels the probe
 * @baud: the tty's speed, never 0
 * @busy_until: when the line was last in use, or will be
 * @received_at: when the last byte came
 * @parser: the reply so far
 * @was_in_sync: the parser's in_sync when @lock was taken
 * @dropped: discarded bytes that have not been traced yet
 * @dropped_len: bytes in @dropped
 * @noise_since_frame: bytes were discarded after the last good frame
 * @counters: indexed by &enum puk_counter
 * @proto: the protocol in use. This and the rest belong to the link's owner
 * @address: the reader's, in a protocol that has addresses
 * @sent_at: when the last request was sent
 * @sent_class: PUK_REQ_* of the last request
 * @was_idle: set after a silence in which a field may have timed out
 * @fence: for fence.c
 * @timing: for timing.c; sysfs reads the times without ownership
 */
struct puk_link {
	const struct puk_link_ops *ops;
	int minor;
	wait_queue_head_t wait;
	struct workqueue_struct *wq;
	struct delayed_work pause_work;

	struct mutex tty_lock;	/* see above */
	struct tty_struct *tty;
	bool writable;

	spinlock_t lock;	/* see above */
	bool hung_up;
	bool probing;
	bool baud_changed;
	unsigned int baud;
	ktime_t busy_until;
	ktime_t received_at;
	struct puk_parser parser;
	bool was_in_sync;
	u8 dropped[32];
	size_t dropped_len;
	bool noise_since_frame;
	u64 counters[PUK_COUNTERS];

	const struct puk_proto *proto;
	u8 address;
	ktime_t sent_at;
	u32 sent_class;
	bool was_idle;
	struct puk_fence_state fence;
	struct puk_timing timing;
};

/* The line is at fault, so another attempt may succeed. */
static inline bool puk_is_line_error(int err)
{
	return err == -ETIMEDOUT || err == -EBADMSG || err == -EILSEQ;
}

/* xfer.c. Only the link's owner may call these. */

/*
 * Send a request and get its own reply, never another's. Only a fatal signal
 * ends the wait. Returns what xfer->check returned, or the last failure of
 * puk_io_transfer().
 */
int puk_link_xfer(struct puk_link *link, struct puk_xfer *xfer);

/* fence.c, for the link's owner. A timeout of 0 selects the default. */

/* Make sure that no reply is outstanding. Returns 0 or the last failure. */
int puk_link_fence(struct puk_link *link, unsigned int attempts,
		   unsigned int timeout_ms);
/* One attempt at that */
int puk_fence(struct puk_link *link, unsigned int timeout_ms);
/* Call before sending anything that is not a fence. */
void puk_fence_note_request(struct puk_link *link, const struct puk_xfer *xfer);
/* Use nonce fences if the reader answers one. Fails only if the link does. */
int puk_link_try_nonce(struct puk_link *link, unsigned int timeout_ms);

/* timing.c. @idle_ms is the silence before a request. */

/* The default timeout of a short command */
unsigned int puk_timing_reply_ms(const struct puk_timing *timing);
/* The gap before the next attempt at @xfer, which may become a trial */
unsigned int puk_timing_gap_ms(struct puk_timing *timing,
			       const struct puk_xfer *xfer);
unsigned int puk_timing_longest_gap_ms(const struct puk_timing *timing);
/* Whether there is reason to doubt that the next request will be heard */
bool puk_timing_is_risky(const struct puk_timing *timing, unsigned int idle_ms);
/* @span_ms is from the request before this one to the reply to this one. */
void puk_timing_note_heard(struct puk_timing *timing, unsigned int idle_ms,
			   unsigned int span_ms);
void puk_timing_note_missed(struct puk_timing *timing, unsigned int idle_ms);
void puk_timing_note_delay(struct puk_timing *timing, unsigned int delay_ms);

/* io.c, for the line discipline */

/* @link must be zeroed. It starts out probing. */
void puk_io_init(struct puk_link *link, struct tty_struct *tty, int minor,
		 const struct puk_link_ops *ops, struct workqueue_struct *wq);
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
unsigned int puk_io_idle_ms(struct puk_link *link);
/* These read the fields of the parser; the surplus includes PUK_MISFITS. */
bool puk_io_in_sync(struct puk_link *link);
bool puk_io_data_outstanding(struct puk_link *link);
unsigned int puk_io_surplus(struct puk_link *link);
/* Grows with every timeout, damaged frame and discarded byte. */
u64 puk_io_faults(struct puk_link *link);
void puk_io_count(struct puk_link *link, enum puk_counter counter);
u64 puk_io_counter(struct puk_link *link, enum puk_counter counter);

/* io.c, for the link's owner */

/* Forget the reader, and switch to @proto. */
void puk_io_start_probe(struct puk_link *link, const struct puk_proto *proto,
			unsigned int power_save_ms, unsigned int min_gap_ms);
/* The reader is known; this also zeroes the counters. */
void puk_io_end_probe(struct puk_link *link);
/* The tty may choose another speed; puk_io_baud() tells. */
void puk_io_set_baud(struct puk_link *link, unsigned int baud);
/* Trust no reply until a fence has been answered. */
void puk_io_lose_sync(struct puk_link *link, bool data_outstanding);
/*
 * Trust replies again, if nothing has been discarded since the last good frame
 * and nothing is for another @quiet_ms. Otherwise fail with -EBADMSG.
 */
int puk_io_regain_sync(struct puk_link *link, unsigned int quiet_ms);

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

/* Someone who can hold a claim. The arbiter's lock guards @claim_expired. */
struct puk_client {
	bool claim_expired;	/* and the client has not acknowledged that */
	unsigned int surplus;	/* puk_io_surplus() at the last check */
	u64 faults;		/* and puk_io_faults() */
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
 * @claim_pid: the process that made the claim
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
	struct pid *claim_pid;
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

/* Like puk_arbiter_acquire(), and then shut out all other clients. */
int puk_arbiter_claim(struct puk_arbiter *arb, struct puk_client *client,
		      unsigned int flags);
/* Returns 0, -ECANCELED if the claim had expired, or -ENOLCK without one. */
int puk_arbiter_unclaim(struct puk_arbiter *arb, struct puk_client *client);
/* The claim's process in the caller's namespace, or 0 */
pid_t puk_arbiter_claim_pid(struct puk_arbiter *arb);

#endif /* PUK_LINK_H */
