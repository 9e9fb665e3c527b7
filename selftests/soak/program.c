// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each program owns some blocks of each tag, so it knows what they hold, and
 * no two writes carry the same data. The emulator is asked for the truth
 * after every write.
 */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/puk.h>
#include <stdlib.h>
#include <string.h>

#include "../lib/call.h"
#include "../lib/util.h"
#include "program.h"

#define ISO_ID		0xe000000000000011ULL
#define OTHER_ISO_ID	0xe000000000000021ULL
#define ABSENT_ID	0xe000000000000031ULL
#define TAGIT_ID	0x01000041ULL
#define TIRIS_ID	0x51ULL
#define OWN_MAX		8

enum { ISO, TAGIT, TIRIS, MEMORIES };

static const struct memory {
	uint64_t id;
	unsigned int first, own, size;
	unsigned long read, write;
} memories[MEMORIES] = {
	{ ISO_ID, 0, OWN_MAX, 4, PUK_ISO15693_READ_BLOCK,
	  PUK_ISO15693_WRITE_BLOCK },
	{ TAGIT_ID, 0, 4, 4, PUK_TAGIT_READ_BLOCK, PUK_TAGIT_WRITE_BLOCK },
	{ TIRIS_ID, 2, 2, 8, PUK_TIRIS_READ_PAGE, PUK_TIRIS_WRITE_PAGE },
};

/* Values are a block's bytes, the first one lowest. */
struct cell {
	const struct memory *memory;
	unsigned int block;
	uint64_t value;
	bool known;	/* no write to it can still be on its way */
};

static __thread struct cell cells[MEMORIES][OWN_MAX];
static __thread struct puk_header header;
static __thread struct lane *lane;
static __thread uint64_t random_state;
static __thread uint32_t next_value;
static __thread int node;

void add_tags(struct lane *to)
{
	emu_ask(&to->emu, "add iso15693,id=%llX,fill=random", ISO_ID);
	emu_ask(&to->emu, "add iso15693,id=%llX", OTHER_ISO_ID);
	emu_ask(&to->emu, "add tagit,id=%llX,blocks=32,fill=random", TAGIT_ID);
	emu_ask(&to->emu, "add tiris-multipage,id=%llX,fill=random", TIRIS_ID);
}

static uint64_t value_of(const uint8_t *data, unsigned int size)
{
	uint64_t value = 0;

	while (size--)
		value = value << 8 | data[size];
	return value;
}

static uint64_t true_value(const struct cell *cell)
{
	/* The shared one points to an answer in another process. */
	struct emu emu = { .control = lane->emu.control };
	uint64_t value;

	MUST(sem_wait(&lane->emu_lock));
	value = strtoull(emu_ask(&emu, "peek %" PRIX64 " %u", cell->memory->id,
				 cell->block), NULL, 16);
	sem_post(&lane->emu_lock);
	free(emu.answer);
	return __builtin_bswap64(value) >> (64 - 8 * cell->memory->size);
}

static bool holds(struct cell *cell, uint64_t value)
{
	if (!cell->known)
		cell->value = true_value(cell);
	cell->known = true;
	return cell->value == value;
}

static int make_call(unsigned long request, void *argument)
{
	struct puk_header *hdr = argument;
	int error;

	hdr->timeout_ms = lane->timeout_ms;
	error = call_as_is(node, request, argument);
	header = *hdr;
	return error;
}

/* The errors that a bad line explains. Any other says something untrue. */
static bool blames_line(int error)
{
	return error == ETIMEDOUT || error == EBADMSG ||
	       (error == EREMOTEIO &&
		(header.reader_error == PUK_READER_ERR_CHECKSUM ||
		 header.reader_error == PUK_READER_ERR_LENGTH));
}

static void judge(const char *what, int error, bool right)
{
	if (right)
		return;
	lane->tally.wrong++;
	if (!lane->expect_wrong)
		printf("# %s: wrong answer to %s: %s, status %x, codes %x %x\n",
		       lane->model, what, strerror(error), header.status,
		       header.reader_error, header.tag_error);
}

static void judge_read(const char *what, int error, bool right)
{
	lane->tally.reads++;
	if (blames_line(error))
		return;
	lane->tally.reads_served += right;
	judge(what, error, right);
}

static int access_cell(const struct cell *cell, bool write, uint64_t *value)
{
	const struct memory *memory = cell->memory;
	unsigned long request = write ? memory->write : memory->read;
	struct puk_block block = {
		.target = { .id = memory->id, .mode = PUK_TARGET_ID },
		.block = cell->block,
		.size = memory->size,
	};
	struct puk_tiris page = {
		.target.mode = PUK_TARGET_ANY,
		.page = cell->block,
		.value = *value,
	};
	int error;

	if (memory == &memories[TIRIS]) {
		error = make_call(request, &page);
		*value = page.value;
		return error;
	}
	if (request == PUK_ISO15693_WRITE_BLOCK)
		block.hdr.flags = PUK_ISO15693_F_OPTION;
	for (unsigned int i = 0; i < memory->size; i++)
		block.data[i] = *value >> 8 * i;
	error = make_call(request, &block);
	*value = value_of(block.data, block.size);
	return error;
}

static void read_cell(struct cell *cell)
{
	uint64_t value = 0;
	int error = access_cell(cell, false, &value);

	judge_read("a read", error, !error && holds(cell, value));
}

static void write_cell(struct cell *cell, uint64_t value)
{
	uint64_t sent = value;
	int error = access_cell(cell, true, &sent);
	bool doubtful = error && header.status & PUK_STATUS_MAYBE_CHANGED;

	cell->value = true_value(cell);
	cell->known = !error;
	lane->tally.writes++;
	lane->tally.writes_done += !error;
	lane->tally.writes_doubtful += doubtful;
	judge("a write", error,
	      (!error || blames_line(error)) &&
	      (doubtful || (cell->value == value) == !error));
}

static void read_many(void)
{
	uint8_t data[OWN_MAX][4];
	struct puk_iso15693_blocks blocks = {
		.target = { .id = ISO_ID, .mode = PUK_TARGET_ID },
		.data = (uintptr_t)data,
		.block = cells[ISO][0].block,
		.count = OWN_MAX,
		.block_size = 4,
	};
	int error = make_call(PUK_ISO15693_READ_BLOCKS, &blocks);
	bool right = !error && blocks.total == OWN_MAX;

	for (int i = 0; right && i < OWN_MAX; i++)
		right = holds(&cells[ISO][i], value_of(data[i], 4));
	judge_read("a multi-block read", error, right);
}

static void read_absent(void)
{
	struct puk_block block = {
		.target = { .id = ABSENT_ID, .mode = PUK_TARGET_ID },
		.size = 4,
	};
	int error = make_call(PUK_ISO15693_READ_BLOCK, &block);

	judge_read("a read of an absent tag", error, error == ENOMEDIUM);
}

static void scan(void)
{
	struct puk_tag tags[2] = {};
	struct puk_scan scan = {
		.tags = (uintptr_t)tags,
		.capacity = ARRAY_SIZE(tags),
		.families = PUK_FAMILY_BIT(PUK_FAMILY_ISO15693),
	};
	int error = make_call(PUK_SCAN, &scan);

	judge_read("a scan", error,
		   !error && scan.total == 2 && tags[0].id == ISO_ID &&
		   tags[1].id == OTHER_ISO_ID);
}

static struct cell *pick_cell(void)
{
	int which = next_random(&random_state) %
		    (1 + lane->has_tagit + lane->has_tiris);

	return &cells[which][next_random(&random_state) % memories[which].own];
}

void join_lane(struct lane *on, int number, uint64_t seed)
{
	lane = on;
	random_state = seed * PROGRAMS + number;
	next_value = 0x5a000000 + number;
	node = must(open(lane->node, O_RDWR), lane->node);
	for (int m = 0; m < MEMORIES; m++) {
		const struct memory *memory = &memories[m];

		for (unsigned int i = 0; i < memory->own; i++)
			cells[m][i] = (struct cell){
				.memory = memory,
				.block = memory->first +
					 number * memory->own + i,
			};
	}
}

void make_calls(long calls)
{
	while (calls--) {
		int choice = next_random(&random_state) % 20;

		if (choice < 4)
			write_cell(pick_cell(), next_value += PROGRAMS);
		else if (choice == 4)
			scan();
		else if (choice == 5)
			read_absent();
		else if (choice < 8 && lane->has_tagit)
			read_many();
		else
			read_cell(pick_cell());
	}
}
