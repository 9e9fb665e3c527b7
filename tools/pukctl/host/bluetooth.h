/* SPDX-License-Identifier: GPL-2.0-only */
/* From a Bluetooth address to a tty. */
#ifndef HOST_BLUETOOTH_H
#define HOST_BLUETOOTH_H

#include <stdint.h>

#include "host/port-name.h"

#define CHANNEL_MAX	30

/**
 * struct bluetooth - how to reach a reader
 * @adapter: "hciN" or the address of the adapter to use, or NULL for any
 * @channel: the RFCOMM channel, or 0 to ask the reader
 * @found_channel: its last answer, which saves asking at each reconnect
 */
struct bluetooth {
	const char *adapter;
	int channel;
	int found_channel;
};

/**
 * bluetooth_open() - connect, and make a tty that goes away when it is closed
 * @bluetooth: how
 * @address: the reader
 * @deadline: when to give up
 * @tty: set to the tty's name
 * @problem: set on failure
 *
 * Return: a descriptor of the tty, or -1.
 */
int bluetooth_open(struct bluetooth *bluetooth, const char *address,
		   int64_t deadline, char tty[TTY_NAME_SIZE],
		   struct problem *problem);

#endif
