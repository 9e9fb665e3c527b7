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
#include "caller.h"

#define ISO_ID		0xe000000000000011ULL
#define OTHER_ISO_ID	0xe000000000000021ULL
#define ABSENT_ID	0xe000000000000031ULL
#define TAGIT_ID	0x01000041ULL
#define OTHER_TAGIT_ID	0x01000061ULL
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
struct own_block {
	const struct memory *memory;
	unsigned int block;
	uint64_t value;
	bool known;	/* no write to it can still be on its way */
};

static __thread struct own_block own_blocks[MEMORIES][OWN_MAX];
static __thread struct puk_header header;
static __thread struct reader *reader;
static __thread uint64_t random_state;
static __thread uint32_t next_value;
static __thread int node;

void add_tags(struct reader *to)
{
	emu_ask(&to->emu, "add iso15693,id=%llX,fill=random", ISO_ID);
	emu_ask(&to->emu, "add iso15693,id=%llX", OTHER_ISO_ID);
	emu_ask(&to->emu, "add tagit,id=%llX,blocks=32,fill=random", TAGIT_ID);
	emu_ask(&to->emu, "add tagit,id=%llX,blocks=32", OTHER_TAGIT_ID);
	emu_ask(&to->emu, "add tiris-multipage,id=%llX,fill=random", TIRIS_ID);
}

static bool is_blank(struct emu *emu, unsigned long long id, int blocks)
{
	const char *hex = emu_ask(emu, "peek %llX 0 %d", id, blocks);

	return strspn(hex, "0") == (size_t)blocks * 8;
}

bool bystanders_are_blank(struct reader *of)
{
	return is_blank(&of->emu, OTHER_ISO_ID, 64) &&
	       is_blank(&of->emu, OTHER_TAGIT_ID, 32);
}

static uint64_t value_of(const uint8_t *data, unsigned int size)
{
	uint64_t value = 0;

	while (size--)
		value = value << 8 | data[size];
	return value;
}

static uint64_t true_value(const struct own_block *own)
{
	/* A copy, because the shared struct's answer belongs to another process. */
	struct emu emu = { .control = reader->emu.control };
	uint64_t value;

	MUST(sem_wait(&reader->emu_lock));
	value = strtoull(emu_ask(&emu, "peek %" PRIX64 " %u", own->memory->id,
				 own->block), NULL, 16);
	sem_post(&reader->emu_lock);
	free(emu.answer);
	return __builtin_bswap64(value) >> (64 - 8 * own->memory->size);
}

static bool holds(struct own_block *own, uint64_t value)
{
	if (!own->known)
		own->value = true_value(own);
	own->known = true;
	return own->value == value;
}

static int make_call(unsigned long request, void *argument)
{
	struct puk_header *hdr = argument;
	int error;

	hdr->timeout_ms = reader->timeout_ms;
	error = call_as_is(node, request, argument);
	header = *hdr;
	return error;
}

/* The errors that a bad line explains. Any other error is a wrong answer. */
static bool is_line_error(int error)
{
	return error == ETIMEDOUT || error == EBADMSG ||
	       (error == EREMOTEIO &&
		(header.reader_error == PUK_READER_ERR_CHECKSUM ||
		 header.reader_error == PUK_READER_ERR_LENGTH));
}

static void check_answer(const char *what, int error, bool right)
{
	if (right)
		return;
	reader->tally.wrong++;
	if (!reader->expect_wrong)
		printf("# %s: wrong answer to %s: %s, status %x, codes %x %x\n",
		       reader->model, what, strerror(error), header.status,
		       header.reader_error, header.tag_error);
}

static void check_read(const char *what, int error, bool right)
{
	reader->tally.reads++;
	if (is_line_error(error))
		return;
	reader->tally.reads_served += right;
	check_answer(what, error, right);
}

static int access_block(const struct own_block *own, bool write, uint64_t *value)
{
	const struct memory *memory = own->memory;
	unsigned long request = write ? memory->write : memory->read;
	struct puk_block block = {
		.target = { .id = memory->id, .mode = PUK_TARGET_ID },
		.block = own->block,
		.size = memory->size,
	};
	struct puk_tiris page = {
		.target.mode = PUK_TARGET_ANY,
		.page = own->block,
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

static void read_block(struct own_block *own)
{
	uint64_t value = 0;
	int error = access_block(own, false, &value);

	check_read("a read", error, !error && holds(own, value));
}

static void write_block(struct own_block *own, uint64_t value)
{
	uint64_t sent = value;
	int error = access_block(own, true, &sent);
	bool doubtful = error && header.status & PUK_STATUS_MAYBE_CHANGED;

	own->value = true_value(own);
	own->known = !error;
	reader->tally.writes++;
	reader->tally.writes_done += !error;
	reader->tally.writes_doubtful += doubtful;
	check_answer("a write", error,
	      (!error || is_line_error(error)) &&
	      (doubtful || (own->value == value) == !error));
}

static void read_many(void)
{
	uint8_t data[OWN_MAX][4];
	struct puk_iso15693_blocks blocks = {
		.target = { .id = ISO_ID, .mode = PUK_TARGET_ID },
		.data = (uintptr_t)data,
		.block = own_blocks[ISO][0].block,
		.count = OWN_MAX,
		.block_size = 4,
	};
	int error = make_call(PUK_ISO15693_READ_BLOCKS, &blocks);
	bool right = !error && blocks.total == OWN_MAX;

	for (int i = 0; right && i < OWN_MAX; i++)
		right = holds(&own_blocks[ISO][i], value_of(data[i], 4));
	check_read("a multi-block read", error, right);
}

/*
 * A late copy of a reply can shift every later answer of a run of like requests.
 * The run as a whole is wrong only if PUK_CHECK_SYNC then lets it pass.
 */
static void read_sequence(void)
{
	struct puk_command check = {};
	bool right = true;
	int error = call_plain(node, PUK_CLAIM);

	if (error)
		fail("cannot claim the reader: %s", strerror(error));
	for (int i = 0; !error && i < OWN_MAX; i++) {
		uint64_t value = 0;

		error = access_block(&own_blocks[ISO][i], false, &value);
		right &= holds(&own_blocks[ISO][i], value);
	}
	if (!error)
		error = make_call(PUK_CHECK_SYNC, &check);
	call_plain(node, PUK_RELEASE);
	reader->tally.sequences++;
	reader->tally.sequences_served += !error;
	check_answer("a checked run of reads", error,
		     error ? is_line_error(error) : right);
}

static void read_absent(void)
{
	struct puk_block block = {
		.target = { .id = ABSENT_ID, .mode = PUK_TARGET_ID },
		.size = 4,
	};
	int error = make_call(PUK_ISO15693_READ_BLOCK, &block);

	check_read("a read of an absent tag", error, error == ENOMEDIUM);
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

	check_read("a scan", error,
		   !error && scan.total == 2 && tags[0].id == ISO_ID &&
		   tags[1].id == OTHER_ISO_ID);
}

static struct own_block *pick_block(void)
{
	int which = next_random(&random_state) %
		    (1 + reader->has_tagit + reader->has_tiris);

	return &own_blocks[which][next_random(&random_state) % memories[which].own];
}

void join_reader(struct reader *on, int number, uint64_t seed)
{
	reader = on;
	random_state = seed * PROGRAMS + number;
	next_value = 0x5a000000 + number;
	node = must(open(reader->node, O_RDWR), reader->node);
	for (int m = 0; m < MEMORIES; m++) {
		const struct memory *memory = &memories[m];

		for (unsigned int i = 0; i < memory->own; i++)
			own_blocks[m][i] = (struct own_block){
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

		if (reader->only_sequences)
			read_sequence();
		else if (choice < 4)
			write_block(pick_block(), next_value += PROGRAMS);
		else if (choice == 4)
			scan();
		else if (choice == 5)
			read_absent();
		else if (choice < 8 && reader->has_tagit)
			read_many();
		else
			read_block(pick_block());
	}
}
