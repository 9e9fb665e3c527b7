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

#include <linux/device.h>
#include <linux/kref.h>
#include <linux/workqueue.h>

#include <puk/reader.h>

/* Ports that can be attached at once; each keeps one minor number. */
#define PUK_PORTS_MAX	1024

/**
 * struct puk_port - a tty with the discipline on it
 * @ref: see above
 * @link: lasts from one device to the next
 * @name: the tty's name below /dev
 * @parent: the parent of its devices in sysfs, or NULL
 * @bluetooth: it is an RFCOMM port
 * @work: probes for the reader, and removes a stale device
 * @logged: the log has its one line about a silent port; for @work only
 * @rx_bytes: PUK_RX_BYTES when the last probe began; for @work only
 * @lock: guards the rest, and the queueing of @work
 * @state: selects what @work does
 * @device: NULL while probing
 * @probes: rounds of identification that have failed with these settings
 * @overrides: from the module parameter or PUK_SET_OVERRIDES
 * @overrides_changed: since the last probe began, so its result is void
 */
struct puk_port {
	struct kref ref;
	struct puk_link link;
	char name[sizeof_field(struct puk_info, port)];
	struct device *parent;
	bool bluetooth;
	struct delayed_work work;
	bool logged;
	u64 rx_bytes;

	spinlock_t lock;	/* see above */
	enum puk_port_state state;
	struct puk_device *device;
	unsigned int probes;
	struct puk_overrides overrides;
	bool overrides_changed;
};

/* A reader and its node. The last reference to @dev frees it. */
struct puk_device {
	struct device dev;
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

/* Module-wide state: the workqueue */
int puk_ports_init(void);
void puk_ports_exit(void);

/* Returns a port or an ERR_PTR(). puk_port_set_termios() starts the probing. */
struct puk_port *puk_port_open(struct tty_struct *tty);
/* A new speed may be the one that a silent reader needs. */
void puk_port_set_termios(struct puk_port *port, unsigned int baud);
/* May wait for a command in progress; @overrides must have been checked. */
int puk_port_set_overrides(struct puk_port *port,
			   const struct puk_overrides *overrides);
void puk_port_get_status(struct puk_port *port, struct puk_port_status *status);
/* Fail every command and wake every waiter. Frees nothing. */
void puk_port_hangup(struct puk_port *port);
/* Remove the device, stop using the tty, and drop the first reference. */
void puk_port_close(struct puk_port *port);

/* cdev.c */

/* Module-wide state: the device numbers, and the one cdev behind them */
int puk_cdev_init(void);
void puk_cdev_exit(void);

/* Give an initialized device the node for its port's minor number. */
int puk_cdev_add(struct puk_device *device);
void puk_cdev_del(struct puk_device *device);

/* overrides.c */

/* Returns 0, -EINVAL, or -EOPNOTSUPP for a setting that the model lacks. */
int puk_overrides_check(const struct puk_overrides *arg);
/* Store what the module parameter says of @port, if anything. */
int puk_overrides_for_port(const char *port, struct puk_overrides *arg);
/* Print them as in the module parameter, for sysfs. */
int puk_overrides_show(const struct puk_overrides *arg, char *buf);

/* ioctl.c */
long puk_ioctl(struct file *file, unsigned int request, unsigned long arg);

/* sysfs.c */
extern struct class puk_class;

#endif /* PUK_DEV_H */
