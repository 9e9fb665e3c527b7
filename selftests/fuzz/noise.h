/* SPDX-License-Identifier: GPL-2.0-only */
/* The worst noise that we can think of, for each protocol. */
#ifndef NOISE_H
#define NOISE_H

#include <puk/proto.h>

struct noise {
	const char *name;
	const struct puk_proto *proto;
	const char *pattern;
	size_t len;
};

/* A row without a name ends it. */
extern const struct noise noises[];

/* Await a reply, and repeat the pattern for @len bytes or a few more. */
void feed_noise(const struct noise *noise, const struct puk_proto *proto,
		size_t len);

#endif
