/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What must hold for any input, shared by the property tests and the fuzzers.
 * A check that fails says why and aborts.
 */
#ifndef FORMATS_CHECKS_H
#define FORMATS_CHECKS_H

#include <libpuk.h>

/* Everything that a dump knows is equal. */
bool same_dump(const struct libpuk_dump *a, const struct libpuk_dump *b);

/* A dump reads back from every format that can hold it. */
void check_formats(const struct libpuk_dump *dump);

/* A file is refused in plain words, or passes check_formats(); says which. */
bool check_file(const uint8_t *data, size_t size);

/* A message is refused, or survives encoding and decoding; says which. */
bool check_message(const uint8_t *data, size_t size);

/*
 * After each write that puts @message in this memory, it holds what it did, an
 * empty message or the new one, and a second run gets to the new one.
 *
 * Return: the number of writes, or the error with which it was refused.
 */
int check_cut_offs(const struct libpuk_dump *dump,
		   const struct libpuk_ndef *message, bool reformat);

#endif
