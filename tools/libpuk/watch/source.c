// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * One reader's events across reconnects and losses. A source remembers the tags
 * that it has reported. After a gap in the events they are all in doubt. The
 * driver then lists those that are still there, which the caller is not told
 * again, and a tag that it does not list has left once several scans have
 * missed it too.
 */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "watch/internal.h"

#define MISSES_TO_LEAVE 3

static int make_event(struct libpuk_event *event, enum libpuk_event_type type)
{
	*event = (struct libpuk_event){
		.time_ns = now_ns(CLOCK_REALTIME),
		.type = type,
	};
	return 1;
}

static bool same_tag(const struct puk_tag *a, const struct puk_tag *b)
{
	return a->family == b->family && a->id == b->id;
}

static struct present_tag *find_present(struct source *source,
					const struct puk_tag *tag)
{
	for (size_t i = 0; i < source->count; i++)
		if (same_tag(&source->tags[i].tag, tag))
			return &source->tags[i];
	return NULL;
}

static int tag_arrived(struct source *source, const struct puk_tag *tag,
		       struct libpuk_event *event)
{
	struct present_tag *known = find_present(source, tag);

	if (known) {
		*known = (struct present_tag){ .tag = *tag };
		return 0;
	}
	known = reallocarray(source->tags, source->count + 1, sizeof(*known));
	if (!known)
		return fail_memory();
	source->tags = known;
	source->tags[source->count++] = (struct present_tag){ .tag = *tag };
	make_event(event, LIBPUK_EVENT_ARRIVED);
	event->tag = *tag;
	return 1;
}

static int tag_left(struct source *source, struct present_tag *known,
		    struct libpuk_event *event)
{
	if (!known)
		return 0;
	make_event(event, LIBPUK_EVENT_LEFT);
	event->tag = known->tag;
	*known = source->tags[--source->count];
	return 1;
}

static int button_line(struct source *source, const struct puk_event *raw,
		       struct libpuk_event *event)
{
	make_event(event, LIBPUK_EVENT_BUTTON);
	event->text_length = raw->text_length;
	memcpy(event->text, raw->text, raw->text_length);
	if (!(raw->flags & PUK_EVENT_F_CUT) &&
	    strlen(event->text) == event->text_length)
		find_button_id(source, event->text, &event->tag);
	return 1;
}

static void doubt_all_tags(struct source *source)
{
	for (size_t i = 0; i < source->count; i++) {
		source->tags[i].in_doubt = true;
		source->tags[i].misses = 0;
	}
}

static int translate(struct source *source, const struct puk_event *raw,
		     struct libpuk_event *event)
{
	switch (raw->type) {
	case PUK_EVENT_ARRIVED:
		return tag_arrived(source, &raw->tag, event);
	case PUK_EVENT_LEFT:
		return tag_left(source, find_present(source, &raw->tag), event);
	case PUK_EVENT_BUTTON:
		return button_line(source, raw, event);
	case PUK_EVENT_LOST:
		doubt_all_tags(source);
		return make_event(event, LIBPUK_EVENT_LOST);
	default:
		return 0;
	}
}

int source_read(struct source *source, struct libpuk_event *event)
{
	struct puk_event raw;
	int ret;

	if (read(source->reader->fd, &raw, sizeof(raw)) < 0) {
		if (errno == EAGAIN)
			return 0;
		if (errno != ENODEV)
			return fail(errno, "cannot read an event: %m");
		source->connected = false;
		doubt_all_tags(source);
		return make_event(event, LIBPUK_EVENT_DISCONNECTED);
	}
	ret = translate(source, &raw, event);
	if (ret > 0) {
		event->time_ns = now_ns(CLOCK_REALTIME) -
				 now_ns(CLOCK_MONOTONIC) + (int64_t)raw.time_ns;
		event->flags = raw.flags;
		event->lost = raw.lost;
	}
	return ret;
}

int source_take_pending(struct source *source, struct libpuk_event *event)
{
	if (source->announce) {
		make_event(event, source->announce);
		source->announce = 0;
		return 1;
	}
	for (size_t i = 0; i < source->count; i++)
		if (source->tags[i].misses >= MISSES_TO_LEAVE)
			return tag_left(source, &source->tags[i], event);
	return 0;
}

int source_subscribe(struct source *source)
{
	int err = record_identity(source->reader, &source->identity);

	if (err)
		return err;
	return libpuk_command(source->reader, PUK_WATCH, &source->request);
}

static unsigned int families_in_doubt(const struct source *source)
{
	unsigned int families = 0;

	for (size_t i = 0; i < source->count; i++)
		if (source->tags[i].in_doubt)
			families |= PUK_FAMILY_BIT(source->tags[i].tag.family);
	return families;
}

bool source_has_doubts(const struct source *source)
{
	return families_in_doubt(source);
}

/* A scan that fails proves nothing, and is tried again at the next call. */
void source_check_doubts(struct source *source)
{
	unsigned int families = families_in_doubt(source);
	struct puk_tag *tags;
	int count;

	if (!families)
		return;
	count = scan_unless_claimed(source->reader, families, &tags);
	if (count < 0)
		return;
	for (size_t i = 0; i < source->count; i++) {
		struct present_tag *known = &source->tags[i];

		known->misses += known->in_doubt;
		for (int j = 0; j < count; j++)
			if (same_tag(&known->tag, &tags[j]))
				known->misses = 0;
	}
	free(tags);
}
