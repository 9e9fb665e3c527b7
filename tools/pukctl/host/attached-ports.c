// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <libpuk.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "host/attached-ports.h"
#include "host/port-holders.h"
#include "host/reader-node.h"

struct list {
	struct attached_port *ports;
	size_t count;
};

static struct attachment *append(struct list *list, enum attached_by kind)
{
	struct attached_port *ports;

	ports = reallocarray(list->ports, list->count + 1, sizeof(*ports));
	if (!ports)
		errx(EXIT_FAILURE, "out of memory");
	list->ports = ports;
	ports[list->count] = (struct attached_port){ .kind = kind };
	return &ports[list->count++].attachment;
}

static void append_tty(struct list *list, enum attached_by kind, pid_t pid,
		       const char *tty)
{
	struct attachment *attachment = append(list, kind);

	attachment->pid = pid;
	snprintf(attachment->tty, sizeof(attachment->tty), "%s", tty);
	snprintf(attachment->target.name, sizeof(attachment->target.name),
		 "/dev/%s", tty);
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
			known |= strcmp(list->ports[j].attachment.tty, tty) == 0;
		if (!known)
			append_tty(list, ATTACHED_BY_UNKNOWN, 0, tty);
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

size_t list_attached_ports(const struct target *target,
			   struct attached_port **ports)
{
	struct attachment *attachments;
	size_t count = registry_list(&attachments), kept = 0;
	struct holder holder = {};
	struct list list = {};

	for (size_t i = 0; i < count; i++)
		*append(&list, ATTACHED_BY_PUKCTL) = attachments[i];
	free(attachments);
	while (holder_next(&holder, NULL))
		append_tty(&list, ATTACHED_BY_LDATTACH, holder.pid, holder.tty);
	append_nodes(&list);

	for (size_t i = 0; i < list.count; i++) {
		const struct attachment *attachment = &list.ports[i].attachment;

		if (!target || attachment_serves(attachment, target) ||
		    is_node_of(target, attachment->tty))
			list.ports[kept++] = list.ports[i];
	}
	*ports = list.ports;
	return kept;
}
