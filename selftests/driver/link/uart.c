// SPDX-License-Identifier: GPL-2.0-only
/* What needs a real port: the guest's 8250, with a cable to a second one. */
#include "../common/harness.h"

FIXTURE(uart) {
	struct rig rig;
};

FIXTURE_SETUP(uart)
{
	rig_prepare_uart(&self->rig, PUK_MODEL_TRIBAND);
	rig_attach(&self->rig);
}

FIXTURE_TEARDOWN(uart)
{
	port_detach(&self->rig.port);
	rig_stop(&self->rig);
}

/* The request is twice the port's buffer, so the error finds it unfinished. */
TEST_F(uart, an_error_may_come_before_the_request_is_all_sent)
{
	static uint8_t data[PUK_BLOCKS_MAX * PUK_BLOCK_SIZE_MAX];
	struct puk_iso15693_blocks run = {
		.target.mode = PUK_TARGET_ANY,
		.data = (uintptr_t)data,
		.count = PUK_BLOCKS_MAX,
		.block_size = PUK_BLOCK_SIZE_MAX,
	};
	struct rig *rig = &self->rig;

	rig->peer.length_limit = 64;
	EXPECT_NE(0, call(rig->fd, PUK_ISO15693_WRITE_BLOCKS, &run));
	EXPECT_EQ(PUK_READER_ERR_LENGTH, run.hdr.reader_error);
	EXPECT_TRUE(write_succeeds(rig));
	EXPECT_EQ(1, peer_count(&rig->peer, FENCE));
	EXPECT_EQ(0, node_counter(&rig->port, "timeouts"));
}

/* The first descriptor stays open, as a stale ldattach's does. */
TEST_F(uart, the_next_open_after_a_hangup_gets_a_plain_tty)
{
	struct rig *rig = &self->rig;
	struct port second;

	MUST(ioctl(rig->port.tty, TIOCVHANGUP));
	EXPECT_EQ(ENODEV, write_block(rig->fd, 0));

	port_open(&second, UART, NULL, B57600);
	EXPECT_EQ(N_TTY, port_discipline(&second));
	EXPECT_EQ(-1, node_number(&second));

	rig->port.tty = second.tty;
	rig_attach(rig);
	EXPECT_TRUE(write_succeeds(rig));
}

TEST_HARNESS_MAIN
