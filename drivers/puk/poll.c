// SPDX-License-Identifier: GPL-2.0-only
/* What the driver says to a reader on behalf of its watchers. */

#include <linux/slab.h>

#include <puk/reader.h>
#include <puk/scan.h>

/* Between fences to a reader that does not answer them */
#define PUK_RESYNC_RETRY_MS	2000

/*
 * Go to the back of the queue, which also waits out any claim. The turn is held
 * afterwards unless the queue has closed, when leaving it again does no harm.
 */
static int puk_poll_yield(struct puk_scanner *scanner)
{
	struct puk_reader *reader = scanner->reader;

	puk_queue_leave(&reader->queue);
	if (puk_queue_enter(&reader->queue, NULL, 0) ||
	    !puk_hub_families(&reader->hub))
		return -ECANCELED;
	return puk_carrier_restore(reader, &scanner->call);
}

/* A tag that the scan missed may only have been silenced. */
static int puk_poll_missing(struct puk_scanner *scanner, enum puk_family family)
{
	struct puk_hub *hub = &scanner->reader->hub;
	unsigned int index = PUK_TAGS_MAX;
	struct puk_tag tag;
	int err;

	while (puk_hub_previous(hub, &index, &tag)) {
		if (tag.family != family ||
		    puk_tags_find(&scanner->found, &tag) >= 0)
			continue;

		err = puk_poll_yield(scanner) ?: puk_scan_probe(scanner, &tag);
		if (!err)
			puk_hub_seen(hub, &tag);
		else if (err == -ENOMEDIUM)
			puk_hub_missed(hub, &tag);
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
	for (i = 0; i < scanner->found.count; i++)
		puk_hub_seen(&scanner->reader->hub, &scanner->found.tag[i]);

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

	if (puk_queue_enter(&reader->queue, NULL, 0))
		return;

	families = puk_hub_families(&reader->hub);
	for_each_set_bit(family, &families, BITS_PER_LONG) {
		err = first ? puk_carrier_restore(reader, &scanner->call) :
			      puk_poll_yield(scanner);
		first = false;
		if (!err)
			err = puk_poll_family(scanner, family);
		if (err == -ECANCELED || err == -ETIMEDOUT)
			break;
	}
	puk_queue_leave(&reader->queue);
}

void puk_poll_work(struct work_struct *work)
{
	struct puk_reader *reader;
	struct puk_scanner *scanner;

	reader = container_of(work, struct puk_reader, hub.poll.work);
	scanner = puk_scanner_new(reader);
	if (scanner) {
		scanner->yield = puk_poll_yield;
		puk_poll_once(scanner);
		kvfree(scanner);
	}
	puk_hub_next_poll(&reader->hub);
}

void puk_resync_work(struct work_struct *work)
{
	struct puk_reader *reader;
	int err = 0;

	reader = container_of(work, struct puk_reader, hub.resync.work);
	if (puk_queue_enter(&reader->queue, NULL, PUK_TURN_UPKEEP))
		return;

	if (puk_wire_is_lost(reader->link))
		err = puk_link_fence(reader->link, 1);
	puk_queue_leave(&reader->queue);

	/* Noise can follow the fence's answer without a pause. */
	if (puk_wire_is_lost(reader->link))
		puk_hub_resync(&reader->hub,
			       err ? PUK_RESYNC_RETRY_MS : PUK_RESYNC_MS);
}
