/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * dev/: what the kernel calls: the line discipline, the node and sysfs.
 *
 * The discipline holds a reference to its port, and so does each device, which
 * lives until its last descriptor is closed. A port has at most one live
 * device. Work never outlives puk_port_close(): every item is queued under a
 * lock, and only while the state under that lock is not dead or closed.
 *
 * Lock order: link.tty_lock, the tty's own locks, link.lock, port.lock, and
 * then either arbiter.lock or watch.lock. Ownership of the link is not a lock:
 * a frozen task can hold it, so teardown never waits for it.
 */
#ifndef PUK_DEV_H
#define PUK_DEV_H

#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/kref.h>
#include <linux/workqueue.h>

#include <puk/reader.h>

/* Ports that can be attached at once; each keeps one minor number. */
#define PUK_PORTS_MAX	1024

enum puk_port_state {
	PUK_PORT_PROBING,	/* no reader has been identified */
	PUK_PORT_READY,		/* the reader has a device */
	PUK_PORT_STALE,		/* that device must make way for a new one */
	PUK_PORT_DEAD,		/* the tty has hung up or is being closed */
};

/**
 * struct puk_port - a tty with the discipline on it
 * @ref: see above
 * @link: lasts from one device to the next
 * @name: the tty's name below /dev
 * @parent: the parent of its devices in sysfs, or NULL
 * @bluetooth: it is an RFCOMM port
 * @work: probes for the reader, and removes a stale device
 * @logged: the log has its one line about a silent port; for @work only
 * @lock: guards the rest, and the queueing of @work
 * @state: selects what @work does
 * @device: NULL while probing
 * @probing_since: in jiffies
 */
struct puk_port {
	struct kref ref;
	struct puk_link link;
	char name[sizeof_field(struct puk_info, port)];
	struct device *parent;
	bool bluetooth;
	struct delayed_work work;
	bool logged;

	spinlock_t lock;	/* see above */
	enum puk_port_state state;
	struct puk_device *device;
	unsigned long probing_since;
};

/* A reader and its node. The last reference to @dev frees it. */
struct puk_device {
	struct device dev;
	struct cdev cdev;
	struct puk_port *port;
	struct puk_reader reader;
};

#define to_puk_device(d)	container_of(d, struct puk_device, dev)

/* An open descriptor */
struct puk_file {
	struct puk_device *device;
	struct puk_client client;
	struct puk_watcher watcher;
};

/* ldisc.c */
extern struct tty_ldisc_ops puk_ldisc;

/* port.c */

/* Module-wide state: the workqueue and the device numbers */
int puk_ports_init(void);
void puk_ports_exit(void);

/* Returns a port or an ERR_PTR(). puk_port_set_termios() starts the probing. */
struct puk_port *puk_port_open(struct tty_struct *tty);
/* A new speed may be the one that a silent reader needs. */
void puk_port_set_termios(struct puk_port *port, unsigned int baud);
/* Fail every command and wake every waiter. Frees nothing. */
void puk_port_hangup(struct puk_port *port);
/* Remove the device, stop using the tty, and drop the first reference. */
void puk_port_close(struct puk_port *port);

/* cdev.c */
extern const struct file_operations puk_fops;

/* ioctl.c */
long puk_ioctl(struct file *file, unsigned int request, unsigned long arg);

/* sysfs.c */
extern struct class puk_class;

#endif /* PUK_DEV_H */
