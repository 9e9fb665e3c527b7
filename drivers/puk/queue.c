// SPDX-License-Identifier: GPL-2.0-only
/* Turns and claims. */

#include <linux/jiffies.h>
#include <linux/puk.h>
#include <linux/sched/signal.h>

#include <puk/module.h>
#include <puk/queue.h>

/* The turn is for making a claim, so an earlier lapse is no obstacle. */
#define PUK_TURN_TO_CLAIM	BIT(7)

struct puk_waiter {
	struct list_head node;
	struct task_struct *task;
	struct puk_client *client;
	unsigned int flags;
	int result;
};

/* 0 if it may go next, -EINPROGRESS if a claim holds it back, or its refusal */
static int puk_queue_judge(struct puk_queue *queue, struct puk_waiter *waiter)
{
	struct puk_client *client = waiter->client;

	if (queue->closed)
		return -ENODEV;
	if (client && client->lapsed && !(waiter->flags & PUK_TURN_TO_CLAIM))
		return -ECANCELED;
	if (waiter->flags & PUK_TURN_CLAIMED && queue->claim != client)
		return -ENOLCK;
	if (!queue->claim || queue->claim == client ||
	    waiter->flags & PUK_TURN_UPKEEP)
		return 0;
	return waiter->flags & PUK_TURN_NONBLOCK ? -EAGAIN : -EINPROGRESS;
}

/*
 * Called after every change of state. The turn is handed over, never left to
 * be taken, so a caller that comes straight back cannot overtake.
 */
static void puk_queue_dispatch(struct puk_queue *queue)
{
	struct puk_waiter *waiter, *next;
	int result;

	lockdep_assert_held(&queue->lock);

	list_for_each_entry_safe(waiter, next, &queue->waiters, node) {
		result = puk_queue_judge(queue, waiter);
		if (result == -EINPROGRESS || (!result && queue->busy))
			continue;

		if (!result) {
			queue->busy = true;
			queue->serving = waiter->client;
		}
		list_del(&waiter->node);
		waiter->result = result;
		if (waiter->task != current)
			wake_up_process(waiter->task);
	}
}

static void puk_queue_touch(struct puk_queue *queue, struct puk_client *client)
{
	if (client && client == queue->claim)
		queue->claim_used = jiffies;
}

int puk_queue_enter(struct puk_queue *queue, struct puk_client *client,
		    unsigned int flags)
{
	struct puk_waiter waiter = {
		.task = current,
		.client = client,
		.flags = flags,
		.result = -EINPROGRESS,
	};

	spin_lock(&queue->lock);
	puk_queue_touch(queue, client);
	list_add_tail(&waiter.node, &queue->waiters);
	puk_queue_dispatch(queue);

	while (waiter.result == -EINPROGRESS) {
		if (signal_pending(current)) {
			list_del(&waiter.node);
			waiter.result = -ERESTARTSYS;
			break;
		}
		set_current_state(TASK_INTERRUPTIBLE);
		spin_unlock(&queue->lock);
		schedule();
		spin_lock(&queue->lock);
	}
	spin_unlock(&queue->lock);
	return waiter.result;
}

static void puk_queue_pass_on(struct puk_queue *queue)
{
	puk_queue_touch(queue, queue->serving);
	queue->busy = false;
	queue->serving = NULL;
	puk_queue_dispatch(queue);
}

void puk_queue_leave(struct puk_queue *queue)
{
	spin_lock(&queue->lock);
	puk_queue_pass_on(queue);
	spin_unlock(&queue->lock);
}

static void puk_queue_next_tick(struct puk_queue *queue)
{
	lockdep_assert_held(&queue->lock);

	if (queue->claim && !queue->closed)
		queue_delayed_work(puk_workqueue, &queue->tick,
				   msecs_to_jiffies(PUK_CLAIM_TICK_MS));
}

int puk_queue_claim(struct puk_queue *queue, struct puk_client *client,
		    unsigned int flags)
{
	int err = puk_queue_enter(queue, client, flags | PUK_TURN_TO_CLAIM);

	if (err)
		return err;

	spin_lock(&queue->lock);
	client->lapsed = false;
	queue->claim = client;
	puk_queue_next_tick(queue);
	puk_queue_pass_on(queue);
	spin_unlock(&queue->lock);
	return 0;
}

int puk_queue_release(struct puk_queue *queue, struct puk_client *client)
{
	int err = 0;

	spin_lock(&queue->lock);
	if (queue->claim == client) {
		queue->claim = NULL;
		cancel_delayed_work(&queue->tick);
		puk_queue_dispatch(queue);
	} else {
		err = client->lapsed ? -ECANCELED : -ENOLCK;
		client->lapsed = false;
	}
	spin_unlock(&queue->lock);
	return err;
}

static void puk_queue_tick(struct work_struct *work)
{
	struct puk_queue *queue =
		container_of(work, struct puk_queue, tick.work);
	bool claimed;

	spin_lock(&queue->lock);
	if (queue->claim && queue->serving != queue->claim &&
	    time_after_eq(jiffies, queue->claim_used +
				   msecs_to_jiffies(PUK_CLAIM_IDLE_MS))) {
		queue->claim->lapsed = true;
		queue->claim = NULL;
		puk_queue_dispatch(queue);
	}
	claimed = queue->claim;
	puk_queue_next_tick(queue);
	spin_unlock(&queue->lock);

	if (claimed)
		queue->keep_alive(queue);
}

void puk_queue_init(struct puk_queue *queue,
		    void (*keep_alive)(struct puk_queue *queue))
{
	queue->keep_alive = keep_alive;
	INIT_DELAYED_WORK(&queue->tick, puk_queue_tick);
	spin_lock_init(&queue->lock);
	INIT_LIST_HEAD(&queue->waiters);
}

void puk_queue_close(struct puk_queue *queue)
{
	spin_lock(&queue->lock);
	WRITE_ONCE(queue->closed, true);
	puk_queue_dispatch(queue);
	spin_unlock(&queue->lock);
}

void puk_queue_stop(struct puk_queue *queue)
{
	cancel_delayed_work_sync(&queue->tick);
}
