// SPDX-License-Identifier: GPL-2.0-only
/* The jobs on the whole memory of one tag: dump and restore. */
#include "bench.h"
#include "least.h"

static const struct puk_tag identity = {
	.id = TAG_ID, .family = PUK_FAMILY_ISO15693
};

void puk_dump(struct libpuk_reader *reader, bool with_locks)
{
	struct libpuk_dump *dump;
	struct libpuk_tag *tag;

	check(libpuk_tag_new(reader, &identity, &tag));
	check(libpuk_tag_dump(tag, NULL, NULL, &dump));
	if (libpuk_dump_block_count(dump) != TAG_BLOCKS)
		fail("the dump has the wrong size");
	for (unsigned int i = 0; i < TAG_BLOCKS; i++) {
		check_block(i, libpuk_dump_block(dump, i));
		if (with_locks && !libpuk_dump_get_lock(dump, i))
			fail("the dump lacks the lock status of block %u", i);
	}
	libpuk_dump_free(dump);
	libpuk_tag_free(tag);
}

static int64_t time_dump(struct station *s, enum contender who)
{
	int64_t start = now_us();

	if (who != PUK)
		return run_script(s, who, "dump", "");
	puk_dump(s->reader, true);
	return now_us() - start;
}

void measure_dump(int rounds)
{
	struct station s;

	station_start(&s, 0, B57600, "-t " TAG);
	measure_job(&s, "dump", time_dump, least_dump(), rounds);
	station_stop(&s);
}

static int64_t puk_restore(struct libpuk_reader *reader, const uint8_t *memory)
{
	struct libpuk_restore_report report;
	int64_t start = now_us();
	struct libpuk_dump *dump;
	struct libpuk_tag *tag;

	check(libpuk_dump_new(&identity, memory, TAG_BYTES, TAG_BLOCK_SIZE,
			      &dump));
	check(libpuk_tag_new(reader, &identity, &tag));
	check(libpuk_tag_restore(tag, dump, 0, NULL, NULL, &report));
	libpuk_tag_free(tag);
	libpuk_dump_free(dump);
	return now_us() - start;
}

/* The tag starts blank, so that every block has to be written. */
static int64_t time_restore(struct station *s, enum contender who)
{
	uint8_t memory[TAG_BYTES];
	int64_t elapsed;

	for (size_t i = 0; i < sizeof(memory); i++)
		memory[i] = i;
	emu_ask(&s->emu, "add " BLANK_TAG);
	elapsed = who == PUK ? puk_restore(s->reader, memory) :
			       run_script(s, who, "restore", "");
	check_memory(s, TAG_ID, memory);
	emu_ask(&s->emu, "delete all");
	return elapsed;
}

void measure_restore(int rounds)
{
	struct station s;

	station_start(&s, 0, B57600, "--no-tags");
	measure_job(&s, "restore", time_restore, least_restore(), rounds);
	station_stop(&s);
}
