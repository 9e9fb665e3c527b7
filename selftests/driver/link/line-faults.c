// SPDX-License-Identifier: GPL-2.0-only
/* The link's promises on a line that delays, loses, damages and adds bytes. */
#include "../common/harness.h"

RIG_FIXTURE(link);
BOTH_PROTOCOLS(link);

/*
 * Be a reader that has fallen behind: once the driver has gone on from its
 * first request, answer all in order, the two commands with @late and @proper.
 */
static void catch_up(struct rig *rig, struct bytes late, struct bytes proper)
{
	const struct request *request;
	unsigned int nth = 2;

	peer_await(&rig->peer, EVERYTHING, nth);
	peer_send(&rig->peer, late);
	for (;;) {
		request = peer_await(&rig->peer, EVERYTHING, nth++);
		if (request->command != FENCE)
			break;
		peer_send(&rig->peer, fence_answer(request));
	}
	peer_send(&rig->peer, proper);
}

/* Never another request's answer */

TEST_F(link, a_late_reply_is_not_given_to_the_next_call)
{
	struct puk_block block = a_write(0);
	struct rig *rig = &self->rig;
	struct pending second;

	rig->peer.deaf = true;
	ASSERT_EQ(ETIMEDOUT, write_block(rig->fd, BRIEF_MS));
	call_start(&second, rig->fd, PUK_ISO15693_WRITE_BLOCK, &block);
	catch_up(rig, write_answer(rig), no_tag(write_command(rig)));
	EXPECT_EQ(ENOMEDIUM, call_finish(&second));
}

TEST_F(link, a_killed_callers_reply_is_not_given_to_the_next_call)
{
	struct puk_block five = a_read(5), six = a_read(6);
	struct rig *rig = &self->rig;
	struct pending second;
	pid_t first;

	rig->peer.deaf = true;
	first = call_in_child(rig->fd, PUK_ISO15693_READ_BLOCK, &five);
	peer_await(&rig->peer, ANY_COMMAND, 1);
	kill_child(first);

	call_start(&second, rig->fd, PUK_ISO15693_READ_BLOCK, &six);
	catch_up(rig, variant->model == PUK_MODEL_MEGA ? no_tag(MEGA_READ) :
		 read_answer(rig, 5, "55555555"), read_answer(rig, 6,
							      "66666666"));
	EXPECT_EQ(0, call_finish(&second));
	EXPECT_STREQ("66666666", data_of(&six));
}

TEST_F(link, a_reply_that_follows_damage_is_not_given_to_the_next_call)
{
	struct puk_block block = a_write(0);
	struct rig *rig = &self->rig;
	struct pending second;

	peer_script(&rig->peer, write_command(rig), damaged(write_answer(rig)));
	rig->peer.hold_fences = true;
	ASSERT_EQ(EBADMSG, write_block(rig->fd, 0));
	call_start(&second, rig->fd, PUK_ISO15693_WRITE_BLOCK, &block);
	catch_up(rig, write_answer(rig), no_tag(write_command(rig)));
	EXPECT_EQ(ENOMEDIUM, call_finish(&second));
}

TEST_F(link, an_earlier_fences_answer_does_not_pass_for_the_last)
{
	struct puk_block unsent = a_write(BRIEF_MS), block = a_write(0);
	struct rig *rig = &self->rig;
	const struct request *last;
	struct pending call_3;
	unsigned int earlier;

	rig->peer.hold_fences = true;
	ASSERT_EQ(ETIMEDOUT, write_block(rig->fd, BRIEF_MS));
	ASSERT_EQ(ETIMEDOUT, call(rig->fd, PUK_ISO15693_WRITE_BLOCK, &unsent));
	EXPECT_EQ(0, unsent.hdr.status);
	earlier = node_counter(&rig->port, "fences");
	ASSERT_GE(earlier, 1);

	call_start(&call_3, rig->fd, PUK_ISO15693_WRITE_BLOCK, &block);
	last = peer_await(&rig->peer, FENCE, earlier + 1);
	for (unsigned int i = 1; i <= earlier; i++)
		peer_send(&rig->peer,
			  fence_answer(peer_await(&rig->peer, FENCE, i)));
	ASSERT_TRUE(STAYS(peer_count(&rig->peer, ANY_COMMAND) == 1));

	peer_script(&rig->peer, write_command(rig), write_answer(rig));
	peer_send(&rig->peer, fence_answer(last));
	EXPECT_EQ(0, call_finish(&call_3));
}

TEST_F(link, a_surplus_reply_is_dropped_and_counted)
{
	struct rig *rig = &self->rig;
	struct bytes answer = write_answer(rig);

	peer_script(&rig->peer, write_command(rig), join(answer, answer));
	ASSERT_EQ(0, write_block(rig->fd, 0));
	EXPECT_TRUE(AWAIT(node_counter(&rig->port, "dropped_bytes") ==
			  (long)answer.length));
	peer_script(&rig->peer, write_command(rig), no_tag(write_command(rig)));
	EXPECT_EQ(ENOMEDIUM, write_block(rig->fd, 0));
	EXPECT_EQ(1, peer_count(&rig->peer, FENCE));
}

/* The fence after the failed command must not hide that the reply was extra. */
TEST_F(link, a_surplus_reply_that_meets_another_command_is_revealed)
{
	struct puk_version version = { .hdr.timeout_ms = 4 * BRIEF_MS };
	bool mega = variant->model == PUK_MODEL_MEGA;
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, call_plain(rig->fd, PUK_CLAIM));
	peer_script(&rig->peer, mega ? MEGA_VERSION : TSL_VERSION,
		    read_answer(rig, 1, "11223344"));
	call(rig->fd, PUK_READER_GET_VERSION, &version);
	EXPECT_EQ(EBADMSG, call_plain(rig->fd, PUK_CHECK_SYNC));
}

TEST_F(link, a_check_of_sync_tells_once_of_a_fault_on_the_line)
{
	struct puk_command check = {};
	struct rig *rig = &self->rig;

	ASSERT_EQ(0, call_plain(rig->fd, PUK_CLAIM));
	ASSERT_EQ(ETIMEDOUT, write_block(rig->fd, BRIEF_MS));
	EXPECT_EQ(0, call(rig->fd, PUK_CHECK_SYNC, &check));
	EXPECT_EQ(PUK_STATUS_LINE_FAULT, check.hdr.status);
	EXPECT_EQ(0, call(rig->fd, PUK_CHECK_SYNC, &check));
	EXPECT_EQ(0, check.hdr.status);
}

/* A change is sent once */

TEST_F(link, only_what_is_safe_is_repeated_after_damage)
{
	static const unsigned int attempts[] = {
		[REPEATABLE] = ATTEMPTS, [ONCE] = 1,
		[CHANGE] = 1, [PRIVILEGED] = 1,
	};
	struct rig *rig = &self->rig;

	for_each_row_of(row, variant->model) {
		struct bytes answer = hex("%s", row->reply);
		struct argument a;

		/* These go on to find out what became of the reader. */
		if (row_restarts(row) || row->ioctl == PUK_MEGA_SET_BAUD ||
		    row->ioctl == PUK_MEGA_SET_ADDRESS || !answer.length)
			continue;
		for (int i = 0; i <= ATTEMPTS; i++)
			peer_script(&rig->peer, row_command(row),
				    damaged(answer));
		row_argument(row, &a);
		EXPECT_FOR(row->name, EBADMSG, row_call(row, rig->fd, &a));
		EXPECT_FOR(row->name, attempts[row->access],
			   peer_count(&rig->peer, row_command(row)));
		EXPECT_FOR(row->name, row->access >= CHANGE,
			   row->access != ONCE &&
			   a.hdr.status == PUK_STATUS_MAYBE_CHANGED);
		peer_forget(&rig->peer);
	}
}

TEST_F(link, a_write_whose_reply_is_lost_is_not_sent_again)
{
	struct puk_block block = a_write(4 * BRIEF_MS);
	struct rig *rig = &self->rig;
	struct puk_version version = {};

	EXPECT_EQ(ETIMEDOUT, call(rig->fd, PUK_ISO15693_WRITE_BLOCK, &block));
	EXPECT_EQ(PUK_STATUS_MAYBE_CHANGED, block.hdr.status);
	ASSERT_EQ(0, call(rig->fd, PUK_READER_GET_VERSION, &version));
	EXPECT_EQ(1, peer_count(&rig->peer, write_command(rig)));
}

TEST_F(link, a_signal_does_not_restart_a_write_on_the_wire)
{
	struct puk_block block = a_write(0);
	struct rig *rig = &self->rig;
	struct pending pending;

	call_start(&pending, rig->fd, PUK_ISO15693_WRITE_BLOCK, &block);
	peer_await(&rig->peer, write_command(rig), 1);
	interrupt(&pending, SA_RESTART);
	ASSERT_TRUE(STAYS(peer_count(&rig->peer, EVERYTHING) == 1));
	peer_send(&rig->peer, write_answer(rig));
	EXPECT_EQ(0, call_finish(&pending));
	EXPECT_EQ(1, peer_count(&rig->peer, EVERYTHING));
}

TEST(a_flash_block_and_a_raw_frame_are_sent_once)
{
	const struct row *row = row_named("flash-block", PUK_MODEL_UNKNOWN);
	struct puk_raw raw = { .destination = 1, .command = 1 };
	struct argument a;
	struct rig rig;

	rig_start(&rig, PUK_MODEL_UNKNOWN);
	row_argument(row, &a);
	peer_expect(&rig.peer, damaged(hex("%s", row->reply)));
	peer_expect(&rig.peer, damaged(reply(TSL_VERSION, "010001")));
	EXPECT_EQ(EBADMSG, row_call(row, rig.fd, &a));
	EXPECT_EQ(EBADMSG, call(rig.fd, PUK_RAW, &raw));
	EXPECT_EQ(2, peer_count(&rig.peer, ANY_COMMAND));
}

/* Data stays data */

/* A block that holds a button line, and a whole reply to a read */
static struct bytes lookalike(void)
{
	return join(join(hex("0D0A"), text_line("FAKE")),
		    reply(ISO_READ, "BADBADBA"));
}

/* Whether the next button event is a line that is sent now */
static bool saw_no_line(struct rig *rig)
{
	struct puk_event event;

	get_in_sync(rig);
	peer_send(&rig->peer, text_line("REAL"));
	/* What looked like a line may have been one, so it counts as lost. */
	do {
		event = next_event(rig->fd);
	} while (event.type == PUK_EVENT_LOST);
	return event.text_length == 4 && !memcmp(event.text, "REAL", 4);
}

TEST(a_frame_and_a_line_in_a_block_are_data)
{
	struct bytes data = lookalike();
	struct puk_block block = a_read(0);
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	ASSERT_EQ(0, watch(rig.fd, PUK_WATCH_F_BUTTON, 0, 0));
	peer_expect(&rig.peer, tsl_frame(ISO_READ, 0, data));
	EXPECT_EQ(0, call(rig.fd, PUK_ISO15693_READ_BLOCK, &block));
	EXPECT_STREQ(to_hex(data.data, data.length), data_of(&block));
	EXPECT_TRUE(saw_no_line(&rig));
}

static struct bytes without_start(struct bytes frame, size_t count)
{
	return bytes_of(frame.data + count, frame.length - count);
}

static struct bytes with_byte(struct bytes frame, size_t at, uint8_t value)
{
	frame.data[at] = value;
	return frame;
}

TEST(a_frame_and_a_line_in_a_damaged_frame_are_data)
{
	const struct bytes data = lookalike();
	const struct bytes frame = tsl_frame(ISO_READ, 0, data);
	const struct bytes damaged_frames[] = {
		damaged(frame),
		with_byte(frame, 0, 'A'),
		with_byte(frame, 1, 'A'),
		with_byte(frame, 2, 0x05),
		with_byte(frame, 5, 0),
		with_byte(frame, 5, 6),
		without_start(frame, 1),
		without_start(frame, 2),
		without_start(tsl_frame(ISO_READ, 0, text_line("FAKE")),
			      TSL_HEAD),
	};
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	ASSERT_EQ(0, watch(rig.fd, PUK_WATCH_F_BUTTON, 0, 0));
	for (size_t i = 0; i < ARRAY_SIZE(damaged_frames); i++) {
		struct puk_block block = a_read(0);

		/* The second damaged frame spares the test a timeout. */
		peer_script(&rig.peer, ISO_READ,
			    join(damaged_frames[i], damaged_frames[0]));
		peer_script(&rig.peer, ISO_READ, frame);
		EXPECT_EQ(0, call(rig.fd, PUK_ISO15693_READ_BLOCK, &block));
		EXPECT_STREQ(to_hex(data.data, data.length), data_of(&block))
			TH_LOG("for damaged frame %zu", i);
		ASSERT_TRUE(saw_no_line(&rig))
			TH_LOG("for damaged frame %zu", i);
	}
}

/* A length that is damaged to zero ends the frame before its data has come. */
TEST(a_line_in_the_late_rest_of_a_damaged_frame_is_data)
{
	struct puk_block block = a_read(0);
	struct pending pending;
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	ASSERT_EQ(0, watch(rig.fd, PUK_WATCH_F_BUTTON, 0, 0));
	rig.peer.hold_fences = true;
	peer_expect(&rig.peer, damaged(reply(ISO_READ)));
	peer_expect(&rig.peer, reply(ISO_READ, "11223344"));
	call_start(&pending, rig.fd, PUK_ISO15693_READ_BLOCK, &block);
	release_fence(&rig, text_line("FAKE"));
	EXPECT_EQ(0, call_finish(&pending));
	EXPECT_TRUE(saw_no_line(&rig));
}

/* The UID's end, the block's number and its data spell "no tag". */
TEST(no_tag_in_a_damaged_block_is_data)
{
	const struct bytes frame = reply(MEGA_READ_ADDRESSED,
					 "E00401020304 0101 01 07FFF704");
	const struct bytes damaged_frames[] = {
		damaged(frame), with_byte(frame, 0, 0), with_byte(frame, 3, 0),
	};
	struct rig rig;

	rig_start(&rig, PUK_MODEL_MEGA);
	for (size_t i = 0; i < ARRAY_SIZE(damaged_frames); i++) {
		struct puk_block block = a_read(1);

		block.target.mode = PUK_TARGET_ID;
		block.target.id = 0xe004010203040101;
		peer_script(&rig.peer, MEGA_READ_ADDRESSED, damaged_frames[i]);
		peer_script(&rig.peer, MEGA_READ_ADDRESSED, frame);
		ASSERT_EQ(0, call(rig.fd, PUK_ISO15693_READ_BLOCK, &block));
		EXPECT_STREQ("07FFF704", data_of(&block));
	}
}

/* Noise fails one call at most */

/* The head of a reply to a write, announcing far more than will come */
static struct bytes false_start(const struct rig *rig)
{
	if (rig->peer.model == PUK_MODEL_MEGA)
		return hex("01 01 01 FF F5");
	return hex("02 00 04 21 00 00 20");
}

TEST_F(link, a_false_start_does_not_swallow_the_reply)
{
	struct rig *rig = &self->rig;

	peer_script(&rig->peer, write_command(rig),
		    join(false_start(rig), write_answer(rig)));
	EXPECT_EQ(0, write_block(rig->fd, 0));
	EXPECT_TRUE(write_succeeds(rig));
	EXPECT_EQ(0, node_counter(&rig->port, "timeouts"));
}

/* Send @noise to an idle link, after a byte whose count shows its arrival. */
static void send_noise(struct rig *rig, struct bytes noise)
{
	long dropped = node_counter(&rig->port, "dropped_bytes");

	peer_send(&rig->peer, join(hex("FE"), noise));
	if (!AWAIT(node_counter(&rig->port, "dropped_bytes") > dropped))
		fail("noise was not counted");
}

TEST_F(link, noise_between_calls_fails_none_and_delays_none)
{
	struct rig *rig = &self->rig;
	uint64_t seed = 4;

	for (int round = 0; round < 10; round++) {
		struct bytes noise = { .length = round * 20 };

		for (size_t i = 0; i < noise.length; i++)
			noise.data[i] = next_random(&seed) >> round % 2 * 61;
		send_noise(rig, join(noise, false_start(rig)));
		ASSERT_TRUE(write_succeeds(rig));
	}
	EXPECT_EQ(0, node_counter(&rig->port, "timeouts"));
}

TEST_F(link, a_reply_that_is_cut_short_fails_only_its_own_call)
{
	struct rig *rig = &self->rig;
	struct bytes cut = write_answer(rig);

	cut.length -= FRAME_TAIL;
	peer_script(&rig->peer, write_command(rig), cut);
	EXPECT_NE(0, write_block(rig->fd, 2 * BRIEF_MS));
	peer_await(&rig->peer, write_command(rig), 1);
	EXPECT_TRUE(write_succeeds(rig));
	EXPECT_EQ(0, node_counter(&rig->port, "retries"));
}

TEST_F(link, a_reply_may_come_a_byte_at_a_time)
{
	struct rig *rig = &self->rig;
	struct bytes answer = read_answer(rig, 1, "01020304");
	struct puk_block block = a_read(1);
	struct pending pending;

	call_start(&pending, rig->fd, PUK_ISO15693_READ_BLOCK, &block);
	peer_await(&rig->peer, ANY_COMMAND, 1);
	for (size_t i = 0; i < answer.length; i++) {
		peer_send(&rig->peer, bytes_of(answer.data + i, 1));
		usleep(1000);
	}
	EXPECT_EQ(0, call_finish(&pending));
	EXPECT_STREQ("01020304", data_of(&block));
	EXPECT_EQ(1, peer_count(&rig->peer, EVERYTHING));
}

/* Timeouts and counters */

TEST(the_default_timeout_allows_for_power_save_and_the_wire)
{
	uint8_t data[64 * 4] = {};
	struct puk_iso15693_blocks run = {
		.target.mode = PUK_TARGET_ANY,
		.data = (uintptr_t)data,
		.count = 64,
		.block_size = 4,
	};
	const int64_t wire_us = sizeof(data) * 10 * 1000000LL / 9600;
	struct rig rig;
	int64_t start;

	rig_start(&rig, PUK_MODEL_HF);
	port_set_speed(&rig.port, B9600);
	start = now_us();
	EXPECT_EQ(ETIMEDOUT,
		  call_as_is(rig.fd, PUK_ISO15693_WRITE_BLOCKS, &run));
	EXPECT_GE(now_us() - start, 1000000 + 500000 + wire_us);
}

static const char *counters(const struct rig *rig)
{
	static char text[128];

	snprintf(text, sizeof(text),
		 "exchanges %ld, fences %ld, retries %ld, "
		 "damaged %ld, timeouts %ld",
		 node_counter(&rig->port, "exchanges"),
		 node_counter(&rig->port, "fences"),
		 node_counter(&rig->port, "retries"),
		 node_counter(&rig->port, "damaged_frames"),
		 node_counter(&rig->port, "timeouts"));
	return text;
}

TEST_F(link, counts_what_happens)
{
	struct rig *rig = &self->rig;
	struct bytes answer = read_answer(rig, 1, "11223344");
	struct puk_block block = a_read(1);

	ASSERT_TRUE(write_succeeds(rig));
	EXPECT_STREQ("exchanges 1, fences 0, retries 0, damaged 0, timeouts 0",
		     counters(rig));
	EXPECT_EQ(0, node_counter(&rig->port, "dropped_bytes"));

	peer_script(&rig->peer, read_command(rig), damaged(answer));
	peer_script(&rig->peer, read_command(rig), answer);
	EXPECT_EQ(0, call(rig->fd, PUK_ISO15693_READ_BLOCK, &block));
	EXPECT_STREQ("exchanges 4, fences 1, retries 1, damaged 1, timeouts 0",
		     counters(rig));
	EXPECT_EQ(answer.length, node_counter(&rig->port, "dropped_bytes"));

	/* Straight after a tag's reply, a Pico Mega would be fenced first. */
	get_in_sync(rig);
	EXPECT_EQ(ETIMEDOUT, write_block(rig->fd, BRIEF_MS));
	EXPECT_STREQ("exchanges 6, fences 1, retries 1, damaged 1, timeouts 1",
		     counters(rig));
}

TEST(a_read_whose_reply_is_lost_is_asked_again)
{
	struct puk_block block = a_read(1);
	struct rig rig;

	rig_start(&rig, PUK_MODEL_TRIBAND);
	peer_script(&rig.peer, ISO_READ, bytes_of("", 0));
	peer_expect(&rig.peer, reply(ISO_READ, "11223344"));
	EXPECT_EQ(0, call_as_is(rig.fd, PUK_ISO15693_READ_BLOCK, &block));
	EXPECT_STREQ("11223344", data_of(&block));
}

TEST_HARNESS_MAIN
