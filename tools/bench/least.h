/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The least bytes, both ways, in which a TSL reader can do each job on
 * ISO 15693 tags. Documentation/performance.rst explains what is counted.
 */
#ifndef BENCH_LEAST_H
#define BENCH_LEAST_H

#include <stddef.h>
#include <stdint.h>

/** least_dump() - the size, and then all blocks with their lock status */
long least_dump(void);

/** least_restore() - a dump, a write of every block, and one read to verify */
long least_restore(void);

/** least_program() - find a blank tag, and give it a message of @blocks */
long least_program(unsigned int blocks);

/** least_scan() - find the @count tags that have these @ids */
long least_scan(const uint64_t *ids, size_t count);

#endif
