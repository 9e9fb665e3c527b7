/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef LIBPUK_ERROR_H
#define LIBPUK_ERROR_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * DOC: errors
 *
 * A call that can fail returns a negative errno, and leaves a message for the
 * calling thread. The driver's errors are passed on. The library adds:
 *
 * ============ ==========================================================
 * ``EINVAL``   an argument is malformed
 * ``ENODEV``   there is no such reader
 * ``ENOTUNIQ`` several readers or tags fit, and none was named
 * ``ERANGE``   the tag has no such block
 * ``EMSGSIZE`` the data does not have the size of the tag's blocks
 * ``EROFS``    the block is locked
 * ``EPERM``    it is a system block, and %LIBPUK_CHANGE_SYSTEM is not given
 * ``EILSEQ``   a file or an NDEF message is damaged
 * ============ ==========================================================
 */

/**
 * libpuk_error_message() - describe this thread's last failure
 *
 * Return: one line that says what failed, why, and what to try. It can quote
 * the caller's arguments unescaped, and lasts until the thread's next call.
 */
const char *libpuk_error_message(void);

/**
 * libpuk_error_cause() - name the cause of this thread's last failure
 *
 * The word tells more than the errno does. It is "unconfirmed" whenever
 * libpuk_error_unconfirmed() is true. Later versions may add words.
 *
 * Return: a fixed word for programs, such as "no-tag" or "locked".
 */
const char *libpuk_error_cause(void);

/**
 * libpuk_error_unconfirmed() - whether the last failure left a change in doubt
 *
 * Return: true if the change may have happened although the call failed.
 */
bool libpuk_error_unconfirmed(void);

#ifdef __cplusplus
}
#endif

#endif
