// SPDX-License-Identifier: LGPL-2.1-or-later
/* The Pico Mega's memory and clock */
#include <string.h>
#include <time.h>

#include "core/internal.h"

#define FIRST_YEAR 2000
#define LAST_YEAR 2255

/* The most that one access can move from @offset on */
static struct puk_mega_memory access_at(size_t offset, size_t left)
{
	static const uint8_t banks[] = { 0x00, 0x01, 0x10, 0x11 };
	struct puk_mega_memory access = {
		.bank = banks[offset / LIBPUK_MEGA_BANK_SIZE],
		.page = offset % LIBPUK_MEGA_BANK_SIZE / PUK_MEGA_PAGE_SIZE,
		.offset = offset % PUK_MEGA_PAGE_SIZE,
		.count = left < PUK_MEGA_MEMORY_MAX ? left : PUK_MEGA_MEMORY_MAX,
	};

	if (access.count > PUK_MEGA_PAGE_SIZE - access.offset)
		access.count = PUK_MEGA_PAGE_SIZE - access.offset;
	return access;
}

/* The reply to a write is only an echo of it. */
static int write_and_compare(struct libpuk_reader *reader,
			     struct puk_mega_memory *access, const uint8_t *data)
{
	int err;

	memcpy(access->data, data, access->count);
	err = libpuk_mega_write_memory(reader, access);
	if (err && !libpuk_error_unconfirmed())
		return err;
	err = libpuk_mega_read_memory(reader, access);
	if (err)
		set_unconfirmed(true);
	else if (memcmp(access->data, data, access->count) != 0)
		err = fail(EIO, "the reader's memory reads back differently");
	return err;
}

/* One of @to and @from is NULL. */
static int transfer(struct libpuk_reader *reader, size_t offset, uint8_t *to,
		    const uint8_t *from, size_t size,
		    libpuk_progress_fn progress, void *context)
{
	size_t done = 0;
	int err;

	if (offset > LIBPUK_MEGA_MEMORY_SIZE ||
	    size > LIBPUK_MEGA_MEMORY_SIZE - offset)
		return fail_as("no-room", ERANGE,
			       "that runs past the end of the reader's memory, which has %zu bytes",
			       LIBPUK_MEGA_MEMORY_SIZE);
	err = libpuk_reader_claim(reader);
	if (err)
		return err;
	while (done < size) {
		struct puk_mega_memory access = access_at(offset + done,
							  size - done);

		err = check_interrupt(reader);
		if (err)
			break;
		err = from ? write_and_compare(reader, &access, from + done) :
			     libpuk_mega_read_memory(reader, &access);
		if (err)
			break;
		if (to)
			memcpy(to + done, access.data, access.count);
		done += access.count;
		if (progress)
			progress(context, done, size);
	}
	libpuk_reader_release(reader);

	if (err && from && done)
		return fail_in(err, "after %zu of %zu bytes were written", done,
			       size);
	return err;
}

int libpuk_mega_read_range(struct libpuk_reader *reader, size_t offset,
			   void *data, size_t size,
			   libpuk_progress_fn progress, void *context)
{
	return transfer(reader, offset, data, NULL, size, progress, context);
}

int libpuk_mega_write_range(struct libpuk_reader *reader, size_t offset,
			    const void *data, size_t size,
			    libpuk_progress_fn progress, void *context)
{
	return transfer(reader, offset, NULL, data, size, progress, context);
}

int libpuk_mega_clock_from_tm(const struct tm *time,
			      struct puk_mega_clock *clock)
{
	struct tm normal = *time;

	/* timegm() moves a day that does not exist, and finds the weekday. */
	if (time->tm_year < FIRST_YEAR - 1900 ||
	    time->tm_year > LAST_YEAR - 1900 || timegm(&normal) < 0 ||
	    normal.tm_year != time->tm_year || normal.tm_mday != time->tm_mday ||
	    normal.tm_hour != time->tm_hour || normal.tm_min != time->tm_min)
		return fail(EINVAL,
			    "the reader's clock takes only real times from %d to %d",
			    FIRST_YEAR, LAST_YEAR);
	*clock = (struct puk_mega_clock){
		.year = normal.tm_year + 1900,
		.month = normal.tm_mon + 1,
		.day = normal.tm_mday,
		.hour = normal.tm_hour,
		.minute = normal.tm_min,
		.second = normal.tm_sec,
		.weekday = normal.tm_wday,
	};
	return 0;
}

static int set_to_now(struct libpuk_reader *reader, struct puk_mega_clock *set)
{
	time_t now = time(NULL);
	struct tm local = {};

	tzset();
	localtime_r(&now, &local);
	/* The reader has no leap seconds. */
	if (local.tm_sec > 59)
		local.tm_sec = 59;
	if (libpuk_mega_clock_from_tm(&local, set))
		return fail_as("unsupported", ERANGE,
			       "the system's date is outside the reader's years, %d to %d; set the system's clock first",
			       FIRST_YEAR, LAST_YEAR);
	return libpuk_mega_set_clock(reader, set);
}

int libpuk_mega_sync_clock(struct libpuk_reader *reader,
			   struct puk_mega_clock *clock)
{
	struct puk_mega_clock set;
	int err;

	/* The time is taken after the wait for other programs, not before. */
	err = libpuk_reader_claim(reader);
	if (err)
		return err;
	err = set_to_now(reader, clock ? clock : &set);
	libpuk_reader_release(reader);
	return err;
}
