// SPDX-License-Identifier: GPL-2.0-only
/*
 * libFuzzer target: any bytes as each kind of list and log. A file that a job
 * has rewritten must be accepted by that job again.
 */
#include <stdlib.h>
#include <unistd.h>

#include <libpuk.h>

#include "files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Waiting for the disk would take nearly all of the fuzzer's time. */
int fsync(int fd)
{
	(void)fd;
	return 0;
}

/* Return: the number of tags that were seen, or -1. */
static long take_stock(const char *list, const char *output)
{
	struct libpuk_stock *stock;
	long seen;

	if (libpuk_stock_new(list, output, LIBPUK_ID_PRINTED, 0, &stock))
		return -1;
	if (libpuk_stock_finish(stock))
		abort();
	seen = (long)libpuk_stock_count(stock, LIBPUK_STOCK_SEEN);
	libpuk_stock_free(stock);
	return seen;
}

static bool start_run(const char *list, const char *log)
{
	struct libpuk_program *program;

	if (libpuk_program_new(list, log, NULL, &program))
		return false;
	libpuk_program_free(program);
	return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static bool started;
	long seen;

	if (!started) {
		enter_scratch();
		atexit(leave_scratch);
		put_file("texts", "text\na\nb\n");
		started = true;
	}
	put_data("input", data, size);
	put_file("output", "");
	start_run("input", NULL);
	if (!take_stock("input", "output") && take_stock("input", "output"))
		abort();
	seen = take_stock(NULL, "input");
	if (seen >= 0 && take_stock(NULL, "input") != seen)
		abort();
	put_data("input", data, size);
	if (start_run("texts", "input") && !start_run("texts", "input"))
		abort();
	return 0;
}
