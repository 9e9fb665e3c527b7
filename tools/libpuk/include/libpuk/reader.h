/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef LIBPUK_READER_H
#define LIBPUK_READER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <linux/puk.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One thread at a time may use a reader and the objects made from it. */
struct libpuk_reader;

#define LIBPUK_OPEN_READ_ONLY	(1U << 0)
#define LIBPUK_OPEN_NONBLOCK	(1U << 1)

/**
 * typedef libpuk_progress_fn - told how far a long job has come
 * @context: what the caller passed along with the function
 * @done: units of work done
 * @total: units in all, or 0 if that is not known
 */
typedef void (*libpuk_progress_fn)(void *context, size_t done, size_t total);

/**
 * typedef libpuk_interrupt_fn - asked whether a long job should stop
 * @context: what the caller passed along with the function
 *
 * Return: true to stop.
 */
typedef bool (*libpuk_interrupt_fn)(void *context);

/**
 * libpuk_default_device() - the reader that the environment names
 *
 * Return: the value of ``PUK_DEVICE``, or NULL if that is unset or empty.
 */
const char *libpuk_default_device(void);

/**
 * libpuk_reader_open() - open a reader
 * @device: its node, a link to that, or its port, with or without /dev/ in
 *	front; its serial number; the name of one of its links in /dev/puk; or
 *	its Bluetooth address. NULL is libpuk_default_device(), or else the only
 *	reader there is
 * @flags: %LIBPUK_OPEN_READ_ONLY refuses changes. %LIBPUK_OPEN_NONBLOCK fails
 *	with -EAGAIN where a call would wait for another program's claim
 * @reader: gets the reader
 *
 * Return: 0 or a negative errno.
 */
int libpuk_reader_open(const char *device, unsigned int flags,
		       struct libpuk_reader **reader);

/**
 * libpuk_reader_close() - close a reader, which ends its claim
 * @reader: the reader, or NULL
 */
void libpuk_reader_close(struct libpuk_reader *reader);

/**
 * libpuk_reader_device() - the reader's node
 * @reader: from libpuk_reader_open()
 *
 * Return: a path such as /dev/puk0.
 */
const char *libpuk_reader_device(const struct libpuk_reader *reader);

/**
 * libpuk_reader_fd() - the descriptor, for poll() and ioctls of your own
 * @reader: the reader, which keeps the descriptor
 *
 * Return: the descriptor.
 */
int libpuk_reader_fd(const struct libpuk_reader *reader);

/**
 * libpuk_reader_info() - model, families, versions, port and serial number
 * @reader: from libpuk_reader_open()
 *
 * Return: what PUK_GET_INFO gave. Like the node and the descriptor, it changes
 * only when a watch reconnects and after a firmware download.
 */
const struct puk_info *libpuk_reader_info(const struct libpuk_reader *reader);

/**
 * libpuk_reader_counter() - read one of the link's counters
 * @reader: from libpuk_reader_open()
 * @name: a file in its statistics directory in sysfs, such as "timeouts"
 * @value: gets the count
 *
 * Return: 0 or a negative errno.
 */
int libpuk_reader_counter(struct libpuk_reader *reader, const char *name,
			  uint64_t *value);

/**
 * libpuk_reader_attribute() - read one of the reader's files in sysfs
 * @reader: an open reader
 * @name: the file, such as "gap_ms"
 * @text: gets its contents without the last newline, cut to fit
 * @size: bytes at @text
 *
 * Return: the length of @text, -ENOENT if the driver has no such file, or
 * another negative errno.
 */
int libpuk_reader_attribute(struct libpuk_reader *reader, const char *name,
			    char *text, size_t size);

/**
 * libpuk_reader_claim_holder() - which process has claimed the reader
 * @reader: an open reader
 *
 * Return: its process id, 0 if there is no claim, -ENOENT if the driver is too
 * old to tell, or another negative errno.
 */
int libpuk_reader_claim_holder(struct libpuk_reader *reader);

/**
 * libpuk_reader_skipped_families() - what the last scan could not look for
 * @reader: the reader that has just scanned
 *
 * A scan leaves out a family that the model should have but its firmware refuses.
 *
 * Return: PUK_FAMILY_BIT() of each family that the firmware refuses, or 0 if the
 * scan left out none.
 */
unsigned int libpuk_reader_skipped_families(struct libpuk_reader *reader);

/**
 * libpuk_reader_set_timeout() - limit each attempt that has no limit of its own
 * @reader: from libpuk_reader_open()
 * @timeout_ms: up to %PUK_TIMEOUT_MAX_MS; 0 leaves the choice to the driver
 *
 * Return: 0 or -EINVAL.
 */
int libpuk_reader_set_timeout(struct libpuk_reader *reader,
			      unsigned int timeout_ms);

/**
 * libpuk_reader_set_interrupt() - let the caller stop long jobs, as for Ctrl-C
 * @reader: the reader that the jobs use
 * @interrupted: called wherever a job can stop safely; NULL never stops one
 * @context: passed to @interrupted
 *
 * A job that is stopped fails with -EINTR, and reports what it has done.
 */
void libpuk_reader_set_interrupt(struct libpuk_reader *reader,
				 libpuk_interrupt_fn interrupted,
				 void *context);

/**
 * libpuk_reader_claim() - keep other programs out of a sequence of commands
 * @reader: from libpuk_reader_open()
 *
 * Claims nest, and each call that sends several commands takes its own. The
 * driver ends a claim that lies idle for 30 s; commands then fail with
 * -ECANCELED until the outermost release.
 *
 * Return: 0 or a negative errno.
 */
int libpuk_reader_claim(struct libpuk_reader *reader);

/**
 * libpuk_reader_release() - undo one successful libpuk_reader_claim()
 * @reader: from libpuk_reader_open()
 *
 * Leaves the last error message as it is.
 */
void libpuk_reader_release(struct libpuk_reader *reader);

#ifdef __cplusplus
}
#endif

#endif
