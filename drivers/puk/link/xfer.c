// SPDX-License-Identifier: GPL-2.0-only
/*
 * Retries and fences.
 *
 * Replies carry no sequence number, so one can be trusted only if no other
 * request is outstanding. After any doubt a fence comes first: a harmless
 * request whose reply repeats a nonce. A reader answers in order, so when that
 * reply has come, every older one has come or never will.
 */

#include <puk/link.h>

/* The line is at fault, so another attempt may succeed. */
static bool puk_is_line_error(int err)
{
	return err == -ETIMEDOUT || err == -EBADMSG || err == -EILSEQ;
}

static int puk_fence_once(struct puk_link *link, unsigned int timeout_ms,
			  bool *noisy)
{
	u8 request[PUK_FRAME_BUFFER(PUK_FRAME_FENCE_MAX)];
	u8 reply[PUK_FRAME_BUFFER(PUK_FRAME_FENCE_MAX)];
	struct puk_xfer fence = {
		.request.params = request + PUK_FRAME_HEAD,
		.reply.params = reply + PUK_FRAME_HEAD,
		.fence = true,
		.timeout_ms = timeout_ms,
	};
	int err;

	link->nonce += link->stride;
	link->proto->build_fence(&fence, link->nonce);
	puk_io_count(link, PUK_FENCES);
	err = puk_io_transfer(link, &fence);
	if (noisy)
		*noisy = fence.noisy;
	return err == -EILSEQ ? -EBADMSG : err;
}

int puk_link_fence(struct puk_link *link, unsigned int attempts)
{
	int err;

	do {
		err = puk_fence_once(link, 0, NULL);
	} while (puk_is_line_error(err) && --attempts);
	return err;
}

/* The reply to a fence shows that the reader was listening. */
static int puk_xfer_without_reply(struct puk_link *link, struct puk_xfer *xfer)
{
	int err;

	xfer->reply.cmd = xfer->request.cmd;
	err = puk_io_send(link, xfer);
	if (err)
		return err;
	return puk_fence_once(link, xfer->timeout_ms, NULL);
}

/*
 * A list ends in a single byte that no checksum covers. That was the true end
 * only if nothing comes between it and the reply to a fence.
 */
static int puk_xfer_list(struct puk_link *link, struct puk_xfer *xfer)
{
	bool noisy;
	int err;

	err = puk_io_transfer(link, xfer);
	if (err || !xfer->reply.len)
		return err;

	err = puk_fence_once(link, xfer->timeout_ms, &noisy);
	if (err || !noisy)
		return err;

	puk_io_count(link, PUK_DAMAGED_FRAMES);
	return -EBADMSG;
}

static int puk_xfer_attempt(struct puk_link *link, struct puk_xfer *xfer)
{
	u32 class = link->proto->classify(&xfer->request);
	int err;

	if (!puk_io_in_sync(link)) {
		err = puk_fence_once(link, xfer->timeout_ms, NULL);
		if (err)
			return err;
	}

	if (class & PUK_REQ_NO_REPLY)
		err = puk_xfer_without_reply(link, xfer);
	else if (class & PUK_REQ_LIST)
		err = puk_xfer_list(link, xfer);
	else
		err = puk_io_transfer(link, xfer);
	if (err)
		return err;

	err = xfer->check(xfer);
	if (err == -EBADMSG)
		puk_io_count(link, PUK_DAMAGED_FRAMES);
	/* An unknown command may have more than one reply. */
	if (err == -EBADMSG || xfer->raw)
		puk_io_lose_sync(link);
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
