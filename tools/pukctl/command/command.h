/* SPDX-License-Identifier: GPL-2.0-only */
/* The verbs that send one protocol command each */
#ifndef PUKCTL_COMMAND_H
#define PUKCTL_COMMAND_H

#include <puk/arg.h>

#include "cli/describe.h"
#include "verbs.h"

/* One run of a command: its ioctl's struct, and the arrays that it points to */
struct operation {
	union puk_arg arg;
	struct call *call;
	enum puk_family family;
	bool exact;		/* send it as it is, without libpuk's checks */
	unsigned int first;	/* the first block or page that it names */
	unsigned int count;	/* how many it names */
	size_t size;		/* bytes in data, for a write */
	uint8_t data[PUK_BLOCKS_MAX * PUK_BLOCK_SIZE_MAX];
	uint8_t locks[PUK_BLOCKS_MAX];
	uint64_t ids[PUK_TAGS_MAX];
};

enum {
	CHANGES		= 1 << 0,	/* needs a writable descriptor */
	TARGETED	= 1 << 1,	/* its struct has a target */
	ANY_TAG		= 1 << 2,	/* without --tag it is for every tag */
	SELECTED_TAG	= 1 << 3,	/* without --tag it is for the selected one */
	SEARCHES	= 1 << 4,	/* it looks for tags, so --wait applies */
};

struct command {
	unsigned long request;
	unsigned int flags;
	/* The rest may be NULL. Puts the arguments into the struct. */
	int (*parse)(struct operation *op);
	/* Prints the results. */
	void (*show)(const struct operation *op);
	/* Fills in what only the tag can tell, once the target is set. */
	int (*prepare)(struct operation *op);
	/* What to ask if it cannot be undone; the block's number is added. */
	const char *question;
};

int run_command(struct call *call);
/* Sends @request to the operation's target, in the way that its options say. */
int send_command(struct operation *op, unsigned long request, void *arg);

/* The members of a struct verb that make it a command */
#define COMMAND(ioctl, ...) \
	.run = run_command, \
	.data = &(const struct command){ .request = (ioctl), __VA_ARGS__ }

#define OPTION_ANY OPTION("any", NULL, "send it without an address, to every tag")
#define OPTION_SELECTED OPTION("selected", NULL, "send it to the selected tag")
#define OPTIONS_MASK \
	OPTION("mask", "HEX", "the low bits of the ids that take part"), \
	OPTION("mask-bits", "N", "how many bits the mask has")

/* A record that names the operation's tag, if one is known */
struct json_object *operation_record(const struct operation *op);
void print_id(const struct operation *op, uint64_t id);

/* blocks.c: what several families share */
int parse_block(struct operation *op);		/* BLOCK [HEX] */
void show_block(const struct operation *op);
int parse_inventory(struct operation *op);
void show_slots(const struct operation *op);
void show_id(const struct operation *op);
void add_tagit_version(struct json_object *record, const struct puk_slot *slot);

/* mega-memory.c */
#define MEGA_BANKS "00|01|10|11"
int run_read_memory(struct call *call);
int run_write_memory(struct call *call);

#endif
