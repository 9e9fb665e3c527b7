// SPDX-License-Identifier: GPL-2.0-only
/* The commands that only the Pico Mega has. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "../proto/mega.h"
#include "codec.h"

#define MEGA_CLOCK_SIZE		7
#define MEGA_YEAR_ZERO		2000
#define MEGA_BANK_BITS		0x11
#define MEGA_LOCATION_SIZE	4	/* bank, page, offset and count */
#define MEGA_OUTPUTS		GENMASK(4, 0)

static int puk_mega_status_decode(struct puk_cmd *cmd)
{
	cmd->arg.status.health = puk_get(cmd, 1);
	return 0;
}

static int puk_mega_baud_encode(struct puk_cmd *cmd)
{
	static const u32 rates[] = {
		57600, 19200, 9600, 4800, 2400, 1200, 600
	};
	unsigned int code;

	for (code = 0; code < ARRAY_SIZE(rates); code++) {
		if (rates[code] == cmd->arg.baud.baud) {
			puk_put(cmd, code, 1);
			return 0;
		}
	}
	return -EINVAL;
}

static bool puk_mega_date_exists(unsigned int year, u8 month, u8 day)
{
	static const u8 days[] = { 31, 28, 31, 30, 31, 30,
				   31, 31, 30, 31, 30, 31 };
	bool leap = !(year % 4) && (year % 100 || !(year % 400));

	return month && month <= ARRAY_SIZE(days) && day &&
	       day <= days[month - 1] + (leap && month == 2);
}

static int puk_mega_clock_encode(struct puk_cmd *cmd)
{
	const struct puk_mega_clock *arg = &cmd->arg.clock;
	const u8 wire[MEGA_CLOCK_SIZE] = {
		arg->second, arg->minute, arg->hour, arg->weekday,
		arg->day, arg->month, arg->year - MEGA_YEAR_ZERO,
	};

	if (arg->year < MEGA_YEAR_ZERO || arg->year > MEGA_YEAR_ZERO + U8_MAX ||
	    !puk_mega_date_exists(arg->year, arg->month, arg->day) ||
	    arg->hour > 23 || arg->minute > 59 || arg->second > 59 ||
	    arg->weekday > 6)
		return -EINVAL;

	puk_put_bytes(cmd, wire, sizeof(wire));
	return 0;
}

static int puk_mega_clock_decode(struct puk_cmd *cmd)
{
	struct puk_mega_clock *arg = &cmd->arg.clock;

	arg->second = puk_get(cmd, 1);
	arg->minute = puk_get(cmd, 1);
	arg->hour = puk_get(cmd, 1);
	arg->weekday = puk_get(cmd, 1);
	arg->day = puk_get(cmd, 1);
	arg->month = puk_get(cmd, 1);
	arg->year = MEGA_YEAR_ZERO + puk_get(cmd, 1);
	return 0;
}

static int puk_mega_set_address_encode(struct puk_cmd *cmd)
{
	const struct puk_mega_address *arg = &cmd->arg.address;

	cmd->broadcast = arg->hdr.flags & PUK_MEGA_ADDRESS_F_BROADCAST;
	puk_put(cmd, arg->address, 1);
	return arg->hdr.flags & PUK_MEGA_ADDRESS_F_GIVEN ? 0 : -EINVAL;
}

static int puk_mega_get_address_decode(struct puk_cmd *cmd)
{
	cmd->arg.address.address = puk_get(cmd, 1);
	return 0;
}

static int puk_mega_auto_led_encode(struct puk_cmd *cmd)
{
	puk_put(cmd, cmd->arg.auto_led.on, 1);
	return cmd->arg.auto_led.on > 1 ? -EINVAL : 0;
}

static int puk_mega_outputs_encode(struct puk_cmd *cmd)
{
	struct puk_mega_outputs *arg = &cmd->arg.outputs;

	arg->refused = 0;
	puk_put(cmd, arg->outputs, 1);
	return arg->outputs & ~MEGA_OUTPUTS ? -EINVAL : 0;
}

static int puk_mega_outputs_decode(struct puk_cmd *cmd)
{
	if (!puk_get_echo(cmd, 0, 1))
		return -EBADMSG;

	cmd->arg.outputs.refused = puk_get(cmd, 1);
	return cmd->arg.outputs.refused ? -EREMOTEIO : 0;
}

static int puk_mega_memory_encode(struct puk_cmd *cmd)
{
	const struct puk_mega_memory *arg = &cmd->arg.memory;
	const u8 location[MEGA_LOCATION_SIZE] = {
		arg->bank, arg->page, arg->offset, arg->count,
	};

	if (arg->bank & ~MEGA_BANK_BITS || arg->page >= PUK_MEGA_PAGES ||
	    !arg->count || arg->count > PUK_MEGA_MEMORY_MAX ||
	    arg->offset > PUK_MEGA_PAGE_SIZE - arg->count)
		return -EINVAL;

	puk_put_bytes(cmd, location, sizeof(location));
	if (cmd->op->traits & PUK_OP_WRITE)
		puk_put_bytes(cmd, arg->data, arg->count);
	puk_expect(cmd, sizeof(location) + arg->count);
	cmd->xfer.holds_data = true;
	return 0;
}

static int puk_mega_write_memory_decode(struct puk_cmd *cmd)
{
	if (!puk_get_echo(cmd, 0, MEGA_LOCATION_SIZE))
		return -EBADMSG;
	return puk_get_echo(cmd, MEGA_LOCATION_SIZE, cmd->arg.memory.count) ?
	       0 : -EIO;
}

static int puk_mega_read_memory_decode(struct puk_cmd *cmd)
{
	struct puk_mega_memory *arg = &cmd->arg.memory;

	if (!puk_get_echo(cmd, 0, MEGA_LOCATION_SIZE))
		return -EBADMSG;

	memset(arg->data, 0, sizeof(arg->data));
	puk_get_bytes(cmd, arg->data, arg->count);
	return 0;
}

static u64 puk_mega_get_uid(struct puk_cmd *cmd)
{
	__be64 uid;

	puk_get_bytes(cmd, &uid, sizeof(uid));
	return be64_to_cpu(uid);
}

static int puk_mega_uid_decode(struct puk_cmd *cmd)
{
	cmd->arg.id.id = puk_mega_get_uid(cmd);
	return 0;
}

static int puk_mega_list_encode(struct puk_cmd *cmd)
{
	cmd->arg.uids.total = 0;
	cmd->xfer.capacity = (size_t)PUK_TAGS_MAX * PUK_MEGA_UID_SIZE;
	cmd->xfer.holds_data = true;
	cmd->xfer.work_ms = PUK_MEGA_LIST_MS;
	return 0;
}

/* Convert the UIDs to host order in place. */
static int puk_mega_list_decode(struct puk_cmd *cmd)
{
	struct puk_mega_uids *arg = &cmd->arg.uids;
	u8 *uids = cmd->xfer.reply.params;
	size_t i;

	arg->total = puk_remaining(cmd) / sizeof(u64);
	for (i = 0; i < arg->total; i++) {
		u64 uid = puk_mega_get_uid(cmd);

		memcpy(uids + i * sizeof(uid), &uid, sizeof(uid));
	}

	cmd->out[0].address = arg->ids;
	cmd->out[0].len = min(arg->total, arg->capacity) * sizeof(u64);
	cmd->out[0].bytes = uids;
	return 0;
}

const struct puk_op puk_mega_ops[] = {
	{
		.ioctl = PUK_MEGA_GET_STATUS,
		.models = PUK_ON_MEGA,
		PUK_RESERVED(puk_mega_status),
		.codec = { PUK_MEGA_CMD_STATUS, 1, NULL,
			   puk_mega_status_decode },
	}, {
		.ioctl = PUK_MEGA_SET_BAUD,
		.models = PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		PUK_RESERVED(puk_mega_baud),
		.codec = { PUK_MEGA_CMD_SET_BAUD, 1, puk_mega_baud_encode,
			   puk_mega_decode_echo },
	}, {
		.ioctl = PUK_MEGA_SET_CLOCK,
		.models = PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.codec = { PUK_MEGA_CMD_SET_CLOCK, MEGA_CLOCK_SIZE,
			   puk_mega_clock_encode, puk_mega_decode_echo },
	}, {
		.ioctl = PUK_MEGA_GET_CLOCK,
		.models = PUK_ON_MEGA,
		.codec = { PUK_MEGA_CMD_GET_CLOCK, MEGA_CLOCK_SIZE, NULL,
			   puk_mega_clock_decode },
	}, {
		.ioctl = PUK_MEGA_SET_ADDRESS,
		.models = PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.flags = PUK_MEGA_ADDRESS_F_GIVEN |
			 PUK_MEGA_ADDRESS_F_BROADCAST,
		PUK_RESERVED(puk_mega_address),
		.codec = { PUK_MEGA_CMD_SET_ADDRESS, 1,
			   puk_mega_set_address_encode, puk_mega_decode_echo },
	}, {
		.ioctl = PUK_MEGA_GET_ADDRESS,
		.models = PUK_ON_MEGA,
		PUK_RESERVED(puk_mega_address),
		.codec = { PUK_MEGA_CMD_GET_ADDRESS, 1, NULL,
			   puk_mega_get_address_decode },
	}, {
		.ioctl = PUK_MEGA_SET_AUTO_LED,
		.models = PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		PUK_RESERVED(puk_mega_auto_led),
		.codec = { PUK_MEGA_CMD_AUTO_LED, 1, puk_mega_auto_led_encode,
			   puk_mega_decode_echo },
	}, {
		.ioctl = PUK_MEGA_SET_OUTPUTS,
		.models = PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.codec = { PUK_MEGA_CMD_OUTPUTS, 2, puk_mega_outputs_encode,
			   puk_mega_outputs_decode },
	}, {
		.ioctl = PUK_MEGA_WRITE_MEMORY,
		.models = PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.codec = { PUK_MEGA_CMD_WRITE_MEMORY, 0, puk_mega_memory_encode,
			   puk_mega_write_memory_decode },
	}, {
		.ioctl = PUK_MEGA_READ_MEMORY,
		.models = PUK_ON_MEGA,
		.codec = { PUK_MEGA_CMD_READ_MEMORY, 0, puk_mega_memory_encode,
			   puk_mega_read_memory_decode },
	}, {
		.ioctl = PUK_MEGA_READ_UID,
		.models = PUK_ON_MEGA,
		.codec = { PUK_MEGA_CMD_UID, PUK_MEGA_UID_SIZE, NULL,
			   puk_mega_uid_decode },
	}, {
		.ioctl = PUK_MEGA_READ_UIDS,
		.models = PUK_ON_MEGA,
		.codec = { PUK_MEGA_CMD_LIST, 0, puk_mega_list_encode,
			   puk_mega_list_decode },
	}, {
		.ioctl = PUK_MEGA_WRITE_LOCKED_BLOCK,
		.models = PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.targets = PUK_TO_ID,
		PUK_RESERVED(puk_mega_locked_block),
		.codec = { PUK_MEGA_CMD_WRITE_LOCKED, 0,
			   puk_mega_encode_locked_block,
			   puk_mega_decode_write },
	},
	{ }
};
