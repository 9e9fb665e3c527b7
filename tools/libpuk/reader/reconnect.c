// SPDX-License-Identifier: LGPL-2.1-or-later
/* Knowing a reader again, when its node and perhaps its port have changed */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "watch/internal.h"

#define GET(what) libpuk_list_get(list, i, LIBPUK_ATTRIBUTE_##what)
#define TAKE(field, what) snprintf(field, sizeof(field), "%s", GET(what))

static bool is_alike(const struct libpuk_list *list, int i,
		     const struct likeness *likeness)
{
	return !strcmp(GET(MODEL), likeness->model) &&
	       !strcmp(GET(SERIAL), likeness->serial);
}

int take_likeness(const struct libpuk_reader *reader, struct likeness *likeness)
{
	struct libpuk_list *list;
	int count = libpuk_list_new(&list), alike = 0;

	if (count < 0)
		return count;
	for (int i = 0; i < count; i++) {
		if (strcmp(GET(DEVICE), reader->device) != 0)
			continue;
		TAKE(likeness->model, MODEL);
		TAKE(likeness->serial, SERIAL);
		TAKE(likeness->port, PORT);
		/* Just after a reconnect, udev may not have made it yet. */
		if (*GET(LINK))
			TAKE(likeness->link, LINK);
	}
	for (int i = 0; i < count; i++)
		alike += is_alike(list, i, likeness);
	likeness->has_twin = alike > 1;
	libpuk_list_free(list);
	if (!*likeness->model)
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

static bool is_same(const struct libpuk_reader *reader,
		    const struct libpuk_list *list, int i,
		    const struct likeness *likeness)
{
	bool same_port = !strcmp(GET(PORT), likeness->port);

	/* It may have restarted because it was given its serial number. */
	if (same_port && !*likeness->serial)
		return !strcmp(GET(MODEL), likeness->model);
	if (!is_alike(list, i, likeness))
		return false;
	if (same_port || name_leads_to(reader, GET(DEVICE)))
		return true;
	if (*likeness->serial || !reader->name)
		return !likeness->has_twin;
	return *likeness->link && !strcmp(GET(LINK), likeness->link);
}

int reconnect(struct libpuk_reader *reader, const struct likeness *likeness)
{
	struct libpuk_list *list;
	int count = libpuk_list_new(&list), err = -ENODEV;

	if (count < 0)
		return count;
	for (int i = 0; i < count && err; i++)
		if (is_same(reader, list, i, likeness))
			err = reader_reopen(reader, GET(DEVICE));
	libpuk_list_free(list);
	return err;
}
