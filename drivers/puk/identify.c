// SPDX-License-Identifier: GPL-2.0-only
/*
 * No command names a reader's model. The protocol that it answers and the
 * destinations that it has tell it.
 */

#include <linux/slab.h>

#include <puk/call.h>
#include <puk/port.h>
#include <puk/tsl.h>

/* Short, so that both protocols are tried well within 3 s, even at 600 baud */
#define TSL_PROBE_MS	(2 * PUK_TSL_POWER_SAVE_MS)
#define MEGA_PROBE_MS	400

/*
 * The first word on a line goes without a fence. A late answer to an earlier
 * probe says the same, and the next command differs.
 */
static int puk_probe(struct puk_link *link, struct puk_call *call, bool mega)
{
	puk_wire_probe(link, mega ? &puk_mega_framing : &puk_tsl_framing);
	link->slack_ms = mega ? 0 : PUK_TSL_POWER_SAVE_MS;
	puk_call_init(call, mega ? PUK_MODEL_MEGA : PUK_MODEL_UNKNOWN,
		      mega ? PUK_MEGA_GET_ADDRESS : PUK_READER_GET_VERSION);
	call->arg.hdr.timeout_ms = mega ? MEGA_PROBE_MS : TSL_PROBE_MS;
	return puk_call_ask(call, link, 1);
}

static bool puk_request_was_damaged(const struct puk_call *call)
{
	return call->arg.hdr.reader_error == PUK_READER_ERR_LENGTH ||
	       call->arg.hdr.reader_error == PUK_READER_ERR_CHECKSUM;
}

static int puk_any_answer(void *context)
{
	return 0;
}

/* 1 if a TSL reader has an ioctl, whatever a tag makes of it; 0 if not */
static int puk_reader_has(struct puk_link *link, struct puk_call *call,
			  unsigned int ioctl)
{
	const struct puk_frame *reply = &call->x.reply;
	struct puk_request rq = {
		.x = &call->x,
		.attempts = PUK_ATTEMPTS,
		.accept = puk_any_answer,
	};
	int err;

	puk_call_init(call, PUK_MODEL_TRIBAND, ioctl);
	err = puk_call_encode(call);
	call->x.room = PUK_CALL_REPLY;
	if (!err)
		err = puk_link_exchange(link, &rq);
	if (err)
		return err;

	return reply->opt != PUK_TSL_OPT_ERROR || !reply->len ||
	       (reply->params[0] != PUK_READER_ERR_DESTINATION &&
		reply->params[0] != PUK_READER_ERR_COMMAND);
}

static int puk_identify_tsl(struct puk_link *link, struct puk_call *call,
			    struct puk_identity *identity)
{
	int err, lf, hf;

	identity->version = call->arg.version;
	if (!identity->version.firmware.known)
		return 0;

	puk_call_init(call, PUK_MODEL_TRIBAND, PUK_READER_READ_SERIAL);
	err = puk_call_ask(call, link, PUK_ATTEMPTS);
	if (!err)
		identity->serial = call->arg.serial;
	else if (err != -EREMOTEIO || puk_request_was_damaged(call))
		return err;

	lf = puk_reader_has(link, call, PUK_TIRIS_READ);
	if (lf < 0)
		return lf;
	hf = puk_reader_has(link, call, PUK_ISO15693_GET_SYSTEM_INFO);
	if (hf < 0)
		return hf;

	if (hf && lf) {
		identity->model = PUK_MODEL_TRIBAND;
		link->slack_ms = 0;
	} else if (hf || lf) {
		identity->model = hf ? PUK_MODEL_HF : PUK_MODEL_TIRIS;
	}
	return 0;
}

static int puk_identify_mega(struct puk_link *link, struct puk_call *call,
			     struct puk_identity *identity)
{
	int err;

	link->address = call->arg.address.address;
	puk_call_init(call, PUK_MODEL_MEGA, PUK_READER_GET_VERSION);
	err = puk_call_ask(call, link, PUK_ATTEMPTS);
	identity->model = PUK_MODEL_MEGA;
	identity->version = call->arg.version;
	return err;
}

static int puk_identify_as(struct puk_link *link, struct puk_call *call,
			   bool mega, struct puk_identity *identity)
{
	int err = puk_probe(link, call, mega);

	/* The reader may have been left with the start of some other frame. */
	if (puk_request_was_damaged(call))
		err = puk_probe(link, call, mega);
	if (err)
		return err;

	memset(identity, 0, sizeof(*identity));
	return mega ? puk_identify_mega(link, call, identity) :
		      puk_identify_tsl(link, call, identity);
}

int puk_identify(struct puk_link *link, bool mega_first,
		 struct puk_identity *identity)
{
	struct puk_call *call = kmalloc(sizeof(*call), GFP_KERNEL);
	int err;

	if (!call)
		return -ENOMEM;

	err = puk_identify_as(link, call, mega_first, identity);
	if (err && err != -ECANCELED && err != -ENODEV)
		err = puk_identify_as(link, call, !mega_first, identity);
	kfree(call);
	return err;
}
