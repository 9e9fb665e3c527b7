// SPDX-License-Identifier: GPL-2.0-only
/* Joins the commands to the link. */

#include <linux/slab.h>

#include <puk/call.h>
#include <puk/mega.h>

/* Move a frame from the call's own buffer to one for @len parameters. */
static int puk_call_enlarge(struct puk_frame *frame, size_t len)
{
	u8 *buffer = kvmalloc(PUK_FRAME_BUFFER(len), GFP_KERNEL);

	if (!buffer)
		return -ENOMEM;

	memcpy(buffer + PUK_FRAME_HEAD, frame->params, frame->len);
	frame->params = buffer + PUK_FRAME_HEAD;
	return 0;
}

static void puk_call_shrink(struct puk_frame *frame, u8 *own_buffer)
{
	if (frame->params != own_buffer + PUK_FRAME_HEAD)
		kvfree(frame->params - PUK_FRAME_HEAD);
	frame->params = own_buffer + PUK_FRAME_HEAD;
}

int puk_call_prepare(struct puk_call *call)
{
	struct puk_exchange *x = &call->x;
	int err = puk_call_encode(call);

	if (!err && x->request.len + call->in.len > PUK_CALL_REQUEST)
		err = puk_call_enlarge(&x->request,
				       x->request.len + call->in.len);
	if (!err && x->room > PUK_CALL_REPLY)
		err = puk_call_enlarge(&x->reply, x->room);
	return err;
}

void puk_call_finish(struct puk_call *call)
{
	puk_call_shrink(&call->x.request, call->request_buffer);
	puk_call_shrink(&call->x.reply, call->reply_buffer);
}

static int puk_call_accept(void *call)
{
	return puk_call_decode(call);
}

int puk_call_send(struct puk_call *call, struct puk_link *link,
		  unsigned int attempts)
{
	struct puk_header *hdr = &call->arg.hdr;
	struct puk_request rq = {
		.x = &call->x,
		.timeout_ms = hdr->timeout_ms,
		.work_ms = call->work_ms,
		.attempts = attempts,
		.once = call->op->traits & PUK_OP_ONCE,
		.accept = puk_call_accept,
		.context = call,
	};
	int err;

	if (call->model == PUK_MODEL_MEGA)
		call->x.request.dst = call->universal ? PUK_MEGA_UNIVERSAL :
							link->address;

	err = puk_link_exchange(link, &rq);
	/* The reader's last word was that the request arrived damaged. */
	if (err == -EILSEQ)
		err = puk_call_decode(call);

	if (err && rq.sent && call->op->traits & PUK_OP_WRITE &&
	    !puk_call_refused(call))
		hdr->status |= PUK_STATUS_MAYBE_CHANGED;
	return err;
}

int puk_call_ask(struct puk_call *call, struct puk_link *link,
		 unsigned int attempts)
{
	return puk_call_encode(call) ?: puk_call_send(call, link, attempts);
}
