// SPDX-License-Identifier: GPL-2.0-only
/* Telling the readers apart, and what the node then says of them. */
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "../common/harness.h"

static const struct {
	const char *serial, *firmware, *loader;
	__u32 protocol, families, features;
} facts[] = {
	[PUK_MODEL_UNKNOWN] = { "", "", "1.0.1", PUK_PROTOCOL_TSL, 0,
				PUK_FEATURE_IN_LOADER },
	[PUK_MODEL_HF] = { "B43210A", "1.2.0", "1.0.1", PUK_PROTOCOL_TSL,
			   TAGIT_BIT | ISO15693_BIT | PICOTAG_BIT,
			   PUK_FEATURE_BUTTON },
	[PUK_MODEL_TIRIS] = { "B43210A", "1.2.0", "1.0.1", PUK_PROTOCOL_TSL,
			      TIRIS_BIT, PUK_FEATURE_BUTTON },
	[PUK_MODEL_TRIBAND] = { "B43210A", "1.2.0", "1.0.1", PUK_PROTOCOL_TSL,
				TAGIT_BIT | TIRIS_BIT | ISO15693_BIT |
				PICOTAG_BIT | EM4102_BIT, 0 },
	[PUK_MODEL_MEGA] = { "", "4.2.1", "", PUK_PROTOCOL_MEGA, ISO15693_BIT,
			     0 },
};

static struct puk_info info_of(int fd)
{
	struct puk_info info = {};

	MUST(ioctl(fd, PUK_GET_INFO, &info));
	return info;
}

static const char *revision(struct puk_revision r)
{
	static char text[16];

	snprintf(text, sizeof(text), "%u.%u.%u", r.major, r.minor, r.patch);
	return r.known ? text : "";
}

static bool model_has(unsigned int model, unsigned long ioctl)
{
	for_each_row_of(row, model)
		if (row->ioctl == ioctl)
			return true;
	return false;
}

RIG_FIXTURE(reader);
EVERY_READER(reader);
RIG_VARIANT(reader, loader, UNKNOWN);

TEST_F(reader, is_described_by_get_info_and_sysfs)
{
	const typeof(facts[0]) *fact = &facts[variant->model];
	const struct port *port = &self->rig.port;
	struct puk_info info = info_of(self->rig.fd);

	EXPECT_EQ(variant->model, info.model);
	EXPECT_EQ(fact->protocol, info.protocol);
	EXPECT_EQ(fact->families, info.families);
	EXPECT_EQ(fact->features, info.features);
	EXPECT_STREQ(fact->firmware, revision(info.firmware));
	EXPECT_STREQ(fact->loader, revision(info.loader));
	EXPECT_STREQ(fact->serial, info.serial);
	EXPECT_EQ(strlen(fact->serial), info.serial_length);
	EXPECT_STREQ(port->name, info.port);

	EXPECT_STREQ(model_name(variant->model), node_attribute(port, "model"));
	EXPECT_STREQ(fact->serial, node_attribute(port, "serial"));
	EXPECT_STREQ(fact->firmware, node_attribute(port, "firmware"));
	EXPECT_STREQ(fact->loader, node_attribute(port, "loader"));
	EXPECT_EQ(0, node_counter(port, "exchanges"));
	EXPECT_TRUE(sent_nothing(&self->rig));
}

/* Whether the node's uevent has @key with @value; an empty one is left out. */
static bool announces(const struct port *port, const char *key,
		      const char *value)
{
	char uevent[1024], line[512];

	snprintf(uevent, sizeof(uevent), "\n%s\n",
		 node_attribute(port, "uevent"));
	snprintf(line, sizeof(line), "\n%s=%s%s", key, value,
		 *value ? "\n" : "");
	return !strstr(uevent, line) == !*value;
}

TEST_F(reader, is_described_by_its_uevent)
{
	const typeof(facts[0]) *fact = &facts[variant->model];
	const struct port *port = &self->rig.port;

	EXPECT_TRUE(announces(port, "PUK_MODEL", model_name(variant->model)));
	EXPECT_TRUE(announces(port, "PUK_SERIAL", fact->serial));
	EXPECT_TRUE(announces(port, "PUK_FIRMWARE", fact->firmware));
	EXPECT_TRUE(announces(port, "PUK_PORT", port->name));
}

TEST_F(reader, lists_what_it_has_and_refuses_the_rest_unsent)
{
	struct puk_info info = info_of(self->rig.fd);
	bool running = variant->model != PUK_MODEL_UNKNOWN;
	bool listed[256] = {
		[_IOC_NR(PUK_GET_INFO)] = true,
		[_IOC_NR(PUK_CLAIM)] = true,
		[_IOC_NR(PUK_RELEASE)] = true,
		[_IOC_NR(PUK_RAW)] = true,
		[_IOC_NR(PUK_CHECK_SYNC)] = true,
		[_IOC_NR(PUK_SCAN)] = running,
		[_IOC_NR(PUK_WATCH)] = running,
	};

	for_each_row(row) {
		struct argument argument;

		listed[_IOC_NR(row->ioctl)] = model_has(variant->model,
							row->ioctl);
		if (listed[_IOC_NR(row->ioctl)])
			continue;
		row_argument(row, &argument);
		EXPECT_FOR(row->name, EOPNOTSUPP,
			   call(self->rig.fd, row->ioctl, &argument));
	}
	EXPECT_TRUE(sent_nothing(&self->rig));

	for (unsigned int nr = 0; nr < ARRAY_SIZE(listed); nr++) {
		EXPECT_EQ(listed[nr], PUK_INFO_HAS_IOCTL(&info, nr))
			TH_LOG("for number %#x", nr);
	}
}

TEST(identification_only_reads)
{
	static const unsigned int harmless[] = {
		TSL_VERSION, TSL_READ_SERIAL, TIRIS_READ, ISO_SYSTEM_INFO,
		TAGIT_VERSION, EM4102_READ, 0x0200 | TSL_UNDEFINED_CMD,
		0x0300 | TSL_UNDEFINED_CMD, MEGA_GET_ADDRESS, MEGA_VERSION,
	};

	for_each_model(model) {
		unsigned int count = 0;
		struct rig rig;

		rig_prepare(&rig, model);
		ASSERT_EQ(0, port_attach(&rig.port));
		rig.fd = node_open(&rig.port, O_RDONLY);
		for (size_t i = 0; i < ARRAY_SIZE(harmless); i++)
			count += peer_count(&rig.peer, harmless[i]);
		EXPECT_FOR(model_name(model), count,
			   peer_count(&rig.peer, ANY_COMMAND));
		rig_stop(&rig);
	}
}

TEST(a_reader_is_found_at_the_other_protocols_speed)
{
	struct rig mega, hf;

	rig_prepare(&mega, PUK_MODEL_MEGA);
	rig_prepare(&hf, PUK_MODEL_HF);
	port_set_speed(&mega.port, B57600);
	port_set_speed(&hf.port, B19200);
	ASSERT_EQ(0, port_attach(&mega.port));
	rig_attach(&hf);
	EXPECT_EQ(PUK_MODEL_HF, info_of(hf.fd).model);
	EXPECT_EQ(PUK_MODEL_MEGA, info_of(node_open(&mega.port, O_RDWR)).model);
}

TEST(a_silent_reader_has_no_node_until_it_answers)
{
	struct rig rig;

	rig_prepare(&rig, PUK_MODEL_TIRIS);
	rig.peer.deaf = true;
	ASSERT_EQ(0, port_attach(&rig.port));
	peer_await(&rig.peer, EVERYTHING, 1);
	EXPECT_EQ(-1, node_number(&rig.port));
	rig.peer.deaf = false;
	EXPECT_EQ(PUK_MODEL_TIRIS, info_of(node_open(&rig.port, O_RDWR)).model);
}

TEST(a_reader_is_found_once_the_speed_is_right)
{
	struct rig rig;

	rig_prepare(&rig, PUK_MODEL_MEGA);
	rig.peer.speed = B4800;
	ASSERT_EQ(0, port_attach(&rig.port));
	ASSERT_TRUE(AWAIT(rig.peer.junk));
	port_set_speed(&rig.port, B4800);
	EXPECT_EQ(PUK_MODEL_MEGA, info_of(node_open(&rig.port, O_RDWR)).model);
}

TEST(a_damaged_probe_does_not_change_the_model)
{
	struct rig rig;

	rig_prepare(&rig, PUK_MODEL_HF);
	peer_expect(&rig.peer, damaged(refusal(TIRIS_READ, "02")));
	peer_expect(&rig.peer, refusal(TIRIS_READ, "06"));
	rig_attach(&rig);
	EXPECT_EQ(PUK_MODEL_HF, info_of(rig.fd).model);
}

TEST(tags_in_the_field_do_not_change_the_model)
{
	struct rig rig;

	rig_prepare(&rig, PUK_MODEL_TRIBAND);
	peer_expect(&rig.peer, reply(TIRIS_READ, "00 1122334455667788"));
	peer_expect(&rig.peer, refusal(ISO_SYSTEM_INFO, "01 01"));
	rig_attach(&rig);
	EXPECT_EQ(PUK_MODEL_TRIBAND, info_of(rig.fd).model);
}

TEST(a_serial_number_stays_text_in_sysfs_and_the_uevent)
{
	static const char escaped[] = "a\\x2fb\\x0aX\\x3d1\\x1b\\x20\\x5c\\xff";
	struct rig rig;

	rig_prepare(&rig, PUK_MODEL_HF);
	rig.peer.serial = "a/b\nX=1\033 \\\377";
	rig_attach(&rig);
	EXPECT_EQ(0, strcasecmp(escaped, node_attribute(&rig.port, "serial")));
	EXPECT_NE(NULL,
		  strcasestr(node_attribute(&rig.port, "uevent"), escaped));
	EXPECT_EQ(0, strcmp(rig.peer.serial, info_of(rig.fd).serial));
}

TEST(the_longest_serial_number_is_whole)
{
	char serial[PUK_SERIAL_MAX + 1] = {};
	struct rig rig;

	memset(serial, '/', PUK_SERIAL_MAX);
	rig_prepare(&rig, PUK_MODEL_HF);
	rig.peer.serial = serial;
	rig_attach(&rig);
	EXPECT_EQ(0, strcmp(serial, info_of(rig.fd).serial));
	EXPECT_EQ(4 * PUK_SERIAL_MAX,
		  strlen(node_attribute(&rig.port, "serial")));
}

/* The old descriptor must die, and the same node come back for @rig. */
static struct puk_info await_new_node(struct rig *rig, int number)
{
	struct puk_info info = {};

	if (!AWAIT(poll_now(rig->fd) & POLLHUP) ||
	    call(rig->fd, PUK_GET_INFO, &info) != ENODEV)
		fail("the old descriptor lives on");
	rig->fd = node_open(&rig->port, O_RDWR);
	if (node_number(&rig->port) != number)
		fail("the node's number has changed");
	return info_of(rig->fd);
}

TEST(the_loader_is_entered_and_left_with_a_new_node_each_time)
{
	struct rig rig;
	int number;

	rig_start(&rig, PUK_MODEL_TRIBAND);
	number = node_number(&rig.port);

	rig.peer.in_loader = true;
	peer_expect(&rig.peer, reply(TSL_ENTER_LOADER, "00"));
	ASSERT_EQ(0, call_plain(rig.fd, PUK_READER_ENTER_LOADER));
	EXPECT_EQ(PUK_MODEL_UNKNOWN, await_new_node(&rig, number).model);
	EXPECT_EQ(EOPNOTSUPP, watch(rig.fd, PUK_WATCH_F_TAGS, 0, 0));
	peer_forget(&rig.peer);
	EXPECT_TRUE(STAYS(sent_nothing(&rig)));

	rig.peer.in_loader = false;
	peer_expect(&rig.peer, reply(TSL_RESET, "00"));
	ASSERT_EQ(0, call_plain(rig.fd, PUK_READER_RESET));
	EXPECT_EQ(PUK_MODEL_TRIBAND, await_new_node(&rig, number).model);
}

TEST(a_serial_number_that_was_written_shows_on_a_new_node)
{
	struct puk_serial serial = { .length = 3, .text = "NEW" };
	struct rig rig;
	int number;

	rig_prepare(&rig, PUK_MODEL_HF);
	rig.peer.serial = "";
	rig_attach(&rig);
	number = node_number(&rig.port);
	EXPECT_EQ(0, info_of(rig.fd).serial_length);

	rig.peer.serial = "NEW";
	peer_expect(&rig.peer, reply(TSL_WRITE_SERIAL));
	ASSERT_EQ(0, call(rig.fd, PUK_READER_WRITE_SERIAL, &serial));
	EXPECT_EQ(0, strcmp("NEW", await_new_node(&rig, number).serial));
}

/* A container has one fixed inode, where udev would make a new one. */
TEST(an_old_descriptor_does_not_keep_a_fixed_node_dead)
{
	char path[] = "/dev/fixed-puk";
	struct stat node;
	struct rig rig;
	int old, new;

	rig_start(&rig, PUK_MODEL_HF);
	MUST(fstat(rig.fd, &node));
	MUST(mknod(path, S_IFCHR | 0600, node.st_rdev));
	old = MUST(open(path, O_RDWR));
	peer_expect(&rig.peer, reply(TSL_RESET, "00"));
	ASSERT_EQ(0, call_plain(old, PUK_READER_RESET));
	await_new_node(&rig, minor(node.st_rdev));

	new = open(path, O_RDWR);
	unlink(path);
	ASSERT_GE(new, 0);
	EXPECT_EQ(PUK_MODEL_HF, info_of(new).model);
	EXPECT_TRUE(poll_now(old) & POLLHUP);
}

TEST(sysfs_names_the_holder_of_a_claim)
{
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	ASSERT_EQ(0, call_plain(rig.fd, PUK_CLAIM));
	EXPECT_EQ(getpid(),
		  strtol(node_attribute(&rig.port, "claimed_by"), NULL, 10));
	ASSERT_EQ(0, call_plain(rig.fd, PUK_RELEASE));
	EXPECT_STREQ("0", node_attribute(&rig.port, "claimed_by"));
}

TEST(a_raw_reset_brings_a_new_node_too)
{
	struct puk_raw raw = { .destination = 0x01, .command = 0xf1 };
	struct rig rig;
	int number;

	rig_start(&rig, PUK_MODEL_HF);
	number = node_number(&rig.port);
	peer_expect(&rig.peer, reply(TSL_RESET, "00"));
	ASSERT_EQ(0, call(rig.fd, PUK_RAW, &raw));
	EXPECT_EQ(PUK_MODEL_HF, await_new_node(&rig, number).model);
}

TEST_HARNESS_MAIN
