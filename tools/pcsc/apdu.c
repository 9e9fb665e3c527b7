// SPDX-License-Identifier: LGPL-2.1-or-later
/* The storage card commands of PC/SC Part 3, as calls of libpuk */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <debuglog.h>

#include "apdu.h"

#define CLA_READER		0xff
#define INS_READ_BINARY		0xb0
#define INS_GET_DATA		0xca
#define INS_UPDATE_BINARY	0xd6

/* Offsets in a short command APDU. P3 is Le, or Lc if data follows. */
enum { CLA, INS, P1, P2, P3, DATA };

enum status_word {
	SW_NONE			= 0,
	SW_OK			= 0x9000,
	SW_END_OF_DATA		= 0x6282,
	SW_FAILED		= 0x6300,
	SW_MEMORY_FAILURE	= 0x6581,
	SW_WRONG_LENGTH		= 0x6700,
	SW_WRONG_CLASS		= 0x6800,
	SW_SECURITY		= 0x6982,
	SW_NOT_ALLOWED		= 0x6986,
	SW_UNSUPPORTED		= 0x6a81,
	SW_NO_BLOCK		= 0x6a82,
	SW_WRONG_P1_P2		= 0x6b00,
	SW_WRONG_LE		= 0x6c00,	/* plus the right length */
};

/* A tag can miss one search. */
#define SEARCHES 2

static bool failed_with(const char *cause)
{
	return !strcmp(libpuk_error_cause(), cause);
}

/* Turns libpuk's last failure into a status word without data. */
static unsigned int failure(int err, struct response *response)
{
	static const struct {
		const char *cause;
		enum status_word status;
	} statuses[] = {
		{ "locked",		SW_SECURITY },
		{ "refused",		SW_SECURITY },
		{ "system-block",	SW_NOT_ALLOWED },
		{ "no-block",		SW_NO_BLOCK },
	};

	log_msg(PCSC_LOG_INFO, "libifdpuk: %s", libpuk_error_message());
	response->size = 0;
	response->card_gone = err == -ENOMEDIUM || err == -ENODEV;
	if (err == -EIO || libpuk_error_unconfirmed())
		return SW_MEMORY_FAILURE;
	for (size_t i = 0; i < sizeof(statuses) / sizeof(*statuses); i++)
		if (failed_with(statuses[i].cause))
			return statuses[i].status;
	if (response->card_gone)
		return SW_NONE;
	return err == -EOPNOTSUPP ? SW_UNSUPPORTED : SW_FAILED;
}

/* Returns 1 if the tag answers a scan, 0 if not, or a negative errno. */
static int is_present(struct libpuk_tag *tag)
{
	const struct puk_tag *identity = libpuk_tag_identity(tag);
	bool present = false;

	for (int i = 0; i < SEARCHES && !present; i++) {
		struct puk_tag *found;
		int count = libpuk_scan(libpuk_tag_reader(tag),
					PUK_FAMILY_BIT(identity->family),
					LIBPUK_AFI_ANY, &found);

		if (count < 0)
			return count;
		while (count--)
			present |= found[count].id == identity->id;
		free(found);
	}
	return present;
}

static unsigned int get_data(struct libpuk_tag *tag, const uint8_t *apdu,
			     struct response *response)
{
	const struct puk_tag *identity = libpuk_tag_identity(tag);
	char hex[LIBPUK_ID_SIZE] = "";
	size_t size;
	int present;

	/* P1 01 asks for the historical bytes of an ISO 14443 card. */
	if (apdu[P1] == 1 && !apdu[P2])
		return SW_UNSUPPORTED;
	if (apdu[P1] || apdu[P2])
		return SW_WRONG_P1_P2;
	libpuk_id_format(identity->family, identity->id, LIBPUK_ID_HEX, hex);
	size = strlen(hex) / 2;
	if (apdu[P3] && apdu[P3] < size)
		return SW_WRONG_LE | size;

	present = is_present(tag);
	if (present < 0)
		return failure(present, response);
	if (!present) {
		response->card_gone = true;
		return SW_NONE;
	}
	for (size_t i = 0; i < size; i++)
		response->bytes[response->size++] = identity->id >> 8 * i;
	return apdu[P3] > size ? SW_END_OF_DATA : SW_OK;
}

struct blocks {
	uint8_t data[APDU_DATA_MAX + PUK_BLOCK_SIZE_MAX];
	size_t size, block_size;
	bool any_locked;
};

static void add_block(void *context, unsigned int block, const uint8_t *data,
		      size_t size, unsigned int lock)
{
	struct blocks *blocks = context;

	(void)block;
	blocks->block_size = size;
	size = MIN(size, sizeof(blocks->data) - blocks->size);
	memcpy(blocks->data + blocks->size, data, size);
	blocks->size += size;
	if (lock & PUK_LOCK_LOCKED)
		blocks->any_locked = true;
}

/* Reads the blocks that hold @size bytes, or fewer if the tag ends before. */
static int read_blocks(struct libpuk_tag *tag, unsigned int first, size_t size,
		       struct blocks *blocks)
{
	unsigned int count;
	int err;

	/* The first block shows the block size. */
	err = libpuk_tag_read_blocks(tag, first, 1, add_block, blocks);
	if (err)
		return err;
	count = MIN(howmany(size, blocks->block_size), PUK_BLOCKS_MAX - first);
	if (count == 1)
		return 0;
	err = libpuk_tag_read_blocks(tag, first + 1, count - 1, add_block,
				     blocks);
	return err && failed_with("no-block") ? 0 : err;
}

static unsigned int block_number(const uint8_t *apdu)
{
	return apdu[P1] << 8 | apdu[P2];
}

static unsigned int read_binary(struct libpuk_tag *tag, const uint8_t *apdu,
				struct response *response)
{
	size_t wanted = apdu[P3] ? apdu[P3] : APDU_DATA_MAX;
	struct blocks blocks = {};
	int err;

	err = read_blocks(tag, block_number(apdu), wanted, &blocks);
	if (err)
		return failure(err, response);
	response->size = MIN(blocks.size, wanted);
	memcpy(response->bytes, blocks.data, response->size);
	return response->size < apdu[P3] ? SW_END_OF_DATA : SW_OK;
}

/* Whatever can be known to fail is refused before the first write. */
static unsigned int update_binary(struct libpuk_tag *tag, const uint8_t *apdu,
				  struct response *response)
{
	unsigned int first = block_number(apdu), count;
	struct blocks old = {};
	bool confirmed = true;
	int err;

	err = read_blocks(tag, first, apdu[P3], &old);
	if (err)
		return failure(err, response);
	if (apdu[P3] % old.block_size)
		return SW_WRONG_LENGTH;
	if (old.size < apdu[P3])
		return SW_NO_BLOCK;
	count = apdu[P3] / old.block_size;
	err = libpuk_tag_check_user_blocks(tag, first, count);
	if (err)
		return failure(err, response);
	if (old.any_locked)
		return SW_SECURITY;

	for (unsigned int i = 0; i < count; i++) {
		err = libpuk_tag_write(tag, first + i,
				       apdu + DATA + i * old.block_size,
				       old.block_size, 0);
		if (err) {
			unsigned int status = failure(err, response);

			return i ? SW_MEMORY_FAILURE : status;
		}
		confirmed &= libpuk_tag_confirmed(tag);
	}
	return confirmed ? SW_OK : SW_MEMORY_FAILURE;
}

static const struct instruction {
	uint8_t code;
	bool has_data;
	unsigned int (*run)(struct libpuk_tag *tag, const uint8_t *apdu,
			    struct response *response);
} instructions[] = {
	{ INS_GET_DATA,		false,	get_data },
	{ INS_READ_BINARY,	false,	read_binary },
	{ INS_UPDATE_BINARY,	true,	update_binary },
	{}
};

static bool has_right_length(const struct instruction *instruction,
			     const uint8_t *apdu, size_t size)
{
	if (!instruction->has_data)
		return size == DATA;
	return size > DATA && size - DATA == apdu[P3];
}

static unsigned int dispatch(struct libpuk_tag *tag, const uint8_t *apdu,
			     size_t size, struct response *response)
{
	const struct instruction *instruction = instructions;
	struct libpuk_reader *reader = libpuk_tag_reader(tag);
	unsigned int status;
	int err;

	if (size < P3)
		return SW_WRONG_LENGTH;
	if (apdu[CLA] != CLA_READER)
		return SW_WRONG_CLASS;
	while (instruction->run && instruction->code != apdu[INS])
		instruction++;
	if (!instruction->run)
		return SW_UNSUPPORTED;
	if (!has_right_length(instruction, apdu, size))
		return SW_WRONG_LENGTH;

	err = libpuk_reader_claim(reader);
	if (err)
		return failure(err, response);
	status = instruction->run(tag, apdu, response);
	libpuk_reader_release(reader);
	return status;
}

void apdu_execute(struct libpuk_tag *tag, const uint8_t *apdu, size_t size,
		  struct response *response)
{
	unsigned int status;

	*response = (struct response){};
	status = dispatch(tag, apdu, size, response);
	if (status == SW_NONE)
		return;
	response->bytes[response->size++] = status >> 8;
	response->bytes[response->size++] = status & 0xff;
}
