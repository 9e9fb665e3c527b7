// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fences: how the link gets back in sync.
 *
 * A fence is a harmless request whose reply differs from the reply to every
 * request that is still outstanding. A reader answers in order, so when that
 * reply has come, every older one has come or never will.
 *
 * The best fence has a nonce in it, but rests on behaviour that the vendors do
 * not publish. A reader that has not answered one gets two published commands
 * instead. One of them is repeated until it is answered. If it was sent more
 * than once, replies to the repeats may follow, so the other is sent to flush
 * them. The link is in sync when one that was sent only once is answered.
 */

#include <linux/string.h>

#include <puk/link.h>

/* Silence after a reply that tag memory could have imitated */
#define PUK_FENCE_QUIET_MS	40
/* A reader that ignores this many nonce fences does not have them. */
#define PUK_NONCE_TRIES		2

void puk_fence_note_request(struct puk_link *link, const struct puk_xfer *xfer)
{
	const struct puk_frame *request = &xfer->request;
	bool is_version = link->proto->classify(request) & PUK_REQ_VERSION;
	struct puk_fence_state *state = &link->fence;

	state->next = PUK_FENCE_VERSION;
	state->repeated = false;
	if (is_version && state->mode == PUK_FENCES_VERSION_ONLY)
		state->repeated = true;
	else if (is_version)
		state->next = PUK_FENCE_SECOND;

	state->last_dst = request->dst;
	state->last_cmd = request->cmd;
	memcpy(state->last_params, request->params,
	       min(request->len, sizeof(state->last_params)));
}

/* A caller may have sent the very request that this nonce makes. */
static bool puk_fence_is_last_request(const struct puk_fence_state *state,
				      const struct puk_frame *fence)
{
	return fence->dst == state->last_dst && fence->cmd == state->last_cmd &&
	       !memcmp(fence->params, state->last_params, fence->len);
}

static void puk_fence_build(struct puk_link *link, struct puk_xfer *fence)
{
	struct puk_fence_state *state = &link->fence;

	fence->request.dst = link->address;
	link->proto->build_fence(fence, state->nonce += state->stride);
	if (puk_fence_is_last_request(state, &fence->request))
		link->proto->build_fence(fence, state->nonce += state->stride);
}

static int puk_fence_send(struct puk_link *link, enum puk_fence_kind kind,
			  unsigned int timeout_ms)
{
	u8 request[PUK_FRAME_BUFFER(PUK_FENCE_REQUEST_MAX)];
	u8 reply[PUK_FRAME_BUFFER(PUK_FENCE_REPLY_MAX)];
	struct puk_xfer fence = {
		.request.params = request + PUK_FRAME_HEAD,
		.reply.params = reply + PUK_FRAME_HEAD,
		.fence = kind,
		.timeout_ms = timeout_ms,
		.may_be_ignored = kind == PUK_FENCE_NONCE &&
				  link->fence.mode != PUK_FENCES_NONCE,
	};
	struct puk_header codes = { };
	int err;

	puk_fence_build(link, &fence);
	puk_io_count(link, PUK_FENCES);
	err = puk_io_transfer(link, &fence);
	if (err)
		return err == -EILSEQ ? -EBADMSG : err;
	if (kind == PUK_FENCE_NONCE)
		return 0;

	/* An error need not name its request, so only the known one counts. */
	link->proto->decode_error(&fence.reply, &codes);
	if (codes.reader_error !=
	    (kind == PUK_FENCE_SECOND ? link->fence.second_error : 0))
		return -EBADMSG;
	return 0;
}

/* Send the published fence that is due, and note what it leaves outstanding. */
static int puk_fence_send_next(struct puk_link *link, unsigned int timeout_ms)
{
	int err = puk_fence_send(link, link->fence.next, timeout_ms);

	if (err) {
		link->fence.repeated = true;
		puk_io_lose_sync(link, false);
	}
	return err;
}

static void puk_fence_alternate(struct puk_fence_state *state)
{
	state->next = state->next == PUK_FENCE_VERSION ? PUK_FENCE_SECOND :
							 PUK_FENCE_VERSION;
	state->repeated = false;
}

static int puk_fence_published(struct puk_link *link, unsigned int timeout_ms)
{
	struct puk_fence_state *state = &link->fence;
	unsigned int quiet_ms = 0;
	int err;

	err = puk_fence_send_next(link, timeout_ms);
	if (err)
		return err;

	if (state->repeated && state->mode == PUK_FENCES_VERSION_ONLY) {
		/* Nothing can flush the repeats, so wait them out. */
		quiet_ms = puk_timing_reply_ms(&link->timing);
	} else if (state->repeated) {
		puk_fence_alternate(state);
		err = puk_fence_send_next(link, timeout_ms);
		if (err)
			return err;
	}

	if (!quiet_ms && puk_io_data_outstanding(link))
		quiet_ms = PUK_FENCE_QUIET_MS;
	err = puk_io_regain_sync(link, quiet_ms);
	state->repeated = err;
	return err;
}

int puk_fence(struct puk_link *link, unsigned int timeout_ms)
{
	if (link->fence.mode == PUK_FENCES_NONCE)
		return puk_fence_send(link, PUK_FENCE_NONCE, timeout_ms);
	return puk_fence_published(link, timeout_ms);
}

int puk_link_fence(struct puk_link *link, unsigned int attempts,
		   unsigned int timeout_ms)
{
	int err;

	do {
		err = puk_fence(link, timeout_ms);
	} while (puk_is_line_error(err) && --attempts);
	return err;
}

int puk_link_try_nonce(struct puk_link *link, unsigned int timeout_ms)
{
	unsigned int tries = PUK_NONCE_TRIES;
	int err;

	do {
		err = puk_fence_send(link, PUK_FENCE_NONCE, timeout_ms);
	} while (puk_is_line_error(err) && --tries);

	if (!err)
		WRITE_ONCE(link->fence.mode, PUK_FENCES_NONCE);
	return puk_is_line_error(err) ? 0 : err;
}
