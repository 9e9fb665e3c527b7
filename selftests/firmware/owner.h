/* SPDX-License-Identifier: GPL-2.0-only */
/* What the owner has on the desk: an attached reader and a few tags. */
#ifndef SELFTESTS_OWNER_H
#define SELFTESTS_OWNER_H

#include <libpuk.h>

#include "../lib/emu.h"
#include "../lib/util.h"
#include "day.h"

#define OWNER_TAGS_MAX 6

/**
 * struct owner - the state of one day
 * @emu: the emulator, which knows the truth
 * @keys: its firmware keys, each followed by a comma
 * @model: its true model
 * @reader: the attached reader
 * @tags: the tags in the field; the first is the one to change
 * @tag_count: their number
 * @tag: the first tag, once a scan has found it
 */
struct owner {
	struct emu emu;
	char *keys;
	enum puk_model model;
	struct libpuk_reader *reader;
	struct puk_tag tags[OWNER_TAGS_MAX];
	int tag_count;
	struct libpuk_tag *tag;
};

/* The result of a libpuk call; fail() with its message if it is negative. */
#define CHECK(call) check(call, #call)
int check(int result, const char *call);

/* Whether one of the firmware's keys starts with @text. */
bool firmware_has(const struct owner *owner, const char *text);

/* The index of @tag in owner->tags, or -1. */
int tag_index(const struct owner *owner, const struct puk_tag *tag);

/* Starts the emulator with a tag of each family that it reads. */
void owner_unpack(struct owner *owner, const struct day *day, bool paced);

/* Runs pukctl attach, opens the reader and checks what it says of itself. */
void owner_attach(struct owner *owner, const struct day *day);

#endif
