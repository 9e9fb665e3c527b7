/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef LIBPUK_TEXT_H
#define LIBPUK_TEXT_H

#include <stddef.h>
#include <stdint.h>
#include <linux/puk.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * libpuk_version() - the version of the library that is running
 *
 * Return: text such as "1.0.0".
 */
const char *libpuk_version(void);

/**
 * libpuk_model_name() - name a kind of reader as sysfs does
 * @model: as in &struct puk_info
 *
 * Return: "hf", "tiris", "triband", "mega" or "unknown".
 */
const char *libpuk_model_name(enum puk_model model);

/**
 * libpuk_hex_parse() - read bytes from hex
 * @text: pairs of digits in either case. It may start with 0x, and have spaces,
 *	colons or dashes between the pairs
 * @data: where the bytes go
 * @capacity: room at @data
 *
 * Return: the number of bytes, which may be 0, or -EINVAL.
 */
int libpuk_hex_parse(const char *text, void *data, size_t capacity);

/**
 * libpuk_hex_format() - write bytes as upper-case hex without spaces
 * @data: the bytes
 * @size: how many
 * @text: room for 2 * @size + 1 characters
 *
 * Return: @text.
 */
char *libpuk_hex_format(const void *data, size_t size, char *text);

#ifdef __cplusplus
}
#endif

#endif
