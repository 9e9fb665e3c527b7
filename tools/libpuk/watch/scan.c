// SPDX-License-Identifier: LGPL-2.1-or-later
/* The scans that a watch makes by itself, which must not hold up its events */
#include <fcntl.h>

#include "watch/internal.h"

int scan_unless_claimed(struct libpuk_reader *reader, unsigned int families,
			struct puk_tag **tags)
{
	int flags = fcntl(reader->fd, F_GETFL);
	int count;

	/* Under the caller's own claim, a scan could undo a selection. */
	if (reader->claim_depth || flags < 0)
		return -EAGAIN;
	fcntl(reader->fd, F_SETFL, flags | O_NONBLOCK);
	count = libpuk_scan(reader, families, LIBPUK_AFI_ANY, tags);
	fcntl(reader->fd, F_SETFL, flags);
	return count;
}
