// SPDX-License-Identifier: GPL-2.0-only
#include <dirent.h>
#include <libpuk.h>
#include <libudev.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host/reader-node.h"
#include "host/system.h"

#define CLASS	"/sys/class/puk"

static struct udev_monitor *monitor;

bool node_find(const char *tty, struct node *node)
{
	char port[TTY_NAME_SIZE];
	DIR *class = opendir(CLASS);
	struct dirent *entry;
	bool found = false;

	if (!class)
		return false;
	while (!found && (entry = readdir(class))) {
		const char *name = entry->d_name;

		if (read_file(port, sizeof(port), CLASS "/%s/port", name) < 0 ||
		    strcmp(port, tty) != 0)
			continue;
		snprintf(node->path, sizeof(node->path), "/dev/%.16s", name);
		found = read_file(node->model, sizeof(node->model),
				  CLASS "/%s/model", name) > 0;
	}
	closedir(class);
	return found;
}

int node_check_loader(const struct node *node, struct problem *problem)
{
	char firmware[16];

	if (read_file(firmware, sizeof(firmware), CLASS "/%s/firmware",
		      basename(node->path)) != 0 ||
	    strcmp(node->model, "unknown") != 0)
		return 0;
	return diagnose(problem, PROBLEM_IN_LOADER,
			"%s is in its boot loader and cannot read tags",
			node->path);
}

int node_ping(const struct node *node)
{
	struct puk_version version = {};
	struct libpuk_reader *reader;
	int err;

	err = libpuk_reader_open(node->path,
				 LIBPUK_OPEN_READ_ONLY | LIBPUK_OPEN_NONBLOCK,
				 &reader);
	if (err)
		return err;

	err = libpuk_reader_get_version(reader, &version);
	libpuk_reader_close(reader);
	return err;
}

/* If this fails, node_wait() sleeps and its callers find the node in sysfs. */
void node_listen(void)
{
	bool udev_runs = access("/run/udev/control", F_OK) == 0;
	static struct udev *udev;

	if (!udev)
		udev = udev_new();
	udev_monitor_unref(monitor);
	monitor = udev_monitor_new_from_netlink(udev,
						udev_runs ? "udev" : "kernel");
	if (monitor &&
	    (udev_monitor_filter_add_match_subsystem_devtype(monitor, "puk", NULL) < 0 ||
	     udev_monitor_enable_receiving(monitor) < 0))
		monitor = udev_monitor_unref(monitor);
}

static enum node_event receive(const char *tty)
{
	struct udev_device *device = udev_monitor_receive_device(monitor);
	enum node_event event = NODE_NO_EVENT;
	const char *port, *action;

	if (!device)
		return NODE_NO_EVENT;
	port = udev_device_get_property_value(device, "PUK_PORT");
	action = udev_device_get_action(device);
	if (port && action && strcmp(port, tty) == 0) {
		if (strcmp(action, "add") == 0)
			event = NODE_ADDED;
		else if (strcmp(action, "remove") == 0)
			event = NODE_REMOVED;
	}
	udev_device_unref(device);
	return event;
}

enum node_event node_wait(const struct port *port, int64_t deadline)
{
	struct pollfd fds[] = {
		{ .fd = port->fd },
		{ .fd = monitor ? udev_monitor_get_fd(monitor) : -1,
		  .events = POLLIN },
	};
	enum node_event event = NODE_NO_EVENT;

	while (event == NODE_NO_EVENT && wait_until(fds, 2, deadline)) {
		if (fds[0].revents)
			return NODE_HUNG_UP;
		event = receive(port->tty);
	}
	return port_has_discipline(port) ? event : NODE_HUNG_UP;
}
