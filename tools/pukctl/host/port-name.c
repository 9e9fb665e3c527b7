// SPDX-License-Identifier: GPL-2.0-only
#include <bluetooth/bluetooth.h>
#include <errno.h>
#include <limits.h>
#include <linux/major.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "host/port-name.h"
#include "host/system.h"

#define FIRST_SERIAL_MINOR	64	/* of TTY_MAJOR; consoles come first */

static int parse_address(struct target *target, const char *text,
			 struct problem *problem)
{
	bdaddr_t address;

	if (str2ba(text, &address) < 0)
		return diagnose(problem, PROBLEM_NOT_A_PORT,
				"%s is not a Bluetooth address, which is six pairs of hex digits",
				text);
	ba2str(&address, target->name);
	return 0;
}

int target_parse(struct target *target, const char *text,
		 struct problem *problem)
{
	char here[PATH_MAX];
	const char *base = "/dev";
	struct stat st;

	target->bluetooth = strchr(text, ':') && !strchr(text, '/');
	if (target->bluetooth)
		return parse_address(target, text, problem);
	if (!text[0])
		return diagnose(problem, PROBLEM_NOT_A_PORT,
				"the port's name is empty");

	/* systemd-escape --path leaves "dev/..." of "/dev/...". */
	if (text[0] == '/' || strncmp(text, "dev/", 4) == 0)
		base = "";
	else if (text[0] == '.' || lstat(text, &st) == 0)
		base = getcwd(here, sizeof(here)) ? here : ".";
	if (snprintf(target->name, sizeof(target->name), "%s/%s", base,
		     text + (text[0] == '/')) >= TARGET_SIZE)
		return diagnose(problem, PROBLEM_NOT_A_PORT,
				"the port's path is longer than %d bytes",
				TARGET_SIZE - 1);
	return 0;
}

/* Return the last part of where a link in the device's directory leads. */
static const char *sysfs_link(dev_t device, const char *link,
			      char buffer[PATH_MAX])
{
	char path[64];
	ssize_t length;

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u%s", major(device),
		 minor(device), link);
	length = readlink(path, buffer, PATH_MAX - 1);
	buffer[length < 0 ? 0 : length] = '\0';
	return basename(buffer);
}

static bool is_console(dev_t device)
{
	return major(device) == TTYAUX_MAJOR ||
	       (major(device) == TTY_MAJOR &&
		minor(device) < FIRST_SERIAL_MINOR);
}

int tty_name(const char *path, char name[TTY_NAME_SIZE],
	     struct problem *problem)
{
	char buffer[PATH_MAX];
	struct stat st;

	if (stat(path, &st) < 0) {
		if (errno == ENOENT)
			return diagnose(problem, PROBLEM_NO_PORT,
					"%s does not exist", path);
		return diagnose(problem, errno == EACCES ?
				PROBLEM_NO_PERMISSION : PROBLEM_NOT_A_PORT,
				"cannot reach %s: %m", path);
	}
	if (S_ISCHR(st.st_mode) &&
	    major(st.st_rdev) == UNIX98_PTY_SLAVE_MAJOR) {
		snprintf(name, TTY_NAME_SIZE, "pts/%u", minor(st.st_rdev));
		return 0;
	}
	if (!S_ISCHR(st.st_mode) || is_console(st.st_rdev) ||
	    strcmp(sysfs_link(st.st_rdev, "/subsystem", buffer), "tty") != 0)
		return diagnose(problem, PROBLEM_NOT_A_PORT,
				"%s is not a serial port", path);
	snprintf(name, TTY_NAME_SIZE, "%s", sysfs_link(st.st_rdev, "", buffer));
	return 0;
}

bool tty_is(const char *name, const char *kind)
{
	return strncmp(name, kind, strlen(kind)) == 0;
}

bool target_has_tty(const struct target *target, const char *name)
{
	char text[TTY_NAME_SIZE];
	struct problem ignored;

	if (target->bluetooth) {
		read_file(text, sizeof(text), "/sys/class/tty/%s/address", name);
		return strcasecmp(text, target->name) == 0;
	}
	if (tty_name(target->name, text, &ignored) == 0)
		return strcmp(text, name) == 0;
	/* A port that has gone can still be named by the node that it had. */
	return tty_is(target->name, "/dev/") &&
	       strcmp(target->name + strlen("/dev/"), name) == 0;
}
