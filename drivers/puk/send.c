// SPDX-License-Identifier: GPL-2.0-only
/* One attempt: pace a request, hand it to the tty, and wait for the reply. */

#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/sched/signal.h>
#include <linux/tty.h>

#include <puk/link.h>
#include <puk/mega.h>
#include <puk/module.h>

#include "trace.h"

/* No vendor says how long a reader takes over a command. */
#define PUK_REPLY_MS		1000
#define PUK_BITS_PER_BYTE	10

static u64 puk_send_time_us(const struct puk_link *link, size_t bytes)
{
	lockdep_assert_held(&link->lock);
	return div_u64((u64)bytes * PUK_BITS_PER_BYTE * USEC_PER_SEC,
		       link->baud);
}

/*
 * Keep the Pico Mega's gaps, unless the line is never silent. They count from
 * the last byte, so the time that a caller takes to wake is part of them. Any
 * other command between two block operations has a gap on each side, and the
 * two make up the longer one.
 */
static void puk_send_pace(struct puk_link *link, u8 cmd)
{
	unsigned long give_up = jiffies + msecs_to_jiffies(PUK_REPLY_MS);
	s64 us, gap_us = PUK_MEGA_GAP_US;
	ktime_t start;

	BUILD_BUG_ON(PUK_MEGA_BLOCK_GAP_US > 2 * PUK_MEGA_GAP_US);
	if (puk_mega_is_block_op(cmd) && puk_mega_is_block_op(link->sent_cmd))
		gap_us = PUK_MEGA_BLOCK_GAP_US;

	do {
		spin_lock(&link->lock);
		start = ktime_add_us(link->busy_until, gap_us);
		spin_unlock(&link->lock);

		us = ktime_us_delta(start, ktime_get());
		if (us <= 0)
			return;
		us = min_t(s64, us, PUK_MEGA_BLOCK_GAP_US);
		usleep_range(us, us + 50);
	} while (time_before(jiffies, give_up));
}

/* Why the sender must stop, or 0 */
static int puk_send_stopped(struct puk_link *link)
{
	lockdep_assert_held(&link->lock);

	if (link->gone)
		return -ENODEV;
	if (link->new_baud)
		return -ECANCELED;
	/* Callers are frozen before the port is suspended, but work is not. */
	if (current->flags & PF_KTHREAD && READ_ONCE(puk_suspending))
		return -ECANCELED;
	return fatal_signal_pending(current) ? -EINTR : 0;
}

/*
 * Sleep until the reply's outcome is known (0) or, if @for_room, the tty can
 * take more (-EAGAIN). No lock is held, so the caller may be frozen here.
 */
static int puk_send_wait(struct puk_link *link, unsigned long deadline,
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
		done = link->deframer.x &&
		       !puk_deframer_waiting(&link->deframer);
		err = done ? 0 : puk_send_stopped(link);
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
 * Returns the bytes that were taken, or -ENODEV if the tty has shut down. One
 * whose write fails is taken for a full one: a hangup or the timeout follows.
 */
static ssize_t puk_send_write(struct puk_link *link, const u8 *bytes,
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

/* A request that was given up must not reach the reader some time later. */
static void puk_send_flush(struct puk_link *link)
{
	mutex_lock(&link->tty_lock);
	if (link->tty) {
		clear_bit(TTY_DO_WRITE_WAKEUP, &link->tty->flags);
		if (tty_chars_in_buffer(link->tty))
			tty_driver_flush_buffer(link->tty);
	}
	mutex_unlock(&link->tty_lock);
}

static unsigned int puk_send_timeout_ms(struct puk_link *link,
					const struct puk_request *rq,
					size_t len)
{
	size_t bytes = len + PUK_FRAME_BUFFER(rq->x->size);

	return rq->timeout_ms ?:
	       PUK_REPLY_MS + link->slack_ms + rq->work_ms +
	       div_u64(puk_send_time_us(link, bytes), USEC_PER_MSEC);
}

/*
 * Hand the request to the tty, or as much of it as goes before the reader
 * answers: it can refuse a request that it has not seen the end of.
 */
static int puk_send_transmit(struct puk_link *link, struct puk_request *rq,
			     bool has_reply, unsigned long *deadline)
{
	const u8 *bytes;
	size_t len;
	ssize_t n;
	int err;

	bytes = link->deframer.framing->seal(&rq->x->request, &len);
	if (puk_link_is_mega(link))
		puk_send_pace(link, rq->x->request.cmd);

	spin_lock(&link->lock);
	*deadline = jiffies + 1 +
		    msecs_to_jiffies(puk_send_timeout_ms(link, rq, len));
	if (has_reply)
		puk_deframer_expect(&link->deframer, rq->x);
	err = puk_send_stopped(link);
	if (!err) {
		link->counters[PUK_EXCHANGES]++;
		if (puk_link_is_mega(link))
			link->busy_until = ktime_get() + NSEC_PER_USEC *
					   puk_send_time_us(link, len);
		trace_puk_tx(link, bytes, len);
	}
	spin_unlock(&link->lock);
	if (err)
		return err;

	link->sent_at = jiffies;
	link->sent_cmd = rq->x->request.cmd;
	do {
		n = puk_send_write(link, bytes, len);
		if (n < 0)
			return n;
		rq->sent |= n != 0;
		bytes += n;
		len -= n;
		err = len ? puk_send_wait(link, *deadline, true) : 0;
	} while (err == -EAGAIN);

	/* The reader is left with part of a frame, and will say so. */
	if (len && !err)
		puk_wire_lose(link);
	return err;
}

static size_t puk_send_progress(struct puk_link *link, struct puk_exchange *x)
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
static int puk_send_await(struct puk_link *link, struct puk_request *rq,
			  unsigned long deadline)
{
	size_t before, got = 0;
	int err;

	do {
		err = puk_send_wait(link, deadline, false);
		if (err != -ETIMEDOUT || rq->timeout_ms || rq->x->size)
			break;
		before = got;
		got = puk_send_progress(link, rq->x);
		deadline = jiffies + msecs_to_jiffies(PUK_REPLY_MS);
	} while (got > before);
	return err;
}

int puk_send_attempt(struct puk_link *link, struct puk_request *rq)
{
	unsigned long deadline;
	int err, result;

	err = puk_send_transmit(link, rq, true, &deadline);
	if (!err)
		err = puk_send_await(link, rq, deadline);

	result = puk_wire_finish(link, rq, err);
	if (err == -ETIMEDOUT || err == -EINTR || result == -EILSEQ)
		puk_send_flush(link);
	return result;
}

int puk_send_only(struct puk_link *link, struct puk_request *rq)
{
	unsigned long deadline;
	int err;

	puk_wire_lose(link);
	err = puk_send_transmit(link, rq, false, &deadline);
	trace_puk_result(link, err, false);
	if (err == -ETIMEDOUT)
		puk_wire_count(link, PUK_TIMEOUTS);
	if (err)
		puk_send_flush(link);
	return err;
}
