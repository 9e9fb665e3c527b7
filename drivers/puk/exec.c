// SPDX-License-Identifier: GPL-2.0-only
/* Commands that change the reader itself, and how the driver follows. */

#include <puk/call.h>
#include <puk/mega.h>
#include <puk/reader.h>
#include <puk/tsl.h>

static bool puk_is_unanswered(int err)
{
	return err == -ETIMEDOUT || err == -EBADMSG;
}

/*
 * The reply may come at either rate, so it is a fence that decides. The
 * caller's timeout may be too short for the new rate.
 */
static int puk_follow_baud(struct puk_link *link, struct puk_call *call)
{
	unsigned int old_baud = puk_wire_baud(link);
	struct puk_header *hdr = &call->arg.hdr;
	int err;

	puk_wire_set_baud(link, call->arg.baud.baud);
	puk_wire_lose(link);
	err = puk_link_fence(link, PUK_ATTEMPTS);
	if (puk_is_unanswered(err))
		puk_wire_set_baud(link, old_baud);

	hdr->status = err ? PUK_STATUS_MAYBE_CHANGED : 0;
	return err;
}

/*
 * A reader whose address is fixed may echo the new one all the same. The call
 * is borrowed to ask, since running out of memory now would lose the reader.
 */
static int puk_follow_address(struct puk_link *link, struct puk_call *call)
{
	struct puk_mega_address asked = call->arg.address;
	int err;

	puk_call_init(call, call->model, PUK_MEGA_GET_ADDRESS);
	call->arg.hdr.timeout_ms = asked.hdr.timeout_ms;
	err = puk_call_ask(call, link, PUK_ATTEMPTS);
	link->address = err ? PUK_MEGA_UNIVERSAL : call->arg.address.address;

	call->arg.address = asked;
	call->arg.hdr.status = err ? PUK_STATUS_MAYBE_CHANGED : 0;
	return err ?: link->address == asked.address ? 0 : -EIO;
}

/* Goes by the request, so that it holds for raw too. */
static bool puk_changes_identity(const struct puk_call *call)
{
	const struct puk_frame *request = &call->x.request;

	if (call->model == PUK_MODEL_MEGA)
		return call->x.raw && request->cmd == PUK_MEGA_CMD_SET_ADDRESS;

	return request->dst == PUK_TSL_READER &&
	       (request->cmd == PUK_TSL_RESET ||
		request->cmd == PUK_TSL_ENTER_LOADER ||
		request->cmd == PUK_TSL_WRITE_SERIAL);
}

int puk_reader_send(struct puk_reader *reader, struct puk_call *call)
{
	unsigned int ioctl = call->op->ioctl;
	bool changed;
	int err;

	/* The link may already be looking for the next reader. */
	if (puk_queue_is_closed(&reader->queue))
		return -ENODEV;

	err = puk_call_send(call, reader->link, PUK_ATTEMPTS);
	changed = puk_call_may_have_changed(call, err);
	puk_carrier_follow(reader, call, err);
	if (changed && ioctl == PUK_MEGA_SET_BAUD)
		err = puk_follow_baud(reader->link, call);
	if (changed && ioctl == PUK_MEGA_SET_ADDRESS)
		err = puk_follow_address(reader->link, call);

	/* A tty can shut down without a hangup, as a pty's slave does. */
	if (err == -ENODEV || (changed && puk_changes_identity(call)))
		puk_port_retire(reader->port);
	return err;
}

int puk_reader_run(struct puk_reader *reader, struct puk_call *call)
{
	int err = puk_call_prepare(call) ?: puk_reader_send(reader, call);

	puk_call_finish(call);
	return err;
}
