/* SPDX-License-Identifier: GPL-2.0-only */
/* The serial line: requests in, replies out, both at the baud rate. */
#ifndef PUKEMU_WIRE_H
#define PUKEMU_WIRE_H

#include "util/util.h"

/* receive.c */
void wire_receive(const u8 *data, size_t len);
void wire_forget_input(void);

/* transmit.c */
/* How long a byte takes at the reader's present rate; 0 if instant. */
u64 wire_byte_time(void);
/* Queues bytes to start at @start, or behind what is queued already. */
void wire_send(const struct bytes *bytes, u64 start, u64 byte_time);
/* When the last byte that is queued will have gone. */
u64 wire_busy_until(void);
/* When bytes last went to the host. */
u64 wire_last_sent(void);
void wire_forget_output(void);
/* Shows bytes if --verbose was given. */
void wire_trace(char direction, const u8 *data, size_t len);

#endif
