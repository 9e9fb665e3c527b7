// SPDX-License-Identifier: GPL-2.0-only
/*
 * A byte that the port flags as bad spoils its frame. A break reads as 00, so
 * in place of a 00 only the flag can give it away. breaks.sh boots the guest.
 */
#include <linux/serial.h>

#include "../common/harness.h"

/* What tools/vm/run --breaks turns into a break */
#define BREAK "1D 62"

static struct serial_icounter_struct port_counts(const struct rig *rig)
{
	struct serial_icounter_struct counts;

	MUST(ioctl(rig->port.tty, TIOCGICOUNT, &counts));
	return counts;
}

/* Confirm a write, with @last in place of the checksum's high byte, 00. */
static int confirm_with(struct rig *rig, const char *last)
{
	struct bytes start = reply(ISO_WRITE);
	struct puk_block block = a_write(0);
	struct pending pending;
	int received;

	get_in_sync(rig);
	received = port_counts(rig).rx + --start.length;
	peer_script(&rig->peer, ISO_WRITE, start);
	call_start(&pending, rig->fd, PUK_ISO15693_WRITE_BLOCK, &block);
	if (!AWAIT(port_counts(rig).rx == received))
		fail("the reply did not arrive");
	peer_send(&rig->peer, hex("%s", last));
	return call_finish(&pending);
}

TEST(a_break_in_a_reply_is_damage_though_the_checksum_holds)
{
	struct termios settings;
	struct rig rig;

	/* The 8250 reports breaks only with this flag. */
	rig_prepare_uart(&rig, PUK_MODEL_HF);
	MUST(tcgetattr(rig.port.tty, &settings));
	settings.c_iflag |= BRKINT;
	MUST(tcsetattr(rig.port.tty, TCSANOW, &settings));
	rig_attach(&rig);

	EXPECT_EQ(0, confirm_with(&rig, "00"));
	EXPECT_EQ(EBADMSG, confirm_with(&rig, BREAK));
	EXPECT_EQ(1, port_counts(&rig).brk);
	EXPECT_TRUE(write_succeeds(&rig));
}

TEST_HARNESS_MAIN
