// SPDX-License-Identifier: GPL-2.0-only
/* What only the Pico Mega needs: gaps, speeds, addresses and the UID list. */
#include "../common/harness.h"

#define GAP_US		5000
#define BLOCK_GAP_US	10000
#define FIRST_UID	"E0040100082F4CC6"
#define SECOND_UID	"E00401000A36A068"

RIG_FIXTURE(reader);
RIG_VARIANT(reader, mega, MEGA);

/* A slow machine only lengthens a gap, so these bounds are safe to check. */
TEST_F(reader, gets_its_gaps)
{
	struct rig *rig = &self->rig;
	struct puk_mega_status status = {};
	const unsigned int rounds = 10;

	for (unsigned int i = 0; i < rounds; i++) {
		peer_expect(&rig->peer, reply(MEGA_STATUS, "00"));
		peer_script(&rig->peer, MEGA_WRITE, write_answer(rig));
	}
	for (unsigned int i = 0; i < rounds; i++)
		ASSERT_EQ(0, call(rig->fd, PUK_MEGA_GET_STATUS, &status));
	for (unsigned int i = 0; i < rounds; i++)
		ASSERT_EQ(0, write_block(rig->fd, 0));

	/* A fence between two writes has a gap on each side. */
	for (unsigned int i = 2; i <= peer_count(&rig->peer, EVERYTHING); i++) {
		const struct request *before, *request;

		before = peer_await(&rig->peer, EVERYTHING, i - 1);
		request = peer_await(&rig->peer, EVERYTHING, i);
		EXPECT_GE(request->silence_us, GAP_US);
		if (before->command == MEGA_WRITE &&
		    request->command == MEGA_WRITE) {
			EXPECT_GE(request->silence_us, BLOCK_GAP_US);
		}
	}
}

static bool change_speed(struct peer *peer, const struct request *request)
{
	if (request->command != MEGA_SET_BAUD)
		return false;
	peer->speed = B4800;
	peer_send(peer, bytes_of(request->frame, request->length));
	return true;
}

TEST_F(reader, takes_the_tty_along_to_a_new_speed)
{
	struct puk_mega_baud baud = { .baud = 4800 };
	struct rig *rig = &self->rig;

	rig->peer.speed = B19200;
	rig->peer.answer = change_speed;
	EXPECT_EQ(0, call(rig->fd, PUK_MEGA_SET_BAUD, &baud));
	EXPECT_EQ(0x03,
		  peer_await(&rig->peer, MEGA_SET_BAUD, 1)->frame[MEGA_HEAD]);
	EXPECT_EQ(B4800, port_speed(&rig->port));
	EXPECT_EQ(0, (int)rig->peer.junk);
	EXPECT_TRUE(write_succeeds(rig));
}

static bool change_speed_unheard(struct peer *peer,
				 const struct request *request)
{
	if (request->command == MEGA_SET_BAUD)
		peer->speed = B4800;
	return false;
}

TEST_F(reader, is_found_again_if_it_answers_at_the_new_speed)
{
	struct puk_mega_baud baud = { .baud = 4800 };
	struct rig *rig = &self->rig;

	rig->peer.answer = change_speed_unheard;
	EXPECT_EQ(0, call_as_is(rig->fd, PUK_MEGA_SET_BAUD, &baud));
	EXPECT_EQ(B4800, port_speed(&rig->port));
	EXPECT_EQ(1, peer_count(&rig->peer, MEGA_SET_BAUD));
}

TEST_F(reader, that_keeps_its_speed_gets_the_tty_back)
{
	struct puk_mega_baud baud = { .hdr.timeout_ms = 200, .baud = 4800 };
	struct rig *rig = &self->rig;

	rig->peer.speed = B19200;
	peer_expect(&rig->peer, reply(MEGA_SET_BAUD, "03"));
	EXPECT_NE(0, call(rig->fd, PUK_MEGA_SET_BAUD, &baud));
	EXPECT_EQ(B19200, port_speed(&rig->port));
	EXPECT_TRUE(write_succeeds(rig));
}

static unsigned int address_in_use(struct rig *rig)
{
	struct puk_version version = {};

	peer_forget(&rig->peer);
	if (call(rig->fd, PUK_READER_GET_VERSION, &version))
		fail("the reader was lost");
	return peer_await(&rig->peer, MEGA_VERSION, 1)->frame[1];
}

static int set_address(struct rig *rig, uint8_t value)
{
	struct puk_mega_address address = {
		.hdr.flags = PUK_MEGA_ADDRESS_F_GIVEN,
		.address = value,
	};

	peer_expect(&rig->peer, reply(MEGA_SET_ADDRESS, "%02X", value));
	return call(rig->fd, PUK_MEGA_SET_ADDRESS, &address);
}

TEST_F(reader, is_called_by_its_new_address)
{
	self->rig.peer.address = 0xff;
	EXPECT_EQ(0, set_address(&self->rig, 0xff));
	EXPECT_EQ(0xff, address_in_use(&self->rig));
}

TEST_F(reader, whose_address_is_fixed_gives_eio_and_is_not_lost)
{
	EXPECT_EQ(EIO, set_address(&self->rig, 7));
	EXPECT_EQ(1, address_in_use(&self->rig));
}

TEST_F(reader, that_answers_at_neither_address_is_looked_for_again)
{
	struct rig *rig = &self->rig;

	rig->peer.hold_fences = true;
	EXPECT_EQ(ETIMEDOUT, set_address(rig, 7));
	rig->peer.hold_fences = false;
	EXPECT_TRUE(AWAIT(poll_now(rig->fd) & POLLHUP));

	close(rig->fd);
	rig->fd = node_open(&rig->port, O_RDWR);
	EXPECT_EQ(1, address_in_use(rig));
}

TEST_F(reader, at_another_address_is_not_listened_to)
{
	struct rig *rig = &self->rig;

	peer_script(&rig->peer, MEGA_WRITE,
		    mega_frame(2, MEGA_READ, frame_params(write_answer(rig))));
	EXPECT_NE(0, write_block(rig->fd, 4 * BRIEF_MS));
}

TEST_F(reader, names_the_outputs_that_it_lacks)
{
	struct puk_mega_outputs outputs = {
		.outputs = PUK_MEGA_OUTPUT_LED1 | PUK_MEGA_OUTPUT_RELAY2,
	};

	peer_expect(&self->rig.peer, reply(MEGA_OUTPUTS, "11 10"));
	EXPECT_EQ(EREMOTEIO,
		  call(self->rig.fd, PUK_MEGA_SET_OUTPUTS, &outputs));
	EXPECT_EQ(PUK_MEGA_OUTPUT_RELAY2, outputs.refused);
}

TEST_F(reader, may_answer_stay_quiet_without_harm_to_the_next_call)
{
	peer_script(&self->rig.peer, MEGA_STAY_QUIET, no_tag(MEGA_STAY_QUIET));
	EXPECT_EQ(0, call_tag(self->rig.fd, PUK_ISO15693_STAY_QUIET,
			      0xe0040100082f4cc6));
	EXPECT_TRUE(write_succeeds(&self->rig));
}

static struct bytes list_entry(const char *uid)
{
	struct bytes frame = reply(MEGA_READ_UIDS, "%s", uid);

	frame.data[frame.length - 1] = MEGA_MORE;
	return frame;
}

static int list_with(struct rig *rig, struct bytes answer,
		     struct puk_mega_uids *uids)
{
	peer_forget(&rig->peer);
	for (int attempt = 0; attempt < ATTEMPTS; attempt++)
		peer_script(&rig->peer, MEGA_READ_UIDS, answer);
	return call(rig->fd, PUK_MEGA_READ_UIDS, uids);
}

TEST_F(reader, lists_what_fits_and_counts_the_rest)
{
	struct bytes list = join(list_entry(FIRST_UID), list_entry(SECOND_UID));
	__u64 ids[2] = {};
	struct puk_mega_uids uids = { .ids = (uintptr_t)ids, .capacity = 1 };

	ASSERT_EQ(0, list_with(&self->rig, join(list, hex("04")), &uids));
	EXPECT_EQ(2, uids.total);
	EXPECT_EQ(0xe0040100082f4cc6, ids[0]);
	EXPECT_EQ(0, ids[1]);
}

TEST_F(reader, a_list_that_is_damaged_or_has_no_end_fails_whole)
{
	struct bytes first = list_entry(FIRST_UID), end = hex("04");
	struct bytes second = list_entry(SECOND_UID);
	struct puk_mega_uids uids = { .hdr.timeout_ms = 2 * BRIEF_MS };

	EXPECT_NE(0, list_with(&self->rig, join(first, second), &uids));
	EXPECT_NE(0, list_with(&self->rig,
			       join(first, join(damaged(second), end)), &uids));
	EXPECT_NE(0, list_with(&self->rig,
			       join(damaged(first), join(second, end)), &uids));

	/* One flipped byte makes the second entry start like the list's end. */
	second.data[0] = MEGA_END;
	EXPECT_NE(0,
		  list_with(&self->rig, join(first, join(second, end)), &uids));
}

/* The second entry's first byte is flipped to 04, and its rest comes later. */
TEST_F(reader, a_false_end_does_not_shorten_a_list)
{
	struct bytes first = list_entry(FIRST_UID), end = hex("04");
	struct bytes rest = join(list_entry(SECOND_UID), end);
	struct puk_mega_uids uids = {};
	struct rig *rig = &self->rig;
	struct pending pending;

	rig->peer.hold_fences = true;
	peer_expect(&rig->peer, join(first, end));
	peer_expect(&rig->peer, join(first, rest));
	call_start(&pending, rig->fd, PUK_MEGA_READ_UIDS, &uids);
	release_fence(rig, bytes_of(rest.data + 1, rest.length - 1));
	EXPECT_EQ(0, call_finish(&pending));
	EXPECT_EQ(2, uids.total);
}

TEST_HARNESS_MAIN
