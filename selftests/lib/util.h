/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Waiting, failing and small files. Whatever in this library cannot do its job
 * ends the process through fail(), so callers check only what they are testing.
 */
#ifndef SELFTESTS_UTIL_H
#define SELFTESTS_UTIL_H

#include <stdbool.h>
#include <stdint.h>
#include <unistd.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif

/* How long anything that must happen may take on an overloaded machine */
#define PATIENCE_MS	20000

/* AWAIT() - poll until @condition holds; false after PATIENCE_MS */
#define AWAIT(condition) ({						\
	int64_t end_ = now_us() + PATIENCE_MS * 1000LL;			\
	bool met_;							\
									\
	while (!(met_ = (condition)) && now_us() < end_)		\
		usleep(3000);						\
	met_;								\
})

/*
 * STAYS() - whether @condition holds after a moment in which it could have
 * broken. A slow machine can make this miss a fault, but never invent one.
 */
#define STAYS(condition) (usleep(100000), (condition))

/* MUST() - the result of a system call; fail() if it is negative */
#define MUST(call) must(call, #call)

/** fail() - print a TAP comment and end the process with status 1 */
void fail(const char *format, ...)
	__attribute__((noreturn, format(printf, 1, 2)));

/** must() - the work of MUST() */
long must(long result, const char *what);

/** now_us() - CLOCK_MONOTONIC in microseconds */
int64_t now_us(void);

/**
 * read_text() - the start of a file, less its last newline
 * @format: gives the path
 * @...: the format's arguments
 *
 * Return: text that lasts until this thread's next call, or NULL.
 */
const char *read_text(const char *format, ...)
	__attribute__((format(printf, 1, 2)));

/** write_text() - write @text to an existing file; returns 0 or an errno */
int write_text(const char *path, const char *text);

/** next_random() - the next number of the sequence that *@state seeds */
uint64_t next_random(uint64_t *state);

/** set_capability() - switch a CAP_* on or off for the calling thread */
void set_capability(int capability, bool on);

#endif
