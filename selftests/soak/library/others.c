// SPDX-License-Identifier: GPL-2.0-only
/* The watchers, and a rival program that scans, selects, silences and claims */
#include <inttypes.h>
#include <stdlib.h>

#include "soak.h"

#define POLL_MS		150
#define WAKE_MS		100
#define RIVAL_PAUSE_MS	400
/* A firmware may take a second for each request of three whole polls. */
#define SETTLE_US	(90 * 1000000LL)

static void complain(const struct episode *episode, const char *what, __u64 id)
{
	tally->violations[WRONG_EVENT]++;
	printf("# seed %" PRIu64 " (%s): %s %llX\n", episode->seed,
	       episode->firmware, what, id);
}

static unsigned int bit_of(const struct episode *episode,
			   const struct puk_tag *tag)
{
	for (size_t i = 0; i < episode->tag_count; i++)
		if (episode->tags[i].family == tag->family &&
		    episode->tags[i].id == tag->id)
			return 1U << i;
	complain(episode, "there is no such tag as", tag->id);
	return 0;
}

static void take_event(struct watcher *watcher, const struct libpuk_event *event)
{
	bool arrived = event->type == LIBPUK_EVENT_ARRIVED;
	unsigned int bit;

	if (!arrived && event->type != LIBPUK_EVENT_LEFT)
		return;
	tally->events++;
	bit = bit_of(watcher->episode, &event->tag);
	if (bit && arrived == !!(watcher->present & bit))
		complain(watcher->episode, "the same event came twice for",
			 event->tag.id);
	watcher->present = arrived ? watcher->present | bit :
				     watcher->present & ~bit;
}

static void *watch_tags(void *argument)
{
	struct watcher *watcher = argument;
	struct libpuk_reader *reader = open_reader(watcher->episode);
	const struct libpuk_event *event;
	struct libpuk_watch *watch;

	if (libpuk_watch_new(reader, 0, 0, POLL_MS, &watch))
		fail("cannot watch: %s", libpuk_error_message());
	while (!watcher->episode->ending) {
		int result = libpuk_watch_next(watch, WAKE_MS, &event);

		if (result < 0)
			fail("the watch failed: %s", libpuk_error_message());
		if (result)
			take_event(watcher, event);
	}
	libpuk_watch_free(watch);
	libpuk_reader_close(reader);
	return NULL;
}

static void scan(const struct episode *episode, struct libpuk_reader *reader)
{
	struct puk_tag *tags;
	int count = libpuk_scan(reader, 0, LIBPUK_AFI_ANY, &tags);

	for (int i = 0; i < count; i++)
		bit_of(episode, &tags[i]);
	if (count >= 0)
		free(tags);
}

/* Leaves the tag in a state that a careless job would trip over. */
static void meddle(struct libpuk_reader *reader, const struct puk_tag *tag,
		   bool silence)
{
	struct puk_tag_command command = {
		.target = { .id = tag->id, .mode = PUK_TARGET_ID },
	};

	if (tag->family == PUK_FAMILY_PICOTAG)
		libpuk_picotag_select(reader, &command);
	else if (tag->family == PUK_FAMILY_ISO15693 && silence)
		libpuk_iso15693_stay_quiet(reader, &command);
	else if (tag->family == PUK_FAMILY_ISO15693)
		libpuk_iso15693_select(reader, &command);
}

/* Its calls may fail, since it meets the jobs' faults too. */
static void *compete(void *argument)
{
	struct episode *episode = argument;
	struct libpuk_reader *reader = open_reader(episode);
	uint64_t state = ~episode->seed;

	while (!episode->jobs_ended) {
		unsigned int choice = next_random(&state) % 8;
		bool claimed = next_random(&state) % 2 &&
			       !libpuk_reader_claim(reader);

		if (choice < 2)
			scan(episode, reader);
		meddle(reader, &episode->tags[next_random(&state) % episode->tag_count],
		       choice == 2);
		if (claimed)
			libpuk_reader_release(reader);
		tally->claims += claimed;
		usleep(next_random(&state) % RIVAL_PAUSE_MS * 1000);
	}
	libpuk_reader_close(reader);
	return NULL;
}

static void start_thread(pthread_t *thread, void *(*run)(void *), void *argument)
{
	if (pthread_create(thread, NULL, run, argument))
		fail("cannot start a thread");
}

void start_others(struct episode *episode)
{
	for (int i = 0; i < WATCHERS; i++) {
		struct watcher *watcher = &episode->watchers[i];

		watcher->episode = episode;
		start_thread(&watcher->thread, watch_tags, watcher);
	}
	start_thread(&episode->rival, compete, episode);
}

static bool watchers_see(const struct episode *episode, unsigned int present)
{
	for (int i = 0; i < WATCHERS; i++)
		if (episode->watchers[i].present != present)
			return false;
	return true;
}

/*
 * The first of each pair of tags goes on the reader afresh, which wakes it if it
 * is quiet. The rival has stopped by then, so it stays awake.
 */
static void check_watchers(struct episode *episode)
{
	int64_t deadline = now_us() + SETTLE_US;
	unsigned int present = 0;

	emu_ask(&episode->emu, "remove all");
	for (size_t i = 0; i < episode->tag_count; i += 2) {
		emu_ask(&episode->emu, "insert %llX", episode->tags[i].id);
		present |= 1U << i;
	}
	while (!watchers_see(episode, present) && now_us() < deadline)
		usleep(WAKE_MS * 1000);
	if (!watchers_see(episode, present))
		complain(episode, "a watcher is wrong about the tags with the bits",
			 episode->watchers[0].present ^ present);
}

void stop_others(struct episode *episode)
{
	episode->jobs_ended = true;
	pthread_join(episode->rival, NULL);
	check_watchers(episode);
	episode->ending = true;
	for (int i = 0; i < WATCHERS; i++)
		pthread_join(episode->watchers[i].thread, NULL);
}
