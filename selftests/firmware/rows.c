// SPDX-License-Identifier: GPL-2.0-only
/* Each behaviour that the vendors' guides allow, on the models that it hurts. */
#include "../lib/util.h"
#include "day.h"

#define ROW(_keys, ...) { .keys = "model=" _keys, __VA_ARGS__ }

/* The slowest come first, so that they are not left to run alone. */
const struct day rows[] = {
	ROW("hf,reply-delay=600-900"),
	ROW("tiris,reply-delay=600-900"),
	/* Finding and identifying it takes longer than attach's timeout. */
	ROW("hf,unknown-destination=silent,reply-delay=600-900,wake-loss=1"),

	ROW("mega"),
	ROW("mega,broadcast=address-only"),
	ROW("mega,broadcast-reply=own"),
	ROW("mega,deaf-after-tag=100"),
	ROW("mega,memory-read=silent"),
	ROW("mega,get-address=silent"),
	ROW("mega,get-address=ff"),
	ROW("mega,list-length=10"),
	ROW("mega,change-echo=always"),
	ROW("mega,address=05,broadcast=none"),
	ROW("mega,block-order=reversed"),

	ROW("hf"),
	ROW("tiris"),
	ROW("triband"),
	ROW("hf,error-header=zero"),
	ROW("tiris,error-header=destination"),
	ROW("triband,error-header=ff"),
	ROW("hf,unknown-destination=silent"),
	ROW("triband,unknown-destination=silent"),
	ROW("hf,missing-family=07"),
	ROW("hf,missing-family=07", .name_model = true),
	ROW("tiris,missing-family=07"),
	ROW("tiris,missing-family=04"),
	ROW("hf,missing-family=FF"),
	ROW("hf,lacks=picotag"),
	ROW("triband,lacks=em4102"),
	ROW("tiris,serial-length=16"),
	ROW("hf,gap=50"),
	ROW("triband,tuning-byte=lf-only"),
	ROW("hf,button-hold=3000"),
	ROW("tiris,button-hold=3000"),
	ROW("tiris,button-id=lsb"),
	ROW("hf,button-id=lsb"),
	ROW("hf,button-end=cr"),
	ROW("hf,cold-field=3000"),
	ROW("tiris,cold-field=3000"),
	ROW("hf", .chip = "mb89r118"),
	ROW("triband", .chip = "mb89r118"),

	ROW("hf,sniff-delay=500"),
	ROW("hf,banner=text"),
	ROW("mega,banner=bytes"),
	ROW("hf,reply-options=echo"),
	ROW("hf,error-padding=4"),
	ROW("tiris,serial=blank"),
	ROW("triband,serial=refused"),
	ROW("hf,busy=drop"),
	ROW("hf,wake-loss=3"),
	ROW("mega,address=05,broadcast=none,wake-loss=1"),
	ROW("hf,unknown-destination=03"),
	ROW("triband,loader-unknown=silent"),
};

const size_t row_count = ARRAY_SIZE(rows);
