// SPDX-License-Identifier: GPL-2.0-only
/* The command for EM4102 tags. */

#include "codec.h"

#define EM4102_READ	0x01
#define EM4102_ID_SIZE	5

static int puk_em4102_decode(struct puk_cmd *cmd)
{
	cmd->arg.id.id = puk_get(cmd, EM4102_ID_SIZE);
	return 0;
}

const struct puk_op puk_em4102_ops[] = {
	{
		.ioctl = PUK_EM4102_READ,
		.models = PUK_ON_TRIBAND,
		.codec = { EM4102_READ, EM4102_ID_SIZE, NULL,
			   puk_em4102_decode },
	},
	{ }
};
