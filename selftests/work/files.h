/* SPDX-License-Identifier: GPL-2.0-only */
/* A scratch folder as the working directory, and small files in it. */
#ifndef WORK_FILES_H
#define WORK_FILES_H

#include <stddef.h>

void enter_scratch(void);
void leave_scratch(void);

void put_data(const char *path, const void *data, size_t size);
void put_file(const char *path, const char *text);

/* The first 64 KiB, until the next call; empty if there is no such file */
const char *get_file(const char *path);

#endif
