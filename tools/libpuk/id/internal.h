/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files about ids and chips share */
#ifndef LIBPUK_ID_INTERNAL_H
#define LIBPUK_ID_INTERNAL_H

#include "core/internal.h"
#include "core/names.h"

#define ANIMAL_FLAG		(1ULL << 63)
#define NATIONAL_BITS		38
#define COUNTRY_BITS		10
#define INDUSTRIAL_SERIAL_BITS	52
#define LOW_BITS(n)		(UINT64_MAX >> (64 - (n)))

/* makers.c: a chip of which at most the maker with this code is known */
const struct libpuk_chip *chip_of_maker(uint8_t code);

/* chips.c: whether a UID's maker is one of the few whose tags are common */
bool has_common_maker(uint64_t uid);

#endif /* LIBPUK_ID_INTERNAL_H */
