// SPDX-License-Identifier: GPL-2.0-only
/* The ioctls of the tty, and the module parameter that ldattach users have. */
#include <linux/capability.h>

#include "../common/harness.h"

#define PARAMETER "/sys/module/puk/parameters/overrides"

static int override(const struct port *port, struct puk_overrides overrides)
{
	return call_as_is(port->tty, PUK_SET_OVERRIDES, &overrides);
}

static struct puk_port_status status_of(const struct port *port)
{
	struct puk_port_status status;

	MUST(ioctl(port->tty, PUK_GET_PORT_STATUS, &status));
	return status;
}

static const struct puk_overrides as_hf = {
	.hdr.flags = PUK_OVERRIDE_F_MODEL | PUK_OVERRIDE_F_GAP,
	.model = PUK_MODEL_HF,
	.gap_ms = 30,
};

TEST(new_overrides_bring_a_new_node_and_the_same_ones_do_not)
{
	struct rig rig;

	rig_start(&rig, PUK_MODEL_TRIBAND);
	EXPECT_STREQ("", node_attribute(&rig.port, "overrides"));
	ASSERT_EQ(0, call_plain(rig.fd, PUK_CLAIM));
	ASSERT_EQ(0, override(&rig.port, as_hf));
	EXPECT_TRUE(poll_now(rig.fd) & POLLHUP);

	rig.fd = node_open(&rig.port, O_RDWR);
	EXPECT_STREQ("hf", node_attribute(&rig.port, "model"));
	EXPECT_STREQ("model=hf:gap=30", node_attribute(&rig.port, "overrides"));
	EXPECT_STREQ("30", node_attribute(&rig.port, "gap_ms"));

	ASSERT_EQ(0, override(&rig.port, as_hf));
	EXPECT_EQ(0, poll_now(rig.fd));
	ASSERT_TRUE(write_succeeds(&rig));
	EXPECT_GE(peer_await(&rig.peer, ISO_WRITE, 1)->silence_us, 30000);
}

TEST(overrides_wait_for_the_command_in_progress)
{
	struct puk_overrides overrides = as_hf;
	struct puk_block block = a_write(0);
	struct pending write, set;
	struct rig rig;

	rig_start(&rig, PUK_MODEL_TRIBAND);
	call_start(&write, rig.fd, PUK_ISO15693_WRITE_BLOCK, &block);
	peer_await(&rig.peer, ISO_WRITE, 1);
	call_start(&set, rig.port.tty, PUK_SET_OVERRIDES, &overrides);
	EXPECT_TRUE(STAYS(peer_count(&rig.peer, EVERYTHING) == 1));

	peer_send(&rig.peer, write_answer(&rig));
	EXPECT_EQ(0, call_finish(&write));
	EXPECT_EQ(0, call_finish(&set));
}

TEST(overrides_that_make_no_sense_are_refused)
{
	const __u32 model = PUK_OVERRIDE_F_MODEL;
	const struct puk_overrides invalid[] = {
		{ .hdr.flags = 1U << 31 },
		{ .reserved[6] = 1 },
		{ .model = PUK_MODEL_HF },
		{ .gap_ms = 1 },
		{ .address = 1 },
		{ .hdr.flags = model },
		{ .hdr.flags = model, .model = PUK_MODEL_MEGA + 1 },
		{ .hdr.flags = PUK_OVERRIDE_F_GAP,
		  .gap_ms = PUK_GAP_MAX_MS + 1 },
	};
	struct puk_overrides addressed = as_hf;
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	for (size_t i = 0; i < ARRAY_SIZE(invalid); i++) {
		EXPECT_EQ(EINVAL, override(&rig.port, invalid[i]))
			TH_LOG("for case %zu", i);
	}
	addressed.hdr.flags |= PUK_OVERRIDE_F_ADDRESS;
	EXPECT_EQ(EOPNOTSUPP, override(&rig.port, addressed));
	EXPECT_EQ(EFAULT, call_as_is(rig.port.tty, PUK_SET_OVERRIDES, NULL));
	set_capability(CAP_SYS_ADMIN, false);
	EXPECT_EQ(EPERM, override(&rig.port, as_hf));
	EXPECT_EQ(0, poll_now(rig.fd));
}

TEST(the_parameter_gives_a_port_its_address_and_byte_order)
{
	struct puk_block block = a_read(1), write = a_write(0);
	struct bytes sent;
	struct rig rig;
	char text[128];

	rig_prepare(&rig, PUK_MODEL_MEGA);
	rig.peer.address = 0x2a;
	snprintf(text, sizeof(text),
		 "ttyS9:model=hf:gap=9,%s:address=2A:reverse-blocks\n",
		 rig.port.name);
	ASSERT_EQ(0, write_text(PARAMETER, text));
	ASSERT_EQ(0, port_attach(&rig.port));
	rig.fd = node_open(&rig.port, O_RDWR);
	ASSERT_EQ(0, write_text(PARAMETER, "\n"));
	EXPECT_EQ(0, peer_count(&rig.peer, MEGA_GET_ADDRESS));
	EXPECT_STREQ("address=2A:reverse-blocks",
		     node_attribute(&rig.port, "overrides"));

	peer_expect(&rig.peer, mega_frame(0x2a, MEGA_READ, hex("01 11223344")));
	ASSERT_EQ(0, call(rig.fd, PUK_ISO15693_READ_BLOCK, &block));
	EXPECT_STREQ("44332211", data_of(&block));

	sent = hex("%02X C4C3C2C1", WRITTEN_BLOCK);
	peer_script(&rig.peer, MEGA_WRITE, mega_frame(0x2a, MEGA_READ, sent));
	ASSERT_EQ(0, call(rig.fd, PUK_ISO15693_WRITE_BLOCK, &write));
	EXPECT_EQ(0, memcmp(peer_await(&rig.peer, MEGA_WRITE, 1)->frame +
			    MEGA_HEAD, sent.data, sent.length));
}

/* A sleeping reader may lose a request, so another must follow it soon. */
TEST(probes_stay_in_pairs_as_the_pauses_grow)
{
	enum { REQUESTS_PER_PROBE = 2, PROBES = 8 };
	int64_t began[PROBES];
	struct rig rig;
	char text[128];

	rig_prepare(&rig, PUK_MODEL_MEGA);
	rig.peer.deaf = true;
	snprintf(text, sizeof(text), "%s:model=mega:address=01\n", rig.port.name);
	ASSERT_EQ(0, write_text(PARAMETER, text));
	ASSERT_EQ(0, port_attach(&rig.port));
	ASSERT_EQ(0, write_text(PARAMETER, "\n"));

	for (int i = 0; i < PROBES; i++)
		began[i] = peer_await(&rig.peer, EVERYTHING,
				      i * REQUESTS_PER_PROBE + 1)->silence_us;
	EXPECT_LT(3 * (began[7] - began[6]), 2 * (began[6] - began[5]));
}

TEST(a_parameter_with_a_mistake_is_refused)
{
	static const char *const mistakes[] = {
		"ttyS1", "ttyS1:", "ttyS1:model=puk", "ttyS1:model=unknown",
		"ttyS1:gap=soon", "ttyS1:gap=1001", "ttyS1:reverse-blocks=1",
		"ttyS1:gap=5,ttyS2:speed=9600",
	};

	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		EXPECT_FOR(mistakes[i], EINVAL,
			   write_text(PARAMETER, mistakes[i]));
	}
}

TEST(the_status_tells_silence_from_noise_and_from_a_reader)
{
	struct rig rig;

	rig_prepare(&rig, PUK_MODEL_HF);
	rig.peer.deaf = true;
	ASSERT_EQ(0, port_attach(&rig.port));
	ASSERT_EQ(0, override(&rig.port, as_hf));
	peer_await(&rig.peer, TSL_VERSION, 1);
	EXPECT_EQ(0, status_of(&rig.port).rx_bytes);

	peer_send(&rig.peer, hex("FEFEFE"));
	ASSERT_TRUE(AWAIT(status_of(&rig.port).probes));
	EXPECT_EQ(PUK_PORT_PROBING, status_of(&rig.port).state);
	EXPECT_EQ(3, status_of(&rig.port).rx_bytes);
	EXPECT_EQ(0, status_of(&rig.port).rx_frames);

	rig.peer.deaf = false;
	EXPECT_TRUE(AWAIT(status_of(&rig.port).state == PUK_PORT_READY));
	EXPECT_GT(status_of(&rig.port).rx_frames, 0);
}

TEST_HARNESS_MAIN
