// SPDX-License-Identifier: GPL-2.0-only
/* Programming a run of blank tags, each with a link of its own. */
#include <stdlib.h>
#include <sys/param.h>

#include "bench.h"
#include "least.h"

#define TAGS		10
#define LIST		"/tmp/links.csv"
#define LOG		"/tmp/links.log"
#define LINK		"example.org/%d"
/* The container, an item of 18 bytes, and a URI record for "https://" */
#define MEMORY		"\xe1\x40\x20\x11" "\x03\x12" "\xd1\x01\x0e\x55\x04" \
			LINK "\xfe"
/* libpuk writes a tag at the second step that finds it alone. */
#define STEPS_MAX	2

/* Returns how many blocks of @memory the message of @row takes. */
static unsigned int expected_memory(int row, uint8_t memory[TAG_BYTES])
{
	int size = snprintf((char *)memory, TAG_BYTES, MEMORY, row);

	return howmany(size, TAG_BLOCK_SIZE);
}

static void write_list(void)
{
	FILE *list = fopen(LIST, "w");

	if (!list)
		fail("cannot write " LIST ": %m");
	fputs("uri\n", list);
	for (int row = 0; row < TAGS; row++)
		fprintf(list, "https://" LINK "\n", row);
	MUST(fclose(list));
}

static int64_t puk_program(struct station *s, struct libpuk_program *program)
{
	const struct libpuk_program_event *event;
	int result = LIBPUK_PROGRAM_IDLE;
	int64_t start = now_us();

	for (int i = 0; i < STEPS_MAX && result == LIBPUK_PROGRAM_IDLE; i++)
		result = check(libpuk_program_step(program, s->reader, &event));
	if (result != LIBPUK_PROGRAM_DONE)
		fail("a tag got no row (result %d): %s", result,
		     libpuk_error_message());
	return now_us() - start;
}

static int64_t script_program(struct station *s, enum contender who, int row)
{
	char link[32];

	snprintf(link, sizeof(link), "https://" LINK, row);
	return run_script(s, who, "program", link);
}

/* The clock stands still while one tag is changed for the next. */
static int64_t time_run(struct station *s, enum contender who)
{
	struct libpuk_program *program = NULL;
	int64_t elapsed = 0;

	unlink(LOG);
	if (who == PUK)
		check(libpuk_program_new(LIST, LOG, NULL, &program));
	for (int row = 0; row < TAGS; row++) {
		uint64_t id = strtoull(emu_ask(&s->emu, "add hfi-plus,count=1"),
				       NULL, 16);
		uint8_t memory[TAG_BYTES] = {};

		elapsed += who == PUK ? puk_program(s, program) :
					script_program(s, who, row);
		expected_memory(row, memory);
		check_memory(s, id, memory);
		emu_ask(&s->emu, "delete all");
	}
	libpuk_program_free(program);
	return elapsed;
}

void measure_program(int rounds)
{
	uint8_t memory[TAG_BYTES];
	struct station s;

	write_list();
	station_start(&s, 0, B57600, "--no-tags --seed 1");
	measure_job(&s, "program", time_run,
		    TAGS * least_program(expected_memory(0, memory)), rounds);
	station_stop(&s);
}
