// SPDX-License-Identifier: GPL-2.0-only
/*
 * Print the rate of the time stamp counter, which an emulated guest shares.
 * On a busy host a guest that measures it itself can be wrong many times over,
 * and then all its timeouts are.
 */
#include <stdio.h>
#include <time.h>

#define UNDISTURBED_NS	20000
#define TRIES		1000

struct sample {
	double ns;
	unsigned long long ticks;
};

static double now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1e9 + now.tv_nsec;
}

static struct sample take_sample(void)
{
	struct sample sample;
	int tries = TRIES;

	do {
		sample.ns = now_ns();
		sample.ticks = __builtin_ia32_rdtsc();
	} while (now_ns() - sample.ns > UNDISTURBED_NS && --tries);
	return sample;
}

int main(void)
{
	const struct timespec pause = { .tv_nsec = 100000000 };
	struct sample start, end;

	start = take_sample();
	nanosleep(&pause, NULL);
	end = take_sample();
	printf("%.0f\n", (end.ticks - start.ticks) * 1e6 / (end.ns - start.ns));
	return 0;
}
