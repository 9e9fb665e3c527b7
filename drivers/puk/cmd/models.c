// SPDX-License-Identifier: GPL-2.0-only
/* The table of readers. */

#include "../proto/tsl.h"
#include "codec.h"

const struct puk_model_info puk_models[PUK_MODELS] = {
	[PUK_MODEL_UNKNOWN] = {
		.id		= PUK_MODEL_UNKNOWN,
		.name		= "unknown",
		.proto		= &puk_tsl_proto,
		.op_mask	= PUK_ON_LOADER,
		.power_save_ms	= PUK_TSL_POWER_SAVE_MS,
	},
	[PUK_MODEL_HF] = {
		.id		= PUK_MODEL_HF,
		.name		= "hf",
		.proto		= &puk_tsl_proto,
		.op_mask	= PUK_ON_HF,
		.families	= PUK_FAMILIES_HF,
		.carriers	= PUK_CARRIER_F_HF,
		.features	= PUK_HAS_BUTTON | PUK_HAS_AFI_FILTER |
				  PUK_HAS_FIELD_TIMEOUT,
		.power_save_ms	= PUK_TSL_POWER_SAVE_MS,
	},
	[PUK_MODEL_TIRIS] = {
		.id		= PUK_MODEL_TIRIS,
		.name		= "tiris",
		.proto		= &puk_tsl_proto,
		.op_mask	= PUK_ON_TIRIS,
		.families	= PUK_FAMILY_BIT(PUK_FAMILY_TIRIS),
		.carriers	= PUK_CARRIER_F_LF,
		.features	= PUK_HAS_BUTTON | PUK_HAS_POWER_DOWN |
				  PUK_HAS_FIELD_TIMEOUT,
		.power_save_ms	= PUK_TSL_POWER_SAVE_MS,
	},
	[PUK_MODEL_TRIBAND] = {
		.id		= PUK_MODEL_TRIBAND,
		.name		= "triband",
		.proto		= &puk_tsl_proto,
		.op_mask	= PUK_ON_TRIBAND,
		.families	= PUK_FAMILIES_ALL,
		.carriers	= PUK_CARRIER_F_HF | PUK_CARRIER_F_LF |
				  PUK_CARRIER_F_TUNING,
		.features	= PUK_HAS_AFI_FILTER | PUK_HAS_MODULATION_10 |
				  PUK_HAS_FIELD_TIMEOUT,
	},
	[PUK_MODEL_MEGA] = {
		.id		= PUK_MODEL_MEGA,
		.name		= "mega",
		.proto		= &puk_mega_proto,
		.op_mask	= PUK_ON_MEGA,
		.families	= PUK_FAMILY_BIT(PUK_FAMILY_ISO15693),
		.carriers	= PUK_CARRIER_F_HF,
		.codec		= puk_mega_codec,
	},
};
