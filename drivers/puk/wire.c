// SPDX-License-Identifier: GPL-2.0-only
/* A link's receiving end, and the state that it shares with the sender. */

#include <linux/random.h>
#include <linux/tty.h>

#include <puk/link.h>

#define CREATE_TRACE_POINTS
#include "trace.h"

/* A line that pauses for this long was noise. */
#define PUK_LINE_PAUSE_MS	2000
/* For a tty that has no speed */
#define PUK_FALLBACK_BAUD	9600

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
	puk_wire_note_baud(link, tty_get_baud_rate(tty));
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
	link->new_baud = false;
	puk_deframer_init(&link->deframer, framing, &puk_wire_ops);
	spin_unlock(&link->lock);
}

void puk_wire_settle(struct puk_link *link)
{
	spin_lock(&link->lock);
	link->probing = false;
	link->new_baud = false;
	memset(link->counters, 0, sizeof(link->counters));
	spin_unlock(&link->lock);
}

void puk_wire_note_baud(struct puk_link *link, unsigned int baud)
{
	spin_lock(&link->lock);
	link->baud = baud ?: PUK_FALLBACK_BAUD;
	link->new_baud = link->probing;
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
		puk_wire_note_baud(link, tty_get_baud_rate(tty));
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

int puk_wire_finish(struct puk_link *link, struct puk_request *rq, int err)
{
	int result;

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
	return result;
}
