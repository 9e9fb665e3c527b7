/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef LIBPUK_WATCH_H
#define LIBPUK_WATCH_H

#include <libpuk/reader.h>

#ifdef __cplusplus
extern "C" {
#endif

struct libpuk_watch;

/* Besides PUK_WATCH_F_*: tell when each reader connects and disconnects. */
#define LIBPUK_WATCH_F_CONNECTIONS	(1U << 16)

/**
 * enum libpuk_event_type - what happened; skip the types that you do not know
 * @LIBPUK_EVENT_ARRIVED: a tag is in the field
 * @LIBPUK_EVENT_LEFT: it has gone
 * @LIBPUK_EVENT_BUTTON: the reader sent a line of text
 * @LIBPUK_EVENT_LOST: events were discarded because they were read too slowly;
 *	those that follow put the list of tags right
 * @LIBPUK_EVENT_DISCONNECTED: the reader has gone, and the watch waits for it
 * @LIBPUK_EVENT_RECONNECTED: it is back; the events that follow tell which tags
 *	came and went meanwhile
 * @LIBPUK_EVENT_CONNECTED: the watch has begun to follow a reader; given only
 *	with %LIBPUK_WATCH_F_CONNECTIONS
 */
enum libpuk_event_type {
	LIBPUK_EVENT_ARRIVED = 1,
	LIBPUK_EVENT_LEFT,
	LIBPUK_EVENT_BUTTON,
	LIBPUK_EVENT_LOST,
	LIBPUK_EVENT_DISCONNECTED,
	LIBPUK_EVENT_RECONNECTED,
	LIBPUK_EVENT_CONNECTED,
};

/**
 * struct libpuk_event - one event
 * @time_ns: when it was noticed, in nanoseconds since 1970 UTC
 * @tag: the tag. For the button, the one that @text names in a byte order that
 *	is certain, which may take one scan to find out; else its family is 0
 * @type: what happened
 * @flags: %PUK_EVENT_F_ALREADY and %PUK_EVENT_F_CUT
 * @lost: with %LIBPUK_EVENT_LOST, how many
 * @text_length: with %LIBPUK_EVENT_BUTTON, bytes in @text
 * @text: the line, unescaped, followed by NUL
 *
 * The library owns this struct, and may add fields at the end.
 */
struct libpuk_event {
	int64_t time_ns;
	struct puk_tag tag;
	enum libpuk_event_type type;
	uint32_t flags;
	uint32_t lost;
	uint32_t text_length;
	char text[PUK_TEXT_MAX + 8];
};

/**
 * libpuk_watch_new() - watch a reader, across reconnects
 * @reader: the reader, which must outlast the watch and can still be used. It
 *	is opened anew when the same reader comes back, on whatever node
 * @flags: %PUK_WATCH_F_TAGS, %PUK_WATCH_F_BUTTON or both; neither is all that
 *	it has. %LIBPUK_WATCH_F_CONNECTIONS adds %LIBPUK_EVENT_CONNECTED at the
 *	start; this watch always tells of a disconnect and a reconnect
 * @families: PUK_FAMILY_BIT() of each family wanted; 0 is all that it has
 * @interval_ms: the longest pause between two polls; 0 is the driver's default
 * @watch: gets the watch
 *
 * Return: 0 or a negative errno.
 */
int libpuk_watch_new(struct libpuk_reader *reader, unsigned int flags,
		     unsigned int families, unsigned int interval_ms,
		     struct libpuk_watch **watch);

/**
 * libpuk_watch_all_new() - watch every reader, those attached later included
 * @flags: as for libpuk_watch_new(), but there are no events about connections
 *	without %LIBPUK_WATCH_F_CONNECTIONS
 * @families: PUK_FAMILY_BIT() of each family wanted; 0 is all
 * @interval_ms: as for libpuk_watch_new()
 * @watch: gets the watch
 *
 * The watch opens the readers itself, read-only. Each is asked for as much of
 * @flags and @families as it has, and one that has none of it is left out. A
 * tag in the field of two readers arrives at each.
 *
 * Return: the number of readers that it follows now, which may be 0, or a
 * negative errno, such as -EACCES if one of them cannot be opened.
 */
int libpuk_watch_all_new(unsigned int flags, unsigned int families,
			 unsigned int interval_ms, struct libpuk_watch **watch);

/**
 * libpuk_watch_reader() - the reader that the last event came from
 * @watch: from libpuk_watch_new() or libpuk_watch_all_new()
 *
 * Return: a reader that can be used for commands and stays valid as long as
 * @watch, across reconnects. NULL before the first event of a watch of all.
 */
struct libpuk_reader *libpuk_watch_reader(const struct libpuk_watch *watch);

/**
 * libpuk_watch_next() - wait for the next event
 * @watch: from libpuk_watch_new() or libpuk_watch_all_new()
 * @timeout_ms: how long to wait; negative is for ever
 * @event: gets the event, which lasts until the next call
 *
 * For each tag, arrived and left strictly alternate, whatever happens to the
 * link.
 *
 * Return: 1 with an event, 0 when the time is up, -EINTR after a signal, or
 * another negative errno.
 */
int libpuk_watch_next(struct libpuk_watch *watch, int timeout_ms,
		      const struct libpuk_event **event);

/**
 * libpuk_watch_fd() - a descriptor for an event loop
 * @watch: from libpuk_watch_new() or libpuk_watch_all_new()
 *
 * When it is readable, call libpuk_watch_next() with timeout 0 until that
 * returns 0.
 *
 * Return: the descriptor, which stays the same across reconnects.
 */
int libpuk_watch_fd(const struct libpuk_watch *watch);

/**
 * libpuk_watch_free() - end a watch
 * @watch: the watch, or NULL
 */
void libpuk_watch_free(struct libpuk_watch *watch);

#ifdef __cplusplus
}
#endif

#endif
