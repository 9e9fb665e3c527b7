/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * A watch (watch.c) waits for its sources, one for each reader. A source
 * (source.c) turns the driver's events into the caller's, across reconnects.
 */
#ifndef LIBPUK_WATCH_INTERNAL_H
#define LIBPUK_WATCH_INTERNAL_H

#include <limits.h>
#include <time.h>

#include "core/internal.h"

#define NS_PER_MS 1000000LL
#define NS_PER_S 1000000000LL

/* What a reader is recognised by when it comes back */
struct reader_identity {
	char model[16];
	char serial[4 * PUK_SERIAL_MAX + 1];
	char port[sizeof(((struct puk_info *)0)->port)];
	char link[PATH_MAX];
	bool ambiguous;		/* another has the same model and serial */
};

/* A tag whose arrival the caller has been told of */
struct present_tag {
	struct puk_tag tag;
	bool in_doubt;		/* it may have left during a gap in the events */
	unsigned int misses;	/* scans that have not found it since */
};

struct source {
	struct libpuk_reader *reader;
	struct puk_watch request;
	struct reader_identity identity;
	bool connected;
	/* A connection that the caller has yet to be told of, or 0 */
	enum libpuk_event_type announce;
	struct present_tag *tags;
	size_t count;
	/* The families whose ids the button was seen to send in each order */
	unsigned int high_byte_first, low_byte_first;
};

static inline int64_t now_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

/* source.c. Those with @event return 1 if they have filled it in. */
int source_subscribe(struct source *source);
int source_take_pending(struct source *source, struct libpuk_event *event);
int source_read(struct source *source, struct libpuk_event *event);
bool source_has_doubts(const struct source *source);
void source_check_doubts(struct source *source);

/* scan.c: libpuk_scan(), but -EAGAIN while anyone holds the claim */
int scan_unless_claimed(struct libpuk_reader *reader, unsigned int families,
			struct puk_tag **tags);

/* reconnect.c */
int record_identity(const struct libpuk_reader *reader,
		    struct reader_identity *identity);
/* Whether entry @i of @list is the reader of a source that has lost it */
bool is_same_reader(const struct source *source, const struct libpuk_list *list,
		    int i);

/* button.c: sets @tag if @text names one beyond doubt */
void find_button_id(struct source *source, const char *text,
		    struct puk_tag *tag);

#endif
