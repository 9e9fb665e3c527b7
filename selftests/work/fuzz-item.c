// SPDX-License-Identifier: GPL-2.0-only
/*
 * libFuzzer target: any bytes as the memory of a library tag. Each input is
 * also tried with a right CRC, which the fuzzer would seldom find by itself.
 */
#include <stdlib.h>
#include <string.h>

#include "library/internal.h"

#define CRC_OFFSET 19

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool same_field(const struct libpuk_item *a, const struct libpuk_item *b,
		       enum item_field field)
{
	if (!a->fields[field] || !b->fields[field])
		return a->fields[field] == b->fields[field];
	return !strcmp(a->fields[field], b->fields[field]);
}

static void check_round_trip(const struct libpuk_item *item,
			     enum libpuk_item_model model)
{
	struct libpuk_item *copy, *again;
	uint8_t memory[ITEM_ENCODED_MAX];
	int size;

	if (libpuk_item_new(model, libpuk_item_get(item, "item"),
			    item->fields[FIELD_OWNER], item->part, item->parts,
			    &copy))
		return;
	size = libpuk_item_encode(copy, memory, sizeof(memory));
	if (size < 0 || libpuk_item_decode(memory, size, &again) ||
	    again->model != model)
		abort();
	for (int field = FIELD_ITEM; field <= FIELD_PARTS; field++)
		if (!same_field(item, again, field))
			abort();
	libpuk_item_free(copy);
	libpuk_item_free(again);
}

static void check(const uint8_t *data, size_t size, int dsfid)
{
	struct libpuk_item *item;

	if (item_decode(data, size, dsfid, &item))
		return;
	for (size_t i = 0; i < FIELD_COUNT; i++)
		if (item->fields[i] &&
		    !is_plain_text(item->fields[i], strlen(item->fields[i])))
			abort();
	check_round_trip(item, LIBPUK_ITEM_ISO28560_3);
	check_round_trip(item, LIBPUK_ITEM_ISO28560_2);
	libpuk_item_free(item);
}

static void repair_crc(uint8_t *memory)
{
	uint16_t crc = 0xffff;

	for (int i = 0; i < 8 * ISO28560_3_BASIC_SIZE; i++) {
		bool bit = memory[i / 8] >> (7 - i % 8) & 1;

		if (i / 8 != CRC_OFFSET && i / 8 != CRC_OFFSET + 1)
			crc = crc << 1 ^ (crc >> 15 != bit ? 0x1021 : 0);
	}
	memory[CRC_OFFSET] = crc;
	memory[CRC_OFFSET + 1] = crc >> 8;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	uint8_t *copy;

	check(data, size, -1);
	check(data, size, DSFID_ISO28560_2);
	if (size < ISO28560_3_BASIC_SIZE)
		return 0;
	copy = malloc(size);
	if (!copy)
		return 0;
	repair_crc(memcpy(copy, data, size));
	check(copy, size, -1);
	free(copy);
	return 0;
}
