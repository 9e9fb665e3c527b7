/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef IFDPUK_ATR_H
#define IFDPUK_ATR_H

#include <libpuk.h>

#define ATR_SIZE 20

void atr_build(const struct puk_tag *tag, uint8_t atr[ATR_SIZE]);

#endif
