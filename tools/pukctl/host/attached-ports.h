/* SPDX-License-Identifier: GPL-2.0-only */
/* The ports that have our discipline, whether or not a reader answers */
#ifndef HOST_ATTACHED_PORTS_H
#define HOST_ATTACHED_PORTS_H

#include "host/attach-registry.h"

enum attached_by {
	ATTACHED_BY_PUKCTL,
	ATTACHED_BY_LDATTACH,
	ATTACHED_BY_UNKNOWN,	/* only the reader's node shows that it is attached */
};

/**
 * struct attached_port - a port and the program that attached it
 * @kind: which program that is
 * @attachment: its pid is 0 with ATTACHED_BY_UNKNOWN, and it has a problem only
 *	with ATTACHED_BY_PUKCTL
 */
struct attached_port {
	enum attached_by kind;
	struct attachment attachment;
};

/*
 * Lists them in an array to free(), and returns its length. @target selects a
 * port, an address or a /dev/pukN; NULL selects all.
 */
size_t list_attached_ports(const struct target *target,
			   struct attached_port **ports);

#endif
