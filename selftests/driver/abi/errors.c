// SPDX-License-Identifier: GPL-2.0-only
/* The rules of the ABI: what is refused, with which error, and unsent. */
#include <linux/capability.h>

#include "../common/harness.h"

#define PAGE 4096

static unsigned long resized(unsigned long ioctl, size_t size)
{
	return _IOC(_IOC_DIR(ioctl), _IOC_TYPE(ioctl), _IOC_NR(ioctl), size);
}

/* The address at which a page of zeros ends and a forbidden one begins */
static uint8_t *edge_of_memory(void)
{
	uint8_t *pages = mmap(NULL, 2 * PAGE, PROT_READ | PROT_WRITE,
			      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	MUST(mprotect(pages + PAGE, PAGE, PROT_NONE));
	return pages + PAGE;
}

/* Make the row's call with the byte at @offset set to @value. */
static int call_with_byte(int fd, const struct row *row, size_t offset,
			  uint8_t value)
{
	struct argument argument;

	row_argument(row, &argument);
	argument.hdr.timeout_ms = BRIEF_MS;
	argument.bytes[offset] = value;
	return row_call(row, fd, &argument);
}

#define TOP_BYTE(field) (offsetof(struct argument, field) + \
			 sizeof(((struct argument *)NULL)->field) - 1)

RIG_FIXTURE(command);
EVERY_READER(command);
RIG_VARIANT(command, loader, UNKNOWN);

TEST_F(command, refuses_unknown_flags_and_reserved_fields)
{
	for_each_row_of(row, variant->model) {
		bool target = row_has_target(row);
		const size_t offsets[] = {
			TOP_BYTE(hdr.flags),
			TOP_BYTE(hdr.timeout_ms),
			TOP_BYTE(hdr.reserved),
			target ? TOP_BYTE(tag.target.mode) : 0,
			target ? TOP_BYTE(tag.target.reserved) : 0,
			row_reserved(row),
		};

		for (size_t i = 0; i < ARRAY_SIZE(offsets); i++) {
			if (!offsets[i])
				continue;
			EXPECT_EQ(EINVAL, call_with_byte(self->rig.fd, row,
							 offsets[i], 0x80))
				TH_LOG("for byte %zu of %s", offsets[i],
				       row->name);
		}
	}
	EXPECT_TRUE(sent_nothing(&self->rig));
}

TEST_F(command, refuses_bad_addresses_and_sizes)
{
	uint8_t *edge = edge_of_memory();
	int fd = self->rig.fd;

	for_each_row_of(row, variant->model) {
		size_t size = _IOC_SIZE(row->ioctl);
		struct argument a;

		EXPECT_FOR(row->name, EFAULT, call_as_is(fd, row->ioctl, NULL));
		EXPECT_FOR(row->name, EFAULT,
			   call_as_is(fd, row->ioctl, edge - size + 1));

		row_argument(row, &a);
		EXPECT_FOR(row->name, EINVAL,
			   call(fd, resized(row->ioctl, size - 8), &a));
		a.bytes[size + 7] = 1;
		EXPECT_FOR(row->name, E2BIG,
			   call(fd, resized(row->ioctl, size + 8), &a));
	}
	EXPECT_TRUE(sent_nothing(&self->rig));
}

TEST_F(command, changes_nothing_without_permission_and_a_target)
{
	int read_only = node_open(&self->rig.port, O_RDONLY);

	for_each_row_of(row, variant->model) {
		struct argument a;

		if (row->access < CHANGE)
			continue;
		row_argument(row, &a);
		EXPECT_FOR(row->name, EBADF, row_call(row, read_only, &a));

		if (row->access == PRIVILEGED) {
			set_capability(CAP_SYS_RAWIO, false);
			EXPECT_FOR(row->name, EPERM,
				   row_call(row, self->rig.fd, &a));
			set_capability(CAP_SYS_RAWIO, true);
		}
		if (row_has_target(row)) {
			a.tag.target = (struct puk_target){};
			EXPECT_FOR(row->name, EINVAL,
				   row_call(row, self->rig.fd, &a));
		}
	}
	EXPECT_TRUE(sent_nothing(&self->rig));
}

RIG_FIXTURE(allowed);
BOTH_PROTOCOLS(allowed);

TEST_F(allowed, reads_need_no_permission_and_take_larger_structs)
{
	int read_only = node_open(&self->rig.port, O_RDONLY);

	set_capability(CAP_SYS_RAWIO, false);
	set_capability(CAP_SYS_ADMIN, false);
	for_each_row_of(row, variant->model) {
		size_t size = _IOC_SIZE(row->ioctl) + 16;
		struct argument a;
		int error;

		if (row->access >= CHANGE)
			continue;
		row_argument(row, &a);
		a.bytes[size] = 0x5a;
		peer_script(&self->rig.peer, row_command(row),
			    hex("%s", row->reply));
		error = call(read_only, resized(row->ioctl, size), &a);
		EXPECT_TRUE(row_matches(row, error, &a));
		EXPECT_FOR(row->name, 0, a.bytes[size - 1]);
		EXPECT_FOR(row->name, 0x5a, a.bytes[size]);
	}
}

TEST_F(allowed, a_write_needs_no_capability_and_ignores_old_results)
{
	struct puk_block block = a_write(0);

	set_capability(CAP_SYS_RAWIO, false);
	set_capability(CAP_SYS_ADMIN, false);
	block.hdr.status = 0xffff;
	block.hdr.reader_error = 0xff;
	block.hdr.tag_error = 0xff;
	peer_script(&self->rig.peer, write_command(&self->rig),
		    write_answer(&self->rig));
	EXPECT_EQ(0, call(self->rig.fd, PUK_ISO15693_WRITE_BLOCK, &block));
	EXPECT_EQ(0, block.hdr.status | block.hdr.reader_error |
		  block.hdr.tag_error);
}

/* A valid row, with one field changed */
struct mistake {
	const char *row, *field;
	size_t offset, size;
	__u64 value;
	unsigned int model;
	int error;
};

#define MISTAKE(model, row, field, value, error) {			\
	row, #field " = " #value, offsetof(struct argument, field),	\
	sizeof(((struct argument *)NULL)->field), value,		\
	PUK_MODEL_##model, error,					\
}

static const struct mistake mistakes[] = {
	MISTAKE(HF, "version", hdr.timeout_ms, PUK_TIMEOUT_MAX_MS + 1, EINVAL),
	MISTAKE(HF, "write-serial", serial.length, 0, EINVAL),
	MISTAKE(HF, "write-serial", serial.length, PUK_SERIAL_MAX + 1, EINVAL),
	MISTAKE(HF, "write-serial", serial.text[1], '\n', EINVAL),
	MISTAKE(HF, "carrier-hf", hdr.flags, PUK_CARRIER_F_LF, EOPNOTSUPP),
	MISTAKE(HF, "carrier-hf", carrier.lf_tuning, 1, EINVAL),
	MISTAKE(HF, "configure-hf", configure.cycles, 0, EINVAL),
	MISTAKE(HF, "configure-hf", configure.cycles, 256, EINVAL),
	MISTAKE(HF, "configure-hf", configure.families,
		PUK_FAMILY_BIT(PUK_FAMILY_TIRIS), EOPNOTSUPP),
	MISTAKE(HF, "tagit-get-block", tag.target.id, 1ULL << 32, EINVAL),
	MISTAKE(HF, "tagit-sid-poll-8", inventory.mask_bits, 29, EINVAL),
	MISTAKE(HF, "tagit-put-block", block.block, PUK_BLOCKS_MAX, EINVAL),
	MISTAKE(HF, "iso-inventory-8", inventory.mask_bits, 61, EINVAL),
	MISTAKE(HF, "iso-inventory-8", inventory.afi, 1, EINVAL),
	MISTAKE(HF, "iso-inventory-8", hdr.flags, PUK_ISO15693_F_OPTION,
		EINVAL),
	MISTAKE(HF, "iso-read-block", hdr.flags, PUK_ISO15693_F_AFI, EINVAL),
	MISTAKE(HF, "iso-read-block", hdr.flags, PUK_ISO15693_F_MODULATION_10,
		EOPNOTSUPP),
	MISTAKE(HF, "iso-read-block", block.block, PUK_BLOCKS_MAX, EINVAL),
	MISTAKE(HF, "iso-read-block", tag.target.mode, PUK_TARGET_ANY, EINVAL),
	MISTAKE(HF, "iso-write-block", block.size, 0, EINVAL),
	MISTAKE(HF, "iso-write-block", block.size, PUK_BLOCK_SIZE_MAX + 1,
		EINVAL),
	MISTAKE(HF, "iso-write-block", tag.target.mode, PUK_TARGET_SELECTED,
		ENOLCK),
	MISTAKE(HF, "iso-read-blocks", hdr.flags, 0, EINVAL),
	MISTAKE(HF, "iso-read-blocks", blocks.count, 0, EINVAL),
	MISTAKE(HF, "iso-read-blocks", blocks.count, 0xfffffffe, EINVAL),
	MISTAKE(HF, "iso-read-blocks", blocks.block, PUK_BLOCKS_MAX - 2,
		EINVAL),
	MISTAKE(HF, "iso-read-blocks", blocks.block, 0xffffffff, EINVAL),
	MISTAKE(HF, "iso-read-blocks", blocks.block_size, 0, EINVAL),
	MISTAKE(HF, "iso-write-blocks", blocks.block_size, 33, EINVAL),
	MISTAKE(HF, "iso-write-blocks", blocks.data, 8, EFAULT),
	MISTAKE(HF, "iso-write-blocks", blocks.locks, 8, EINVAL),
	MISTAKE(HF, "iso-security-status", blocks.data, 8, EINVAL),
	MISTAKE(HF, "picotag-write-block", block.size, 4, EINVAL),
	MISTAKE(HF, "picotag-write-block", tag.target.mode, PUK_TARGET_SELECTED,
		ENOLCK),
	MISTAKE(TIRIS, "carrier-lf", hdr.flags, PUK_CARRIER_F_HF, EOPNOTSUPP),
	MISTAKE(TIRIS, "configure-tiris", configure.power_down_s, 65, EINVAL),
	MISTAKE(TIRIS, "configure-tiris", configure.power_down_s, 2560, EINVAL),
	MISTAKE(TIRIS, "tiris-write", tiris.page, 1, EINVAL),
	MISTAKE(TIRIS, "tiris-write-page", tiris.page, 0, EINVAL),
	MISTAKE(TIRIS, "tiris-lock-page", tiris.page, PUK_TIRIS_PAGES + 1,
		EINVAL),
	MISTAKE(TIRIS, "tiris-read-page", tiris.page, 0x101, EINVAL),
	MISTAKE(TRIBAND, "carrier-triband", hdr.flags,
		PUK_CARRIER_F_HF | PUK_CARRIER_F_LF, EINVAL),
	MISTAKE(TRIBAND, "carrier-triband", carrier.lf_tuning, 16, EINVAL),
	MISTAKE(UNKNOWN, "flash-block", flash.size, 0, EINVAL),
	MISTAKE(UNKNOWN, "flash-block", flash.size, 71, EINVAL),
	MISTAKE(MEGA, "carrier-on", hdr.flags, PUK_CARRIER_F_LF, EOPNOTSUPP),
	MISTAKE(MEGA, "read-block", hdr.flags, PUK_ISO15693_F_OPTION,
		EOPNOTSUPP),
	MISTAKE(MEGA, "read-block", hdr.flags, PUK_ISO15693_F_SLOW, EOPNOTSUPP),
	MISTAKE(MEGA, "read-block", tag.target.mode, PUK_TARGET_SELECTED,
		EOPNOTSUPP),
	MISTAKE(MEGA, "read-block", block.size, 8, EOPNOTSUPP),
	MISTAKE(MEGA, "write-block", block.size, 8, EOPNOTSUPP),
	MISTAKE(MEGA, "write-block-password", locked_block.block, 256, EINVAL),
	MISTAKE(MEGA, "set-baud", baud.baud, 0, EINVAL),
	MISTAKE(MEGA, "set-baud", baud.baud, 38400, EINVAL),
	MISTAKE(MEGA, "set-clock", clock.year, 1999, EINVAL),
	MISTAKE(MEGA, "set-clock", clock.year, 2256, EINVAL),
	MISTAKE(MEGA, "set-clock", clock.month, 0, EINVAL),
	MISTAKE(MEGA, "set-clock", clock.month, 13, EINVAL),
	MISTAKE(MEGA, "set-clock", clock.day, 31, EINVAL),
	MISTAKE(MEGA, "set-clock", clock.hour, 24, EINVAL),
	MISTAKE(MEGA, "set-clock", clock.minute, 60, EINVAL),
	MISTAKE(MEGA, "set-clock", clock.second, 60, EINVAL),
	MISTAKE(MEGA, "set-clock", clock.weekday, 7, EINVAL),
	MISTAKE(MEGA, "set-address", hdr.flags, 0, EINVAL),
	MISTAKE(MEGA, "auto-led", auto_led.on, 2, EINVAL),
	MISTAKE(MEGA, "outputs", outputs.outputs, 1 << 5, EINVAL),
	MISTAKE(MEGA, "write-memory", memory.bank, 2, EINVAL),
	MISTAKE(MEGA, "write-memory", memory.page, PUK_MEGA_PAGES, EINVAL),
	MISTAKE(MEGA, "write-memory", memory.offset, 248, EINVAL),
	MISTAKE(MEGA, "write-memory", memory.offset, 0xffffffff, EINVAL),
	MISTAKE(MEGA, "write-memory", memory.count, 0, EINVAL),
	MISTAKE(MEGA, "read-memory", memory.count, 17, EINVAL),
};

TEST_F(command, refuses_values_out_of_range)
{
	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		const struct mistake *mistake = &mistakes[i];
		const struct row *row;
		struct argument a;

		if (mistake->model != variant->model)
			continue;
		row = row_named(mistake->row, mistake->model);
		row_argument(row, &a);
		a.hdr.timeout_ms = BRIEF_MS;
		memcpy(a.bytes + mistake->offset, &mistake->value,
		       mistake->size);
		EXPECT_EQ(mistake->error, call(self->rig.fd, row->ioctl, &a))
			TH_LOG("for %s with %s", row->name, mistake->field);
	}
	EXPECT_TRUE(sent_nothing(&self->rig));
}

TEST(general_ioctls_follow_the_same_rules)
{
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	for (size_t i = 0; i < ARRAY_SIZE(general); i++) {
		struct argument flags = { .hdr.flags = 1U << 31 };
		struct argument reserved = { .hdr.reserved = 1 };
		struct argument tail = { .bytes[sizeof(tail.bytes) - 1] = 1 };
		unsigned long longest = resized(general[i], sizeof(tail.bytes));

		EXPECT_EQ(EINVAL, call(rig.fd, general[i], &flags));
		EXPECT_EQ(EINVAL, call(rig.fd, general[i], &reserved));
		EXPECT_EQ(EINVAL, call(rig.fd, resized(general[i], 8), &tail));
		EXPECT_EQ(E2BIG, call(rig.fd, longest, &tail));
		EXPECT_EQ(EFAULT, call_as_is(rig.fd, general[i], NULL));
	}
	EXPECT_TRUE(sent_nothing(&rig));
}

TEST(numbers_that_name_no_ioctl_are_enotty)
{
	struct argument a = {};
	bool known[256] = {};
	struct rig rig;

	for (size_t i = 0; i < ARRAY_SIZE(general); i++)
		known[_IOC_NR(general[i])] = true;
	known[_IOC_NR(PUK_CHECK_SYNC)] = true;
	for_each_row(row)
		known[_IOC_NR(row->ioctl)] = true;

	rig_start(&rig, PUK_MODEL_TRIBAND);
	for (unsigned int nr = 0; nr < ARRAY_SIZE(known); nr++) {
		if (known[nr])
			continue;
		EXPECT_EQ(ENOTTY, call(rig.fd, PUK_IOC(nr, puk_command), &a))
			TH_LOG("for number %#x", nr);
	}
	EXPECT_EQ(ENOTTY, call(rig.fd, _IOWR('E', 0, struct puk_info), &a));
	EXPECT_EQ(ENOTTY, call(rig.fd, _IO(PUK_IOC_MAGIC, 0), &a));
	EXPECT_FALSE(isatty(rig.fd));
}

TEST(results_that_cannot_be_stored_are_efault)
{
	static const char *const names[] = {
		"iso-read-blocks", "iso-security-status",
	};
	uint8_t *edge = edge_of_memory();
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		const struct row *row = row_named(names[i], PUK_MODEL_HF);
		struct argument a;

		row_argument(row, &a);
		*(a.blocks.data ? &a.blocks.data : &a.blocks.locks) =
			(uintptr_t)(edge - 2);
		peer_expect(&rig.peer, hex("%s", row->reply));
		EXPECT_FOR(row->name, EFAULT, row_call(row, rig.fd, &a));
		get_in_sync(&rig);
	}
	MUST(mprotect(edge - PAGE, PAGE, PROT_READ));
	EXPECT_EQ(EFAULT, call_as_is(rig.fd, PUK_GET_INFO, edge - PAGE));
}

TEST(raw_needs_privilege_and_sound_arguments)
{
	const struct puk_raw valid = { .destination = 1, .command = 1 };
	struct puk_raw raw = valid;
	struct rig rig;

	rig_start(&rig, PUK_MODEL_HF);
	EXPECT_EQ(EBADF, call(node_open(&rig.port, O_RDONLY), PUK_RAW, &raw));
	set_capability(CAP_SYS_RAWIO, false);
	EXPECT_EQ(EPERM, call(rig.fd, PUK_RAW, &raw));
	set_capability(CAP_SYS_RAWIO, true);

	raw.request_length = 1;
	EXPECT_EQ(EFAULT, call(rig.fd, PUK_RAW, &raw));
	raw.request = (uintptr_t)calloc(1, PUK_RAW_MAX + 1);
	raw.request_length = PUK_RAW_MAX + 1;
	EXPECT_EQ(EINVAL, call(rig.fd, PUK_RAW, &raw));
	raw = valid;
	raw.reserved[6] = 1;
	EXPECT_EQ(EINVAL, call(rig.fd, PUK_RAW, &raw));
	EXPECT_TRUE(sent_nothing(&rig));
}

TEST(attaching_needs_cap_sys_admin)
{
	struct rig rig;

	rig_prepare(&rig, PUK_MODEL_HF);
	set_capability(CAP_SYS_ADMIN, false);
	EXPECT_EQ(EPERM, port_attach(&rig.port));
	EXPECT_EQ(N_TTY, port_discipline(&rig.port));
	EXPECT_TRUE(STAYS(!peer_count(&rig.peer, EVERYTHING) &&
			  !rig.peer.junk));
	EXPECT_EQ(-1, node_number(&rig.port));
}

TEST(the_tty_takes_settings_but_no_data)
{
	struct rig rig;
	char byte = 0;

	rig_start(&rig, PUK_MODEL_HF);
	EXPECT_EQ(EIO, write(rig.port.tty, &byte, 1) < 0 ? errno : 0);
	EXPECT_EQ(EIO, read(rig.port.tty, &byte, 1) < 0 ? errno : 0);
	EXPECT_EQ(-1, write(rig.fd, &byte, 1));
	EXPECT_EQ(B57600, port_speed(&rig.port));
	EXPECT_EQ(0, port_attach(&rig.port));
	EXPECT_TRUE(sent_nothing(&rig));
}

TEST_HARNESS_MAIN
