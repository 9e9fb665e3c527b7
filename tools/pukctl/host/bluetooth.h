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
 * @bluetooth: the adapter and channel to use
 * @address: the reader's Bluetooth address
 * @deadline: when to give up
 * @tty: set to the tty's name; NULL asks for the RFCOMM socket instead of a tty
 * @problem: set on failure
 *
 * Return: a non-blocking descriptor, or -1.
 */
int bluetooth_open(struct bluetooth *bluetooth, const char *address,
		   int64_t deadline, char tty[TTY_NAME_SIZE],
		   struct problem *problem);

/* The steps of connecting, in which one errno can mean different things */
enum bluetooth_step {
	BLUETOOTH_SDP,
	BLUETOOTH_SOCKET,
	BLUETOOTH_CONNECT,
	BLUETOOTH_TTY,
};

/* Fills in @problem for the errno @error. Returns -1. */
int bluetooth_explain(enum bluetooth_step step, int error, const char *address,
		      struct problem *problem);

#endif
