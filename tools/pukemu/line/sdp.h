/* SPDX-License-Identifier: GPL-2.0-only */
/* The SDP record by which a host finds the reader's RFCOMM channel. */
#ifndef PUKEMU_SDP_H
#define PUKEMU_SDP_H

#include <bluetooth/bluetooth.h>

#include "util/util.h"

int sdp_publish(const bdaddr_t *adapter, u8 channel);
void sdp_withdraw(void);

#endif
