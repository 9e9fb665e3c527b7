// SPDX-License-Identifier: GPL-2.0-only
/* Taking stock of many tags that are all in the field, into a CSV file. */
#include <stdlib.h>
#include <string.h>

#include "bench.h"
#include "least.h"

#define TAGS	200
#define OUTPUT	"/tmp/stock.csv"

static uint64_t ids[TAGS];

/* As pukctl does it. The long interval keeps a second poll out of the count. */
static int64_t puk_stocktake(struct libpuk_reader *reader)
{
	int64_t start = now_us();
	struct libpuk_stock *stock;
	struct libpuk_watch *watch;

	check(libpuk_stock_new(NULL, OUTPUT, LIBPUK_ID_HEX, 0, &stock));
	check(libpuk_watch_new(reader, PUK_WATCH_F_TAGS,
			       PUK_FAMILY_BIT(PUK_FAMILY_ISO15693),
			       PUK_WATCH_INTERVAL_MAX_MS, &watch));
	while (libpuk_stock_rows(stock) < TAGS) {
		const struct libpuk_event *event;
		size_t row;

		if (!check(libpuk_watch_next(watch, PATIENCE_MS, &event)) ||
		    event->type != LIBPUK_EVENT_ARRIVED)
			fail("the stocktake stopped after %zu tags",
			     libpuk_stock_rows(stock));
		check(libpuk_stock_add(stock, reader, &event->tag, &row));
	}
	check(libpuk_stock_finish(stock));
	libpuk_watch_free(watch);
	libpuk_stock_free(stock);
	return now_us() - start;
}

static void check_output(void)
{
	FILE *output = fopen(OUTPUT, "r");
	size_t room = 0, lines = 0;
	char *text = NULL;

	if (!output || getdelim(&text, &room, '\0', output) < 0)
		fail("cannot read " OUTPUT ": %m");
	fclose(output);
	for (const char *at = text; *at; at++)
		lines += *at == '\n';
	if (lines != 1 + TAGS)
		fail("the stocktake has %zu lines for %d tags", lines, TAGS);
	for (size_t i = 0; i < TAGS; i++) {
		char id[LIBPUK_ID_SIZE];

		libpuk_id_format(PUK_FAMILY_ISO15693, ids[i], LIBPUK_ID_HEX, id);
		if (!strstr(text, id))
			fail("the stocktake lacks tag %s", id);
	}
	free(text);
}

static int64_t time_stocktake(struct station *s, enum contender who)
{
	int64_t elapsed;

	unlink(OUTPUT);
	elapsed = who == PUK ? puk_stocktake(s->reader) :
			       run_script(s, who, "stocktake", OUTPUT);
	check_output();
	return elapsed;
}

void measure_stocktake(int rounds)
{
	struct station s;
	char *text;

	station_start(&s, 0, B57600, "--no-tags --seed 1");
	text = (char *)emu_ask(&s.emu, "add slix,count=%d", TAGS);
	for (size_t i = 0; i < TAGS; i++)
		ids[i] = strtoull(text, &text, 16);
	measure_job(&s, "stocktake", time_stocktake, least_scan(ids, TAGS),
		    rounds);
	station_stop(&s);
}
