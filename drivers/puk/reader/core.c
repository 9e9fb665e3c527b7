// SPDX-License-Identifier: GPL-2.0-only
/* Setting up a reader, and taking it down. */

#include <linux/slab.h>

#include "internal.h"

void puk_reader_init(struct puk_reader *reader, struct puk_link *link,
		     const struct puk_identity *identity,
		     struct workqueue_struct *wq,
		     void (*stale)(struct puk_reader *reader))
{
	reader->link = link;
	reader->identity = *identity;
	reader->stale = stale;
	puk_arbiter_init(&reader->arbiter, wq, puk_carrier_keep_alive);
	puk_watch_init(&reader->watch, wq, puk_poll_work, puk_resync_work);
}

void puk_reader_disconnect(struct puk_reader *reader)
{
	puk_arbiter_close(&reader->arbiter);
	puk_watch_close(&reader->watch);
}

void puk_reader_stop(struct puk_reader *reader)
{
	puk_reader_disconnect(reader);
	puk_arbiter_stop(&reader->arbiter);
	puk_watch_stop(&reader->watch);
}

void puk_reader_destroy(struct puk_reader *reader)
{
	kvfree(reader->watch.scanner);
	kvfree(reader->halted);
}
