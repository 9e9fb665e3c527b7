// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <libpuk.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "host/holder.h"
#include "host/node.h"
#include "host/users.h"

struct list {
	struct user *users;
	size_t count;
};

static struct attachment *append(struct list *list, enum user_kind kind)
{
	struct user *users;

	users = reallocarray(list->users, list->count + 1, sizeof(*users));
	if (!users)
		errx(EXIT_FAILURE, "out of memory");
	list->users = users;
	users[list->count] = (struct user){ .kind = kind };
	return &users[list->count++].what;
}

static void append_tty(struct list *list, enum user_kind kind, pid_t pid,
		       const char *tty)
{
	struct attachment *what = append(list, kind);

	what->pid = pid;
	snprintf(what->tty, sizeof(what->tty), "%s", tty);
	snprintf(what->target.name, sizeof(what->target.name), "/dev/%s", tty);
}

static void append_nodes(struct list *list)
{
	struct libpuk_list *readers;
	int count = libpuk_list_new(&readers);

	for (int i = 0; i < count; i++) {
		const char *tty = libpuk_list_get(readers, i,
						  LIBPUK_ATTRIBUTE_PORT);
		bool known = false;

		for (size_t j = 0; j < list->count; j++)
			known |= strcmp(list->users[j].what.tty, tty) == 0;
		if (!known)
			append_tty(list, USER_UNKNOWN, 0, tty);
	}
	if (count >= 0)
		libpuk_list_free(readers);
}

static bool is_node_of(const struct target *target, const char *tty)
{
	struct stat named, found;
	struct node node;

	return stat(target->name, &named) == 0 && S_ISCHR(named.st_mode) &&
	       node_find(tty, &node) && stat(node.path, &found) == 0 &&
	       named.st_rdev == found.st_rdev;
}

size_t list_users(const struct target *target, struct user **users)
{
	struct attachment *attachments;
	size_t count = registry_list(&attachments), kept = 0;
	struct holder holder = {};
	struct list list = {};

	for (size_t i = 0; i < count; i++)
		*append(&list, USER_PUKCTL) = attachments[i];
	free(attachments);
	while (holder_next(&holder, NULL))
		append_tty(&list, USER_LDATTACH, holder.pid, holder.tty);
	append_nodes(&list);

	for (size_t i = 0; i < list.count; i++) {
		const struct attachment *what = &list.users[i].what;

		if (!target || attachment_serves(what, target) ||
		    is_node_of(target, what->tty))
			list.users[kept++] = list.users[i];
	}
	*users = list.users;
	return kept;
}
