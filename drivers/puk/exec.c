// SPDX-License-Identifier: GPL-2.0-only
/* Commands that change the reader itself, and how the driver follows. */

#include <linux/jiffies.h>
#include <linux/slab.h>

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

/* A reader whose address is fixed may echo the new one all the same. */
static int puk_follow_address(struct puk_link *link, struct puk_call *call)
{
	struct puk_mega_address asked = call->arg.address;
	int err;

	puk_call_init(call, call->model, PUK_MEGA_GET_ADDRESS);
	call->arg.hdr.timeout_ms = asked.hdr.timeout_ms;
	err = puk_call_encode(call) ?: puk_call_send(call, link, PUK_ATTEMPTS);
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

/* This too. A switch that may or may not have worked counts as "off". */
static void puk_follow_carrier(struct puk_reader *reader,
			       const struct puk_call *call, int err)
{
	const struct puk_frame *request = &call->x.request;
	bool on;

	if (call->model == PUK_MODEL_MEGA) {
		if (request->cmd != PUK_MEGA_CMD_CARRIER || !request->len)
			return;
		on = request->params[0];
	} else {
		if (request->dst != PUK_TSL_READER)
			reader->resting = false;
		if (request->dst != PUK_TSL_READER ||
		    request->cmd != PUK_TSL_CARRIER)
			return;
		on = request->opt;
	}

	if (on ? !err : puk_call_may_have_changed(call, err)) {
		reader->carrier_off = !on;
		reader->resting = !on;
	}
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
	puk_follow_carrier(reader, call, err);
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

/*
 * A TSL reader's field goes off after 3 s without traffic, and tags then forget
 * their state. With this, there is a request at least every two ticks.
 */
void puk_reader_keep_alive(struct puk_queue *queue)
{
	struct puk_reader *reader =
		container_of(queue, struct puk_reader, queue);
	unsigned long idle = msecs_to_jiffies(PUK_CLAIM_TICK_MS * 9 / 10);
	enum puk_model model = reader->identity.model;
	struct puk_call *call;

	if (!(BIT(model) & PUK_ON_TSL))
		return;

	call = kmalloc(sizeof(*call), GFP_KERNEL);
	if (call && !puk_queue_enter(queue, NULL, PUK_TURN_UPKEEP)) {
		puk_call_init(call, model, PUK_READER_GET_VERSION);
		if (!reader->resting &&
		    !time_in_range(jiffies, reader->link->sent_at,
				   reader->link->sent_at + idle) &&
		    !puk_call_encode(call))
			puk_call_send(call, reader->link, 1);
		puk_queue_leave(queue);
	}
	kfree(call);
}
