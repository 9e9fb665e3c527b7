/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef LIBPUK_FIRMWARE_H
#define LIBPUK_FIRMWARE_H

#include <libpuk/reader.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Far more than the flash of any reader */
#define LIBPUK_FIRMWARE_MAX	(16 << 20)

/**
 * libpuk_firmware_check() - whether a firmware file can have this size
 * @size: its size in bytes
 *
 * The inside of a file is not published, so nothing else can be checked.
 *
 * Return: 0 or -EILSEQ.
 */
int libpuk_firmware_check(size_t size);

/**
 * libpuk_firmware_download() - replace a Triband's firmware
 * @reader: a Triband, or a reader in its loader, without a claim
 * @data: the contents of a .PFF file
 * @size: bytes at @data
 * @progress: told of each flash block; may be NULL
 * @context: for @progress
 *
 * Enters the loader, sends each block once, resets the reader and follows it to
 * its new node. After a failure, call it again: it starts over. Needs
 * CAP_SYS_RAWIO.
 *
 * Return: 0 once the firmware runs, or a negative errno.
 */
int libpuk_firmware_download(struct libpuk_reader *reader, const void *data,
			     size_t size, libpuk_progress_fn progress,
			     void *context);

#ifdef __cplusplus
}
#endif

#endif
