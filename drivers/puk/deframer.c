// SPDX-License-Identifier: GPL-2.0-only
/* The part of reassembly that both protocols share. */

#include <linux/minmax.h>
#include <linux/string.h>

#include <puk/frame.h>

void puk_deframer_init(struct puk_deframer *d,
		       const struct puk_framing *framing,
		       const struct puk_deframer_ops *ops)
{
	memset(d, 0, sizeof(*d));
	d->framing = framing;
	d->ops = ops;
	d->frame = d->small;
}

static void puk_deframer_next_frame(struct puk_deframer *d)
{
	d->frame = d->small;
	d->got = 0;
	d->need = 0;
}

static void puk_deframer_release_lines(struct puk_deframer *d)
{
	const char *line = d->text.store;

	while (line < d->text.store + d->text.whole) {
		size_t len = strlen(line);

		d->ops->line(d, line, len);
		line += len + 1;
	}
	puk_text_remove_whole(&d->text);
}

/* Discard the text from @keep on. */
static void puk_deframer_drop_text(struct puk_deframer *d, size_t keep)
{
	struct puk_text *text = &d->text;

	if (text->used > keep)
		d->ops->drop(d, (u8 *)text->store + keep, text->used - keep);
	text->whole = keep;
	text->used = keep;
	text->cr = false;
}

void puk_deframer_forget_line(struct puk_deframer *d)
{
	puk_deframer_drop_text(d, d->text.whole);
}

static void puk_deframer_noise(struct puk_deframer *d, const u8 *bytes,
			       size_t len)
{
	puk_deframer_drop_text(d, 0);
	if (len)
		d->ops->drop(d, bytes, len);
	d->lost = true;
	if (d->x)
		d->noisy = true;
}

void puk_deframer_lose(struct puk_deframer *d)
{
	puk_deframer_noise(d, d->frame, d->got);
	puk_deframer_next_frame(d);
}

void puk_deframer_text(struct puk_deframer *d, u8 byte)
{
	if (!puk_text_add(&d->text, byte)) {
		puk_deframer_noise(d, &byte, 1);
		return;
	}

	/*
	 * What looks like a line may be the memory in a reply that has lost its
	 * whole header. So it waits for the header of a complete answer, or for
	 * the exchange to end well.
	 */
	if (!d->x || !d->x->holds_data)
		puk_deframer_release_lines(d);
}

void puk_deframer_expect(struct puk_deframer *d, struct puk_exchange *x)
{
	x->reply.len = 0;
	d->x = x;
	d->result = -EINPROGRESS;
	d->noisy = d->lost;
}

static void puk_deframer_open(struct puk_deframer *d)
{
	int result = d->framing->open(d, d->frame, d->got);

	if (result != -ENOMSG)
		d->result = result;

	if (result == -ENOMSG || result == -EBADMSG || result == -EOVERFLOW) {
		puk_deframer_lose(d);
		return;
	}

	d->ops->frame(d, d->frame, d->got);
	puk_deframer_next_frame(d);
	if (!result && d->x->fence)
		d->lost = false;
}

/* The header is a window that slides until it fits the request. */
static void puk_deframer_header(struct puk_deframer *d, u8 byte)
{
	int need = 0;

	d->small[d->got++] = byte;
	while (d->got) {
		need = d->framing->measure(d, d->small, d->got);
		if (need >= 0)
			break;
		puk_deframer_noise(d, d->small, 1);
		memmove(d->small, d->small + 1, --d->got);
	}
	if (need <= 0)
		return;

	d->need = need;
	if (d->need == PUK_FRAME_BUFFER(d->x->size))
		puk_deframer_release_lines(d);
	if (d->need > sizeof(d->small)) {
		d->frame = d->x->reply.params - d->got;
		memcpy(d->frame, d->small, d->got);
	}
}

static size_t puk_deframer_body(struct puk_deframer *d, const u8 *bytes,
				size_t len)
{
	len = min(len, d->need - d->got);
	memcpy(d->frame + d->got, bytes, len);
	d->got += len;
	if (d->got == d->need)
		puk_deframer_open(d);
	return len;
}

static void puk_deframer_byte(struct puk_deframer *d, u8 byte)
{
	if (!d->got && d->framing->between(d, byte))
		return;

	if (!puk_deframer_waiting(d)) {
		puk_deframer_noise(d, &byte, 1);
		return;
	}

	/* Text that runs into a frame was no line. */
	if (puk_text_in_line(&d->text))
		puk_deframer_lose(d);
	puk_deframer_header(d, byte);
}

void puk_deframer_feed(struct puk_deframer *d, const u8 *bytes, size_t len)
{
	const u8 *end = bytes + len;

	while (bytes < end) {
		if (d->need)
			bytes += puk_deframer_body(d, bytes, end - bytes);
		else
			puk_deframer_byte(d, *bytes++);
	}
}

void puk_deframer_bad_byte(struct puk_deframer *d, u8 byte)
{
	if (d->need)
		d->result = -EBADMSG;
	puk_deframer_lose(d);
	puk_deframer_noise(d, &byte, 1);
}

/*
 * With noise or loose text around it, a good frame may be memory from inside a
 * damaged reply. But that would be shorter than the reply that held it.
 */
static bool puk_deframer_trusts(const struct puk_deframer *d)
{
	const struct puk_exchange *x = d->x;

	if (!x->holds_data || (x->size && x->reply.len == x->size))
		return true;
	return !d->noisy && !puk_text_in_line(&d->text);
}

int puk_deframer_finish(struct puk_deframer *d)
{
	int result = d->result;

	if (result == -EINPROGRESS) {
		bool heard = d->got || d->x->reply.len ||
			     (d->noisy && !d->x->fence);

		result = heard ? -EBADMSG : -ETIMEDOUT;
	} else if (result != -EOVERFLOW && !puk_deframer_trusts(d)) {
		result = -EBADMSG;
	}

	if (result)
		puk_deframer_lose(d);
	else
		puk_deframer_release_lines(d);
	d->x = NULL;
	d->result = 0;
	return result;
}
