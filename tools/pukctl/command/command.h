/* SPDX-License-Identifier: GPL-2.0-only */
/* The verbs that send one protocol command each */
#ifndef PUKCTL_COMMAND_H
#define PUKCTL_COMMAND_H

#include "cli/describe.h"
#include "verbs.h"

/* An ioctl's struct, and the arrays that it points to */
struct job {
	union {
		struct puk_header hdr;
		struct puk_tag_command tagged;
		struct puk_id id;
		struct puk_block block;
		struct puk_version version;
		struct puk_serial serial;
		struct puk_carrier carrier;
		struct puk_configure configure;
		struct puk_flash flash;
		struct puk_inventory inventory;
		struct puk_tagit_version tagit;
		struct puk_iso15693_blocks blocks;
		struct puk_iso15693_byte byte;
		struct puk_iso15693_info info;
		struct puk_tiris tiris;
		struct puk_mega_status status;
		struct puk_mega_baud baud;
		struct puk_mega_clock clock;
		struct puk_mega_address address;
		struct puk_mega_auto_led auto_led;
		struct puk_mega_outputs outputs;
		struct puk_mega_uids uids;
		struct puk_mega_locked_block locked;
	};
	struct call *call;
	enum puk_family family;
	unsigned int first;	/* the first block, if it names any */
	size_t size;		/* bytes in data, for a write */
	uint8_t data[PUK_BLOCKS_MAX * PUK_BLOCK_SIZE_MAX];
	uint8_t locks[PUK_BLOCKS_MAX];
	uint64_t ids[PUK_TAGS_MAX];
};

enum {
	CHANGES		= 1 << 0,	/* needs a writable descriptor */
	TARGETED	= 1 << 1,	/* its struct has a target */
	ANY_TAG		= 1 << 2,	/* without --tag it is for every tag, */
	SELECTED_TAG	= 1 << 3,	/* or for the selected one */
};

struct command {
	unsigned long request;
	unsigned int flags;
	/* Each of the rest may be NULL. Arguments into the struct: */
	int (*parse)(struct job *job);
	/* The results: */
	void (*show)(const struct job *job);
	/* What needs the reader, once the target is set: */
	int (*prepare)(struct job *job);
	/* For what cannot be undone: what to ask */
	const char *question;
};

int run_command(struct call *call);

/* The members of a struct verb that make it a command */
#define COMMAND(ioctl, ...) \
	.run = run_command, \
	.data = &(const struct command){ .request = (ioctl), __VA_ARGS__ }

#define OPTION_ANY OPTION("any", NULL, "send it without an address, to every tag")
#define OPTION_SELECTED OPTION("selected", NULL, "send it to the selected tag")
#define OPTIONS_MASK \
	OPTION("mask", "HEX", "the low bits of the ids that take part"), \
	OPTION("mask-bits", "N", "how many bits the mask has")

/* A record that names the job's tag, if one is known */
struct json_object *job_record(const struct job *job);
void print_id(const struct job *job, uint64_t id);

/* command-blocks.c: what several families share */
int parse_block(struct job *job);		/* BLOCK [HEX] */
void show_block(const struct job *job);
int parse_inventory(struct job *job);
void show_slots(const struct job *job);
void show_id(const struct job *job);
void add_tagit_version(struct json_object *record, const struct puk_slot *slot);

/* command-mega-memory.c */
#define MEGA_BANKS "00|01|10|11"
int run_read_memory(struct call *call);
int run_write_memory(struct call *call);

#endif
