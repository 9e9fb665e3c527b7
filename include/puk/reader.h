/* SPDX-License-Identifier: GPL-2.0-only */
/* An identified reader and its device. See port.h for lifetimes. */
#ifndef PUK_READER_H
#define PUK_READER_H

#include <linux/cdev.h>
#include <linux/device.h>

#include <puk/carrier.h>
#include <puk/cmd.h>
#include <puk/port.h>
#include <puk/queue.h>
#include <puk/watch.h>

/**
 * struct puk_reader - a reader and its device
 * @dev: counts the references, and frees the reader after the last
 * @cdev: its node
 * @port: where it is
 * @link: that port's link
 * @identity: never changes
 * @queue: who may use @link
 * @hub: its watchers
 * @carrier: its field; this and the rest belong to whoever has the turn
 * @halted: PicoTags that a scan has halted and not woken, or NULL
 */
struct puk_reader {
	struct device dev;
	struct cdev cdev;
	struct puk_port *port;
	struct puk_link *link;
	struct puk_identity identity;
	struct puk_queue queue;
	struct puk_hub hub;
	enum puk_carrier_state carrier;
	struct puk_tags *halted;
};

#define to_puk_reader(d)	container_of(d, struct puk_reader, dev)

/**
 * struct puk_file - an open descriptor
 * @reader: its reader, which the cdev keeps alive
 * @client: its place in the queue
 * @watcher: its watch
 */
struct puk_file {
	struct puk_reader *reader;
	struct puk_client client;
	struct puk_watcher watcher;
};

/**
 * puk_reader_new() - make a reader that has no node yet
 * @port: its port
 * @identity: what it is
 *
 * Return: the reader, with one reference to its device, or NULL.
 */
struct puk_reader *puk_reader_new(struct puk_port *port,
				  const struct puk_identity *identity);

/**
 * puk_reader_disconnect() - fail all waiting and future calls; does not sleep
 * @reader: the reader
 */
void puk_reader_disconnect(struct puk_reader *reader);

/**
 * puk_reader_destroy() - disconnect a reader, remove its node, end its work
 * @reader: the reader, whose first reference is dropped
 */
void puk_reader_destroy(struct puk_reader *reader);

/**
 * puk_reader_send() - send a prepared call, and follow what it changed
 * @reader: the reader, on which it must be the caller's turn
 * @call: the call
 *
 * Return: as for puk_call_send().
 */
int puk_reader_send(struct puk_reader *reader, struct puk_call *call);

/**
 * puk_reader_run() - prepare, send and finish a call that has no arrays
 * @reader: the reader, on which it must be the caller's turn
 * @call: the call
 *
 * Return: as for puk_call_prepare() and puk_call_send().
 */
int puk_reader_run(struct puk_reader *reader, struct puk_call *call);

/**
 * puk_model_name() - a model's name in sysfs, uevents and the log
 * @model: the model
 *
 * Return: the name.
 */
const char *puk_model_name(enum puk_model model);

/**
 * puk_ioctl() - the ioctls of a reader's node
 * @file: the descriptor
 * @cmd: the ioctl
 * @arg: the address of its struct
 *
 * Return: 0 or an errno of the ABI.
 */
long puk_ioctl(struct file *file, unsigned int cmd, unsigned long arg);

#endif /* PUK_READER_H */
