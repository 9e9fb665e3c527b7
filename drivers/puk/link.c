// SPDX-License-Identifier: GPL-2.0-only
/*
 * Repeats and fences.
 *
 * Replies carry no sequence number, so one can be trusted only if no other
 * request is outstanding. After any doubt a fence comes first: a harmless
 * request whose answer repeats a nonce. A reader answers in order, so when that
 * answer is in, everything older has been and gone.
 */

#include <puk/link.h>
#include <puk/mega.h>

/* The line is at fault; another attempt may do better. */
static bool puk_link_may_retry(int err)
{
	return err == -ETIMEDOUT || err == -EBADMSG || err == -EILSEQ;
}

static int puk_link_fence_once(struct puk_link *link, unsigned int timeout_ms,
			       bool *noisy)
{
	u8 request[PUK_FRAME_BUFFER(PUK_FRAME_FENCE_MAX)];
	u8 reply[PUK_FRAME_BUFFER(PUK_FRAME_FENCE_MAX)];
	struct puk_exchange x = {
		.request.params = request + PUK_FRAME_HEAD,
		.reply.params = reply + PUK_FRAME_HEAD,
		.fence = true,
	};
	struct puk_request rq = { .x = &x, .timeout_ms = timeout_ms };
	int err;

	link->nonce += link->stride;
	link->deframer.framing->make_fence(&x, link->nonce);
	puk_wire_count(link, PUK_FENCES);
	err = puk_send_attempt(link, &rq);
	if (noisy)
		*noisy = rq.noisy;
	return err == -EILSEQ ? -EBADMSG : err;
}

int puk_link_fence(struct puk_link *link, unsigned int attempts)
{
	int err;

	do {
		err = puk_link_fence_once(link, 0, NULL);
	} while (puk_link_may_retry(err) && --attempts);
	return err;
}

/*
 * A list of UIDs ends in a single byte that no checksum covers. It was the true
 * end only if nothing comes between it and the answer to a fence.
 */
static int puk_link_confirm_list(struct puk_link *link, struct puk_request *rq)
{
	bool noisy;
	int err;

	err = puk_link_fence_once(link, rq->timeout_ms, &noisy);
	if (err || !noisy)
		return err;

	puk_wire_count(link, PUK_DAMAGED_FRAMES);
	return -EBADMSG;
}

static int puk_link_attempt(struct puk_link *link, struct puk_request *rq)
{
	bool mega = puk_link_is_mega(link);
	struct puk_exchange *x = rq->x;
	int err;

	/* This one has no reply, so a fence shows that it was heard. */
	if (mega && x->request.cmd == PUK_MEGA_CMD_QUIET) {
		x->reply.cmd = x->request.cmd;
		err = puk_send_only(link, rq) ?:
		      puk_link_fence_once(link, rq->timeout_ms, NULL);
	} else {
		err = puk_send_attempt(link, rq);
	}

	if (!err && mega && x->reply.cmd == PUK_MEGA_CMD_LIST)
		err = puk_link_confirm_list(link, rq);
	if (err)
		return err;

	err = rq->accept(rq->context);
	if (err == -EBADMSG)
		puk_wire_count(link, PUK_DAMAGED_FRAMES);
	/* An unknown command may have more than one reply. */
	if (err == -EBADMSG || x->raw)
		puk_wire_lose(link);
	return err;
}

int puk_link_exchange(struct puk_link *link, struct puk_request *rq)
{
	bool damaged = false;
	unsigned int tried;
	int err;

	for (tried = 1; ; tried++) {
		err = 0;
		if (puk_wire_is_lost(link))
			err = puk_link_fence_once(link, rq->timeout_ms, NULL);
		if (!err)
			err = puk_link_attempt(link, rq);

		damaged |= err == -EBADMSG;
		if (!puk_link_may_retry(err) || tried == rq->attempts ||
		    (rq->once && rq->sent))
			break;
		puk_wire_count(link, PUK_RETRIES);
	}
	return err == -ETIMEDOUT && damaged ? -EBADMSG : err;
}
