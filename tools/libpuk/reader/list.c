// SPDX-License-Identifier: LGPL-2.1-or-later
/* Finding readers through udev */
#include <libudev.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/internal.h"

#define BY_ID "/dev/puk/by-id/"

struct libpuk_list {
	struct udev *udev;
	struct udev_device **devices;
	size_t count;
};

static const char *const sysfs_names[] = {
	[LIBPUK_ATTRIBUTE_MODEL] = "model",
	[LIBPUK_ATTRIBUTE_SERIAL] = "serial",
	[LIBPUK_ATTRIBUTE_FIRMWARE] = "firmware",
	[LIBPUK_ATTRIBUTE_PORT] = "port",
};

static const char *by_id_link(struct udev_device *device)
{
	struct udev_list_entry *link;

	udev_list_entry_foreach(link,
				udev_device_get_devlinks_list_entry(device)) {
		const char *name = udev_list_entry_get_name(link);

		if (!strncmp(name, BY_ID, strlen(BY_ID)))
			return name;
	}
	return NULL;
}

static const char *device_get(struct udev_device *device,
			      enum libpuk_attribute attribute)
{
	if (attribute == LIBPUK_ATTRIBUTE_DEVICE)
		return udev_device_get_devnode(device);
	if (attribute == LIBPUK_ATTRIBUTE_LINK)
		return by_id_link(device);
	if ((size_t)attribute >= ARRAY_SIZE(sysfs_names))
		return NULL;
	return udev_device_get_sysattr_value(device, sysfs_names[attribute]);
}

/* libudev keeps what it reads, so this also takes the list's snapshot. */
static bool is_complete(struct udev_device *device)
{
	for (int i = LIBPUK_ATTRIBUTE_DEVICE; i <= LIBPUK_ATTRIBUTE_PORT; i++)
		if (!device_get(device, i))
			return false;
	return true;
}

static int add_device(struct libpuk_list *list, const char *path)
{
	struct udev_device **devices, *device;

	devices = reallocarray(list->devices, list->count + 1,
			       sizeof(struct udev_device *));
	if (!devices)
		return -ENOMEM;
	list->devices = devices;

	/* A reader can go while it is being listed. */
	device = udev_device_new_from_syspath(list->udev, path);
	if (device && is_complete(device))
		devices[list->count++] = device;
	else
		udev_device_unref(device);
	return 0;
}

static int add_devices(struct libpuk_list *list)
{
	struct udev_enumerate *found = udev_enumerate_new(list->udev);
	struct udev_list_entry *entry;
	int err;

	if (!found)
		return -ENOMEM;
	err = udev_enumerate_add_match_subsystem(found, "puk");
	if (err >= 0)
		err = udev_enumerate_scan_devices(found);
	udev_list_entry_foreach(entry, udev_enumerate_get_list_entry(found))
		if (err >= 0)
			err = add_device(list, udev_list_entry_get_name(entry));
	udev_enumerate_unref(found);
	return err;
}

static int by_number(const void *a, const void *b)
{
	struct udev_device *const *first = a, *const *second = b;

	return strverscmp(udev_device_get_sysname(*first),
			  udev_device_get_sysname(*second));
}

int libpuk_list_new(struct libpuk_list **list)
{
	struct libpuk_list *new = calloc(1, sizeof(*new));
	int err;

	if (!new)
		return fail_memory();
	new->udev = udev_new();
	err = new->udev ? add_devices(new) : -ENOMEM;
	if (err < 0) {
		libpuk_list_free(new);
		return fail(-err, "cannot list the readers: %s",
			    strerror(-err));
	}
	if (new->count)
		qsort(new->devices, new->count, sizeof(struct udev_device *),
		      by_number);
	*list = new;
	return (int)new->count;
}

const char *libpuk_list_get(const struct libpuk_list *list, size_t index,
			    enum libpuk_attribute attribute)
{
	if (index >= list->count)
		return "";
	return device_get(list->devices[index], attribute) ?: "";
}

void libpuk_list_free(struct libpuk_list *list)
{
	if (!list)
		return;
	for (size_t i = 0; i < list->count; i++)
		udev_device_unref(list->devices[i]);
	free(list->devices);
	udev_unref(list->udev);
	free(list);
}

/* A name that does not start with / is tried below /dev first. */
static dev_t device_number(const char *name)
{
	char path[PATH_MAX];
	struct stat status;

	snprintf(path, sizeof(path), "/dev/%s", name);
	if ((name[0] == '/' || stat(path, &status)) && stat(name, &status))
		return 0;
	return S_ISCHR(status.st_mode) ? status.st_rdev : 0;
}

static int find_named(const struct libpuk_list *list, const char *device)
{
	dev_t number = device_number(device);

	for (size_t i = 0; number && i < list->count; i++) {
		const char *port = libpuk_list_get(list, i,
						   LIBPUK_ATTRIBUTE_PORT);

		if (udev_device_get_devnum(list->devices[i]) == number ||
		    device_number(port) == number)
			return (int)i;
	}
	return fail(ENODEV, "there is no reader at '%.200s'", device);
}

static int find_only(const struct libpuk_list *list)
{
	if (!list->count)
		return fail(ENODEV, "no reader is attached");
	if (list->count > 1)
		return fail_as("several-readers", ENOTUNIQ,
			       "%zu readers are attached", list->count);
	return 0;
}

/* The node that @name is or links to, found without listing every reader */
static char *named_node(const char *name)
{
	struct udev *udev = udev_new();
	struct udev_device *device;
	char *node = NULL;

	device = udev_device_new_from_devnum(udev, 'c', device_number(name));
	if (device && !strcmp(udev_device_get_subsystem(device) ?: "", "puk") &&
	    udev_device_get_devnode(device))
		node = strdup(udev_device_get_devnode(device));
	udev_device_unref(device);
	udev_unref(udev);
	return node;
}

int find_node(const char *device, char **node)
{
	struct libpuk_list *list = NULL;
	int ret;

	*node = device ? named_node(device) : NULL;
	if (*node)
		return 0;

	ret = libpuk_list_new(&list);
	if (!list)
		return ret;
	ret = device ? find_named(list, device) : find_only(list);
	if (ret >= 0) {
		*node = strdup(libpuk_list_get(list, ret,
					       LIBPUK_ATTRIBUTE_DEVICE));
		ret = *node ? 0 : fail_memory();
	}
	libpuk_list_free(list);
	return ret;
}
