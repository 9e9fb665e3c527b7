// SPDX-License-Identifier: GPL-2.0-only
/* An emulated reader that changes hands between the driver and a raw tty. */
#include <string.h>

#include "bench.h"

const char *const contender_names[] = { "puk", "c", "pyserial", "lean" };

int check(int result)
{
	if (result < 0)
		fail("%s", libpuk_error_message());
	return result;
}

void check_block(unsigned int block, const uint8_t *data)
{
	for (unsigned int i = 0; i < TAG_BLOCK_SIZE; i++)
		if (data[i] != block * TAG_BLOCK_SIZE + i)
			fail("block %u was read wrongly", block);
}

void station_start(struct station *s, int number, speed_t speed,
		   const char *options)
{
	*s = (struct station){ .number = number };
	emu_start(&s->emu, "%s", options);
	port_open(&s->port, s->emu.where, NULL, speed);
}

/* Not node_open(), whose search is too slow for hundreds of readers */
struct libpuk_reader *station_open(const struct station *s)
{
	struct libpuk_reader *reader;
	char path[32];

	snprintf(path, sizeof(path), "/dev/puk%d", s->number);
	if (!AWAIT(!access(path, F_OK)))
		fail("%s did not appear", path);
	check(libpuk_reader_open(path, 0, &reader));
	if (strcmp(libpuk_reader_info(reader)->port, s->port.name))
		fail("%s is not on %s", path, s->port.name);
	return reader;
}

void station_give(struct station *s, enum contender who)
{
	if (who == PUK && !s->reader) {
		if (port_attach(&s->port))
			fail("cannot attach %s: %m", s->port.name);
		s->reader = station_open(s);
	} else if (who != PUK && s->reader) {
		libpuk_reader_close(s->reader);
		s->reader = NULL;
		if (port_detach(&s->port))
			fail("cannot detach %s: %m", s->port.name);
	}
}

enum contender take_turn(struct station *s, const enum contender rivals[RIVALS],
			 int turn)
{
	enum contender who = rivals[(turn + turn / RIVALS) % RIVALS];

	station_give(s, who);
	return who;
}

void station_stop(struct station *s)
{
	station_give(s, RAW);
	port_close(&s->port);
	emu_stop(&s->emu);
}

static void puk_read_one(struct libpuk_reader *reader)
{
	struct puk_block arg = {
		.hdr.flags = PUK_ISO15693_F_OPTION,
		.target = { .id = TAG_ID, .mode = PUK_TARGET_ID },
	};

	check(libpuk_command(reader, PUK_ISO15693_READ_BLOCK, &arg));
	check_block(0, arg.data);
}

static void puk_read_many(struct libpuk_reader *reader, unsigned int count)
{
	uint8_t data[TAG_BLOCKS][TAG_BLOCK_SIZE] = {}, locks[TAG_BLOCKS];
	struct puk_iso15693_blocks arg = {
		.hdr.flags = PUK_ISO15693_F_OPTION,
		.target = { .id = TAG_ID, .mode = PUK_TARGET_ID },
		.data = (uintptr_t)data,
		.locks = (uintptr_t)locks,
		.count = count,
		.block_size = TAG_BLOCK_SIZE,
	};

	check(libpuk_command(reader, PUK_ISO15693_READ_BLOCKS, &arg));
	for (unsigned int i = 0; i < count; i++)
		check_block(i, data[i]);
}

void read_blocks(struct station *s, unsigned int count)
{
	if (!s->reader)
		raw_read_blocks(s->port.tty, count);
	else if (count == 1)
		puk_read_one(s->reader);
	else
		puk_read_many(s->reader, count);
}
