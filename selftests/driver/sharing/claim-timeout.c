// SPDX-License-Identifier: GPL-2.0-only
/* A claim expires after 30 idle seconds, and only then. */
#include "../common/harness.h"

#define IDLE_US (PUK_CLAIM_IDLE_MS * 1000LL)

TEST(an_idle_claim_expires_and_a_used_one_does_not)
{
	struct puk_version version = {};
	struct rig idle, used;
	struct pending waiter;
	int64_t start;

	rig_start(&used, PUK_MODEL_HF);
	rig_start(&idle, PUK_MODEL_HF);
	ASSERT_EQ(0, call_plain(used.fd, PUK_CLAIM));
	start = now_us();
	ASSERT_EQ(0, call_plain(idle.fd, PUK_CLAIM));
	call_start(&waiter, node_open(&idle.port, O_RDONLY),
		   PUK_READER_GET_VERSION, &version);

	while (!waiter.done && now_us() - start < 2 * IDLE_US) {
		ASSERT_TRUE(write_succeeds(&used));
		usleep(200000);
	}
	ASSERT_TRUE((bool)waiter.done);
	EXPECT_GE(now_us() - start, IDLE_US);
	EXPECT_EQ(0, call_finish(&waiter));
	EXPECT_TRUE(STAYS(!call_plain(used.fd, PUK_RELEASE)));

	/* The field goes off after 3 s of silence. */
	EXPECT_GE(peer_count(&idle.peer, TSL_VERSION),
		  PUK_CLAIM_IDLE_MS / 3000);

	EXPECT_EQ(ECANCELED, write_block(idle.fd, 0));
	EXPECT_EQ(ECANCELED, call(idle.fd, PUK_READER_GET_VERSION, &version));
	EXPECT_EQ(0, peer_count(&idle.peer, ISO_WRITE));
	EXPECT_EQ(ECANCELED, call_plain(idle.fd, PUK_RELEASE));
	EXPECT_EQ(ENOLCK, call_plain(idle.fd, PUK_RELEASE));
	EXPECT_TRUE(write_succeeds(&idle));
}

TEST_HARNESS_MAIN
