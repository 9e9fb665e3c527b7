// SPDX-License-Identifier: GPL-2.0-only
/* Ownership of the link, in FIFO order, and claims. */

#include <linux/jiffies.h>
#include <linux/pid.h>
#include <linux/puk.h>
#include <linux/sched/signal.h>

#include <puk/link.h>

/* The client wants a new claim, so an expired one is not an error. */
#define PUK_ACQUIRE_TO_CLAIM	BIT(7)

struct puk_waiter {
	struct list_head node;
	struct task_struct *task;
	struct puk_client *client;
	unsigned int flags;
	bool done;
	int result;
};

static bool puk_arbiter_is_blocked(const struct puk_arbiter *arb,
				   const struct puk_waiter *waiter)
{
	return arb->claim && arb->claim != waiter->client &&
	       !(waiter->flags & PUK_ACQUIRE_HARMLESS);
}

/* Returns why the waiter is refused, or 0. */
static int puk_arbiter_check(const struct puk_arbiter *arb,
			     const struct puk_waiter *waiter)
{
	const struct puk_client *client = waiter->client;

	if (arb->closed)
		return -ENODEV;
	if (client && client->claim_expired &&
	    !(waiter->flags & PUK_ACQUIRE_TO_CLAIM))
		return -ECANCELED;
	if (waiter->flags & PUK_ACQUIRE_CLAIMED && arb->claim != client)
		return -ENOLCK;
	if (waiter->flags & PUK_ACQUIRE_NONBLOCK &&
	    puk_arbiter_is_blocked(arb, waiter))
		return -EAGAIN;
	return 0;
}

/*
 * Called after every change of state. Ownership is handed to the next waiter,
 * never left to be taken, so a caller that comes straight back cannot overtake.
 */
static void puk_arbiter_dispatch(struct puk_arbiter *arb)
{
	struct puk_waiter *waiter, *next;
	int result;

	lockdep_assert_held(&arb->lock);

	list_for_each_entry_safe(waiter, next, &arb->waiters, node) {
		result = puk_arbiter_check(arb, waiter);
		if (!result) {
			if (arb->owned || puk_arbiter_is_blocked(arb, waiter))
				continue;
			arb->owned = true;
			arb->owner = waiter->client;
		}
		list_del(&waiter->node);
		waiter->result = result;
		waiter->done = true;
		if (waiter->task != current)
			wake_up_process(waiter->task);
	}
}

static void puk_arbiter_touch(struct puk_arbiter *arb,
			      struct puk_client *client)
{
	if (client && client == arb->claim)
		arb->claim_used = jiffies;
}

int puk_arbiter_acquire(struct puk_arbiter *arb, struct puk_client *client,
			unsigned int flags)
{
	struct puk_waiter waiter = {
		.task = current,
		.client = client,
		.flags = flags,
	};

	spin_lock(&arb->lock);
	puk_arbiter_touch(arb, client);
	list_add_tail(&waiter.node, &arb->waiters);
	puk_arbiter_dispatch(arb);

	while (!waiter.done) {
		if (signal_pending(current)) {
			list_del(&waiter.node);
			waiter.result = -ERESTARTSYS;
			break;
		}
		set_current_state(TASK_INTERRUPTIBLE);
		spin_unlock(&arb->lock);
		schedule();
		spin_lock(&arb->lock);
	}
	spin_unlock(&arb->lock);
	return waiter.result;
}

void puk_arbiter_release(struct puk_arbiter *arb)
{
	spin_lock(&arb->lock);
	puk_arbiter_touch(arb, arb->owner);
	arb->owned = false;
	arb->owner = NULL;
	puk_arbiter_dispatch(arb);
	spin_unlock(&arb->lock);
}

static void puk_arbiter_next_tick(struct puk_arbiter *arb)
{
	lockdep_assert_held(&arb->lock);

	if (arb->claim && !arb->closed)
		queue_delayed_work(arb->wq, &arb->tick,
				   msecs_to_jiffies(PUK_CLAIM_TICK_MS));
}

static void puk_arbiter_set_claim(struct puk_arbiter *arb,
				  struct puk_client *client)
{
	put_pid(arb->claim_pid);
	arb->claim_pid = client ? get_pid(task_tgid(current)) : NULL;
	arb->claim = client;
}

pid_t puk_arbiter_claim_pid(struct puk_arbiter *arb)
{
	pid_t pid;

	spin_lock(&arb->lock);
	pid = pid_vnr(arb->claim_pid);
	spin_unlock(&arb->lock);
	return pid;
}

int puk_arbiter_claim(struct puk_arbiter *arb, struct puk_client *client,
		      unsigned int flags)
{
	int err =
		puk_arbiter_acquire(arb, client, flags | PUK_ACQUIRE_TO_CLAIM);

	if (err)
		return err;

	spin_lock(&arb->lock);
	client->claim_expired = false;
	puk_arbiter_set_claim(arb, client);
	puk_arbiter_next_tick(arb);
	puk_arbiter_dispatch(arb);
	spin_unlock(&arb->lock);
	return 0;
}

int puk_arbiter_unclaim(struct puk_arbiter *arb, struct puk_client *client)
{
	int err = 0;

	spin_lock(&arb->lock);
	if (arb->claim == client) {
		puk_arbiter_set_claim(arb, NULL);
		cancel_delayed_work(&arb->tick);
		puk_arbiter_dispatch(arb);
	} else {
		err = client->claim_expired ? -ECANCELED : -ENOLCK;
		client->claim_expired = false;
	}
	spin_unlock(&arb->lock);
	return err;
}

static void puk_arbiter_tick(struct work_struct *work)
{
	struct puk_arbiter *arb =
		container_of(work, struct puk_arbiter, tick.work);
	bool claimed;

	spin_lock(&arb->lock);
	if (arb->claim && arb->owner != arb->claim &&
	    time_after_eq(jiffies, arb->claim_used +
				   msecs_to_jiffies(PUK_CLAIM_IDLE_MS))) {
		arb->claim->claim_expired = true;
		puk_arbiter_set_claim(arb, NULL);
		puk_arbiter_dispatch(arb);
	}
	claimed = arb->claim;
	puk_arbiter_next_tick(arb);
	spin_unlock(&arb->lock);

	if (claimed)
		arb->keep_alive(arb);
}

void puk_arbiter_init(struct puk_arbiter *arb, struct workqueue_struct *wq,
		      void (*keep_alive)(struct puk_arbiter *arb))
{
	arb->keep_alive = keep_alive;
	arb->wq = wq;
	INIT_DELAYED_WORK(&arb->tick, puk_arbiter_tick);
	spin_lock_init(&arb->lock);
	INIT_LIST_HEAD(&arb->waiters);
}

void puk_arbiter_close(struct puk_arbiter *arb)
{
	spin_lock(&arb->lock);
	WRITE_ONCE(arb->closed, true);
	puk_arbiter_dispatch(arb);
	spin_unlock(&arb->lock);
}

void puk_arbiter_stop(struct puk_arbiter *arb)
{
	cancel_delayed_work_sync(&arb->tick);
}
