/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the library's files share. Only names with libpuk_ are exported. */
#ifndef LIBPUK_INTERNAL_H
#define LIBPUK_INTERNAL_H

#include <errno.h>

#include <libpuk.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

/*
 * Replaces the message of the thread's last failure, which keeps its cause but
 * is no longer unconfirmed. A format may build on libpuk_error_message().
 */
void set_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
void set_unconfirmed(bool value);
void set_cause(const char *word);
const char *default_cause(int code);

/* Sets the thread's message and the usual cause for @code; gives -@code. */
#define fail(code, ...) ({				\
	int fail_code = (code);				\
							\
	set_error(__VA_ARGS__);				\
	set_cause(default_cause(fail_code));		\
	-fail_code;					\
})

/* Like fail(), with @cause as the result of libpuk_error_cause(). */
#define fail_as(cause, code, ...) ({			\
	int fail_result = fail(code, __VA_ARGS__);	\
							\
	set_cause(cause);				\
	fail_result;					\
})

/* Puts "WHAT: " before the message of @err, and returns that. */
int fail_in(int err, const char *what, ...)
	__attribute__((format(printf, 2, 3)));

#define fail_memory() fail(ENOMEM, "out of memory")

struct libpuk_reader {
	int fd;
	bool gone;		/* fd is no longer the node; see reader_drop_node() */
	char *device;
	char *name;		/* what the caller asked for, or NULL */
	unsigned int flags;	/* LIBPUK_OPEN_* */
	struct puk_info info;
	unsigned int timeout_ms;
	unsigned int claim_depth;
	/* Counts outermost claims: a fact learnt under one ends with it. */
	unsigned long claims;
	bool scan_skipped;	/* the last scan left out a family */
	libpuk_interrupt_fn interrupted;
	void *interrupt_context;
};

/* For a job to call where it can stop safely: 0, or a failure with -EINTR. */
int check_interrupt(const struct libpuk_reader *reader);

static inline bool reader_has(const struct libpuk_reader *reader,
			      unsigned long request)
{
	return PUK_INFO_HAS_IOCTL(&reader->info, request);
}

/* Refuses a set of families that the reader cannot read all of. */
int check_families(const struct libpuk_reader *reader, unsigned int families);

/* Gives the node for libpuk_reader_open()'s @device, to free(). */
int find_node(const char *name, char **node);

bool reader_has_hung_up(const struct libpuk_reader *reader);

/* Closes the node of a reader that has gone. Commands still give -ENODEV. */
void reader_drop_node(struct libpuk_reader *reader);

/* Puts the reader at @device in the place of one that has gone. */
int reader_reopen(struct libpuk_reader *reader, const char *device);

#endif
