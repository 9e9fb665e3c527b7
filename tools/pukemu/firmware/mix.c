// SPDX-License-Identifier: GPL-2.0-only
/* --firmware random: a seeded mix of the behaviours that the guides allow. */
#include "firmware/firmware.h"
#include "reader/reader.h"

#define MAX_VARIANTS	6
/* A mix has each behaviour with a chance of one in this many. */
#define ODDS		3

static const struct {
	unsigned int models;
	const char *variants[MAX_VARIANTS];
} behaviours[] = {
	{ MEGAS, { "broadcast=address-only" } },
	{ MEGAS, { "broadcast-reply=own" } },
	{ MEGAS, { "deaf-after-tag=100" } },
	{ MEGAS, { "memory-read=silent" } },
	{ MEGAS, { "get-address=silent", "get-address=ff" } },
	{ MEGAS, { "list-length=10" } },
	{ MEGAS, { "change-echo=always" } },
	{ MEGAS, { "address=05,broadcast=none" } },
	{ MEGAS, { "block-order=reversed" } },
	{ TSL_READERS, { "error-header=zero", "error-header=ff",
			 "error-header=destination" } },
	{ TSL_READERS, { "unknown-destination=silent",
			 "unknown-destination=03" } },
	{ TSL_READERS, { "missing-family=07", "missing-family=04",
			 "missing-family=FF" } },
	{ HF_PUK, { "lacks=tagit", "lacks=iso15693", "lacks=picotag" } },
	{ TRIBAND, { "lacks=tagit", "lacks=tiris", "lacks=iso15693",
		     "lacks=picotag", "lacks=em4102" } },
	{ TSL_READERS, { "serial-length=8", "serial-length=16",
			 "serial-length=32", "serial=blank",
			 "serial=refused" } },
	{ TSL_READERS, { "gap=50" } },
	{ TSL_READERS, { "reply-delay=600-900" } },
	{ TRIBAND, { "tuning-byte=lf-only" } },
	{ PUKS, { "button-hold=3000" } },
	{ PUKS, { "button-id=lsb" } },
	{ PUKS, { "button-end=cr" } },
	{ PUKS, { "cold-field=3000" } },
	{ HF_PUK | TRIBAND, { "subcarrier=one" } },
	{ PUKS, { "sniff-delay=500" } },
	{ TSL_READERS, { "reply-options=echo" } },
	{ TSL_READERS, { "error-padding=1", "error-padding=4" } },
	{ TSL_READERS, { "loader-unknown=silent" } },
	{ ALL_READERS, { "banner=text", "banner=bytes" } },
	{ ALL_READERS, { "busy=drop" } },
	{ ALL_READERS, { "wake-loss=1", "wake-loss=3" } },
};

const char *firmware_draw_model(void)
{
	static const char *const models[] = { "hf", "tiris", "triband", "mega" };

	return models[random_below(ARRAY_SIZE(models))];
}

int firmware_draw_mix(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(behaviours); i++) {
		const char *const *variants = behaviours[i].variants;
		size_t count = 0;

		if (!(behaviours[i].models & reader.model) || random_below(ODDS))
			continue;
		while (count < MAX_VARIANTS && variants[count])
			count++;
		if (firmware_set(variants[random_below(count)]))
			return -1;
	}
	return 0;
}
