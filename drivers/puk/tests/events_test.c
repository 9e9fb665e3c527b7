// SPDX-License-Identifier: GPL-2.0-only
/* A watch's queue lists the present tags, even when it overflows. */

#include <kunit/test.h>
#include <linux/prandom.h>

#include "../reader/events.c"
#include "../reader/tags.c"

#define FAMILY	PUK_FAMILY_ISO15693

struct rig {
	struct puk_events events;
	struct puk_tags present;
	struct puk_tags believed;
	u64 sequence;
};

/* The tag arrives if it is away, and leaves if it is there. */
static void toggle(struct rig *rig, u64 id)
{
	struct puk_event event = { .tag = { .id = id, .family = FAMILY } };
	int index = puk_tags_find(&rig->present, &event.tag);

	event.type = index < 0 ? PUK_EVENT_ARRIVED : PUK_EVENT_LEFT;
	if (index < 0)
		puk_tags_add(&rig->present, &event.tag);
	else
		puk_tags_remove(&rig->present, index);
	puk_events_push(&rig->events, &event);
}

/* Read as a program would, and check that each event makes sense to it. */
static void read_events(struct kunit *test, unsigned int most)
{
	struct rig *rig = test->priv;
	struct puk_event event;
	int index;

	while (most-- && puk_events_pop(&rig->events, &event)) {
		rig->sequence += 1 + event.lost;
		KUNIT_ASSERT_EQ(test, event.sequence, rig->sequence);

		if (event.type == PUK_EVENT_LOST) {
			rig->believed.count = 0;
		} else if (event.type == PUK_EVENT_ARRIVED) {
			index = puk_tags_add(&rig->believed, &event.tag);
			KUNIT_ASSERT_EQ(test, index, 0);
		} else {
			index = puk_tags_find(&rig->believed, &event.tag);
			KUNIT_ASSERT_GE(test, index, 0);
			puk_tags_remove(&rig->believed, index);
		}
	}
}

static void expect_present_tags(struct kunit *test)
{
	struct rig *rig = test->priv;
	unsigned int i;

	read_events(test, UINT_MAX);
	KUNIT_EXPECT_FALSE(test, puk_events_ready(&rig->events));
	KUNIT_ASSERT_EQ(test, rig->believed.count, rig->present.count);
	for (i = 0; i < rig->present.count; i++)
		KUNIT_EXPECT_GE(test, puk_tags_find(&rig->believed,
						    &rig->present.tag[i]), 0);
}

static void a_new_watch_hears_of_more_tags_than_fit(struct kunit *test)
{
	struct rig *rig = test->priv;
	unsigned int id;

	for (id = 0; id < PUK_EVENTS_MAX + 10; id++)
		toggle(rig, id);
	puk_events_init(&rig->events, &rig->present, PUK_FAMILY_BIT(FAMILY), 0);
	toggle(rig, 3);
	expect_present_tags(test);

	puk_events_init(&rig->events, &rig->present, ~PUK_FAMILY_BIT(FAMILY),
			0);
	KUNIT_EXPECT_FALSE(test, puk_events_ready(&rig->events));
}

static void overflow_loses_the_oldest_and_says_so(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct puk_event event;
	unsigned int i;

	for (i = 0; i < PUK_EVENTS_MAX + 5; i++)
		toggle(rig, 1);

	KUNIT_ASSERT_TRUE(test, puk_events_pop(&rig->events, &event));
	KUNIT_EXPECT_EQ(test, event.type, PUK_EVENT_LOST);
	KUNIT_EXPECT_EQ(test, event.lost, 5);
	KUNIT_ASSERT_TRUE(test, puk_events_pop(&rig->events, &event));
	KUNIT_EXPECT_EQ(test, event.flags, PUK_EVENT_F_ALREADY);
	KUNIT_ASSERT_TRUE(test, puk_events_pop(&rig->events, &event));
	KUNIT_EXPECT_EQ(test, event.type, PUK_EVENT_LEFT);
}

static void more_arrivals_than_fit_are_not_lost(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct puk_event event;
	unsigned int id;

	for (id = 0; id < PUK_TAGS_MAX; id++)
		toggle(rig, id);
	for (id = 0; id < PUK_TAGS_MAX; id++) {
		KUNIT_ASSERT_TRUE(test, puk_events_pop(&rig->events, &event));
		KUNIT_ASSERT_EQ(test, event.type, PUK_EVENT_ARRIVED);
		KUNIT_ASSERT_EQ(test, event.tag.id, id);
		KUNIT_ASSERT_EQ(test, event.flags, 0);
	}
	KUNIT_EXPECT_FALSE(test, puk_events_ready(&rig->events));
}

static void a_slow_reader_ends_up_with_the_present_tags(struct kunit *test)
{
	struct rig *rig = test->priv;
	struct rnd_state random;
	unsigned int round, n;

	prandom_seed_state(&random, 1);
	for (round = 0; round < 30; round++) {
		for (n = prandom_u32_state(&random) % 300; n; n--)
			toggle(rig, prandom_u32_state(&random) % 40);
		read_events(test, prandom_u32_state(&random) % 100);
	}
	expect_present_tags(test);
}

static int events_test_init(struct kunit *test)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	if (!rig)
		return -ENOMEM;

	puk_events_init(&rig->events, NULL, 0, 0);
	test->priv = rig;
	return 0;
}

static struct kunit_case events_cases[] = {
	KUNIT_CASE(a_new_watch_hears_of_more_tags_than_fit),
	KUNIT_CASE(overflow_loses_the_oldest_and_says_so),
	KUNIT_CASE(more_arrivals_than_fit_are_not_lost),
	KUNIT_CASE(a_slow_reader_ends_up_with_the_present_tags),
	{ }
};

static struct kunit_suite events_suite = {
	.name = "puk_events",
	.init = events_test_init,
	.test_cases = events_cases,
};

kunit_test_suite(events_suite);
