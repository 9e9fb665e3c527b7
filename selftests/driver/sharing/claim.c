// SPDX-License-Identifier: GPL-2.0-only
/* Sharing a reader: the queue and claims. claim-timeout.c has the timeout. */
#include "../common/harness.h"

#define CALLERS 6

RIG_FIXTURE(sharing);
RIG_VARIANT(sharing, hf, HF);

/* The block that the @nth read asked for */
static unsigned int block_read(struct rig *rig, unsigned int nth)
{
	return peer_await(&rig->peer, ISO_READ, nth)->frame[TSL_HEAD];
}

TEST_F(sharing, callers_are_served_in_turn)
{
	struct pending calls[CALLERS];
	struct puk_block blocks[CALLERS];
	struct rig *rig = &self->rig;

	for (unsigned int i = 0; i < CALLERS; i++) {
		blocks[i] = a_read(i);
		call_start(&calls[i], node_open(&rig->port, O_RDONLY),
			   PUK_ISO15693_READ_BLOCK, &blocks[i]);
	}
	for (unsigned int i = 0; i < CALLERS; i++) {
		ASSERT_EQ(i, block_read(rig, i + 1));
		ASSERT_EQ(i + 1, peer_count(&rig->peer, EVERYTHING));
		peer_send(&rig->peer, reply(ISO_READ, "%02X000000", i));
		EXPECT_EQ(0, call_finish(&calls[i]));
		EXPECT_EQ(i, blocks[i].data[0]);
	}
}

TEST_F(sharing, a_call_that_leaves_the_queue_is_never_sent)
{
	struct puk_block block = a_read(1), change = a_write(0);
	struct pending on_the_wire, interrupted;
	struct rig *rig = &self->rig;

	call_start(&on_the_wire, rig->fd, PUK_ISO15693_READ_BLOCK, &block);
	peer_await(&rig->peer, ISO_READ, 1);
	kill_child(call_in_child(rig->fd, PUK_ISO15693_WRITE_BLOCK, &change));
	call_start(&interrupted, rig->fd, PUK_ISO15693_WRITE_BLOCK, &change);
	interrupt(&interrupted, 0);
	EXPECT_EQ(EINTR, call_finish(&interrupted));
	EXPECT_EQ(0, change.hdr.status);

	peer_forget(&rig->peer);
	peer_send(&rig->peer, reply(ISO_READ, "11223344"));
	EXPECT_EQ(0, call_finish(&on_the_wire));
	EXPECT_TRUE(sent_nothing(rig));
}

TEST_F(sharing, a_claim_keeps_a_sequence_together)
{
	struct puk_block theirs = a_read(9);
	struct rig *rig = &self->rig;
	struct pending other;

	for (int i = 0; i < 4; i++)
		peer_expect(&rig->peer, reply(ISO_READ, "11223344"));
	ASSERT_EQ(0, call_plain(rig->fd, PUK_CLAIM));
	call_start(&other, node_open(&rig->port, O_RDONLY),
		   PUK_ISO15693_READ_BLOCK, &theirs);
	for (unsigned int i = 1; i <= 3; i++) {
		struct puk_block ours = a_read(i);

		ASSERT_EQ(0, call(rig->fd, PUK_ISO15693_READ_BLOCK, &ours));
		EXPECT_EQ(i, block_read(rig, i));
	}
	EXPECT_FALSE((bool)other.done);
	EXPECT_EQ(0, call_plain(rig->fd, PUK_RELEASE));
	EXPECT_EQ(0, call_finish(&other));
	EXPECT_EQ(9, block_read(rig, 4));
}

TEST_F(sharing, o_nonblock_is_eagain_only_under_anothers_claim)
{
	struct rig *rig = &self->rig;
	int other = node_open(&rig->port, O_RDWR | O_NONBLOCK);
	struct puk_version version = {};
	struct puk_scan scan = {};
	struct puk_info info = {};

	ASSERT_EQ(0, call_plain(rig->fd, PUK_CLAIM));
	EXPECT_EQ(EAGAIN, write_block(other, 0));
	EXPECT_EQ(EAGAIN, call(other, PUK_SCAN, &scan));
	EXPECT_EQ(EAGAIN, call_plain(other, PUK_CLAIM));
	EXPECT_EQ(0, call(other, PUK_GET_INFO, &info));
	ASSERT_EQ(0, call_plain(rig->fd, PUK_RELEASE));
	EXPECT_EQ(0, call(other, PUK_READER_GET_VERSION, &version));
}

TEST_F(sharing, only_the_holder_releases_and_claims_do_not_nest)
{
	int other = node_open(&self->rig.port, O_RDWR), fd = self->rig.fd;

	EXPECT_EQ(ENOLCK, call_plain(fd, PUK_RELEASE));
	EXPECT_EQ(0, call_plain(fd, PUK_CLAIM));
	EXPECT_EQ(0, call_plain(fd, PUK_CLAIM));
	EXPECT_EQ(ENOLCK, call_plain(other, PUK_RELEASE));
	EXPECT_EQ(0, call_plain(fd, PUK_RELEASE));
	EXPECT_EQ(ENOLCK, call_plain(fd, PUK_RELEASE));
}

TEST_F(sharing, a_claim_ends_with_its_descriptor)
{
	int holder = node_open(&self->rig.port, O_RDONLY);
	struct puk_command claim = {};
	struct pending next;

	ASSERT_EQ(0, call_plain(holder, PUK_CLAIM));
	call_start(&next, self->rig.fd, PUK_CLAIM, &claim);
	EXPECT_FALSE((bool)next.done);
	close(holder);
	EXPECT_EQ(0, call_finish(&next));
}

TEST_F(sharing, the_selected_tag_is_changed_only_under_a_claim)
{
	struct puk_block block = a_write(0);
	struct rig *rig = &self->rig;

	block.target.mode = PUK_TARGET_SELECTED;
	peer_expect(&rig->peer, reply(ISO_WRITE));
	ASSERT_EQ(0, call_plain(rig->fd, PUK_CLAIM));
	EXPECT_EQ(0, call(rig->fd, PUK_ISO15693_WRITE_BLOCK, &block));
	EXPECT_EQ(0x8b, peer_await(&rig->peer, ISO_WRITE, 1)->frame[4]);
	ASSERT_EQ(0, call_plain(rig->fd, PUK_RELEASE));
	EXPECT_EQ(ENOLCK, call(rig->fd, PUK_ISO15693_WRITE_BLOCK, &block));
	EXPECT_EQ(1, peer_count(&rig->peer, ISO_WRITE));
}

TEST_F(sharing, an_idle_claim_keeps_the_field_alive)
{
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, call_plain(rig->fd, PUK_CLAIM));
	EXPECT_EQ(TSL_VERSION, peer_await(&rig->peer, ANY_COMMAND, 1)->command);
	EXPECT_TRUE(write_succeeds(rig));
}

TEST_F(sharing, a_field_that_was_switched_off_is_kept_alive_once_it_is_used)
{
	struct puk_carrier off = {};
	struct rig *rig = &self->rig;

	peer_expect(&rig->peer, reply(TSL_CARRIER, "00"));
	ASSERT_EQ(0, call(rig->fd, PUK_READER_SET_CARRIER, &off));
	ASSERT_EQ(0, call_plain(rig->fd, PUK_CLAIM));
	ASSERT_TRUE(write_succeeds(rig));
	EXPECT_EQ(TSL_VERSION, peer_await(&rig->peer, ANY_COMMAND, 3)->command);
}

TEST_HARNESS_MAIN
