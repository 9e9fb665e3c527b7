// SPDX-License-Identifier: LGPL-2.1-or-later
/* Listing the attached readers through udev */
#include <libudev.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/internal.h"
#include "reader/list.h"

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
	const char *value = NULL;

	if (index < list->count)
		value = device_get(list->devices[index], attribute);
	return value ? value : "";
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

struct udev_device *list_device(const struct libpuk_list *list, int index)
{
	return list->devices[index];
}

bool list_entry_is_at(const struct libpuk_list *list, int index,
		      const char *path)
{
	struct stat status;

	return !stat(path, &status) && S_ISCHR(status.st_mode) &&
	       status.st_rdev == udev_device_get_devnum(list->devices[index]);
}
