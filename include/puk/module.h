/* SPDX-License-Identifier: GPL-2.0-only */
/* What there is one of. */
#ifndef PUK_MODULE_H
#define PUK_MODULE_H

#include <linux/types.h>

/* Ports that can be attached at once; each keeps one minor number. */
#define PUK_PORTS_MAX	1024

extern struct workqueue_struct *puk_workqueue;
extern bool puk_suspending;
extern struct class puk_class;
extern dev_t puk_first_dev;
extern const struct file_operations puk_fops;
extern struct tty_ldisc_ops puk_ldisc;

#endif /* PUK_MODULE_H */
