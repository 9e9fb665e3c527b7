// SPDX-License-Identifier: GPL-2.0-only
/* Runs the measures and prints "SERIES VALUE" lines, for report to judge. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

static const struct measure {
	const char *name;
	void (*run)(int rounds);
	int rounds;
	bool by_default;
} measures[] = {
	{ "dump", measure_dump, 9, true },
	{ "restore", measure_restore, 6, true },
	{ "program", measure_program, 6, true },
	{ "stocktake", measure_stocktake, 6, true },
	{ "exchange", measure_exchange, 60, true },
	{ "readers", measure_readers, 3, true },
	{ "sleeps", measure_sleeps, 10, false },
	{ "scan", measure_scan, 10, false },
	{ "power-save", measure_power_save, 3, false },
	{ "mega", measure_mega, 7, false },
	{ "sharing", measure_sharing, 16, false },
	{ "arrival", measure_arrival, 15, false },
};

void sample(double value, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	printf(" %.3f\n", value);
}

void mark(const char *series, int64_t start, long exchanges)
{
	sample(now_us(), "%s.until", series);
	sample(start, "%s.from", series);
	sample(exchanges, "%s.exchanges", series);
}

void shell(const char *command)
{
	/* NOLINTNEXTLINE(cert-env33-c): the commands are our own constants */
	if (system(command))
		fail("this failed: %s", command);
}

static const struct measure *find(const char *name)
{
	char known[128] = "";

	for (size_t i = 0, at = 0; i < ARRAY_SIZE(measures); i++) {
		if (!strcmp(measures[i].name, name))
			return &measures[i];
		at += snprintf(known + at, sizeof(known) - at, " %s",
			       measures[i].name);
	}
	fail("there is no measure '%s'; try one of:%s", name, known);
}

static void run(const struct measure *measure, int rounds)
{
	fprintf(stderr, "measuring %s\n", measure->name);
	measure->run(rounds ?: measure->rounds);
}

int main(int argc, char **argv)
{
	int option, rounds = 0;

	while ((option = getopt(argc, argv, "r:")) != -1) {
		rounds = option == 'r' ? strtol(optarg, NULL, 10) : 0;
		if (rounds < 1)
			fail("usage: measure [-r ROUNDS] [MEASURE...]");
	}
	for (int i = optind; i < argc; i++)
		find(argv[i]);

	/* udevd would work on each new node while the clock runs. */
	shell("modprobe puk && udevadm control --exit");
	/* QEMU translates a program anew for each address that it runs at. */
	shell("echo 0 >/proc/sys/kernel/randomize_va_space");

	for (int i = optind; i < argc; i++)
		run(find(argv[i]), rounds);
	for (size_t i = 0; optind == argc && i < ARRAY_SIZE(measures); i++)
		if (measures[i].by_default)
			run(&measures[i], rounds);
	return 0;
}
