/* SPDX-License-Identifier: LGPL-2.1-or-later */
#ifndef LIBPUK_LIST_H
#define LIBPUK_LIST_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct libpuk_list;

/**
 * enum libpuk_attribute - what is known of a reader without opening it
 * @LIBPUK_ATTRIBUTE_DEVICE: its node, such as /dev/puk0
 * @LIBPUK_ATTRIBUTE_MODEL: as from libpuk_model_name()
 * @LIBPUK_ATTRIBUTE_SERIAL: its serial number, escaped as in sysfs
 * @LIBPUK_ATTRIBUTE_FIRMWARE: its firmware, such as 1.2.0
 * @LIBPUK_ATTRIBUTE_PORT: its tty below /dev, such as ttyUSB0
 * @LIBPUK_ATTRIBUTE_LINK: its link in /dev/puk/by-id, once udev has made it
 */
enum libpuk_attribute {
	LIBPUK_ATTRIBUTE_DEVICE,
	LIBPUK_ATTRIBUTE_MODEL,
	LIBPUK_ATTRIBUTE_SERIAL,
	LIBPUK_ATTRIBUTE_FIRMWARE,
	LIBPUK_ATTRIBUTE_PORT,
	LIBPUK_ATTRIBUTE_LINK,
};

/**
 * libpuk_list_new() - list the readers that are attached now
 * @list: gets the list, in the order of the nodes' numbers
 *
 * Return: the number of readers, or a negative errno.
 */
int libpuk_list_new(struct libpuk_list **list);

/**
 * libpuk_list_get() - one fact about one reader
 * @list: from libpuk_list_new()
 * @index: which reader, from 0
 * @attribute: which fact
 *
 * Return: text that lasts as long as @list; empty if there is no such fact.
 */
const char *libpuk_list_get(const struct libpuk_list *list, size_t index,
			    enum libpuk_attribute attribute);

/**
 * libpuk_list_free() - free a list
 * @list: the list, or NULL
 */
void libpuk_list_free(struct libpuk_list *list);

#ifdef __cplusplus
}
#endif

#endif
