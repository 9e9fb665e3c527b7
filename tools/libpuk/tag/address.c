// SPDX-License-Identifier: LGPL-2.1-or-later
/* Sending a command to one tag and no other, in the way that its family allows */
#include <string.h>

#include "tag/internal.h"

#define RADIO_FLAGS (PUK_ISO15693_F_SLOW | PUK_ISO15693_F_ONE_SUBCARRIER | \
		     PUK_ISO15693_F_MODULATION_10 | PUK_ISO15693_F_CODING_256)

static void forget_requests(struct libpuk_tag *tag)
{
	memset(tag->sent, 0, sizeof(tag->sent));
	tag->needs_sync_check = false;
	tag->sent_claim = tag->reader->claims;
}

static void record_request(struct libpuk_tag *tag, unsigned long request)
{
	if (tag->sent_claim != tag->reader->claims)
		forget_requests(tag);
	if (tag->sent[_IOC_NR(request)])
		tag->needs_sync_check = true;
	tag->sent[_IOC_NR(request)] = true;
}

int tag_check_sync(struct libpuk_tag *tag)
{
	struct puk_command check = {};
	int err = 0;

	tag->sync_unproven = false;
	if (!tag->needs_sync_check)
		return 0;
	forget_requests(tag);
	/* Version 1.0 of the module cannot make this check. */
	if (reader_has(tag->reader, PUK_CHECK_SYNC))
		err = libpuk_command(tag->reader, PUK_CHECK_SYNC, &check);
	/* A Pico Mega's replies name their block, so a wrong one is refused. */
	tag->sync_unproven = check.hdr.status & PUK_STATUS_LINE_FAULT &&
			     !on_mega(tag);
	if (err == -EBADMSG)
		return fail_as("out-of-sync", EBADMSG,
			       "the reader sent more replies than there were requests, so they cannot be trusted; check the link and try again");
	return err;
}

static int send_to(struct libpuk_tag *tag, unsigned long request, void *arg,
		   enum puk_target_mode mode)
{
	struct puk_tag_command *command = arg;
	int err;

	command->target = (struct puk_target){
		.id = mode == PUK_TARGET_ID ? tag->identity.id : 0,
		.mode = mode,
	};
	record_request(tag, request);
	err = libpuk_command(tag->reader, request, arg);
	if (err == -ENOMEDIUM) {
		err = fail_as("no-tag", ENOMEDIUM,
			      "no tag with id %s answered; hold it to the reader and try again",
			      id_text(&tag->identity));
		set_unconfirmed(command->hdr.status & PUK_STATUS_MAYBE_CHANGED);
	}
	return err;
}

static int tiris_check_id(struct libpuk_tag *tag, struct puk_tiris *read)
{
	int err = send_to(tag, PUK_TIRIS_READ, read, PUK_TARGET_ANY);

	if (err)
		return err;
	if (tag->id_is_changing && read->value == tag->next_id)
		tag->identity.id = read->value;
	if (read->value != tag->identity.id)
		return fail_as("no-tag", ENOMEDIUM,
			       "another tag has taken the place of %s; hold that one to the reader and try again",
			       id_text(&tag->identity));
	tag->identity.tiris_type = read->type;
	tag->identity.valid |= PUK_TAG_HAS_TIRIS_TYPE;
	tag->seen_claim = tag->reader->claims;
	return 0;
}

/*
 * TIRIS commands carry no address, so the id is checked before each one. A page
 * that was read belongs to this tag if the id is still the same afterwards.
 */
static int tiris_send(struct libpuk_tag *tag, unsigned long request,
		      struct puk_tiris *arg)
{
	bool is_read = request == PUK_TIRIS_READ_PAGE;
	int err = 0, id_err;

	if (request == PUK_TIRIS_READ)
		return tiris_check_id(tag, arg);
	if (!is_read || tag->seen_claim != tag->reader->claims)
		err = tiris_check_id(tag, &(struct puk_tiris){});
	tag->seen_claim = 0;
	if (err)
		return err;

	/* Page 1 is the id. */
	if (request == PUK_TIRIS_WRITE ||
	    (request == PUK_TIRIS_WRITE_PAGE && arg->page == 1)) {
		tag->id_is_changing = true;
		tag->next_id = arg->value;
	}
	err = send_to(tag, request, arg, PUK_TARGET_ANY);
	if (!is_read || (err && err != -EREMOTEIO))
		return err;
	id_err = tiris_check_id(tag, &(struct puk_tiris){});
	return id_err ? id_err : err;
}

/* A PicoTag takes commands once it has been selected by its id. */
static int picotag_send(struct libpuk_tag *tag, unsigned long request,
			void *arg)
{
	int err;

	if (request == PUK_PICOTAG_SELECT)
		return send_to(tag, request, arg, PUK_TARGET_ID);
	err = send_to(tag, PUK_PICOTAG_SELECT, &(struct puk_tag_command){},
		      PUK_TARGET_ID);
	if (err)
		return err;
	return send_to(tag, request, arg, PUK_TARGET_SELECTED);
}

static int send_with_radio(struct libpuk_tag *tag, unsigned long request,
			   struct puk_header *hdr, bool one_subcarrier)
{
	uint32_t flags = hdr->flags;
	int err;

	if (one_subcarrier)
		hdr->flags |= one_subcarrier_flags(tag->reader);
	err = send_to(tag, request, hdr, PUK_TARGET_ID);
	hdr->flags = flags;
	if (request != PUK_ISO15693_STAY_QUIET &&
	    (!err || hdr->reader_error == PUK_READER_ERR_TAG)) {
		tag->one_subcarrier = one_subcarrier;
		tag->has_answered = true;
	}
	return err;
}

/*
 * Until a tag has answered, silence may mean that it needs the other subcarrier
 * setting. A change is never repeated here, since the tag is read before it.
 */
static int iso15693_send(struct libpuk_tag *tag, unsigned long request,
			 struct puk_header *hdr)
{
	int err;

	if (hdr->flags & RADIO_FLAGS)
		return send_to(tag, request, hdr, PUK_TARGET_ID);
	err = send_with_radio(tag, request, hdr, tag->one_subcarrier);
	if (err != -ENOMEDIUM || tag->has_answered)
		return err;
	return send_with_radio(tag, request, hdr, !tag->one_subcarrier);
}

int tag_send(struct libpuk_tag *tag, unsigned long request, void *arg)
{
	if (tag->identity.family == PUK_FAMILY_TIRIS)
		return tiris_send(tag, request, arg);
	if (tag->identity.family == PUK_FAMILY_PICOTAG)
		return picotag_send(tag, request, arg);
	if (is_iso15693_on_tsl(tag))
		return iso15693_send(tag, request, arg);
	return send_to(tag, request, arg, PUK_TARGET_ID);
}

int tag_query(struct libpuk_tag *tag, unsigned long request, void *arg)
{
	int err = tag_send(tag, request, arg);

	for (int i = 1; i < READ_TRIES && err == -ENOMEDIUM; i++) {
		err = tag_send(tag, request, arg);
		if (!err)
			tag->weakly_coupled = true;
	}
	return err;
}

int tag_probe(struct libpuk_tag *tag)
{
	bool picotag = tag->identity.family == PUK_FAMILY_PICOTAG;
	struct puk_block read = { .block = tag->readable_block };
	int err = tag_query(tag, picotag ? PUK_PICOTAG_READ_BLOCK :
					   PUK_ISO15693_READ_BLOCK, &read);

	return read.hdr.reader_error == PUK_READER_ERR_TAG ? 0 : err;
}
