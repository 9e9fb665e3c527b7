/* SPDX-License-Identifier: GPL-2.0-only */
/* Whose turn it is on a reader's link, and who has claimed it. */
#ifndef PUK_QUEUE_H
#define PUK_QUEUE_H

#include <linux/bits.h>
#include <linux/list.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

/* How often a claim is looked after */
#define PUK_CLAIM_TICK_MS	1000

/* For puk_queue_enter() */
#define PUK_TURN_NONBLOCK	BIT(0)	/* do not wait for another's claim */
#define PUK_TURN_CLAIMED	BIT(1)	/* only under the client's own claim */
#define PUK_TURN_UPKEEP		BIT(2)	/* harmless, so it passes any claim */

/**
 * struct puk_client - someone who can hold a claim
 * @lapsed: its claim has lapsed, and it has not acknowledged that; guarded by
 *	the queue's lock
 */
struct puk_client {
	bool lapsed;
};

/**
 * struct puk_queue - serves callers in the order they came
 * @keep_alive: called every PUK_CLAIM_TICK_MS during a claim; may sleep
 * @tick: runs during a claim only
 * @lock: guards the rest, and the queueing of @tick
 * @waiters: oldest first
 * @closed: nobody gets another turn
 * @busy: somebody has the turn
 * @serving: the client that has it, or NULL
 * @claim: the only client that is served, or NULL
 * @claim_used: when it last asked for a turn or finished one, in jiffies
 */
struct puk_queue {
	void (*keep_alive)(struct puk_queue *queue);
	struct delayed_work tick;

	spinlock_t lock;	/* see above */
	struct list_head waiters;
	bool closed;
	bool busy;
	struct puk_client *serving;
	struct puk_client *claim;
	unsigned long claim_used;
};

/**
 * puk_queue_init() - set up a queue
 * @queue: the queue, zeroed
 * @keep_alive: as in &struct puk_queue
 */
void puk_queue_init(struct puk_queue *queue,
		    void (*keep_alive)(struct puk_queue *queue));

/**
 * puk_queue_close() - turn away those who wait, and all who come
 * @queue: the queue
 */
void puk_queue_close(struct puk_queue *queue);

/**
 * puk_queue_stop() - wait for a closed queue's own work to end
 * @queue: the queue
 */
void puk_queue_stop(struct puk_queue *queue);

/**
 * puk_queue_is_closed() - whether the reader has gone
 * @queue: the queue
 *
 * Return: true if so.
 */
static inline bool puk_queue_is_closed(const struct puk_queue *queue)
{
	return READ_ONCE(queue->closed);
}

/**
 * puk_queue_enter() - wait for a turn
 * @queue: the queue
 * @client: who asks; NULL for the driver itself
 * @flags: PUK_TURN_*
 *
 * The holder of a turn must not touch user memory: a fault could take for ever.
 *
 * Return: 0 with the turn; else -ENODEV, -ERESTARTSYS, -EAGAIN, -ENOLCK, or
 * -ECANCELED if the client's claim has lapsed.
 */
int puk_queue_enter(struct puk_queue *queue, struct puk_client *client,
		    unsigned int flags);

/**
 * puk_queue_leave() - pass the turn on; does nothing on a closed queue
 * @queue: the queue
 */
void puk_queue_leave(struct puk_queue *queue);

/**
 * puk_queue_claim() - wait for a turn, and keep all later ones
 * @queue: the queue
 * @client: who asks
 * @flags: PUK_TURN_NONBLOCK or 0
 *
 * Return: 0, -ENODEV, -ERESTARTSYS or -EAGAIN.
 */
int puk_queue_claim(struct puk_queue *queue, struct puk_client *client,
		    unsigned int flags);

/**
 * puk_queue_release() - end a claim
 * @queue: the queue
 * @client: whose
 *
 * Return: 0, -ECANCELED if it had lapsed, or -ENOLCK if there was none.
 */
int puk_queue_release(struct puk_queue *queue, struct puk_client *client);

#endif /* PUK_QUEUE_H */
