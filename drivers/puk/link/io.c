// SPDX-License-Identifier: GPL-2.0-only
/* The only user of the tty and of the link's locks: it sends and receives. */

#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/random.h>
#include <linux/sched/signal.h>
#include <linux/tty.h>

#include <puk/link.h>

#define CREATE_TRACE_POINTS
#include "trace.h"

/* For a tty that has no speed */
#define PUK_FALLBACK_BAUD	9600
/* How long a reply may stall, and a request wait for a gap that never comes */
#define PUK_STALL_MS		1000
/* A little less than the silence after which a field goes off */
#define PUK_FIELD_TIMEOUT_MS	2900
/* The longest uninterruptible sleep during a gap */
#define PUK_GAP_STEP_US		20000
#define PUK_BITS_PER_BYTE	10

static bool puk_suspending;

static struct puk_link *to_link(struct puk_parser *parser)
{
	return container_of(parser, struct puk_link, parser);
}

static void puk_io_trace_dropped(struct puk_link *link)
{
	if (link->dropped_len)
		trace_puk_drop(link, link->dropped, link->dropped_len);
	link->dropped_len = 0;
}

static void puk_io_on_frame(struct puk_parser *parser, const u8 *bytes,
			    size_t len)
{
	struct puk_link *link = to_link(parser);

	link->counters[PUK_RX_FRAMES]++;
	link->noise_since_frame = false;
	puk_io_trace_dropped(link);
	trace_puk_rx(link, bytes, len);
}

static void puk_io_on_line(struct puk_parser *parser, const char *text,
			   size_t len, bool cut)
{
	struct puk_link *link = to_link(parser);

	puk_io_trace_dropped(link);
	trace_puk_text(link, (const u8 *)text, len);
	link->ops->line(link, text, len, cut);
}

static void puk_io_on_line_lost(struct puk_parser *parser)
{
	to_link(parser)->ops->line_lost(to_link(parser));
}

/* Noise comes a byte at a time, and is easier to read in runs. */
static void puk_io_on_drop(struct puk_parser *parser, const u8 *bytes,
			   size_t len)
{
	struct puk_link *link = to_link(parser);

	link->counters[PUK_DROPPED_BYTES] += len;
	link->noise_since_frame = true;
	if (len > sizeof(link->dropped) - link->dropped_len)
		puk_io_trace_dropped(link);

	if (len > sizeof(link->dropped)) {
		trace_puk_drop(link, bytes, len);
		return;
	}
	memcpy(link->dropped + link->dropped_len, bytes, len);
	link->dropped_len += len;
}

static const struct puk_parser_ops puk_io_parser_ops = {
	.frame		= puk_io_on_frame,
	.line		= puk_io_on_line,
	.line_lost	= puk_io_on_line_lost,
	.drop		= puk_io_on_drop,
};

/* Whatever can make the parser drop bytes goes between these two. */
static void puk_io_lock(struct puk_link *link)
	__acquires(&link->lock)
{
	spin_lock(&link->lock);
	link->was_in_sync = link->parser.in_sync;
}

static void puk_io_unlock(struct puk_link *link)
	__releases(&link->lock)
{
	puk_io_trace_dropped(link);
	if (link->was_in_sync && !link->parser.in_sync)
		link->ops->lost_sync(link);
	spin_unlock(&link->lock);
}

static unsigned int puk_ms_since(ktime_t then, ktime_t now)
{
	return clamp_t(s64, ktime_ms_delta(now, then), 0, INT_MAX);
}

static void puk_io_note_pause(struct puk_link *link, ktime_t now)
{
	if (ktime_after(now, ktime_add_ms(link->received_at, PUK_PAUSE_MS)))
		puk_parser_pause(&link->parser,
				 puk_ms_since(link->received_at, now));
}

static void puk_io_pause_work(struct work_struct *work)
{
	struct puk_link *link;

	link = container_of(work, struct puk_link, pause_work.work);
	puk_io_lock(link);
	puk_io_note_pause(link, ktime_get());
	puk_io_unlock(link);
}

void puk_io_init(struct puk_link *link, struct tty_struct *tty, int minor,
		 const struct puk_link_ops *ops, struct workqueue_struct *wq)
{
	link->ops = ops;
	link->minor = minor;
	link->tty = tty;
	link->wq = wq;
	link->fence.nonce = get_random_u32();
	link->fence.stride = get_random_u32() | 1;
	link->sent_at = ktime_get();
	INIT_DELAYED_WORK(&link->pause_work, puk_io_pause_work);
	init_waitqueue_head(&link->wait);
	mutex_init(&link->tty_lock);
	spin_lock_init(&link->lock);
	puk_io_baud_changed(link, tty_get_baud_rate(tty));
	puk_io_start_probe(link, &puk_tsl_proto, 0, 0);
}

void puk_io_hangup(struct puk_link *link)
{
	spin_lock(&link->lock);
	link->hung_up = true;
	spin_unlock(&link->lock);
	wake_up(&link->wait);
}

void puk_io_close(struct puk_link *link)
{
	cancel_delayed_work_sync(&link->pause_work);
	mutex_lock(&link->tty_lock);
	clear_bit(TTY_DO_WRITE_WAKEUP, &link->tty->flags);
	link->tty = NULL;
	mutex_unlock(&link->tty_lock);
}

void puk_io_destroy(struct puk_link *link)
{
	mutex_destroy(&link->tty_lock);
}

void puk_io_start_probe(struct puk_link *link, const struct puk_proto *proto,
			unsigned int power_save_ms, unsigned int min_gap_ms)
{
	link->fence.mode = PUK_FENCES_VERSION_ONLY;
	link->timing = (struct puk_timing){
		.power_save_ms = power_save_ms,
		.min_gap_ms = min_gap_ms,
	};

	spin_lock(&link->lock);
	link->probing = true;
	link->proto = proto;
	link->baud_changed = false;
	puk_parser_init(&link->parser, proto, &puk_io_parser_ops);
	spin_unlock(&link->lock);
}

void puk_io_end_probe(struct puk_link *link)
{
	spin_lock(&link->lock);
	link->probing = false;
	link->baud_changed = false;
	memset(link->counters, 0, PUK_RX_BYTES * sizeof(link->counters[0]));
	spin_unlock(&link->lock);
	link->was_idle = false;
}

void puk_io_baud_changed(struct puk_link *link, unsigned int baud)
{
	spin_lock(&link->lock);
	link->baud = baud ? baud : PUK_FALLBACK_BAUD;
	link->baud_changed = link->probing;
	spin_unlock(&link->lock);
	wake_up(&link->wait);
}

unsigned int puk_io_baud(struct puk_link *link)
{
	unsigned int baud;

	spin_lock(&link->lock);
	baud = link->baud;
	spin_unlock(&link->lock);
	return baud;
}

void puk_io_set_baud(struct puk_link *link, unsigned int baud)
{
	struct ktermios termios;
	struct tty_struct *tty;

	mutex_lock(&link->tty_lock);
	tty = link->tty;
	if (tty) {
		/* A pty keeps its settings on the slave's side. */
		if (tty->driver->type == TTY_DRIVER_TYPE_PTY &&
		    tty->driver->subtype == PTY_TYPE_MASTER)
			tty = tty->link;

		down_read(&tty->termios_rwsem);
		termios = tty->termios;
		up_read(&tty->termios_rwsem);
		tty_termios_encode_baud_rate(&termios, baud, baud);
		tty_set_termios(tty, &termios);
		puk_io_baud_changed(link, tty_get_baud_rate(tty));
	}
	mutex_unlock(&link->tty_lock);
}

void puk_io_lose_sync(struct puk_link *link, bool data_outstanding)
{
	puk_io_lock(link);
	link->parser.data_outstanding |= data_outstanding;
	link->parser.in_sync = false;
	if (data_outstanding)
		puk_parser_lose_sync(&link->parser);
	puk_io_unlock(link);
}

bool puk_io_in_sync(struct puk_link *link)
{
	bool in_sync;

	spin_lock(&link->lock);
	in_sync = link->parser.in_sync;
	spin_unlock(&link->lock);
	return in_sync;
}

bool puk_io_data_outstanding(struct puk_link *link)
{
	bool outstanding;

	spin_lock(&link->lock);
	outstanding = link->parser.data_outstanding;
	spin_unlock(&link->lock);
	return outstanding;
}

unsigned int puk_io_surplus(struct puk_link *link)
{
	unsigned int surplus;

	spin_lock(&link->lock);
	surplus = link->parser.surplus + link->counters[PUK_MISFITS];
	spin_unlock(&link->lock);
	return surplus;
}

u64 puk_io_faults(struct puk_link *link)
{
	return puk_io_counter(link, PUK_TIMEOUTS) +
	       puk_io_counter(link, PUK_DAMAGED_FRAMES) +
	       puk_io_counter(link, PUK_DROPPED_BYTES);
}

unsigned int puk_io_idle_ms(struct puk_link *link)
{
	ktime_t busy_until;

	spin_lock(&link->lock);
	busy_until = link->busy_until;
	spin_unlock(&link->lock);
	return puk_ms_since(busy_until, ktime_get());
}

void puk_io_count(struct puk_link *link, enum puk_counter counter)
{
	spin_lock(&link->lock);
	link->counters[counter]++;
	spin_unlock(&link->lock);
}

u64 puk_io_counter(struct puk_link *link, enum puk_counter counter)
{
	u64 value;

	spin_lock(&link->lock);
	value = link->counters[counter];
	spin_unlock(&link->lock);
	return value;
}

void puk_io_receive(struct puk_link *link, const u8 *bytes, const u8 *flags,
		    size_t len)
{
	struct puk_parser *parser = &link->parser;
	ktime_t now = ktime_get();
	bool was_waiting, done;
	size_t i;

	puk_io_lock(link);
	was_waiting = puk_parser_is_waiting(parser);
	puk_io_note_pause(link, now);
	link->counters[PUK_RX_BYTES] += len;
	link->received_at = now;
	link->busy_until = now;

	if (!flags)
		puk_parser_feed(parser, bytes, len);
	for (i = 0; flags && i < len; i++) {
		if (flags[i] == TTY_NORMAL)
			puk_parser_feed(parser, bytes + i, 1);
		else
			puk_parser_bad_byte(parser, bytes[i]);
	}

	if (puk_text_may_end(&parser->text) && !link->hung_up)
		mod_delayed_work(link->wq, &link->pause_work,
				 msecs_to_jiffies(PUK_PAUSE_MS) + 2);

	done = was_waiting && !puk_parser_is_waiting(parser);
	puk_io_unlock(link);

	if (done)
		wake_up(&link->wait);
}

void puk_io_write_wakeup(struct puk_link *link)
{
	WRITE_ONCE(link->writable, true);
	wake_up(&link->wait);
}

/* Stop waiting for the reply. @err says why the wait ended. */
static int puk_io_finish(struct puk_link *link, struct puk_xfer *xfer, int err)
{
	int result;

	puk_io_lock(link);
	result = puk_parser_finish(&link->parser);
	if (result && err && err != -ETIMEDOUT)
		result = err;
	link->counters[PUK_TIMEOUTS] += result && err == -ETIMEDOUT;
	link->counters[PUK_DAMAGED_FRAMES] += result == -EBADMSG ||
					      result == -EILSEQ;
	puk_io_unlock(link);
	trace_puk_result(link, result, xfer->fence);
	return result;
}

void puk_io_set_suspending(bool suspending)
{
	WRITE_ONCE(puk_suspending, suspending);
}

static u64 puk_io_wire_us(const struct puk_link *link, size_t bytes)
{
	lockdep_assert_held(&link->lock);
	return div_u64((u64)bytes * PUK_BITS_PER_BYTE * USEC_PER_SEC,
		       link->baud);
}

/* Returns why the transfer must be aborted, or 0. */
static int puk_io_abort_reason(struct puk_link *link)
{
	lockdep_assert_held(&link->lock);

	if (link->hung_up)
		return -ENODEV;
	if (link->baud_changed)
		return -ECANCELED;
	/* Callers are frozen before the port is suspended, but work is not. */
	if (current->flags & PF_KTHREAD && READ_ONCE(puk_suspending))
		return -ECANCELED;
	return fatal_signal_pending(current) ? -EINTR : 0;
}

/*
 * Keep the gap before a request, unless the line is never silent. It counts
 * from the last byte, so the time that a caller takes to wake is part of it.
 * Any other command between two block operations has a gap on each side, and
 * the two make up the longer one.
 */
static void puk_io_pace(struct puk_link *link, const struct puk_xfer *xfer,
			u32 class)
{
	unsigned int gap_us = link->proto->gap_us, gap_ms;
	unsigned long give_up;
	s64 us;

	if (class & link->sent_class & PUK_REQ_BLOCK_OP)
		gap_us = link->proto->block_gap_us;
	gap_ms = puk_timing_gap_ms(&link->timing, xfer);
	gap_us = max_t(unsigned int, gap_us, gap_ms * USEC_PER_MSEC);
	if (!gap_us)
		return;

	give_up = jiffies + msecs_to_jiffies(gap_ms + PUK_STALL_MS);
	do {
		spin_lock(&link->lock);
		us = gap_us - ktime_us_delta(ktime_get(), link->busy_until);
		if (puk_io_abort_reason(link))
			us = 0;
		spin_unlock(&link->lock);

		if (us <= 0)
			return;
		us = min_t(s64, us, PUK_GAP_STEP_US);
		usleep_range(us, us + 50);
	} while (time_before(jiffies, give_up));
}

/*
 * Sleep until the reply's outcome is known (0) or, if @for_room, the tty can
 * take more (-EAGAIN). No lock is held, so the caller may be frozen here.
 */
static int puk_io_wait(struct puk_link *link, unsigned long deadline,
		       bool for_room)
{
	DEFINE_WAIT(wait);
	bool done;
	long left;
	int err;

	for (;;) {
		prepare_to_wait(&link->wait, &wait,
				TASK_KILLABLE | TASK_NOLOAD | TASK_FREEZABLE);
		left = deadline - jiffies;

		spin_lock(&link->lock);
		done = link->parser.state == PUK_PARSER_DONE;
		err = done ? 0 : puk_io_abort_reason(link);
		spin_unlock(&link->lock);

		if (!done && !err && left <= 0)
			err = -ETIMEDOUT;
		if (!done && !err && for_room && READ_ONCE(link->writable))
			err = -EAGAIN;
		if (done || err)
			break;
		schedule_timeout(left);
	}
	finish_wait(&link->wait, &wait);
	return err;
}

/*
 * Returns the bytes that were taken, or -ENODEV if the tty has shut down. A
 * failed write counts as a full buffer: a hangup or the timeout follows.
 */
static ssize_t puk_io_write(struct puk_link *link, const u8 *bytes,
			    size_t len)
{
	ssize_t written = -ENODEV;
	struct tty_struct *tty;

	mutex_lock(&link->tty_lock);
	tty = link->tty;
	if (tty && !tty_io_error(tty)) {
		WRITE_ONCE(link->writable, false);
		set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
		/* Room that is made from now on must see the bit. */
		smp_mb__after_atomic();
		written = tty->ops->write(tty, bytes, len);
		written = clamp_t(ssize_t, written, 0, len);
		if (written == len)
			clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	}
	mutex_unlock(&link->tty_lock);
	return written;
}

/*
 * Discard what is left of an abandoned request, if the tty can: usb-serial has
 * no flush_buffer. A request that gets through all the same does so before the
 * next fence, which discards its reply, and its caller was told that a change
 * may have happened.
 */
static void puk_io_flush(struct puk_link *link)
{
	mutex_lock(&link->tty_lock);
	if (link->tty) {
		clear_bit(TTY_DO_WRITE_WAKEUP, &link->tty->flags);
		if (tty_chars_in_buffer(link->tty))
			tty_driver_flush_buffer(link->tty);
	}
	mutex_unlock(&link->tty_lock);
}

/* When a request was sent, for the timeout and for timing.c */
struct puk_attempt {
	unsigned long deadline;
	ktime_t started;
	ktime_t previous;	/* when the request before it was sent */
	unsigned int idle_ms;	/* the silence before it */
	unsigned int wire_ms;	/* for the request and the expected reply */
};

static void puk_io_start_attempt(struct puk_link *link, struct puk_xfer *xfer,
				 size_t len, struct puk_attempt *attempt)
{
	size_t both = len + PUK_FRAME_BUFFER(xfer->expected);
	unsigned int timeout_ms = xfer->timeout_ms;

	attempt->started = ktime_get();
	attempt->previous = link->sent_at;
	attempt->idle_ms = puk_ms_since(link->busy_until, attempt->started);
	attempt->wire_ms = div_u64(puk_io_wire_us(link, both), USEC_PER_MSEC);
	if (!timeout_ms)
		timeout_ms = puk_timing_reply_ms(&link->timing) +
			     xfer->work_ms + attempt->wire_ms;
	attempt->deadline = jiffies + 1 + msecs_to_jiffies(timeout_ms);
}

/*
 * Hand the request to the tty, or as much of it as goes before the reader
 * answers: it can refuse a request that it has not seen the end of.
 */
static int puk_io_transmit(struct puk_link *link, struct puk_xfer *xfer,
			   bool has_reply, struct puk_attempt *attempt)
{
	u32 class = link->proto->classify(&xfer->request);
	bool sent = false;
	const u8 *bytes;
	size_t len;
	ssize_t n;
	int err;

	bytes = link->proto->build(&xfer->request, &len);
	puk_io_pace(link, xfer, class);

	spin_lock(&link->lock);
	puk_io_start_attempt(link, xfer, len, attempt);
	if (has_reply)
		puk_parser_expect(&link->parser, xfer);
	err = puk_io_abort_reason(link);
	if (!err) {
		link->counters[PUK_EXCHANGES]++;
		link->busy_until = ktime_add_us(attempt->started,
						puk_io_wire_us(link, len));
		trace_puk_tx(link, bytes, len);
	}
	spin_unlock(&link->lock);
	if (err)
		return err;

	if (puk_ms_since(link->sent_at, attempt->started) >=
	    PUK_FIELD_TIMEOUT_MS)
		link->was_idle = true;
	link->sent_at = attempt->started;
	link->sent_class = class;
	do {
		n = puk_io_write(link, bytes, len);
		if (n < 0)
			return n;
		if (n && !sent) {
			sent = true;
			xfer->sent++;
		}
		bytes += n;
		len -= n;
		err = len ? puk_io_wait(link, attempt->deadline, true) : 0;
	} while (err == -EAGAIN);

	/* The reader is left with part of a frame, and will say so. */
	if (len && !err)
		puk_io_lose_sync(link, false);
	return err;
}

static size_t puk_io_progress(struct puk_link *link, struct puk_xfer *xfer)
{
	size_t got;

	spin_lock(&link->lock);
	got = xfer->reply.len * 2 + link->parser.got;
	spin_unlock(&link->lock);
	return got;
}

/*
 * A reply of unknown length is given more time as long as it grows, unless the
 * caller has set the limit. A list's UID counts double, for its framing.
 */
static int puk_io_wait_reply(struct puk_link *link, struct puk_xfer *xfer,
			     unsigned long deadline)
{
	size_t before, got = 0;
	int err;

	do {
		err = puk_io_wait(link, deadline, false);
		if (err != -ETIMEDOUT || xfer->timeout_ms || xfer->expected)
			break;
		before = got;
		got = puk_io_progress(link, xfer);
		deadline = jiffies + msecs_to_jiffies(PUK_STALL_MS);
	} while (got > before);
	return err;
}

static void puk_io_learn(struct puk_link *link, const struct puk_xfer *xfer,
			 const struct puk_attempt *attempt, int result)
{
	struct puk_timing *timing = &link->timing;
	struct puk_header codes = { };
	ktime_t now = ktime_get();
	unsigned int ms;

	if (result == -ETIMEDOUT && !xfer->may_be_ignored)
		puk_timing_note_missed(timing, attempt->idle_ms);
	/* It is not ignored after all, so the earlier attempts were missed. */
	if (!result && xfer->may_be_ignored && xfer->sent == PUK_ATTEMPTS)
		puk_timing_note_missed(timing, 0);
	if (!result)
		puk_timing_note_heard(timing, attempt->idle_ms,
				      puk_ms_since(attempt->previous, now));

	timing->gap = NULL;
	if (result)
		return;

	if (link->sent_class & PUK_REQ_MAY_DEAFEN &&
	    !link->proto->decode_error(&xfer->reply, &codes))
		timing->gap = &timing->after_tag;
	else
		timing->gap = &timing->after_reply;

	ms = puk_ms_since(attempt->started, now);
	if (!xfer->work_ms && !xfer->raw)
		puk_timing_note_delay(timing, ms - min(ms, attempt->wire_ms));
}

int puk_io_transfer(struct puk_link *link, struct puk_xfer *xfer)
{
	struct puk_attempt attempt;
	int err, result;

	err = puk_io_transmit(link, xfer, true, &attempt);
	if (!err)
		err = puk_io_wait_reply(link, xfer, attempt.deadline);

	result = puk_io_finish(link, xfer, err);
	if (err == -ETIMEDOUT || err == -EINTR || result == -EILSEQ)
		puk_io_flush(link);
	puk_io_learn(link, xfer, &attempt, result);
	return result;
}

int puk_io_send(struct puk_link *link, struct puk_xfer *xfer)
{
	struct puk_attempt attempt;
	int err;

	puk_io_lose_sync(link, false);
	err = puk_io_transmit(link, xfer, false, &attempt);
	link->timing.gap = NULL;
	trace_puk_result(link, err, false);
	if (err == -ETIMEDOUT)
		puk_io_count(link, PUK_TIMEOUTS);
	if (err)
		puk_io_flush(link);
	return err;
}

int puk_io_regain_sync(struct puk_link *link, unsigned int quiet_ms)
{
	int err = 0;

	if (quiet_ms) {
		unsigned long end = jiffies + msecs_to_jiffies(quiet_ms) + 1;

		err = puk_io_wait(link, end, false);
		if (err == -ETIMEDOUT)
			err = 0;
	}

	puk_io_lock(link);
	if (!err && link->noise_since_frame)
		err = -EBADMSG;
	if (err)
		link->parser.in_sync = false;
	else
		puk_parser_regain_sync(&link->parser);
	puk_io_unlock(link);
	return err;
}
