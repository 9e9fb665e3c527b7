/* SPDX-License-Identifier: GPL-2.0-only */
/* Everything that depends on the kernel's version. */
#ifndef PUK_COMPAT_H
#define PUK_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "puk needs Linux 6.1 or later, but these headers are of an older kernel"
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

/* The device that a class's uevent callback is given */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 2, 0)
#define puk_uevent_device	const struct device
#else
#define puk_uevent_device	struct device
#endif

/* The flags and the count that receive_buf is given */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 6, 0)
#define puk_tty_flag		u8
#define puk_tty_count		size_t
#else
#define puk_tty_flag		char
#define puk_tty_count		int
#endif

#endif /* PUK_COMPAT_H */
