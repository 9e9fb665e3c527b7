/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Converting text to UTF-8. The library's only code that knows encodings. */
#ifndef LIBPUK_TEXT_DECODE_H
#define LIBPUK_TEXT_DECODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The most bytes of UTF-8 that one byte of any input becomes */
#define TEXT_GROWTH	3

/*
 * Converts the contents of a text file to UTF-8 with a NUL after it, to free().
 *
 * A byte-order mark decides between UTF-8, UTF-16 and UTF-32, and is dropped.
 * Without one, UTF-16 is recognised if it starts with two Latin characters, and
 * what is not valid UTF-8 is Windows-1252. Line ends and NULs are kept, a final
 * Ctrl-Z is dropped, and a broken character becomes U+FFFD.
 *
 * Return: the length of *@text, or -EFBIG or -ENOMEM.
 */
int text_decode(const void *data, size_t size, char **text);

/*
 * Converts UTF-16, which is big-endian unless a byte-order mark says otherwise.
 * @text needs room for TEXT_GROWTH * @size + 1 bytes.
 *
 * Return: the length of @text.
 */
size_t text_from_utf16(const uint8_t *data, size_t size, char *text);

bool text_is_utf8(const char *text);

/* Whether @text has an ASCII control character */
bool text_has_control(const char *text);

#endif /* LIBPUK_TEXT_DECODE_H */
