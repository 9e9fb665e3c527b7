/* SPDX-License-Identifier: GPL-2.0-only */
/* Between the words of the exchange tables and the fields of each struct. */
#ifndef SELFTESTS_ARGUMENTS_H
#define SELFTESTS_ARGUMENTS_H

#include <stdio.h>

#include "exchanges.h"

/**
 * struct shape - one of the ABI's structs
 * @fill: set its inputs from the "asked" column
 * @describe: print its outputs as the "result" column would, each after a space
 * @has_target: a &struct puk_target follows its header
 * @reserved: the offset of the last byte of its own reserved field, or 0
 */
struct shape {
	void (*fill)(const struct row *row, struct argument *a);
	void (*describe)(const struct row *row, const struct argument *a,
			 FILE *out);
	bool has_target;
	size_t reserved;
};

extern const struct shape plain_shape, tag_shape, id_shape, block_shape,
	version_shape, serial_shape, carrier_shape, configure_shape,
	flash_shape, inventory_shape, tagit_shape, blocks_shape, byte_shape,
	info_shape, tiris_shape, status_shape, baud_shape, clock_shape,
	address_shape, auto_led_shape, outputs_shape, memory_shape, uids_shape,
	locked_shape;

/** was_asked() - whether the "asked" column has @word, or a key of that name */
bool was_asked(const struct row *row, const char *word);

/** asked() - the number under @key in the "asked" column, or 0 */
__u64 asked(const struct row *row, const char *key, int base);

#endif
