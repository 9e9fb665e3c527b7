/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the host finds the reader: a pty, a given tty or an RFCOMM channel. */
#ifndef PUKEMU_PORT_H
#define PUKEMU_PORT_H

#include <sys/types.h>

#include "util/util.h"

struct port_options {
	const char *link;
	const char *tty;
	const char *adapter;
	unsigned int channel;
	bool sdp;
};

extern struct port_options port_options;

int port_up(void);
void port_down(void);
/* Takes the link down and up again at these times; 0 is never. */
void port_schedule(u64 down, u64 up);
const char *port_name(void);
bool port_connected(void);
bool port_has_input(void);
ssize_t port_write(const u8 *data, size_t len);
int port_check_baud(unsigned int baud);
/* Brings a given tty to the reader's rate, if that has changed. */
void port_follow_baud(void);
/* Makes @fd the line to the host, or closes it. */
int port_connect(int fd);

/* rfcomm.c */
int rfcomm_listen(char *name, size_t size);
void rfcomm_close(void);

#endif
