/* SPDX-License-Identifier: GPL-2.0-only */
/* A reader's field, as far as the driver can know it. */
#ifndef PUK_CARRIER_H
#define PUK_CARRIER_H

struct puk_call;
struct puk_queue;
struct puk_reader;

/**
 * enum puk_carrier_state - what callers have done to the field
 * @PUK_CARRIER_ON: they have left it alone, or switched it on
 * @PUK_CARRIER_OFF: they have switched it off
 * @PUK_CARRIER_UNSURE: and then sent a tag command, which may switch it on
 */
enum puk_carrier_state {
	PUK_CARRIER_ON,
	PUK_CARRIER_OFF,
	PUK_CARRIER_UNSURE,
};

/**
 * puk_carrier_follow() - note what a call has done to the field
 * @reader: the reader, on which it must be the caller's turn
 * @call: the call
 * @err: what puk_call_send() returned
 */
void puk_carrier_follow(struct puk_reader *reader, const struct puk_call *call,
			int err);

/**
 * puk_carrier_restore() - switch the field on, or every tag would seem gone
 * @reader: the reader, on which it must be the caller's turn
 * @call: room for the command
 *
 * Return: 0, also if it was on, or as for puk_reader_run().
 */
int puk_carrier_restore(struct puk_reader *reader, struct puk_call *call);

/**
 * puk_carrier_keep_alive() - keep the field on while a claim is idle
 * @queue: a reader's queue
 */
void puk_carrier_keep_alive(struct puk_queue *queue);

#endif /* PUK_CARRIER_H */
