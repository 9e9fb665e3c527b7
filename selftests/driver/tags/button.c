// SPDX-License-Identifier: GPL-2.0-only
/* Button lines, and through them the rules of read() and its queue. */
#include "../common/harness.h"

FIXTURE(button) {
	struct rig rig;
};

FIXTURE_SETUP(button)
{
	rig_start(&self->rig, PUK_MODEL_HF);
	ASSERT_EQ(0, watch(self->rig.fd, PUK_WATCH_F_BUTTON, 0, 0));
}

FIXTURE_TEARDOWN(button)
{
	rig_stop(&self->rig);
}

static const char *next_line(int fd)
{
	static char line[PUK_TEXT_MAX + 1];
	struct puk_event event = next_event(fd);

	snprintf(line, sizeof(line), "%.*s", (int)event.text_length,
		 event.text);
	return event.type == PUK_EVENT_BUTTON ? line : "(another event)";
}

static int read_error(int fd, void *buffer, size_t size)
{
	return read(fd, buffer, size) < 0 ? errno : 0;
}

TEST_F(button, a_line_is_an_event_with_its_text_untouched)
{
	static const char text[] = "E007\t\033[2J 12";
	struct puk_event event, wanted = {
		.sequence = 1,
		.type = PUK_EVENT_BUTTON,
		.text_length = strlen(text),
	};
	int64_t start = now_us();

	peer_send(&self->rig.peer, text_line(text));
	event = next_event(self->rig.fd);
	EXPECT_GE(event.time_ns / 1000, start);
	EXPECT_LE(event.time_ns / 1000, now_us());

	wanted.time_ns = event.time_ns;
	memcpy(wanted.text, text, sizeof(text));
	EXPECT_STREQ(to_hex(&wanted, sizeof(wanted)),
		     to_hex(&event, sizeof(event)));
	EXPECT_TRUE(sent_nothing(&self->rig));
}

TEST_F(button, lines_around_a_reply_disturb_nothing)
{
	struct rig *rig = &self->rig;

	peer_script(&rig->peer, ISO_WRITE,
		    join(text_line("before"),
			 join(reply(ISO_WRITE), text_line("after"))));
	EXPECT_EQ(0, write_block(rig->fd, 0));
	EXPECT_STREQ("before", next_line(rig->fd));
	EXPECT_STREQ("after", next_line(rig->fd));
	EXPECT_TRUE(write_succeeds(rig));
	EXPECT_EQ(0, peer_count(&rig->peer, FENCE));
}

TEST_F(button, a_line_that_is_too_long_is_cut_and_marked)
{
	char text[4 * PUK_TEXT_MAX] = {};
	struct puk_event event;

	memset(text, 'x', PUK_TEXT_MAX);
	peer_send(&self->rig.peer, text_line(text));
	memset(text, 'y', sizeof(text) - 1);
	peer_send(&self->rig.peer, join(text_line(text), text_line("next")));

	event = next_event(self->rig.fd);
	EXPECT_EQ(PUK_TEXT_MAX, event.text_length);
	EXPECT_EQ(0, event.flags);
	event = next_event(self->rig.fd);
	EXPECT_EQ(PUK_TEXT_MAX, event.text_length);
	EXPECT_EQ(PUK_EVENT_F_CUT, event.flags);
	EXPECT_STREQ("next", next_line(self->rig.fd));
}

TEST_F(button, works_again_after_noise_without_any_call)
{
	struct rig *rig = &self->rig;
	const struct request *fence;

	rig->peer.hold_fences = true;
	peer_send(&rig->peer, join(hex("FE"), text_line("doubtful")));
	fence = peer_await(&rig->peer, FENCE, 1);
	rig->peer.hold_fences = false;
	peer_send(&rig->peer, join(fence_answer(fence), text_line("certain")));
	EXPECT_EQ(PUK_EVENT_LOST, next_event(rig->fd).type);
	EXPECT_STREQ("certain", next_line(rig->fd));
	EXPECT_EQ(1 + text_line("doubtful").length,
		  node_counter(&rig->port, "dropped_bytes"));
}

TEST_F(button, a_line_that_ends_in_a_lone_cr_is_delivered)
{
	peer_send(&self->rig.peer, bytes_of("E007\r", 5));
	EXPECT_STREQ("E007", next_line(self->rig.fd));
}

TEST_F(button, the_rest_of_a_line_that_stalled_is_marked_as_cut)
{
	struct puk_port_status status, before;
	struct rig *rig = &self->rig;
	struct puk_event event;

	MUST(ioctl(rig->port.tty, PUK_GET_PORT_STATUS, &before));
	peer_send(&rig->peer, bytes_of("400638", 6));
	ASSERT_TRUE(AWAIT(!ioctl(rig->port.tty, PUK_GET_PORT_STATUS, &status) &&
			  status.rx_bytes == before.rx_bytes + 6));
	usleep(2100000);
	peer_send(&rig->peer, text_line("1333931"));
	event = next_event(rig->fd);
	EXPECT_STREQ("1333931", event.text);
	EXPECT_EQ(PUK_EVENT_F_CUT, event.flags);
}

TEST_F(button, a_line_is_delivered_while_a_command_is_held_back)
{
	struct rig *rig = &self->rig;

	rig->peer.deaf = true;
	ASSERT_EQ(ETIMEDOUT, write_block(rig->fd, BRIEF_MS));
	peer_send(&rig->peer, text_line("pressed"));
	EXPECT_STREQ("pressed", next_line(rig->fd));
}

TEST_F(button, a_slow_reader_loses_the_oldest_and_holds_up_nobody)
{
	const unsigned int lines = PUK_EVENTS_MAX + 64, batch = 32;
	struct rig *rig = &self->rig;
	int quick = node_open(&rig->port, O_RDONLY);
	struct puk_event event;
	unsigned int lost;

	ASSERT_EQ(0, watch(quick, PUK_WATCH_F_BUTTON, 0, 0));
	for (unsigned int sent = 0; sent < lines; sent += batch) {
		struct bytes text = {};

		for (unsigned int i = 1; i <= batch; i++)
			text.length += sprintf((char *)text.data + text.length,
					       "%u\r\n", sent + i);
		peer_send(&rig->peer, text);
		for (unsigned int i = 1; i <= batch; i++) {
			ASSERT_EQ(sent + i,
				  strtoul(next_line(quick), NULL, 10));
		}
	}
	EXPECT_TRUE(write_succeeds(rig));

	event = next_event(rig->fd);
	ASSERT_EQ(PUK_EVENT_LOST, event.type);
	lost = event.lost;
	EXPECT_EQ(lines - PUK_EVENTS_MAX, lost);
	for (unsigned int i = lost + 1; i <= lines; i++) {
		__u64 before = event.sequence;

		event = next_event(rig->fd);
		ASSERT_EQ(i, strtoul(event.text, NULL, 10));
		ASSERT_GT(event.sequence, before);
	}
	EXPECT_GE(event.sequence, lines);
	EXPECT_EQ(0, poll_now(rig->fd));
}

TEST_F(button, read_gives_whole_events_and_loses_none_to_a_mistake)
{
	struct rig *rig = &self->rig;
	int unset = node_open(&rig->port, O_RDONLY);
	struct puk_event events[3];
	const size_t size = sizeof(events[0]);

	EXPECT_EQ(EINVAL, read_error(unset, events, size));
	MUST(fcntl(rig->fd, F_SETFL, O_NONBLOCK));
	EXPECT_EQ(EAGAIN, read_error(rig->fd, events, size));

	peer_send(&rig->peer, hex("310D0A 320D0A 330D0A"));
	get_in_sync(rig);
	EXPECT_EQ(POLLIN, poll_now(rig->fd));
	EXPECT_EQ(EINVAL, read_error(rig->fd, events, size - 1));
	EXPECT_EQ(EFAULT, read_error(rig->fd, mmap(NULL, size, PROT_NONE,
						   MAP_PRIVATE | MAP_ANONYMOUS,
						   -1, 0), size));
	EXPECT_EQ(2 * size, read(rig->fd, events, 3 * size - 1));
	EXPECT_EQ('1', events[0].text[0]);
	EXPECT_EQ('2', events[1].text[0]);

	rig_hang_up(rig);
	EXPECT_EQ(size, read(rig->fd, events, sizeof(events)));
	EXPECT_EQ('3', events[0].text[0]);
	EXPECT_EQ(ENODEV, read_error(rig->fd, events, size));
}

TEST_HARNESS_MAIN
