/* SPDX-License-Identifier: GPL-2.0-only */
/* What link/ needs of the kernel beyond the pure layers. Nothing here locks. */
#ifndef MODEL_KERNEL_H
#define MODEL_KERNEL_H

#include <sys/types.h>

#include "../fuzz/kernel.h"

typedef int64_t ktime_t;
typedef int spinlock_t;
typedef int wait_queue_head_t;

struct delayed_work {
	int unused;
};

struct list_head {
	int unused;
};

struct mutex {
	int unused;
};

#define READ_ONCE(variable)		(variable)
#define WRITE_ONCE(variable, value)	((variable) = (value))
#define max(a, b)			((a) > (b) ? (a) : (b))
#define clamp_t(type, value, low, high)	min_t(type, max(value, low), high)

#endif
