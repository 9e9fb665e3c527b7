// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Which tag is the card. A tag becomes the card when it is alone at the reader,
 * and stays the card until it leaves.
 *
 * pcscd tells its clients of a removal only if its event thread finds the slot
 * empty. Clients' threads ask for the presence too, so having answered "absent"
 * once proves nothing. Only the event thread calls slot_poll(), and so a card
 * is inserted there alone, and never in the first call after a removal.
 */
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>

#include <debuglog.h>

#include "monitor.h"
#include "slot.h"

/* As pcscd's own polling. It cannot end its event thread during a wait. */
#define POLL_MS 400

enum slot_state {
	SLOT_EMPTY,
	SLOT_CARD,
	SLOT_REMOVED,	/* empty, but pcscd may not know yet */
};

struct slot {
	struct monitor monitor;		/* belongs to the event thread */
	pthread_mutex_t lock;		/* guards the rest */
	enum slot_state state;
	/* In SLOT_CARD. Unlike the monitor's reader, this one waits for claims. */
	struct libpuk_reader *reader;
	struct libpuk_tag *tag;
	struct puk_tag identity;
};

static void remove_card(struct slot *slot)
{
	libpuk_tag_free(slot->tag);
	libpuk_reader_close(slot->reader);
	slot->tag = NULL;
	slot->reader = NULL;
	slot->state = SLOT_REMOVED;
}

static bool insert_card(struct slot *slot)
{
	const struct puk_tag *only = monitor_only_tag(&slot->monitor);
	int err;

	if (!only)
		return false;
	pthread_mutex_lock(&slot->lock);
	err = libpuk_reader_open(libpuk_reader_device(slot->monitor.reader), 0,
				 &slot->reader);
	if (!err)
		err = libpuk_tag_new(slot->reader, only, &slot->tag);
	if (err) {
		log_msg(PCSC_LOG_ERROR, "libifdpuk: %s", libpuk_error_message());
		remove_card(slot);
	} else {
		slot->identity = *only;
		slot->state = SLOT_CARD;
	}
	pthread_mutex_unlock(&slot->lock);
	return !err;
}

static void follow_events(struct slot *slot)
{
	for (int ms = POLL_MS; monitor_next(&slot->monitor, ms); ms = 0) {
		pthread_mutex_lock(&slot->lock);
		if (slot->state == SLOT_CARD &&
		    !monitor_has(&slot->monitor, &slot->identity))
			remove_card(slot);
		pthread_mutex_unlock(&slot->lock);
	}
}

void slot_poll(struct slot *slot)
{
	enum slot_state state;

	pthread_mutex_lock(&slot->lock);
	state = slot->state;
	if (state == SLOT_REMOVED)
		slot->state = SLOT_EMPTY;
	pthread_mutex_unlock(&slot->lock);

	switch (state) {
	case SLOT_REMOVED:
		/* An APDU that pcscd has already let through finds no card. */
		poll(NULL, 0, POLL_MS);
		break;
	case SLOT_EMPTY:
		if (!insert_card(slot))
			follow_events(slot);
		break;
	case SLOT_CARD:
		follow_events(slot);
		break;
	}
}

bool slot_get_atr(struct slot *slot, uint8_t atr[ATR_SIZE])
{
	bool present;

	pthread_mutex_lock(&slot->lock);
	present = slot->state == SLOT_CARD;
	if (present)
		atr_build(&slot->identity, atr);
	pthread_mutex_unlock(&slot->lock);
	return present;
}

void slot_transmit(struct slot *slot, const uint8_t *apdu, size_t size,
		   struct response *response)
{
	response->size = 0;
	pthread_mutex_lock(&slot->lock);
	if (slot->state == SLOT_CARD) {
		apdu_execute(slot->tag, apdu, size, response);
		/* Writing page 1 of a TIRIS tag changes its id. */
		if (response->card_gone ||
		    libpuk_tag_identity(slot->tag)->id != slot->identity.id)
			remove_card(slot);
	}
	pthread_mutex_unlock(&slot->lock);
}

struct slot *slot_new(const char *name)
{
	struct slot *slot = calloc(1, sizeof(*slot));

	if (!slot || monitor_init(&slot->monitor, name)) {
		free(slot);
		return NULL;
	}
	pthread_mutex_init(&slot->lock, NULL);
	insert_card(slot);
	return slot;
}

void slot_free(struct slot *slot)
{
	remove_card(slot);
	monitor_destroy(&slot->monitor);
	pthread_mutex_destroy(&slot->lock);
	free(slot);
}
