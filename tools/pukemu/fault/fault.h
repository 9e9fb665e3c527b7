/* SPDX-License-Identifier: GPL-2.0-only */
/* Fault injection: rules that say which requests fail, and how. */
#ifndef PUKEMU_FAULT_H
#define PUKEMU_FAULT_H

#include "tag/field.h"

enum fault {
	FAULT_DELAY,
	FAULT_POWER_SAVE,
	FAULT_FIELD_TIMEOUT,
	FAULT_FLIP,
	FAULT_DROP,
	FAULT_INSERT,
	FAULT_FORGE,
	FAULT_TRUNCATE,
	FAULT_NOISE,
	FAULT_SURPLUS,
	FAULT_DOUBLE,
	FAULT_LATE_DOUBLE,
	FAULT_SILENCE,
	FAULT_DEAF,
	FAULT_GARBLE,
	FAULT_ERROR,
	FAULT_MISS,
	FAULT_LEAVE,
	FAULT_ARRIVE,
	FAULT_SWAP,
	FAULT_BUTTON,
	FAULT_LINK_LOSS,
	/* The remaining kinds apply only to writes and locks of tags. */
	FAULT_PULL,
	FAULT_PULL_BEFORE,
	FAULT_WEAK_WRITE,
	FAULT_UNRELIABLE,
	FAULT_KINDS
};

#define UNSET (~0U)

struct rule {
	struct rule *next;
	enum fault kind;
	double rate;		/* negative if it fires every time */
	unsigned int count;	/* times left to fire; UNSET for no limit */
	unsigned int after;
	unsigned int key;
	bool changes_only;
	unsigned int ms, bytes, at;
	u8 code;
	char *text;
};

extern const char *const fault_names[FAULT_KINDS];
/* For each kind, the rule that fired for the current request, or NULL. */
extern const struct rule *fired[FAULT_KINDS];

int fault_by_name(const char *name);
/* Parses "KIND [KEY=VALUE]...", and modifies @text. */
int fault_add(char *text);
void fault_clear(void);
/* Fills in fired[] for a new request. */
void fault_match(unsigned int key, enum effect effect);

/* damage.c: applies the faults in fired[] to a reply */
void damage_reply(struct bytes *reply);

/* late-double.c: may replace @reply, which is due at @start, by an older one */
void late_double_apply(struct bytes *reply, u64 start);
void late_double_forget(void);

#endif
