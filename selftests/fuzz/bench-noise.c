// SPDX-License-Identifier: GPL-2.0-only
/* Processor time per byte of noise, for more and more of it. */

#include <stdio.h>
#include <time.h>

#include "noise.h"

#define TOTAL	(32 << 20)

static double cpu_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

int main(void)
{
	printf("%-32s %8s %8s %8s\n", "ns per byte", "32 KiB", "1 MiB",
	       "32 MiB");
	for (const struct noise *noise = noises; noise->name; noise++) {
		printf("%-32s", noise->name);
		for (size_t len = 32 << 10; len <= TOTAL; len *= 32) {
			double start = cpu_ns();

			for (size_t fed = 0; fed < TOTAL; fed += len)
				feed_noise(noise, noise->proto, len);
			printf(" %8.1f", (cpu_ns() - start) / TOTAL);
		}
		putchar('\n');
	}
	return 0;
}
