/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef IFDPUK_SLOT_H
#define IFDPUK_SLOT_H

#include "apdu.h"
#include "atr.h"

/* One reader as pcscd sees it: a slot that is empty or holds one card */
struct slot;

/* @name is as for libpuk_reader_open(). Returns NULL if memory runs out. */
struct slot *slot_new(const char *name);
void slot_free(struct slot *slot);

/*
 * Waits a short time for a card to come or go. Only pcscd's event thread may
 * call it, and that thread must ask for the card's presence between two calls.
 */
void slot_poll(struct slot *slot);

/* Returns false if the slot is empty. */
bool slot_get_atr(struct slot *slot, uint8_t atr[ATR_SIZE]);

/* The response is empty if there is no card, or if it has left unchanged. */
void slot_transmit(struct slot *slot, const uint8_t *apdu, size_t size,
		   struct response *response);

#endif
