// SPDX-License-Identifier: GPL-2.0-only
/* The commands that the driver sends on behalf of the watchers. */

#include <linux/slab.h>

#include "internal.h"

/* Between fences to a reader that does not answer them */
#define PUK_RESYNC_RETRY_MS	2000
/* One poll in so many also searches a full field with one subcarrier. */
#define PUK_SUBCARRIER_POLLS	4
/* One poll in so many asks again for a family that the reader ignored. */
#define PUK_IGNORED_POLLS	256

/* A reader that refuses the carrier command may find tags all the same. */
static int puk_poll_carrier(struct puk_reader *reader)
{
	int err = puk_carrier_restore(reader);

	return err == -EREMOTEIO ? 0 : err;
}

/*
 * Go to the back of the queue, which also waits out any claim. The link is
 * owned afterwards unless the arbiter has closed, when releasing it does no
 * harm.
 */
static int puk_poll_yield(struct puk_scanner *scanner)
{
	struct puk_reader *reader = scanner->reader;

	puk_arbiter_release(&reader->arbiter);
	if (puk_arbiter_acquire(&reader->arbiter, NULL, 0) ||
	    !puk_watch_families(&reader->watch))
		return -ECANCELED;
	return puk_poll_carrier(reader);
}

/* A tag that the scan missed may only have been silenced. */
static int puk_poll_missing(struct puk_scanner *scanner, enum puk_family family)
{
	struct puk_watch_loop *loop = &scanner->reader->watch;
	unsigned int index = PUK_TAGS_MAX;
	struct puk_tag tag;
	int err;

	while (puk_watch_previous(loop, &index, &tag)) {
		if (tag.family != family ||
		    puk_tags_find(&scanner->found, &tag) >= 0)
			continue;

		err = puk_poll_yield(scanner);
		if (!err)
			err = puk_scan_probe(scanner, &tag);
		if (!err)
			puk_watch_seen(loop, &tag);
		else if (err == -ENOMEDIUM)
			puk_watch_missed(loop, &tag);
		else if (err != -EREMOTEIO)
			return err;
	}
	return 0;
}

/* Only a scan that was complete says anything about who has left. */
static int puk_poll_family(struct puk_scanner *scanner, enum puk_family family)
{
	unsigned int i;
	int err;

	scanner->found.count = 0;
	err = puk_scan_family(scanner, family);
	if (!err && family == PUK_FAMILY_ISO15693 && scanner->found.count &&
	    scanner->polls % PUK_SUBCARRIER_POLLS == 0)
		err = puk_scan_one_subcarrier(scanner);
	for (i = 0; i < scanner->found.count; i++)
		puk_watch_seen(&scanner->reader->watch, &scanner->found.tag[i]);

	if (err && err != -ENOTUNIQ)
		return err;
	return puk_poll_missing(scanner, family);
}

static void puk_poll_once(struct puk_scanner *scanner)
{
	struct puk_reader *reader = scanner->reader;
	unsigned long families;
	unsigned int family;
	bool first = true;
	int err;

	if (puk_arbiter_acquire(&reader->arbiter, NULL, 0))
		return;

	families = puk_watch_families(&reader->watch);
	if (++scanner->polls % PUK_IGNORED_POLLS)
		families &= ~reader->ignored;
	for_each_set_bit(family, &families, BITS_PER_LONG) {
		err = first ? puk_poll_carrier(reader) :
			      puk_poll_yield(scanner);
		first = false;
		if (!err)
			err = puk_poll_family(scanner, family);
		if (err == -ECANCELED || err == -ETIMEDOUT)
			break;
	}
	puk_arbiter_release(&reader->arbiter);
}

void puk_poll_work(struct work_struct *work)
{
	struct puk_watch_loop *loop;
	struct puk_reader *reader;

	reader = container_of(work, struct puk_reader, watch.poll.work);
	loop = &reader->watch;
	if (!puk_watch_families(loop)) {
		kvfree(loop->scanner);
		loop->scanner = NULL;
		return;
	}

	if (!loop->scanner)
		loop->scanner = puk_scanner_new(reader);
	if (loop->scanner) {
		loop->scanner->yield = puk_poll_yield;
		puk_poll_once(loop->scanner);
	}
	puk_watch_schedule_poll(loop);
}

void puk_resync_work(struct work_struct *work)
{
	struct puk_reader *reader;
	int err = 0;

	reader = container_of(work, struct puk_reader, watch.resync.work);
	if (puk_arbiter_acquire(&reader->arbiter, NULL, PUK_ACQUIRE_HARMLESS))
		return;

	if (!puk_io_in_sync(reader->link))
		err = puk_fence(reader->link, 0);
	puk_arbiter_release(&reader->arbiter);

	/* Noise can follow the fence's reply without a pause. */
	if (puk_io_in_sync(reader->link))
		return;
	if (err)
		puk_watch_schedule_resync(&reader->watch, PUK_RESYNC_RETRY_MS);
	else
		puk_watch_lost_sync(&reader->watch);
}
