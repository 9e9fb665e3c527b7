// SPDX-License-Identifier: GPL-2.0-only
/* The commands for a TSL reader itself. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "../proto/tsl.h"
#include "codec.h"

#define REVISION_SIZE		3

#define CARRIER_OPT_HF		BIT(0)
#define CARRIER_OPT_LF		BIT(1)
#define CARRIER_TUNING_MIDDLE	8

#define CONFIGURE_TIRIS		BIT(0)
#define CONFIGURE_ISO15693	BIT(1)
#define CONFIGURE_TAGIT		BIT(2)
#define CONFIGURE_PICOTAG	BIT(3)
#define CONFIGURE_SAVE_OFF	BIT(5)
#define CONFIGURE_SAVE_AUTO	BIT(6)
#define CONFIGURE_STOP_AT_FIRST	BIT(7)
#define POWER_DOWN_UNIT_S	10
#define POWER_DOWN_DEFAULT_S	60

/* The first block may have to wait for an erase; no time is published. */
#define FLASH_MS		4000

static void puk_get_revision(struct puk_cmd *cmd, struct puk_revision *rev)
{
	rev->patch = puk_get(cmd, 1);
	rev->minor = puk_get(cmd, 1);
	rev->major = puk_get(cmd, 1);
	rev->known = 1;
}

static int puk_version_decode(struct puk_cmd *cmd)
{
	struct puk_version *arg = &cmd->arg.version;

	memset(&arg->firmware, 0, sizeof(arg->firmware));
	memset(arg->maker_ref, 0, sizeof(arg->maker_ref));
	if (puk_remaining(cmd) > REVISION_SIZE)
		puk_get_revision(cmd, &arg->firmware);
	puk_get_revision(cmd, &arg->loader);
	return 0;
}

/* A serial number travels last character first, and any padding follows. */
static int puk_serial_decode(struct puk_cmd *cmd)
{
	struct puk_serial *arg = &cmd->arg.serial;
	char wire[PUK_SERIAL_MAX];
	unsigned int i;

	arg->length = min(puk_remaining(cmd), sizeof(wire));
	puk_get_bytes(cmd, wire, arg->length);
	while (arg->length && !wire[arg->length - 1])
		arg->length--;

	memset(arg->text, 0, sizeof(arg->text));
	for (i = 0; i < arg->length; i++)
		arg->text[i] = wire[arg->length - 1 - i];
	return 0;
}

static int puk_serial_encode(struct puk_cmd *cmd)
{
	const struct puk_serial *arg = &cmd->arg.serial;
	char wire[PUK_SERIAL_MAX] = { };
	unsigned int i;

	if (!arg->length || arg->length > PUK_SERIAL_MAX)
		return -EINVAL;

	for (i = 0; i < arg->length; i++) {
		if (arg->text[i] < ' ' || arg->text[i] > '~')
			return -EINVAL;
		wire[arg->length - 1 - i] = arg->text[i];
	}
	puk_put_bytes(cmd, wire, sizeof(wire));
	return 0;
}

bool puk_carrier_format_is_open(const struct puk_cmd *cmd)
{
	u32 flags = cmd->arg.hdr.flags;
	u8 models = cmd->model->op_mask;

	if (cmd->op->ioctl != PUK_READER_SET_CARRIER ||
	    !(cmd->model->carriers & PUK_CARRIER_F_TUNING))
		return false;

	/* With LF on it is certain, unless the reader may be another model. */
	return !(flags & PUK_CARRIER_F_LF) ||
	       (models & (models - 1) && !(flags & PUK_CARRIER_F_TUNING));
}

void puk_carrier_set_format(struct puk_cmd *cmd, bool with_tuning)
{
	u8 tuning = cmd->arg.carrier.lf_tuning;
	u32 flags = cmd->arg.hdr.flags;

	if (flags & PUK_CARRIER_F_LF && !(flags & PUK_CARRIER_F_TUNING))
		tuning = CARRIER_TUNING_MIDDLE;

	cmd->xfer.request.len = 0;
	if (with_tuning)
		puk_put(cmd, tuning, 1);
}

static int puk_carrier_encode(struct puk_cmd *cmd)
{
	u32 flags = cmd->arg.hdr.flags;

	if (flags & PUK_CARRIER_F_HF)
		cmd->xfer.request.opt = CARRIER_OPT_HF;
	if (flags & PUK_CARRIER_F_LF)
		cmd->xfer.request.opt = CARRIER_OPT_LF;
	puk_carrier_set_format(cmd,
			       cmd->model->carriers & PUK_CARRIER_F_TUNING);
	return puk_check_carrier(cmd);
}

static int puk_zero_decode(struct puk_cmd *cmd)
{
	return puk_get(cmd, 1) ? -EBADMSG : 0;
}

static u8 puk_configure_bits(u32 families, u32 flags)
{
	u8 bits = 0;

	if (families & PUK_FAMILY_BIT(PUK_FAMILY_TIRIS))
		bits |= CONFIGURE_TIRIS;
	if (families & PUK_FAMILY_BIT(PUK_FAMILY_ISO15693))
		bits |= CONFIGURE_ISO15693;
	if (families & PUK_FAMILY_BIT(PUK_FAMILY_TAGIT))
		bits |= CONFIGURE_TAGIT;
	if (families & PUK_FAMILY_BIT(PUK_FAMILY_PICOTAG))
		bits |= CONFIGURE_PICOTAG;
	if (flags & PUK_CONFIGURE_F_POWER_SAVE_OFF)
		bits |= CONFIGURE_SAVE_OFF;
	if (flags & PUK_CONFIGURE_F_POWER_SAVE_AUTO)
		bits |= CONFIGURE_SAVE_AUTO;
	if (flags & PUK_CONFIGURE_F_STOP_AT_FIRST)
		bits |= CONFIGURE_STOP_AT_FIRST;
	return bits;
}

static int puk_configure_encode(struct puk_cmd *cmd)
{
	const struct puk_configure *arg = &cmd->arg.configure;
	bool has_delay = cmd->model->features & PUK_HAS_POWER_DOWN;
	bool endless = arg->hdr.flags & PUK_CONFIGURE_F_ENDLESS;
	bool given = arg->hdr.flags & PUK_CONFIGURE_F_POWER_DOWN;
	bool none = arg->hdr.flags & PUK_CONFIGURE_F_NO_TAGS;
	u32 delay_s = given ? arg->power_down_s : POWER_DOWN_DEFAULT_S;
	int families = puk_choose_families(cmd->model, arg->families);

	if (arg->cycles > U8_MAX || endless != !arg->cycles ||
	    (!given && arg->power_down_s) || delay_s % POWER_DOWN_UNIT_S ||
	    delay_s / POWER_DOWN_UNIT_S > U8_MAX || (none && arg->families))
		return -EINVAL;
	if (families < 0)
		return families;
	if (given && !has_delay)
		return -EOPNOTSUPP;

	puk_put(cmd, arg->cycles, 1);
	puk_put(cmd, puk_configure_bits(none ? 0 : families, arg->hdr.flags),
		1);
	if (has_delay)
		puk_put(cmd, delay_s / POWER_DOWN_UNIT_S, 1);
	return 0;
}

static int puk_flash_encode(struct puk_cmd *cmd)
{
	const struct puk_flash *arg = &cmd->arg.flash;

	if (arg->size != PUK_FLASH_BLOCK_SIZE)
		return -EINVAL;

	puk_put_bytes(cmd, arg->data, sizeof(arg->data));
	cmd->xfer.work_ms = FLASH_MS;
	return 0;
}

const struct puk_op puk_reader_ops[] = {
	{
		.ioctl = PUK_READER_GET_VERSION,
		.models = PUK_ON_ALL,
		.codec = { PUK_TSL_VERSION, PUK_TSL_VERSION_SIZE,
			   NULL, puk_version_decode },
	}, {
		.ioctl = PUK_READER_READ_SERIAL,
		.models = PUK_ON_TSL,
		.codec = { PUK_TSL_READ_SERIAL, PUK_SERIAL_MAX,
			   NULL, puk_serial_decode },
	}, {
		.ioctl = PUK_READER_SET_CARRIER,
		.models = PUK_ON_TSL | PUK_ON_MEGA,
		.traits = PUK_OP_CHANGE,
		.flags = PUK_CARRIER_F_HF | PUK_CARRIER_F_LF |
			 PUK_CARRIER_F_TUNING,
		PUK_RESERVED(puk_carrier),
		.codec = { PUK_TSL_CARRIER, 1,
			   puk_carrier_encode, puk_zero_decode },
	}, {
		.ioctl = PUK_READER_CONFIGURE,
		.models = PUK_ON_PUKS,
		.traits = PUK_OP_CHANGE,
		.flags = PUK_CONFIGURE_F_ENDLESS |
			 PUK_CONFIGURE_F_STOP_AT_FIRST |
			 PUK_CONFIGURE_F_POWER_SAVE_OFF |
			 PUK_CONFIGURE_F_POWER_SAVE_AUTO |
			 PUK_CONFIGURE_F_POWER_DOWN | PUK_CONFIGURE_F_NO_TAGS,
		PUK_RESERVED(puk_configure),
		.codec = { PUK_TSL_CONFIGURE, 0, puk_configure_encode },
	}, {
		.ioctl = PUK_READER_POWER_SAVE_ON,
		.models = PUK_ON_PUKS,
		.traits = PUK_OP_CHANGE,
		.codec = { PUK_TSL_POWER_SAVE_ON },
	}, {
		.ioctl = PUK_READER_POWER_SAVE_OFF,
		.models = PUK_ON_PUKS,
		.traits = PUK_OP_CHANGE,
		.codec = { PUK_TSL_POWER_SAVE_OFF },
	}, {
		.ioctl = PUK_READER_WRITE_SERIAL,
		.models = PUK_ON_TSL,
		.traits = PUK_OP_PRIVILEGED,
		.codec = { PUK_TSL_WRITE_SERIAL, 0, puk_serial_encode },
	}, {
		.ioctl = PUK_READER_RESET,
		.models = PUK_ON_TSL | PUK_ON_LOADER,
		.traits = PUK_OP_CHANGE,
		.codec = { PUK_TSL_RESET, 1, NULL, puk_zero_decode },
	}, {
		.ioctl = PUK_READER_WRITE_FLASH,
		.models = PUK_ON_LOADER,
		.traits = PUK_OP_PRIVILEGED,
		PUK_RESERVED(puk_flash),
		.codec = { PUK_TSL_WRITE_FLASH, 1,
			   puk_flash_encode, puk_zero_decode },
	}, {
		.ioctl = PUK_READER_ENTER_LOADER,
		.models = PUK_ON_TRIBAND | PUK_ON_LOADER,
		.traits = PUK_OP_PRIVILEGED,
		.codec = { PUK_TSL_ENTER_LOADER, 1, NULL, puk_zero_decode },
	},
	{ }
};
