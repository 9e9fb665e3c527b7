/* SPDX-License-Identifier: GPL-2.0-only */
/* Everything that uses our discipline, whether or not a reader answers. */
#ifndef HOST_USERS_H
#define HOST_USERS_H

#include "host/registry.h"

enum user_kind {
	USER_PUKCTL,
	USER_LDATTACH,
	USER_UNKNOWN,	/* known only by its reader's node */
};

/**
 * struct user - one port and what holds it
 * @kind: what holds it
 * @what: which port and process; @what.pid is 0 with USER_UNKNOWN, and only
 *	USER_PUKCTL has a @what.problem
 */
struct user {
	enum user_kind kind;
	struct attachment what;
};

/**
 * list_users() - list the users of our discipline
 * @target: only those of this port, address or /dev/pukN; NULL for all
 * @users: an array, for the caller to free
 *
 * Return: its length.
 */
size_t list_users(const struct target *target, struct user **users);

#endif
