/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel module and the number of its line discipline */
#ifndef HOST_MODULE_H
#define HOST_MODULE_H

#include "host/problem.h"

/* Looks the discipline up by name. Returns -1 if it is not registered. */
int discipline_number(void);

/* Checks that the module is loaded or looks loadable, without loading it. */
int module_check(struct problem *problem);

/*
 * Loads the module, unless it would displace another discipline. Returns the
 * discipline's number, or -1.
 */
int module_load(struct problem *problem);

#endif
