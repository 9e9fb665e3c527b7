// SPDX-License-Identifier: LGPL-2.1-or-later
/* Following a reader as it comes and goes, and the tags that it sees */
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <debuglog.h>

#include "monitor.h"

/* The longest wait for a new watch to report a tag that a scan has found */
#define FIRST_EVENT_MS 3000

static void close_reader(struct monitor *monitor)
{
	libpuk_watch_free(monitor->watch);
	libpuk_reader_close(monitor->reader);
	monitor->watch = NULL;
	monitor->reader = NULL;
	monitor->count = 0;
}

static bool open_reader(struct monitor *monitor)
{
	int err;

	/* This runs all the time for an unused node, so spare it the lookup. */
	if (monitor->name[0] == '/' && access(monitor->name, F_OK) &&
	    errno == ENOENT)
		return false;

	err = libpuk_reader_open(monitor->name,
				 LIBPUK_OPEN_READ_ONLY | LIBPUK_OPEN_NONBLOCK,
				 &monitor->reader);
	if (!err)
		err = libpuk_watch_new(monitor->reader, PUK_WATCH_F_TAGS, 0, 0,
				       &monitor->watch);
	if (err && err != monitor->logged_error)
		log_msg(err == -ENODEV ? PCSC_LOG_INFO : PCSC_LOG_ERROR,
			"libifdpuk: %s: %s", monitor->name,
			libpuk_error_message());
	monitor->logged_error = err;
	if (err)
		close_reader(monitor);
	return !err;
}

static struct puk_tag *find_tag(const struct monitor *monitor,
				const struct puk_tag *tag)
{
	for (size_t i = 0; i < monitor->count; i++)
		if (monitor->tags[i].family == tag->family &&
		    monitor->tags[i].id == tag->id)
			return &monitor->tags[i];
	return NULL;
}

bool monitor_has(const struct monitor *monitor, const struct puk_tag *tag)
{
	return find_tag(monitor, tag);
}

/* Returns false if the reader has to be opened again. */
static bool apply_event(struct monitor *monitor,
			const struct libpuk_event *event)
{
	struct puk_tag *tag;

	switch (event->type) {
	case LIBPUK_EVENT_ARRIVED:
		tag = reallocarray(monitor->tags, monitor->count + 1,
				   sizeof(*tag));
		if (!tag)
			return false;
		monitor->tags = tag;
		monitor->tags[monitor->count++] = event->tag;
		return true;
	case LIBPUK_EVENT_LEFT:
		tag = find_tag(monitor, &event->tag);
		if (tag)
			*tag = monitor->tags[--monitor->count];
		return true;
	case LIBPUK_EVENT_DISCONNECTED:
		/* The watch would follow the reader to another entry's node. */
		return false;
	default:
		return true;
	}
}

bool monitor_next(struct monitor *monitor, int timeout_ms)
{
	const struct libpuk_event *event;
	int ret;

	if (!monitor->reader && (!timeout_ms || !open_reader(monitor))) {
		poll(NULL, 0, timeout_ms);
		return false;
	}
	ret = libpuk_watch_next(monitor->watch, timeout_ms, &event);
	if (!ret || ret == -EINTR)
		return false;
	if (ret < 0) {
		log_msg(PCSC_LOG_ERROR, "libifdpuk: %s: %s", monitor->name,
			libpuk_error_message());
		poll(NULL, 0, timeout_ms);
	}
	if (ret < 0 || !apply_event(monitor, event))
		close_reader(monitor);
	return true;
}

/* The watch takes several polls to miss a tag, and pauses during a claim. */
const struct puk_tag *monitor_only_tag(struct monitor *monitor)
{
	struct puk_tag *found;
	bool alone;
	int count;

	if (monitor->count != 1)
		return NULL;
	count = libpuk_scan(monitor->reader,
			    PUK_FAMILY_BIT(monitor->tags->family),
			    LIBPUK_AFI_ANY, &found);
	if (count < 0)
		return NULL;
	alone = count == 1 && monitor_has(monitor, found);
	free(found);
	return alone ? monitor->tags : NULL;
}

/*
 * pcscd is started by its first client, which expects to find the card at once.
 * A watch never says that there is no tag, so a scan tells whether to wait.
 */
static void await_present_tags(struct monitor *monitor)
{
	struct puk_tag *found;
	int count = libpuk_scan(monitor->reader, 0, LIBPUK_AFI_ANY, &found);

	if (count < 0)
		return;
	free(found);
	while (monitor->reader && monitor->count < (size_t)count)
		if (!monitor_next(monitor, FIRST_EVENT_MS))
			break;
}

int monitor_init(struct monitor *monitor, const char *name)
{
	*monitor = (struct monitor){ .name = strdup(name) };
	if (!monitor->name)
		return -ENOMEM;
	if (open_reader(monitor))
		await_present_tags(monitor);
	return 0;
}

void monitor_destroy(struct monitor *monitor)
{
	close_reader(monitor);
	free(monitor->tags);
	free(monitor->name);
}
