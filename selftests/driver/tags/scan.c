// SPDX-License-Identifier: GPL-2.0-only
/* PUK_SCAN finds every tag, in the fewest rounds that the protocol allows. */
#include "../../lib/crowd.h"
#include "../common/harness.h"

static struct puk_tag found[CROWD_MAX];

static struct puk_scan a_scan(__u32 families)
{
	return (struct puk_scan){
		.tags = (uintptr_t)found,
		.capacity = ARRAY_SIZE(found),
		.families = families,
	};
}

static const struct puk_tag *find(const struct puk_scan *scan, __u64 id)
{
	for (size_t i = 0; i < scan->total && i < scan->capacity; i++)
		if (found[i].id == id)
			return &found[i];
	return NULL;
}

static bool finds_exactly(int fd, struct puk_scan scan,
			  const struct crowd *ids)
{
	size_t seen = 0;
	int error = call(fd, PUK_SCAN, &scan);

	for (size_t i = 0; i < ids->count; i++)
		seen += !!find(&scan, ids->id[i]);
	if (!error && seen == ids->count && scan.total == seen)
		return true;
	printf("# %s: %u tags, with %zu of the %zu wanted\n", strerror(error),
	       scan.total, seen, ids->count);
	return false;
}

TEST(masks_find_all_tags_in_one_round_plus_one_per_collided_slot)
{
	static const struct {
		const char *chip;
		__u32 family;
		size_t count;
	} crowds[] = {
		{ "slix", ISO15693_BIT, 1 },
		{ "slix", ISO15693_BIT, 10 },
		{ "slix", ISO15693_BIT, 100 },
		{ "tagit", TAGIT_BIT, 1 },
		{ "tagit", TAGIT_BIT, 10 },
		{ "tagit", TAGIT_BIT, 100 },
	};
	struct emulated reader;

	emulated_start(&reader, PUK_MODEL_HF);
	for (size_t i = 0; i < ARRAY_SIZE(crowds); i++) {
		struct crowd ids = crowd_add(&reader.emu, crowds[i].chip,
					     crowds[i].count);

		emu_ask(&reader.emu, "clear");
		EXPECT_TRUE(finds_exactly(reader.fd, a_scan(crowds[i].family),
					  &ids));
		EXPECT_EQ(crowd_rounds(&ids), emu_stat(&reader.emu, "requests"))
			TH_LOG("for %zu of %s", ids.count, crowds[i].chip);
		emu_ask(&reader.emu, "delete all");
	}
}

TEST(ids_that_differ_only_at_the_top_are_told_apart)
{
	struct crowd ids = { .count = 2 };
	struct emulated reader;

	emulated_start(&reader, PUK_MODEL_HF);
	ids.id[0] = emulated_add(&reader, "tagit,id=1ABCDEF0");
	ids.id[1] = emulated_add(&reader, "tagit,id=2ABCDEF0");
	EXPECT_TRUE(finds_exactly(reader.fd, a_scan(TAGIT_BIT), &ids));
	EXPECT_EQ(32 / 4, emu_stat(&reader.emu, "cmd.0206"));
}

TEST(an_afi_and_silence_leave_tags_out_of_a_scan)
{
	struct puk_scan scan = a_scan(0);
	struct crowd ids = { .count = 2 };
	struct emulated reader;
	__u64 other;

	emulated_start(&reader, PUK_MODEL_HF);
	other = emulated_add(&reader, "slix,afi=31");
	ids.id[0] = emulated_add(&reader, "slix,afi=42");
	ids.id[1] = emulated_add(&reader, "tagit");
	scan.hdr.flags = PUK_SCAN_F_AFI;
	scan.afi = 0x42;
	EXPECT_TRUE(finds_exactly(reader.fd, scan, &ids));

	ASSERT_EQ(0, call_tag(reader.fd, PUK_ISO15693_STAY_QUIET, other));
	EXPECT_TRUE(finds_exactly(reader.fd, a_scan(0), &ids));
}

TEST(picotags_are_woken_so_that_a_second_scan_is_the_same)
{
	struct emulated reader;
	struct crowd ids;

	emulated_start(&reader, PUK_MODEL_HF);
	ids = crowd_add(&reader.emu, "picotag", 5);
	EXPECT_TRUE(finds_exactly(reader.fd, a_scan(PICOTAG_BIT), &ids));
	EXPECT_EQ(NULL, strstr(emu_ask(&reader.emu, "tags"), "halted"));
	EXPECT_TRUE(finds_exactly(reader.fd, a_scan(PICOTAG_BIT), &ids));

	/* A halt that is not confirmed must cost no tag, now or later. */
	emu_ask(&reader.emu, "fault flip cmd=0503 after=2 at=7");
	call(reader.fd, PUK_SCAN,
	     &(struct puk_scan){ .families = PICOTAG_BIT });
	EXPECT_TRUE(finds_exactly(reader.fd, a_scan(PICOTAG_BIT), &ids));
}

TEST(every_family_is_found_in_order_and_described)
{
	static const char *const specs[] = {
		[PUK_FAMILY_TAGIT] = "tagit",
		[PUK_FAMILY_TIRIS] = "tiris-rw",
		[PUK_FAMILY_ISO15693] = "slix,dsfid=5A",
		[PUK_FAMILY_PICOTAG] = "picotag",
		[PUK_FAMILY_EM4102] = "em4102",
	};
	struct puk_tag wanted[] = {
		{ .family = PUK_FAMILY_TAGIT },
		{ .family = PUK_FAMILY_TIRIS, .valid = PUK_TAG_HAS_TIRIS_TYPE,
		  .tiris_type = PUK_TIRIS_TYPE_READ_WRITE },
		{ .family = PUK_FAMILY_ISO15693, .valid = PUK_TAG_HAS_DSFID,
		  .dsfid = 0x5a },
		{ .family = PUK_FAMILY_PICOTAG },
		{ .family = PUK_FAMILY_EM4102 },
	};
	struct puk_scan scan = a_scan(0);
	struct emulated reader;

	emulated_start(&reader, PUK_MODEL_TRIBAND);
	EXPECT_TRUE(finds_exactly(reader.fd, scan, &(struct crowd){}));
	for (size_t i = 0; i < ARRAY_SIZE(wanted); i++)
		wanted[i].id = emulated_add(&reader, specs[wanted[i].family]);

	memset(found, 0xff, sizeof(found));
	ASSERT_EQ(0, call(reader.fd, PUK_SCAN, &scan));
	ASSERT_EQ(ARRAY_SIZE(wanted), scan.total);
	EXPECT_STREQ(to_hex(wanted, sizeof(wanted)),
		     to_hex(found, sizeof(wanted)));

	memset(found, 0, sizeof(found));
	scan.capacity = 1;
	ASSERT_EQ(0, call(reader.fd, PUK_SCAN, &scan));
	EXPECT_EQ(ARRAY_SIZE(wanted), scan.total);
	EXPECT_EQ(wanted[0].id, found[0].id);
	EXPECT_EQ(0, found[1].id);

	scan.tags = 8;
	EXPECT_EQ(EFAULT, call(reader.fd, PUK_SCAN, &scan));
}

TEST(the_pico_mega_scans_with_its_own_list)
{
	struct puk_scan scan = a_scan(0);
	struct emulated reader;
	struct crowd ids = {};

	emulated_start(&reader, PUK_MODEL_MEGA);
	EXPECT_TRUE(finds_exactly(reader.fd, scan, &ids));
	ids = crowd_add(&reader.emu, "slix", 10);
	EXPECT_TRUE(finds_exactly(reader.fd, scan, &ids));
	EXPECT_EQ(0, found[0].valid);

	scan.hdr.flags = PUK_SCAN_F_AFI;
	EXPECT_EQ(EOPNOTSUPP, call(reader.fd, PUK_SCAN, &scan));
}

TEST(a_scan_for_what_cannot_be_is_refused_unsent)
{
	struct puk_scan lacking = a_scan(ISO15693_BIT | TIRIS_BIT);
	struct puk_scan unknown = a_scan(1U << 31);
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	EXPECT_EQ(EOPNOTSUPP, call(rig.fd, PUK_SCAN, &lacking));
	EXPECT_EQ(EINVAL, call(rig.fd, PUK_SCAN, &unknown));
	EXPECT_EQ(EINVAL,
		  call(rig.fd, PUK_SCAN, &(struct puk_scan){ .afi = 1 }));
	EXPECT_TRUE(sent_nothing(&rig));
}

static bool collide(struct peer *peer, const struct request *request)
{
	peer_send(peer, reply(request->command, "%s", (char *)peer->context));
	return true;
}

TEST(collisions_without_end_do_not_make_a_scan_endless)
{
	struct puk_scan scan = a_scan(ISO15693_BIT);
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	rig.peer.context = "01 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00";
	rig.peer.answer = collide;
	EXPECT_EQ(ENOTUNIQ, call(rig.fd, PUK_SCAN, &scan));
	EXPECT_EQ(64 / 4, peer_count(&rig.peer, ISO_INVENTORY));

	rig.peer.context = "01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01";
	EXPECT_EQ(ENOTUNIQ, call(rig.fd, PUK_SCAN, &scan));
	EXPECT_LT(peer_count(&rig.peer, ISO_INVENTORY), PUK_TAGS_MAX);
}

TEST_HARNESS_MAIN
