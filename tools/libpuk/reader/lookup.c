// SPDX-License-Identifier: LGPL-2.1-or-later
/* From a name that someone has for a reader to its node */
#include <libudev.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "core/internal.h"
#include "core/names.h"
#include "reader/list.h"

#define GET(what) libpuk_list_get(list, i, LIBPUK_ATTRIBUTE_##what)

/* The character device that @name is, or 0. A bare name is tried in /dev first. */
static dev_t device_number(const char *name)
{
	char path[PATH_MAX];
	struct stat status;

	snprintf(path, sizeof(path), "/dev/%s", name);
	if ((name[0] == '/' || stat(path, &status)) && stat(name, &status))
		return 0;
	return S_ISCHR(status.st_mode) ? status.st_rdev : 0;
}

static bool has_port(const struct libpuk_list *list, int i, const char *name)
{
	dev_t number = device_number(name);

	return number && device_number(GET(PORT)) == number;
}

/* sysfs writes unusual bytes as \xNN, and people type the bytes themselves. */
static bool equals_unescaped(const char *escaped, const char *name)
{
	while (*escaped) {
		int byte = (unsigned char)*escaped++;

		if (byte == '\\' && escaped[0] == 'x' &&
		    hex_digit(escaped[1]) >= 0 && hex_digit(escaped[2]) >= 0) {
			byte = hex_digit(escaped[1]) << 4 | hex_digit(escaped[2]);
			escaped += 3;
		}
		if (!*name || byte != (unsigned char)*name++)
			return false;
	}
	return !*name;
}

static bool is_serial(const char *serial, const char *name)
{
	return *serial && (!strcmp(serial, name) || equals_unescaped(serial, name));
}

/* The serial number, alone or after the model as in the link's name */
static bool has_serial(const struct libpuk_list *list, int i, const char *name)
{
	size_t length = strlen(GET(MODEL));

	return is_serial(GET(SERIAL), name) ||
	       (!strncmp(name, GET(MODEL), length) && name[length] == '-' &&
		is_serial(GET(SERIAL), name + length + 1));
}

static bool has_link(const struct libpuk_list *list, int i, const char *name)
{
	struct udev_device *device = list_device(list, i);
	struct udev_list_entry *link;

	udev_list_entry_foreach(link,
				udev_device_get_devlinks_list_entry(device))
		if (!strcmp(basename(udev_list_entry_get_name(link)), name))
			return true;
	return false;
}

static bool has_bluetooth_address(const struct libpuk_list *list, int i,
				  const char *name)
{
	struct udev *udev = udev_device_get_udev(list_device(list, i));
	struct udev_device *tty;
	const char *address;
	bool same;

	tty = udev_device_new_from_subsystem_sysname(udev, "tty", GET(PORT));
	if (!tty)
		return false;
	address = udev_device_get_sysattr_value(tty, "address");
	same = address && !strcasecmp(address, name);
	udev_device_unref(tty);
	return same;
}

/* The first kind of name that fits any reader decides. Returns its index. */
static int find_named(const struct libpuk_list *list, int count,
		      const char *name)
{
	static bool (*const kinds[])(const struct libpuk_list *list, int i,
				     const char *name) = {
		has_port, has_serial, has_link, has_bluetooth_address,
	};

	for (size_t kind = 0; kind < ARRAY_SIZE(kinds); kind++) {
		int found = 0, matches = 0;

		for (int i = 0; i < count; i++) {
			if (kinds[kind](list, i, name)) {
				found = i;
				matches++;
			}
		}
		if (matches > 1)
			return fail_as("several-readers", ENOTUNIQ,
				       "%d readers are called '%.200s', and only their nodes or ports tell them apart",
				       matches, name);
		if (matches)
			return found;
	}
	return fail(ENODEV, "there is no reader at '%.200s'", name);
}

static int find_only(int count)
{
	if (!count)
		return fail(ENODEV, "no reader is attached");
	if (count > 1)
		return fail_as("several-readers", ENOTUNIQ,
			       "%d readers are attached", count);
	return 0;
}

/* The node that @name is or links to, found without listing every reader */
static char *named_node(const char *name)
{
	const char *subsystem = NULL, *usual = NULL;
	dev_t number = device_number(name);
	struct udev *udev = udev_new();
	struct udev_device *device;
	char *node = NULL;

	device = udev_device_new_from_devnum(udev, 'c', number);
	if (device) {
		subsystem = udev_device_get_subsystem(device);
		usual = udev_device_get_devnode(device);
	}
	/* A container can have the node under another name alone. */
	if (subsystem && usual && !strcmp(subsystem, "puk"))
		node = strdup(name[0] == '/' && device_number(usual) != number ?
			      name : usual);
	udev_device_unref(device);
	udev_unref(udev);
	return node;
}

int find_node(const char *name, char **node)
{
	struct libpuk_list *list;
	int count, i;

	*node = name ? named_node(name) : NULL;
	if (*node)
		return 0;

	count = libpuk_list_new(&list);
	if (count < 0)
		return count;
	i = name ? find_named(list, count, name) : find_only(count);
	if (i >= 0)
		*node = strdup(GET(DEVICE));
	libpuk_list_free(list);
	if (i < 0)
		return i;
	return *node ? 0 : fail_memory();
}
