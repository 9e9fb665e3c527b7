/* SPDX-License-Identifier: GPL-2.0-only */
/* A command on a link: its buffers, and its trip to the reader and back. */
#ifndef PUK_CALL_H
#define PUK_CALL_H

#include <puk/cmd.h>
#include <puk/link.h>

/**
 * puk_call_prepare() - check and encode a call, and find room for its frames
 * @call: the call, with its struct filled in
 *
 * The request then has room for &puk_call.in after its parameters. Whatever the
 * result, the call must end with puk_call_finish().
 *
 * Return: as for puk_call_encode(), or -ENOMEM.
 */
int puk_call_prepare(struct puk_call *call);

/**
 * puk_call_send() - send a prepared call and decode its answer
 * @call: the call
 * @link: the link, on which it must be the caller's turn
 * @attempts: at most so many; what may not be repeated is still sent only once
 *
 * Return: 0 or an errno of the ABI, with the call's header filled in.
 */
int puk_call_send(struct puk_call *call, struct puk_link *link,
		  unsigned int attempts);

/**
 * puk_call_ask() - encode and send a call that fits in its own buffers
 * @call: the call, which needs no puk_call_finish()
 * @link: as for puk_call_send()
 * @attempts: likewise
 *
 * Return: as for puk_call_encode() and puk_call_send().
 */
int puk_call_ask(struct puk_call *call, struct puk_link *link,
		 unsigned int attempts);

/**
 * puk_call_finish() - free what puk_call_prepare() allocated
 * @call: the call
 */
void puk_call_finish(struct puk_call *call);

/**
 * puk_call_may_have_changed() - whether a change took effect, or may have
 * @call: the call
 * @err: what puk_call_send() returned
 *
 * Return: true if so.
 */
static inline bool puk_call_may_have_changed(const struct puk_call *call,
					     int err)
{
	return !err || call->arg.hdr.status & PUK_STATUS_MAYBE_CHANGED;
}

#endif /* PUK_CALL_H */
