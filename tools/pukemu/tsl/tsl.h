/* SPDX-License-Identifier: GPL-2.0-only */
/* The destinations of the TSL protocol. */
#ifndef PUKEMU_TSL_H
#define PUKEMU_TSL_H

#include "reader/reader.h"

/*
 * A command is either @run by the reader, or passed to the tags to @answer.
 * Lengths leave out the id. No @models is all that have the destination.
 */
struct command {
	u8 code;
	u8 options;
	size_t min_len, max_len;
	enum effect effect;
	answer_fn *answer;
	enum result (*run)(const struct request *rq, struct bytes *reply);
	unsigned int models;
	bool in_loader;
};

#define COMMAND(_code, _options, _min, _max, _effect) \
	.code = (_code), .options = (_options), .min_len = (_min), \
	.max_len = (_max), .effect = (_effect)

/*
 * @override:  the options that the reader really uses for a request
 * @hears:     for field_send()
 * @commands:  ends with code 0
 */
struct destination {
	unsigned int models;
	enum family family;
	unsigned int carrier;
	u8 address_option;
	u8 (*override)(u8 command, u8 options);
	hears_fn *hears;
	const struct command *commands;
};

extern const struct destination tsl_reader, tsl_tagit, tsl_tiris, tsl_iso15693,
				tsl_picotag, tsl_em4102;

#endif
