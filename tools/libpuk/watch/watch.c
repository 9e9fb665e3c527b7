// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Waiting for the events of one reader or of all. Readers that come or come
 * back are looked for on a timer, because a container gets no uevents.
 */
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "reader/list.h"
#include "watch/internal.h"

#define TICK_MS 200
#define SOURCE_FLAGS (PUK_WATCH_F_TAGS | PUK_WATCH_F_BUTTON)

struct libpuk_watch {
	bool all;		/* it finds, opens and closes its readers itself */
	unsigned int flags, families, interval_ms;
	int epoll, timer;
	bool timer_running;
	struct source **sources;
	size_t count;
	struct libpuk_event event;
	struct libpuk_reader *event_reader;
};

static bool needs_tick(const struct libpuk_watch *watch)
{
	if (watch->all)
		return true;
	return !watch->sources[0]->connected ||
	       source_has_doubts(watch->sources[0]);
}

static void start_timer(struct libpuk_watch *watch, long ns)
{
	struct itimerspec once = { .it_value.tv_nsec = ns };

	timerfd_settime(watch->timer, 0, &once, NULL);
	watch->timer_running = true;
}

static void schedule_tick(struct libpuk_watch *watch)
{
	if (!watch->timer_running && needs_tick(watch))
		start_timer(watch, TICK_MS * NS_PER_MS);
}

/* Asks the reader for as much as it has; returns false if that is nothing. */
static bool make_request(const struct libpuk_watch *watch,
			 const struct puk_info *info, struct puk_watch *request)
{
	unsigned int flags = watch->flags & SOURCE_FLAGS;

	if (!flags)
		flags = SOURCE_FLAGS;
	if (!(info->features & PUK_FEATURE_BUTTON))
		flags &= ~PUK_WATCH_F_BUTTON;
	*request = (struct puk_watch){
		.hdr.flags = flags,
		.families = watch->families & info->families,
		.interval_ms = watch->interval_ms,
	};
	return flags && !(info->features & PUK_FEATURE_IN_LOADER) &&
	       (!watch->families || request->families);
}

static int connect_source(struct libpuk_watch *watch, struct source *source,
			  enum libpuk_event_type announce)
{
	struct epoll_event input = { .events = EPOLLIN, .data.ptr = source };
	int err;

	err = source_subscribe(source);
	if (err)
		return err;
	if (epoll_ctl(watch->epoll, EPOLL_CTL_ADD, source->reader->fd, &input))
		return fail(errno, "cannot wait for events: %m");
	source->connected = true;
	source->announce = announce;
	return 0;
}

static int add_source(struct libpuk_watch *watch, struct libpuk_reader *reader)
{
	struct source **sources, *source;
	int err = -EOPNOTSUPP;

	sources = reallocarray(watch->sources, watch->count + 1,
			       sizeof(struct source *));
	if (!sources)
		return fail_memory();
	watch->sources = sources;
	source = calloc(1, sizeof(*source));
	if (!source)
		return fail_memory();
	source->reader = reader;
	if (make_request(watch, &reader->info, &source->request))
		err = connect_source(watch, source, LIBPUK_EVENT_CONNECTED);
	if (err) {
		free(source);
		return err;
	}
	sources[watch->count++] = source;
	return 0;
}

static int add_reader(struct libpuk_watch *watch, const char *node)
{
	struct libpuk_reader *reader;
	int err;

	err = libpuk_reader_open(node, LIBPUK_OPEN_READ_ONLY, &reader);
	if (err)
		return err;
	err = add_source(watch, reader);
	if (err)
		libpuk_reader_close(reader);
	return err;
}

static int reconnect(struct libpuk_watch *watch, struct source *source,
		     const struct libpuk_list *list, int i)
{
	const char *node = libpuk_list_get(list, i, LIBPUK_ATTRIBUTE_DEVICE);
	int err;

	/* A container may have the node under its old name alone. */
	if (list_entry_is_at(list, i, source->reader->device))
		node = source->reader->device;
	err = reader_reopen(source->reader, node);
	if (err)
		return err;
	err = connect_source(watch, source, LIBPUK_EVENT_RECONNECTED);
	if (err)
		reader_drop_node(source->reader);
	return err;
}

/* Follows entry @i of @list, if it is wanted and is not followed yet. */
static int follow(struct libpuk_watch *watch, const struct libpuk_list *list,
		  int i)
{
	const char *node = libpuk_list_get(list, i, LIBPUK_ATTRIBUTE_DEVICE);
	struct source *returned = NULL;

	for (size_t j = 0; j < watch->count; j++) {
		struct source *source = watch->sources[j];

		if (source->connected && !strcmp(source->reader->device, node))
			return 0;
		if (!source->connected && !returned &&
		    is_same_reader(source, list, i))
			returned = source;
	}
	if (returned)
		return reconnect(watch, returned, list, i);
	return watch->all ? add_reader(watch, node) : 0;
}

/* Until its disconnect has been read, a reader would be taken for a new one. */
static bool disconnect_is_pending(const struct libpuk_watch *watch)
{
	for (size_t i = 0; i < watch->count; i++)
		if (watch->sources[i]->connected &&
		    reader_has_hung_up(watch->sources[i]->reader))
			return true;
	return false;
}

/* With @strict, a reader that is there but cannot be opened is a failure. */
static int find_readers(struct libpuk_watch *watch, bool strict)
{
	struct libpuk_list *list;
	int count, err = 0;

	count = libpuk_list_new(&list);
	if (count < 0)
		return count;
	for (int i = 0; i < count && !err && !disconnect_is_pending(watch); i++) {
		err = follow(watch, list, i);
		if (!strict || err == -ENODEV || err == -EOPNOTSUPP)
			err = 0;
	}
	libpuk_list_free(list);
	return err;
}

/* What fails here is tried again at the next tick. */
static void tick(struct libpuk_watch *watch)
{
	uint64_t expiries;

	if (read(watch->timer, &expiries, sizeof(expiries)) < 0)
		return;
	watch->timer_running = false;
	for (size_t i = 0; i < watch->count; i++)
		if (watch->sources[i]->connected)
			source_check_doubts(watch->sources[i]);
	if (watch->all || !watch->sources[0]->connected)
		find_readers(watch, false);
}

/* Returns 1 if the caller has asked for events like watch->event, else 0. */
static int deliver(struct libpuk_watch *watch, const struct source *source)
{
	bool wanted = watch->flags & LIBPUK_WATCH_F_CONNECTIONS;

	switch (watch->event.type) {
	case LIBPUK_EVENT_CONNECTED:
		break;
	case LIBPUK_EVENT_DISCONNECTED:
	case LIBPUK_EVENT_RECONNECTED:
		wanted |= !watch->all;
		break;
	default:
		wanted = true;
	}
	if (wanted)
		watch->event_reader = source->reader;
	return wanted;
}

static int read_source(struct libpuk_watch *watch, struct source *source)
{
	int ret = source_read(source, &watch->event);

	if (!source->connected) {
		epoll_ctl(watch->epoll, EPOLL_CTL_DEL, source->reader->fd, NULL);
		reader_drop_node(source->reader);
	}
	return ret > 0 ? deliver(watch, source) : ret;
}

/* Waits up to @timeout_ms and does one thing. Returns 1 if that is an event. */
static int step(struct libpuk_watch *watch, int timeout_ms, bool *idle)
{
	struct pollfd any = { .fd = watch->epoll, .events = POLLIN };
	struct epoll_event ready;

	for (size_t i = 0; i < watch->count; i++)
		if (source_take_pending(watch->sources[i], &watch->event))
			return deliver(watch, watch->sources[i]);

	/* Unlike epoll_wait(), poll() goes on after SIGSTOP and SIGCONT. */
	switch (poll(&any, 1, timeout_ms)) {
	case -1:
		return fail(errno, "cannot wait for events: %m");
	case 0:
		*idle = true;
		return 0;
	default:
		break;
	}
	/* epoll takes turns among the descriptors that are ready. */
	if (epoll_wait(watch->epoll, &ready, 1, 0) < 1)
		return 0;
	if (ready.data.ptr)
		return read_source(watch, ready.data.ptr);
	tick(watch);
	return 0;
}

int libpuk_watch_next(struct libpuk_watch *watch, int timeout_ms,
		      const struct libpuk_event **event)
{
	int64_t end = now_ns(CLOCK_MONOTONIC) + timeout_ms * NS_PER_MS;
	bool idle = false;
	int ret = 0;

	while (!ret && !idle) {
		int64_t left = end - now_ns(CLOCK_MONOTONIC);
		int ms = left > 0 ? (int)((left - 1) / NS_PER_MS + 1) : 0;

		ret = step(watch, timeout_ms < 0 ? -1 : ms, &idle);
		schedule_tick(watch);
	}
	if (ret > 0)
		*event = &watch->event;
	return ret;
}

static int open_descriptors(struct libpuk_watch *watch)
{
	struct epoll_event input = { .events = EPOLLIN };

	watch->epoll = epoll_create1(EPOLL_CLOEXEC);
	watch->timer = timerfd_create(CLOCK_MONOTONIC,
				      TFD_NONBLOCK | TFD_CLOEXEC);
	if (watch->epoll < 0 || watch->timer < 0 ||
	    epoll_ctl(watch->epoll, EPOLL_CTL_ADD, watch->timer, &input))
		return fail(errno, "cannot wait for events: %m");
	return 0;
}

/* Watches @reader, or with NULL all readers. Returns how many it follows. */
static int create(struct libpuk_reader *reader, unsigned int flags,
		  unsigned int families, unsigned int interval_ms,
		  struct libpuk_watch **watch)
{
	struct libpuk_watch *new;
	int err;

	if (flags & ~(SOURCE_FLAGS | LIBPUK_WATCH_F_CONNECTIONS))
		return fail(EINVAL, "unknown flags %#x", flags);
	if (interval_ms && (interval_ms < PUK_WATCH_INTERVAL_MIN_MS ||
			    interval_ms > PUK_WATCH_INTERVAL_MAX_MS))
		return fail(EINVAL, "the interval must be from %d to %d ms",
			    PUK_WATCH_INTERVAL_MIN_MS, PUK_WATCH_INTERVAL_MAX_MS);
	new = calloc(1, sizeof(*new));
	if (!new)
		return fail_memory();
	new->all = !reader;
	new->flags = flags;
	new->families = families;
	new->interval_ms = interval_ms;
	new->event_reader = reader;

	err = open_descriptors(new);
	if (!err)
		err = reader ? add_source(new, reader) : find_readers(new, true);
	if (err) {
		libpuk_watch_free(new);
		return err;
	}
	/* This wakes an event loop for the first events. */
	if (new->all || flags & LIBPUK_WATCH_F_CONNECTIONS)
		start_timer(new, 1);
	*watch = new;
	return (int)new->count;
}

int libpuk_watch_new(struct libpuk_reader *reader, unsigned int flags,
		     unsigned int families, unsigned int interval_ms,
		     struct libpuk_watch **watch)
{
	int ret;

	ret = check_families(reader, families);
	if (ret)
		return ret;
	if (flags & PUK_WATCH_F_BUTTON &&
	    !(reader->info.features & PUK_FEATURE_BUTTON))
		return fail(EOPNOTSUPP, "this reader (%s) has no button",
			    libpuk_model_name(reader->info.model));
	ret = create(reader, flags, families, interval_ms, watch);
	return ret < 0 ? ret : 0;
}

int libpuk_watch_all_new(unsigned int flags, unsigned int families,
			 unsigned int interval_ms, struct libpuk_watch **watch)
{
	return create(NULL, flags, families, interval_ms, watch);
}

struct libpuk_reader *libpuk_watch_reader(const struct libpuk_watch *watch)
{
	return watch->event_reader;
}

int libpuk_watch_fd(const struct libpuk_watch *watch)
{
	return watch->epoll;
}

void libpuk_watch_free(struct libpuk_watch *watch)
{
	if (!watch)
		return;
	for (size_t i = 0; i < watch->count; i++) {
		struct source *source = watch->sources[i];

		if (watch->all)
			libpuk_reader_close(source->reader);
		else
			ioctl(source->reader->fd, PUK_WATCH,
			      &(struct puk_watch){});
		free(source->tags);
		free(source);
	}
	if (watch->epoll >= 0)
		close(watch->epoll);
	if (watch->timer >= 0)
		close(watch->timer);
	free(watch->sources);
	free(watch);
}
