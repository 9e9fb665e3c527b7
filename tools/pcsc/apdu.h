/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef IFDPUK_APDU_H
#define IFDPUK_APDU_H

#include <libpuk.h>

#define APDU_DATA_MAX 256

struct response {
	uint8_t bytes[APDU_DATA_MAX + 2];	/* data, then the status word */
	size_t size;
	/*
	 * The tag or the reader has left. There is a status word all the same if
	 * the command may have changed the tag; otherwise the size is 0.
	 */
	bool card_gone;
};

/* Answers any bytes at all, and sends commands to this tag alone. */
void apdu_execute(struct libpuk_tag *tag, const uint8_t *apdu, size_t size,
		  struct response *response);

#endif
