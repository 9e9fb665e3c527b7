// SPDX-License-Identifier: LGPL-2.1-or-later
/* Recognising a reader that comes back, when its node or port may have changed */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "reader/list.h"
#include "watch/internal.h"

#define GET(what) libpuk_list_get(list, i, LIBPUK_ATTRIBUTE_##what)
#define TAKE(field, what) snprintf(field, sizeof(field), "%s", GET(what))

static bool same_model_and_serial(const struct libpuk_list *list, int i,
				  const struct reader_identity *identity)
{
	return !strcmp(GET(MODEL), identity->model) &&
	       !strcmp(GET(SERIAL), identity->serial);
}

int record_identity(const struct libpuk_reader *reader,
		    struct reader_identity *identity)
{
	struct libpuk_list *list;
	int count = libpuk_list_new(&list), alike = 0;
	struct stat node = {};

	if (count < 0)
		return count;
	fstat(reader->fd, &node);
	for (int i = 0; i < count; i++) {
		if (udev_device_get_devnum(list_device(list, i)) != node.st_rdev)
			continue;
		TAKE(identity->model, MODEL);
		TAKE(identity->serial, SERIAL);
		TAKE(identity->port, PORT);
		/* Just after a reconnect, udev may not have made it yet. */
		if (*GET(LINK))
			TAKE(identity->link, LINK);
	}
	for (int i = 0; i < count; i++)
		alike += same_model_and_serial(list, i, identity);
	identity->ambiguous = alike > 1;
	libpuk_list_free(list);
	if (!*identity->model)
		return fail(ENODEV, "%s has gone; check the reader's power and link",
			    reader->device);
	return 0;
}

/* Whether the caller's name for the reader is a link that now leads to @node */
static bool name_leads_to(const struct libpuk_reader *reader, const char *node)
{
	const char *base = reader->name ? basename(reader->name) : "puk0";
	char *found;
	bool same;

	/* A node's number goes to whichever reader comes next. */
	if (!strncmp(base, "puk", 3) && !base[3 + strspn(base + 3, "0123456789")])
		return false;
	if (find_node(reader->name, &found))
		return false;
	same = !strcmp(found, node);
	free(found);
	return same;
}

bool is_same_reader(const struct source *source, const struct libpuk_list *list,
		    int i)
{
	const struct reader_identity *identity = &source->identity;
	const struct libpuk_reader *reader = source->reader;
	bool same_port = !strcmp(GET(PORT), identity->port);

	/* It may have restarted because it was given its serial number. */
	if (same_port && !*identity->serial)
		return !strcmp(GET(MODEL), identity->model);
	if (!same_model_and_serial(list, i, identity))
		return false;
	if (same_port || name_leads_to(reader, GET(DEVICE)))
		return true;
	if (*identity->serial || !reader->name)
		return !identity->ambiguous;
	return *identity->link && !strcmp(GET(LINK), identity->link);
}
