// SPDX-License-Identifier: LGPL-2.1-or-later
/* A firmware download, across the nodes that the reader has on the way */
#include <poll.h>
#include <string.h>

#include "core/internal.h"

#define RESTART_LIMIT_MS 30000
#define RESTART_POLL_MS 100

int libpuk_firmware_check(size_t size)
{
	if (!size)
		return fail(EILSEQ, "the firmware file is empty");
	if (size > LIBPUK_FIRMWARE_MAX)
		return fail(EILSEQ, "the file is too large to be firmware");
	if (size % PUK_FLASH_BLOCK_SIZE)
		return fail(EILSEQ,
			    "the file has %zu bytes, which is not a multiple of %d; it is cut short, or not a .PFF file",
			    size, PUK_FLASH_BLOCK_SIZE);
	return 0;
}

static bool in_loader(const struct libpuk_reader *reader)
{
	return reader->info.features & PUK_FEATURE_IN_LOADER;
}

/* Sends @request, and follows the reader to its next node on the same port. */
static int restart(struct libpuk_reader *reader, unsigned long request)
{
	struct puk_command command = {};
	int err;

	/* A reader may restart before its reply is out. */
	err = libpuk_command(reader, request, &command);
	if (err && !libpuk_error_unconfirmed())
		return err;

	for (int ms = 0; ms < RESTART_LIMIT_MS; ms += RESTART_POLL_MS) {
		if (reader_has_hung_up(reader)) {
			reader_drop_node(reader);
			if (!reader_reopen(reader, reader->info.port))
				return 0;
		}
		poll(NULL, 0, RESTART_POLL_MS);
	}
	return fail(ETIMEDOUT,
		    "the reader did not come back on %s after its restart; switch it off and on, and try again",
		    reader->info.port);
}

/* A loader may hold part of an earlier file, so it is restarted first. */
static int enter_loader(struct libpuk_reader *reader)
{
	int err = 0;

	if (in_loader(reader))
		err = restart(reader, PUK_READER_RESET);
	if (!err)
		err = restart(reader, PUK_READER_ENTER_LOADER);
	if (!err && !in_loader(reader))
		return fail_as("refused", EIO,
			       "the reader did not enter its loader; its firmware is as it was");
	return err;
}

static int send_blocks(struct libpuk_reader *reader, const uint8_t *data,
		       size_t total, libpuk_progress_fn progress, void *context)
{
	for (size_t i = 0; i < total; i++) {
		struct puk_flash flash = { .size = sizeof(flash.data) };
		int err;

		memcpy(flash.data, data + i * flash.size, flash.size);
		err = libpuk_reader_write_flash(reader, &flash);
		if (err)
			return fail(-err,
				    "the download stopped at block %zu of %zu, and must be run again from the start: %s",
				    i + 1, total, libpuk_error_message());
		if (progress)
			progress(context, i + 1, total);
	}
	return 0;
}

int libpuk_firmware_download(struct libpuk_reader *reader, const void *data,
			     size_t size, libpuk_progress_fn progress,
			     void *context)
{
	int err;

	err = libpuk_firmware_check(size);
	if (err)
		return err;
	err = enter_loader(reader);
	if (err)
		return err;
	err = libpuk_reader_claim(reader);
	if (err)
		return err;
	err = send_blocks(reader, data, size / PUK_FLASH_BLOCK_SIZE, progress,
			  context);
	if (!err)
		err = restart(reader, PUK_READER_RESET);
	libpuk_reader_release(reader);
	if (!err && in_loader(reader))
		return fail_as("refused", EIO,
			       "the reader took the file but stays in its loader; is it firmware for this reader?");
	return err;
}
