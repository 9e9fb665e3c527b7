// SPDX-License-Identifier: GPL-2.0-only
/* A reader's field: whether it is on, and keeping it so. */

#include <linux/jiffies.h>
#include <linux/slab.h>

#include <puk/call.h>
#include <puk/mega.h>
#include <puk/reader.h>
#include <puk/tsl.h>

/* Goes by the request, so that it holds for raw too. */
void puk_carrier_follow(struct puk_reader *reader, const struct puk_call *call,
			int err)
{
	const struct puk_frame *request = &call->x.request;
	bool on;

	if (call->model == PUK_MODEL_MEGA) {
		if (request->cmd != PUK_MEGA_CMD_CARRIER || !request->len)
			return;
		on = request->params[0];
	} else if (request->dst == PUK_TSL_READER) {
		if (request->cmd != PUK_TSL_CARRIER)
			return;
		on = request->opt;
	} else {
		if (reader->carrier == PUK_CARRIER_OFF)
			reader->carrier = PUK_CARRIER_UNSURE;
		return;
	}

	/* A switch that may or may not have worked counts as "off". */
	if (on && !err)
		reader->carrier = PUK_CARRIER_ON;
	if (!on && puk_call_may_have_changed(call, err))
		reader->carrier = PUK_CARRIER_OFF;
}

int puk_carrier_restore(struct puk_reader *reader, struct puk_call *call)
{
	enum puk_model model = reader->identity.model;

	if (reader->carrier == PUK_CARRIER_ON)
		return 0;

	puk_call_init(call, model, PUK_READER_SET_CARRIER);
	call->arg.hdr.flags = model == PUK_MODEL_TIRIS ? PUK_CARRIER_F_LF :
							 PUK_CARRIER_F_HF;
	return puk_reader_run(reader, call);
}

static void puk_carrier_touch(struct puk_reader *reader)
{
	unsigned long idle = msecs_to_jiffies(PUK_CLAIM_TICK_MS * 9 / 10);
	struct puk_link *link = reader->link;
	struct puk_call *call;

	if (reader->carrier == PUK_CARRIER_OFF ||
	    time_in_range(jiffies, link->sent_at, link->sent_at + idle))
		return;

	call = kmalloc(sizeof(*call), GFP_KERNEL);
	if (!call)
		return;

	puk_call_init(call, reader->identity.model, PUK_READER_GET_VERSION);
	puk_call_ask(call, link, 1);
	kfree(call);
}

/*
 * A TSL reader's field goes off after 3 s without traffic, and tags then forget
 * their state. With this, there is a request at least every two ticks.
 */
void puk_carrier_keep_alive(struct puk_queue *queue)
{
	struct puk_reader *reader =
		container_of(queue, struct puk_reader, queue);

	if (!(BIT(reader->identity.model) & PUK_ON_TSL) ||
	    puk_queue_enter(queue, NULL, PUK_TURN_UPKEEP))
		return;

	puk_carrier_touch(reader);
	puk_queue_leave(queue);
}
