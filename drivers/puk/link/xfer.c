// SPDX-License-Identifier: GPL-2.0-only
/*
 * The attempts at one transfer.
 *
 * Replies carry no sequence number, so one can be trusted only if no other
 * request is outstanding. After any doubt a fence comes first.
 */

#include <puk/link.h>

/* The reply to a fence shows that the reader was listening. */
static int puk_xfer_without_reply(struct puk_link *link, struct puk_xfer *xfer)
{
	int err;

	xfer->reply.cmd = xfer->request.cmd;
	err = puk_io_send(link, xfer);
	if (err)
		return err;
	return puk_fence(link, xfer->timeout_ms);
}

/*
 * A list ends in a single byte that no checksum covers. That was the true end
 * only if nothing comes between it and the reply to a fence. The reader may be
 * deaf just after a list, so it is the fence that is repeated.
 */
static int puk_xfer_list(struct puk_link *link, struct puk_xfer *xfer)
{
	u64 dropped = puk_io_counter(link, PUK_DROPPED_BYTES);
	int err;

	err = puk_io_transfer(link, xfer);
	if (err || !xfer->reply.len)
		return err;

	err = puk_link_fence(link, PUK_ATTEMPTS, xfer->timeout_ms);
	if (err || puk_io_counter(link, PUK_DROPPED_BYTES) == dropped)
		return err;

	puk_io_count(link, PUK_DAMAGED_FRAMES);
	return -EBADMSG;
}

static bool puk_xfer_needs_fence(struct puk_link *link,
				 const struct puk_xfer *xfer)
{
	if (!puk_io_in_sync(link))
		return true;

	/*
	 * If the reader may still be deaf, risk a fence rather than a change.
	 */
	return xfer->once &&
	       puk_timing_is_risky(&link->timing, puk_io_idle_ms(link));
}

static int puk_xfer_attempt(struct puk_link *link, struct puk_xfer *xfer)
{
	u32 class = link->proto->classify(&xfer->request);
	int err;

	if (puk_xfer_needs_fence(link, xfer)) {
		err = puk_fence(link, xfer->timeout_ms);
		if (err)
			return err;
	}

	puk_fence_note_request(link, xfer);
	if (class & PUK_REQ_NO_REPLY)
		err = puk_xfer_without_reply(link, xfer);
	else if (class & PUK_REQ_LIST)
		err = puk_xfer_list(link, xfer);
	else
		err = puk_io_transfer(link, xfer);
	if (err)
		return err;

	err = xfer->check(xfer);
	if (err == -EBADMSG) {
		puk_io_count(link, PUK_DAMAGED_FRAMES);
		puk_io_count(link, PUK_MISFITS);
	}
	/* An unknown command may have more than one reply. */
	if (err == -EBADMSG || xfer->raw)
		puk_io_lose_sync(link, xfer->holds_data);
	return err;
}

int puk_link_xfer(struct puk_link *link, struct puk_xfer *xfer)
{
	bool damaged = false;
	unsigned int attempt;
	int err;

	xfer->sent = 0;
	for (attempt = 1; ; attempt++) {
		err = puk_xfer_attempt(link, xfer);
		damaged |= err == -EBADMSG;
		if (!puk_is_line_error(err) || attempt == xfer->attempts)
			break;
		if (xfer->once && xfer->sent)
			break;
		puk_io_count(link, PUK_RETRIES);
	}
	return err == -ETIMEDOUT && damaged ? -EBADMSG : err;
}
