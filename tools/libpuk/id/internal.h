/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bits of the ids that have printed forms of their own */
#ifndef LIBPUK_ID_INTERNAL_H
#define LIBPUK_ID_INTERNAL_H

#include "core/internal.h"
#include "core/names.h"

#define ANIMAL_FLAG		(1ULL << 63)
#define NATIONAL_BITS		38
#define COUNTRY_BITS		10
#define INDUSTRIAL_SERIAL_BITS	52
#define LOW_BITS(n)		(UINT64_MAX >> (64 - (n)))

#endif /* LIBPUK_ID_INTERNAL_H */
