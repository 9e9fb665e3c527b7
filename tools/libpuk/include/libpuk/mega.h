/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef LIBPUK_MEGA_H
#define LIBPUK_MEGA_H

#include <time.h>

#include <libpuk/reader.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Banks 00, 01, 10 and 11 count as one memory, without the reader's pages. */
#define LIBPUK_MEGA_BANK_SIZE	(PUK_MEGA_PAGES * (size_t)PUK_MEGA_PAGE_SIZE)
#define LIBPUK_MEGA_MEMORY_SIZE	(4 * LIBPUK_MEGA_BANK_SIZE)

/**
 * libpuk_mega_read_range() - read any part of a Pico Mega's own memory
 * @reader: from libpuk_reader_open()
 * @offset: where to start, from the start of bank 00
 * @data: room for @size bytes
 * @size: how many
 * @progress: told of the bytes done; may be NULL
 * @context: for @progress
 *
 * Return: 0, -ERANGE past %LIBPUK_MEGA_MEMORY_SIZE, or another negative errno.
 */
int libpuk_mega_read_range(struct libpuk_reader *reader, size_t offset,
			   void *data, size_t size,
			   libpuk_progress_fn progress, void *context);

/**
 * libpuk_mega_write_range() - write any part of it, and read that back
 * @reader: from libpuk_reader_open()
 * @offset: as for libpuk_mega_read_range()
 * @data: the new contents
 * @size: bytes at @data
 * @progress: told of the bytes done; may be NULL
 * @context: for @progress
 *
 * Return: as for libpuk_mega_read_range(). The message says how far it came.
 */
int libpuk_mega_write_range(struct libpuk_reader *reader, size_t offset,
			    const void *data, size_t size,
			    libpuk_progress_fn progress, void *context);

/**
 * libpuk_mega_clock_from_tm() - fill in the struct that sets the clock
 * @time: the date and the time of day; its weekday is ignored
 * @clock: gets them, with the right weekday
 *
 * Return: 0, or -EINVAL if there is no such time in the years 2000 to 2255.
 */
int libpuk_mega_clock_from_tm(const struct tm *time,
			      struct puk_mega_clock *clock);

/**
 * libpuk_mega_sync_clock() - set a Pico Mega's clock to the system's local time
 * @reader: from libpuk_reader_open()
 * @clock: gets what was set; may be NULL
 *
 * Return: 0 or a negative errno.
 */
int libpuk_mega_sync_clock(struct libpuk_reader *reader,
			   struct puk_mega_clock *clock);

#ifdef __cplusplus
}
#endif

#endif
