/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef LIBPUK_READER_LIST_H
#define LIBPUK_READER_LIST_H

#include <libudev.h>

#include <libpuk.h>

/* The udev device of an entry, which the list keeps */
struct udev_device *list_device(const struct libpuk_list *list, int index);

/* Whether @path is a node of that entry */
bool list_entry_is_at(const struct libpuk_list *list, int index,
		      const char *path);

#endif
