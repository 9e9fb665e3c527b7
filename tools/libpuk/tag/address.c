// SPDX-License-Identifier: LGPL-2.1-or-later
/* Getting a command to one tag and no other, in each family's way */
#include "tag/internal.h"

static int send_to(struct libpuk_tag *tag, unsigned long request, void *arg,
		   enum puk_target_mode mode)
{
	struct puk_tag_command *command = arg;
	int err;

	command->target = (struct puk_target){
		.id = mode == PUK_TARGET_ID ? tag->identity.id : 0,
		.mode = mode,
	};
	err = libpuk_command(tag->reader, request, arg);
	if (err == -ENOMEDIUM) {
		set_error("no tag with id %s answered; hold it to the reader and try again",
			  id_text(&tag->identity));
		set_unconfirmed(command->hdr.status & PUK_STATUS_MAYBE_CHANGED);
	}
	return err;
}

static int tiris_identify(struct libpuk_tag *tag, struct puk_tiris *read)
{
	int err = send_to(tag, PUK_TIRIS_READ, read, PUK_TARGET_ANY);

	if (err)
		return err;
	if (tag->next_id && read->value == *tag->next_id)
		tag->identity.id = read->value;
	if (read->value != tag->identity.id)
		return fail(ENOMEDIUM,
			    "another tag has taken the place of %s; hold that one to the reader and try again",
			    id_text(&tag->identity));
	tag->identity.tiris_type = read->type;
	tag->identity.valid |= PUK_TAG_HAS_TIRIS_TYPE;
	tag->seen_claim = tag->reader->claims;
	return 0;
}

/* A page is this tag's if the tag is there both before and after the read. */
static int tiris_send(struct libpuk_tag *tag, unsigned long request, void *arg)
{
	bool is_read = request == PUK_TIRIS_READ_PAGE;
	int err = 0;

	if (request == PUK_TIRIS_READ)
		return tiris_identify(tag, arg);
	if (!is_read || tag->seen_claim != tag->reader->claims)
		err = tiris_identify(tag, &(struct puk_tiris){});
	tag->seen_claim = 0;
	if (err)
		return err;

	err = send_to(tag, request, arg, PUK_TARGET_ANY);
	if (is_read && (!err || err == -EREMOTEIO))
		return tiris_identify(tag, &(struct puk_tiris){}) ?: err;
	return err;
}

static int picotag_select(struct libpuk_tag *tag)
{
	return send_to(tag, PUK_PICOTAG_SELECT, &(struct puk_tag_command){},
		       PUK_TARGET_ID);
}

int tag_send(struct libpuk_tag *tag, unsigned long request, void *arg)
{
	if (tag->identity.family == PUK_FAMILY_TIRIS)
		return tiris_send(tag, request, arg);
	if (tag->identity.family == PUK_FAMILY_PICOTAG &&
	    request != PUK_PICOTAG_SELECT)
		return picotag_select(tag) ?:
		       send_to(tag, request, arg, PUK_TARGET_SELECTED);
	return send_to(tag, request, arg, PUK_TARGET_ID);
}

int tag_probe(struct libpuk_tag *tag)
{
	struct puk_block first = {};
	int err;

	if (tag->identity.family == PUK_FAMILY_PICOTAG)
		return picotag_select(tag);
	err = tag_send(tag, PUK_ISO15693_READ_BLOCK, &first);
	return first.hdr.reader_error == PUK_READER_ERR_TAG ? 0 : err;
}
