// SPDX-License-Identifier: GPL-2.0-only
/* One attempt: a request's bytes go to the tty, and the reply's come back. */

#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/random.h>
#include <linux/sched/signal.h>
#include <linux/tty.h>

#include <puk/link.h>
#include <puk/mega.h>

#define CREATE_TRACE_POINTS
#include "trace.h"

/* No vendor says how long a reader takes over a command. */
#define PUK_REPLY_MS		1000
/* A line that pauses for this long was noise. */
#define PUK_LINE_PAUSE_MS	2000
/* For a tty that has no speed */
#define PUK_FALLBACK_BAUD	9600
#define PUK_BITS_PER_BYTE	10

static struct puk_link *to_link(struct puk_deframer *d)
{
	return container_of(d, struct puk_link, deframer);
}

static void puk_wire_trace_dropped(struct puk_link *link)
{
	if (link->dropped_len)
		trace_puk_drop(link, link->dropped, link->dropped_len);
	link->dropped_len = 0;
}

static void puk_wire_on_frame(struct puk_deframer *d, const u8 *bytes,
			      size_t len)
{
	puk_wire_trace_dropped(to_link(d));
	trace_puk_rx(to_link(d), bytes, len);
}

static void puk_wire_on_line(struct puk_deframer *d, const char *text,
			     size_t len)
{
	struct puk_link *link = to_link(d);

	puk_wire_trace_dropped(link);
	trace_puk_text(link, (const u8 *)text, len);
	link->ops->line(link, text, len);
}

/* Noise comes a byte at a time, and is easier to read in runs. */
static void puk_wire_on_drop(struct puk_deframer *d, const u8 *bytes,
			     size_t len)
{
	struct puk_link *link = to_link(d);

	link->counters[PUK_DROPPED_BYTES] += len;
	if (len > sizeof(link->dropped) - link->dropped_len)
		puk_wire_trace_dropped(link);

	if (len > sizeof(link->dropped)) {
		trace_puk_drop(link, bytes, len);
		return;
	}
	memcpy(link->dropped + link->dropped_len, bytes, len);
	link->dropped_len += len;
}

static const struct puk_deframer_ops puk_wire_ops = {
	.frame	= puk_wire_on_frame,
	.line	= puk_wire_on_line,
	.drop	= puk_wire_on_drop,
};

/* Whatever can make the deframer drop bytes goes between these two. */
static void puk_wire_lock(struct puk_link *link)
	__acquires(&link->lock)
{
	spin_lock(&link->lock);
	link->was_lost = link->deframer.lost;
}

static void puk_wire_unlock(struct puk_link *link)
	__releases(&link->lock)
{
	puk_wire_trace_dropped(link);
	if (link->deframer.lost && !link->was_lost)
		link->ops->lost(link);
	spin_unlock(&link->lock);
}

void puk_wire_init(struct puk_link *link, struct tty_struct *tty, int minor,
		   const struct puk_link_ops *ops)
{
	link->ops = ops;
	link->minor = minor;
	link->tty = tty;
	link->nonce = get_random_u32();
	link->stride = get_random_u32() | 1;
	init_waitqueue_head(&link->wait);
	mutex_init(&link->tty_lock);
	spin_lock_init(&link->lock);
	puk_wire_retuned(link, tty_get_baud_rate(tty));
	puk_wire_probe(link, &puk_tsl_framing);
}

void puk_wire_hangup(struct puk_link *link)
{
	spin_lock(&link->lock);
	link->gone = true;
	spin_unlock(&link->lock);
	wake_up(&link->wait);
}

void puk_wire_close(struct puk_link *link)
{
	mutex_lock(&link->tty_lock);
	clear_bit(TTY_DO_WRITE_WAKEUP, &link->tty->flags);
	link->tty = NULL;
	mutex_unlock(&link->tty_lock);
}

void puk_wire_probe(struct puk_link *link, const struct puk_framing *framing)
{
	spin_lock(&link->lock);
	link->probing = true;
	link->retuned = false;
	puk_deframer_init(&link->deframer, framing, &puk_wire_ops);
	spin_unlock(&link->lock);
}

void puk_wire_settle(struct puk_link *link)
{
	spin_lock(&link->lock);
	link->probing = false;
	link->retuned = false;
	memset(link->counters, 0, sizeof(link->counters));
	spin_unlock(&link->lock);
}

void puk_wire_retuned(struct puk_link *link, unsigned int baud)
{
	spin_lock(&link->lock);
	link->baud = baud ?: PUK_FALLBACK_BAUD;
	link->retuned = link->probing;
	spin_unlock(&link->lock);
	wake_up(&link->wait);
}

unsigned int puk_wire_baud(struct puk_link *link)
{
	unsigned int baud;

	spin_lock(&link->lock);
	baud = link->baud;
	spin_unlock(&link->lock);
	return baud;
}

void puk_wire_set_baud(struct puk_link *link, unsigned int baud)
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
		puk_wire_retuned(link, tty_get_baud_rate(tty));
	}
	mutex_unlock(&link->tty_lock);
}

void puk_wire_lose(struct puk_link *link)
{
	puk_wire_lock(link);
	puk_deframer_lose(&link->deframer);
	puk_wire_unlock(link);
}

bool puk_wire_is_lost(struct puk_link *link)
{
	bool lost;

	spin_lock(&link->lock);
	lost = link->deframer.lost;
	spin_unlock(&link->lock);
	return lost;
}

void puk_wire_count(struct puk_link *link, enum puk_counter counter)
{
	spin_lock(&link->lock);
	link->counters[counter]++;
	spin_unlock(&link->lock);
}

u64 puk_wire_counter(struct puk_link *link, enum puk_counter counter)
{
	u64 value;

	spin_lock(&link->lock);
	value = link->counters[counter];
	spin_unlock(&link->lock);
	return value;
}

void puk_wire_receive(struct puk_link *link, const u8 *bytes, const u8 *flags,
		      size_t len)
{
	struct puk_deframer *d = &link->deframer;
	ktime_t now = ktime_get();
	bool was_waiting, done;
	size_t i;

	puk_wire_lock(link);
	was_waiting = puk_deframer_waiting(d);
	if (ktime_after(now, ktime_add_ms(link->busy_until, PUK_LINE_PAUSE_MS)))
		puk_deframer_forget_line(d);
	link->busy_until = now;

	if (!flags)
		puk_deframer_feed(d, bytes, len);
	for (i = 0; flags && i < len; i++) {
		if (flags[i] == TTY_NORMAL)
			puk_deframer_feed(d, bytes + i, 1);
		else
			puk_deframer_bad_byte(d, bytes[i]);
	}

	done = was_waiting && !puk_deframer_waiting(d);
	puk_wire_unlock(link);

	if (done)
		wake_up(&link->wait);
}

void puk_wire_wakeup(struct puk_link *link)
{
	WRITE_ONCE(link->writable, true);
	wake_up(&link->wait);
}

static u64 puk_wire_time_us(const struct puk_link *link, size_t bytes)
{
	lockdep_assert_held(&link->lock);
	return div_u64((u64)bytes * PUK_BITS_PER_BYTE * USEC_PER_SEC, link->baud);
}

/* Keep the Pico Mega's gaps. On a line that is never silent, give up on them. */
static void puk_wire_pace(struct puk_link *link, u8 cmd)
{
	unsigned long give_up = jiffies + msecs_to_jiffies(PUK_REPLY_MS);
	ktime_t start;
	s64 us;

	do {
		spin_lock(&link->lock);
		start = ktime_add_us(link->busy_until, PUK_MEGA_GAP_US);
		spin_unlock(&link->lock);
		if (puk_mega_is_block_op(cmd))
			start = max(start, ktime_add_us(link->block_op_end,
							PUK_MEGA_BLOCK_GAP_US));

		us = ktime_us_delta(start, ktime_get());
		if (us <= 0)
			return;
		us = min_t(s64, us, PUK_MEGA_BLOCK_GAP_US);
		usleep_range(us, us + 50);
	} while (time_before(jiffies, give_up));
}

/* Why the sender must stop, or 0 */
static int puk_wire_stopped(struct puk_link *link)
{
	lockdep_assert_held(&link->lock);

	if (link->gone)
		return -ENODEV;
	if (link->retuned)
		return -ECANCELED;
	return fatal_signal_pending(current) ? -EINTR : 0;
}

/*
 * Sleep until the reply's outcome is known (0) or, if @for_room, the tty can
 * take more (-EAGAIN). No lock is held, so the freezer may stop the caller here.
 */
static int puk_wire_wait(struct puk_link *link, unsigned long deadline,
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
		done = link->deframer.x && !puk_deframer_waiting(&link->deframer);
		err = done ? 0 : puk_wire_stopped(link);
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

/* A tty that fails is taken for a full one: its hangup or the timeout follows. */
static size_t puk_wire_write(struct puk_link *link, const u8 *bytes, size_t len)
{
	struct tty_struct *tty;
	ssize_t written = 0;

	mutex_lock(&link->tty_lock);
	tty = link->tty;
	if (tty && !tty_io_error(tty)) {
		WRITE_ONCE(link->writable, false);
		set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
		/* Room that is made from now on must see the bit. */
		smp_mb__after_atomic();
		written = tty->ops->write(tty, bytes, len);
		if (written == len)
			clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	}
	mutex_unlock(&link->tty_lock);
	return clamp_t(ssize_t, written, 0, len);
}

/* A request that was given up must not reach the reader some time later. */
static void puk_wire_flush(struct puk_link *link)
{
	mutex_lock(&link->tty_lock);
	if (link->tty) {
		clear_bit(TTY_DO_WRITE_WAKEUP, &link->tty->flags);
		if (tty_chars_in_buffer(link->tty))
			tty_driver_flush_buffer(link->tty);
	}
	mutex_unlock(&link->tty_lock);
}

static unsigned int puk_wire_timeout_ms(struct puk_link *link,
					const struct puk_request *rq, size_t len)
{
	size_t bytes = len + PUK_FRAME_BUFFER(rq->x->size);

	return rq->timeout_ms ?:
	       PUK_REPLY_MS + link->slack_ms + rq->work_ms +
	       div_u64(puk_wire_time_us(link, bytes), USEC_PER_MSEC);
}

/*
 * Hand the request to the tty, or as much of it as goes before the reader
 * answers: it can refuse a request that it has not seen the end of.
 */
static int puk_wire_transmit(struct puk_link *link, struct puk_request *rq,
			     bool has_reply, unsigned long *deadline)
{
	const u8 *bytes;
	size_t len, n;
	int err;

	bytes = link->deframer.framing->seal(&rq->x->request, &len);
	if (puk_link_is_mega(link))
		puk_wire_pace(link, rq->x->request.cmd);

	spin_lock(&link->lock);
	*deadline = jiffies + 1 +
		    msecs_to_jiffies(puk_wire_timeout_ms(link, rq, len));
	if (has_reply)
		puk_deframer_expect(&link->deframer, rq->x);
	err = puk_wire_stopped(link);
	if (!err) {
		link->counters[PUK_EXCHANGES]++;
		if (puk_link_is_mega(link))
			link->busy_until = ktime_add_us(ktime_get(),
							puk_wire_time_us(link, len));
		trace_puk_tx(link, bytes, len);
	}
	spin_unlock(&link->lock);
	if (err)
		return err;

	link->sent_at = jiffies;
	do {
		n = puk_wire_write(link, bytes, len);
		rq->sent |= n != 0;
		bytes += n;
		len -= n;
		err = len ? puk_wire_wait(link, *deadline, true) : 0;
	} while (err == -EAGAIN);

	/* The reader is left with part of a frame, and will say so. */
	if (len && !err)
		puk_wire_lose(link);
	return err;
}

static size_t puk_wire_progress(struct puk_link *link, struct puk_exchange *x)
{
	size_t got;

	spin_lock(&link->lock);
	got = x->reply.len * 2 + link->deframer.got;
	spin_unlock(&link->lock);
	return got;
}

/*
 * A reply of unknown length is given more time as long as it grows, unless the
 * caller has set the limit. A list's UID counts double, for its framing.
 */
static int puk_wire_await(struct puk_link *link, struct puk_request *rq,
			  unsigned long deadline)
{
	size_t before, got = 0;
	int err;

	do {
		err = puk_wire_wait(link, deadline, false);
		if (err != -ETIMEDOUT || rq->timeout_ms || rq->x->size)
			break;
		before = got;
		got = puk_wire_progress(link, rq->x);
		deadline = jiffies + msecs_to_jiffies(PUK_REPLY_MS);
	} while (got > before);
	return err;
}

int puk_wire_attempt(struct puk_link *link, struct puk_request *rq)
{
	unsigned long deadline;
	int err, result;

	err = puk_wire_transmit(link, rq, true, &deadline);
	if (!err)
		err = puk_wire_await(link, rq, deadline);

	puk_wire_lock(link);
	rq->noisy = link->deframer.noisy;
	result = puk_deframer_finish(&link->deframer);
	if (result && err && err != -ETIMEDOUT)
		result = err;
	link->counters[PUK_TIMEOUTS] += result && err == -ETIMEDOUT;
	link->counters[PUK_DAMAGED_FRAMES] += result == -EBADMSG ||
					      result == -EILSEQ;
	puk_wire_unlock(link);
	trace_puk_result(link, result, rq->x->fence);

	if (puk_link_is_mega(link) && puk_mega_is_block_op(rq->x->request.cmd))
		link->block_op_end = ktime_get();
	if (err == -ETIMEDOUT || result == -EILSEQ)
		puk_wire_flush(link);
	return result;
}

int puk_wire_send(struct puk_link *link, struct puk_request *rq)
{
	unsigned long deadline;
	int err;

	puk_wire_lose(link);
	err = puk_wire_transmit(link, rq, false, &deadline);
	trace_puk_result(link, err, false);
	if (err == -ETIMEDOUT) {
		puk_wire_count(link, PUK_TIMEOUTS);
		puk_wire_flush(link);
	}
	return err;
}
