/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel module and the number of its line discipline. */
#ifndef HOST_MODULE_H
#define HOST_MODULE_H

#include "host/problem.h"

/**
 * discipline_number() - look the discipline up by name
 *
 * Return: its number, or -1 if it is not registered.
 */
int discipline_number(void);

/**
 * module_check() - find what can be known to stop the module without loading it
 * @problem: set on failure
 *
 * Return: 0 if it is loaded or should load, or -1.
 */
int module_check(struct problem *problem);

/**
 * module_load() - load the module, unless that would displace a discipline
 * @problem: set on failure
 *
 * Return: the discipline's number, or -1.
 */
int module_load(struct problem *problem);

#endif
