// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * Events across reconnects and losses. The watch keeps the tags that it has
 * reported. After a gap they are all in doubt: the driver lists those that are
 * still there, which is kept from the caller, and a tag that it does not list
 * has left once several scans have missed it too.
 */
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

#include "watch/internal.h"

#define NS_PER_MS 1000000LL
#define NS_PER_S 1000000000LL
#define TICK_MS 200
#define MISSES_TO_LEAVE 3

struct reported {
	struct puk_tag tag;
	bool in_doubt;
	unsigned int misses;
};

struct libpuk_watch {
	struct libpuk_reader *reader;
	struct puk_watch request;
	struct likeness likeness;
	int epoll, timer;
	bool connected;
	struct reported *tags;
	size_t count;
	struct libpuk_event event;
};

static int64_t now_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

static void tick_soon(struct libpuk_watch *watch)
{
	struct itimerspec once = { .it_value.tv_nsec = TICK_MS * NS_PER_MS };

	timerfd_settime(watch->timer, 0, &once, NULL);
}

static int give(struct libpuk_watch *watch, enum libpuk_event_type type)
{
	watch->event = (struct libpuk_event){
		.time_ns = now_ns(CLOCK_REALTIME),
		.type = type,
	};
	return 1;
}

static bool same_tag(const struct puk_tag *a, const struct puk_tag *b)
{
	return a->family == b->family && a->id == b->id;
}

static struct reported *find(struct libpuk_watch *watch,
			     const struct puk_tag *tag)
{
	for (size_t i = 0; i < watch->count; i++)
		if (same_tag(&watch->tags[i].tag, tag))
			return &watch->tags[i];
	return NULL;
}

static int tag_arrived(struct libpuk_watch *watch, const struct puk_tag *tag)
{
	struct reported *known = find(watch, tag);

	if (known) {
		*known = (struct reported){ .tag = *tag };
		return 0;
	}
	known = reallocarray(watch->tags, watch->count + 1, sizeof(*known));
	if (!known)
		return fail_memory();
	watch->tags = known;
	watch->tags[watch->count++] = (struct reported){ .tag = *tag };
	give(watch, LIBPUK_EVENT_ARRIVED);
	watch->event.tag = *tag;
	return 1;
}

static int tag_left(struct libpuk_watch *watch, struct reported *known)
{
	if (!known)
		return 0;
	give(watch, LIBPUK_EVENT_LEFT);
	watch->event.tag = known->tag;
	*known = watch->tags[--watch->count];
	return 1;
}

static int button(struct libpuk_watch *watch, const struct puk_event *raw)
{
	struct libpuk_event *event = &watch->event;

	give(watch, LIBPUK_EVENT_BUTTON);
	event->text_length = raw->text_length;
	memcpy(event->text, raw->text, raw->text_length);
	if (!(raw->flags & PUK_EVENT_F_CUT) &&
	    strlen(event->text) == event->text_length)
		find_button_id(watch->reader, event->text, &event->tag);
	return 1;
}

static int gap(struct libpuk_watch *watch, enum libpuk_event_type type)
{
	for (size_t i = 0; i < watch->count; i++) {
		watch->tags[i].in_doubt = true;
		watch->tags[i].misses = 0;
	}
	tick_soon(watch);
	return give(watch, type);
}

static int translate(struct libpuk_watch *watch, const struct puk_event *raw)
{
	switch (raw->type) {
	case PUK_EVENT_ARRIVED:
		return tag_arrived(watch, &raw->tag);
	case PUK_EVENT_LEFT:
		return tag_left(watch, find(watch, &raw->tag));
	case PUK_EVENT_BUTTON:
		return button(watch, raw);
	case PUK_EVENT_LOST:
		return gap(watch, LIBPUK_EVENT_LOST);
	default:
		return 0;
	}
}

static int read_event(struct libpuk_watch *watch)
{
	struct puk_event raw;
	int ret;

	if (read(watch->reader->fd, &raw, sizeof(raw)) < 0) {
		if (errno == EAGAIN)
			return 0;
		if (errno != ENODEV)
			return fail(errno, "cannot read an event: %m");
		epoll_ctl(watch->epoll, EPOLL_CTL_DEL, watch->reader->fd, NULL);
		watch->connected = false;
		return gap(watch, LIBPUK_EVENT_DISCONNECTED);
	}
	ret = translate(watch, &raw);
	if (ret > 0) {
		watch->event.time_ns -= now_ns(CLOCK_MONOTONIC) -
					(int64_t)raw.time_ns;
		watch->event.flags = raw.flags;
		watch->event.lost = raw.lost;
	}
	return ret;
}

static int subscribe(struct libpuk_watch *watch)
{
	struct epoll_event input = { .events = EPOLLIN };
	int err;

	err = take_likeness(watch->reader, &watch->likeness) ?:
	      libpuk_command(watch->reader, PUK_WATCH, &watch->request);
	if (err)
		return err;
	if (epoll_ctl(watch->epoll, EPOLL_CTL_ADD, watch->reader->fd, &input))
		return fail(errno, "cannot wait for events: %m");
	watch->connected = true;
	return 0;
}

/* A scan that fails proves nothing, and is tried again at the next tick. */
static void count_misses(struct libpuk_watch *watch)
{
	struct puk_tag *tags = NULL;
	bool in_doubt = false;
	int count;

	for (size_t i = 0; i < watch->count; i++)
		in_doubt |= watch->tags[i].in_doubt;
	if (!in_doubt)
		return;
	count = libpuk_scan(watch->reader, watch->request.families,
			    LIBPUK_AFI_ANY, &tags);
	for (size_t i = 0; count >= 0 && i < watch->count; i++) {
		struct reported *known = &watch->tags[i];

		known->misses += known->in_doubt;
		for (int j = 0; j < count; j++)
			if (same_tag(&known->tag, &tags[j]))
				known->misses = 0;
	}
	free(tags);
	tick_soon(watch);
}

static int tick(struct libpuk_watch *watch)
{
	uint64_t ticks;

	if (read(watch->timer, &ticks, sizeof(ticks)) < 0)
		return 0;
	if (watch->connected) {
		count_misses(watch);
		return 0;
	}
	tick_soon(watch);
	if (reconnect(watch->reader, &watch->likeness) || subscribe(watch))
		return 0;
	return give(watch, LIBPUK_EVENT_RECONNECTED);
}

/* Waits up to @timeout_ms and does one thing. Returns 1 if that is an event. */
static int step(struct libpuk_watch *watch, int timeout_ms, bool *idle)
{
	struct pollfd fds[] = {
		{ watch->connected ? watch->reader->fd : -1, POLLIN, 0 },
		{ watch->timer, POLLIN, 0 },
	};
	int ready;

	for (size_t i = 0; i < watch->count; i++)
		if (watch->tags[i].misses >= MISSES_TO_LEAVE)
			return tag_left(watch, &watch->tags[i]);

	ready = poll(fds, ARRAY_SIZE(fds), timeout_ms);
	if (ready < 0)
		return fail(errno, "cannot wait for events: %m");
	*idle = !ready;
	return fds[0].revents ? read_event(watch) : tick(watch);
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
	}
	if (ret > 0)
		*event = &watch->event;
	return ret;
}

static int start(struct libpuk_watch *watch)
{
	struct epoll_event input = { .events = EPOLLIN };

	watch->epoll = epoll_create1(EPOLL_CLOEXEC);
	watch->timer = timerfd_create(CLOCK_MONOTONIC,
				      TFD_NONBLOCK | TFD_CLOEXEC);
	if (watch->epoll < 0 || watch->timer < 0 ||
	    epoll_ctl(watch->epoll, EPOLL_CTL_ADD, watch->timer, &input))
		return fail(errno, "cannot wait for events: %m");
	return subscribe(watch);
}

int libpuk_watch_new(struct libpuk_reader *reader, unsigned int flags,
		     unsigned int families, unsigned int interval_ms,
		     struct libpuk_watch **watch)
{
	bool has_button = reader->info.features & PUK_FEATURE_BUTTON;
	struct libpuk_watch *new;
	int err;

	err = check_families(reader, families);
	if (err)
		return err;
	if (flags & PUK_WATCH_F_BUTTON && !has_button)
		return fail(EOPNOTSUPP, "this reader (%s) has no button",
			    libpuk_model_name(reader->info.model));
	if (!flags)
		flags = PUK_WATCH_F_TAGS | (has_button ? PUK_WATCH_F_BUTTON : 0);

	new = calloc(1, sizeof(*new));
	if (!new)
		return fail_memory();
	new->reader = reader;
	new->request.hdr.flags = flags;
	new->request.families = families;
	new->request.interval_ms = interval_ms;
	err = start(new);
	if (err) {
		libpuk_watch_free(new);
		return err;
	}
	*watch = new;
	return 0;
}

int libpuk_watch_fd(const struct libpuk_watch *watch)
{
	return watch->epoll;
}

void libpuk_watch_free(struct libpuk_watch *watch)
{
	if (!watch)
		return;
	ioctl(watch->reader->fd, PUK_WATCH, &(struct puk_watch){});
	if (watch->epoll >= 0)
		close(watch->epoll);
	if (watch->timer >= 0)
		close(watch->timer);
	free(watch->tags);
	free(watch);
}
