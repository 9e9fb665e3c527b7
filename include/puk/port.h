/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A port: a tty with the discipline on it, and the readers that it finds there.
 *
 * The discipline owns a reference to the port, and so does each of its readers,
 * which lives until its last descriptor is closed. A port has one live reader
 * at most. Work never outlives puk_port_close(): every item is queued under a
 * lock, and only while the "gone" or "closed" flag under that lock is clear.
 *
 * Lock order: link.tty_lock, then the tty's own locks, then link.lock, then one
 * of a reader's queue.lock and hub.lock. The turn is not a lock: it can be held
 * by a frozen task, so teardown never waits for it.
 */
#ifndef PUK_PORT_H
#define PUK_PORT_H

#include <linux/kref.h>
#include <linux/workqueue.h>

#include <puk/link.h>

struct puk_reader;

/**
 * struct puk_identity - what a reader said about itself
 * @model: its model
 * @version: its versions
 * @serial: its serial number, which may be empty
 */
struct puk_identity {
	enum puk_model model;
	struct puk_version version;
	struct puk_serial serial;
};

/**
 * struct puk_port - a tty with the discipline on it
 * @ref: see above
 * @link: the conversation
 * @name: the tty's name below /dev
 * @parent: what its readers hang from in sysfs, or NULL
 * @bluetooth: it is an RFCOMM port
 * @work: finds the reader, and removes one that has been retired
 * @complained: the log has its one line about a silent port; for @work only
 * @reader: the live reader or NULL; changed under the link's lock
 * @retired: @reader must make way for a new one; under the link's lock
 * @since: when the search for a reader began, in jiffies; likewise
 */
struct puk_port {
	struct kref ref;
	struct puk_link link;
	char name[sizeof_field(struct puk_info, port)];
	struct device *parent;
	bool bluetooth;
	struct delayed_work work;
	bool complained;
	struct puk_reader *reader;
	bool retired;
	unsigned long since;
};

/**
 * puk_port_open() - make a port; puk_port_note_baud() starts its search
 * @tty: the tty
 *
 * Return: the port, or an ERR_PTR().
 */
struct puk_port *puk_port_open(struct tty_struct *tty);

/**
 * puk_port_hangup() - mark the port gone and wake everyone; frees nothing
 * @port: the port
 */
void puk_port_hangup(struct puk_port *port);

/**
 * puk_port_close() - remove the reader and let go of the tty and of the port
 * @port: the port
 */
void puk_port_close(struct puk_port *port);

/**
 * puk_port_note_baud() - note new tty settings, which a silent reader may need
 * @port: the port
 * @baud: the speed now
 */
void puk_port_note_baud(struct puk_port *port, unsigned int baud);

/**
 * puk_port_retire() - give up the live reader, and identify it anew
 * @port: the port, on whose reader it must be the caller's turn
 *
 * The caller must not use the link afterwards.
 */
void puk_port_retire(struct puk_port *port);

/**
 * puk_port_put() - drop a reference
 * @port: the port
 */
void puk_port_put(struct puk_port *port);

/**
 * puk_identify() - find out, with harmless reads, what is on a link
 * @link: the link
 * @mega_first: which protocol is likelier
 * @identity: where the answers go
 *
 * Return: 0 with the link set up for that reader, or why not.
 */
int puk_identify(struct puk_link *link, bool mega_first,
		 struct puk_identity *identity);

#endif /* PUK_PORT_H */
