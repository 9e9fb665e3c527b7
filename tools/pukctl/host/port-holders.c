// SPDX-License-Identifier: GPL-2.0-only
#include <dirent.h>
#include <fcntl.h>
#include <linux/major.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "host/module.h"
#include "host/port-holders.h"
#include "host/system.h"

static bool is_our_ldattach(const struct holder *holder)
{
	char line[1024], number[16];
	ssize_t length;

	if (strcmp(holder->command, "ldattach") != 0)
		return false;
	snprintf(number, sizeof(number), "%d", discipline_number());
	length = read_file(line, sizeof(line), "/proc/%d/cmdline", holder->pid);
	for (char *word = line; word < line + length; word += strlen(word) + 1)
		if (strcmp(word, number) == 0)
			return true;
	return false;
}

static bool has_terminal(pid_t pid, const char *pty)
{
	char line[512], name[TTY_NAME_SIZE], *field;
	dev_t device;

	/* After the name come state, parent, group, session and terminal. */
	read_file(line, sizeof(line), "/proc/%d/stat", pid);
	field = strrchr(line, ')');
	for (int i = 0; field && i < 5; i++)
		field = strchr(field + 1, ' ');
	if (!field)
		return false;
	device = (unsigned int)strtol(field, NULL, 10);
	snprintf(name, sizeof(name), "pts/%u", minor(device));
	return major(device) == UNIX98_PTY_SLAVE_MAJOR &&
	       strcmp(name, pty) == 0;
}

/* Compare names, because stat() on a dead network mount would hang. */
static bool has_open(struct holder *holder, const char *tty)
{
	char path[TTY_NAME_SIZE], *name = path + strlen("/dev/"), *mark;
	struct dirent *entry;
	bool found = false;
	DIR *fds;

	snprintf(path, sizeof(path), "/proc/%d/fd", holder->pid);
	fds = opendir(path);
	if (!fds)
		return false;
	while (!found && (entry = readdir(fds))) {
		memset(path, 0, sizeof(path));
		if (readlinkat(dirfd(fds), entry->d_name, path,
			       sizeof(path) - 1) < 0 || !tty_is(path, "/dev/"))
			continue;
		mark = strstr(name, " (deleted)");
		if (mark)
			*mark = '\0';
		holder->gone = mark;
		/* ldattach opens its port after what it inherits. */
		if (!tty && strtol(entry->d_name, NULL, 10) > STDERR_FILENO)
			snprintf(holder->tty, sizeof(holder->tty), "%s", name);
		found = tty && strcmp(name, tty) == 0;
	}
	closedir(fds);
	return tty ? found : holder->tty[0];
}

static bool holds(struct holder *holder, const char *tty)
{
	read_file(holder->command, sizeof(holder->command), "/proc/%d/comm",
		  holder->pid);
	holder->ldattach = is_our_ldattach(holder);
	snprintf(holder->tty, sizeof(holder->tty), "%s", tty ?: "");
	if (holder->ldattach)
		return has_open(holder, tty);
	if (!tty || holder->pid == getpid())
		return false;
	if (tty_is(tty, "pts/"))
		return has_terminal(holder->pid, tty);
	return has_open(holder, tty) && !holder->gone;
}

bool holder_next(struct holder *holder, const char *tty)
{
	DIR *proc = opendir("/proc");
	struct dirent *entry;
	bool found = false;

	if (!proc)
		return false;
	/* /proc lists processes in rising order. */
	while (!found && (entry = readdir(proc))) {
		pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);

		if (pid <= holder->pid)
			continue;
		holder->pid = pid;
		found = holds(holder, tty);
	}
	closedir(proc);
	return found;
}

static bool lost_discipline(const char *tty)
{
	char path[TTY_NAME_SIZE + 8];
	int fd, number;
	bool lost;

	snprintf(path, sizeof(path), "/dev/%s", tty);
	fd = open(path, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		return false;
	lost = ioctl(fd, TIOCGETD, &number) < 0 ||
	       number != discipline_number();
	close(fd);
	return lost;
}

int holder_check_stale(const struct holder *holder, struct problem *problem)
{
	if (!holder->gone && !lost_discipline(holder->tty))
		return 0;
	diagnose(problem, PROBLEM_STALE_LDATTACH,
		 "ldattach (process %d) has lost its link but still holds /dev/%s",
		 holder->pid, holder->tty);
	return advise(problem, "run 'sudo pukctl detach /dev/%s', and use 'pukctl attach', which reconnects",
		      holder->tty);
}

int holder_check_free(const char *tty, struct problem *problem)
{
	struct holder holder = {};

	if (!holder_next(&holder, tty))
		return 0;
	if (holder.ldattach && holder_check_stale(&holder, problem))
		return -1;
	diagnose(problem, PROBLEM_PORT_BUSY, "/dev/%s is in use by %s (process %d)",
		 tty, holder.command, holder.pid);
	if (holder.ldattach)
		advise(problem, "run 'sudo pukctl detach /dev/%s' first", tty);
	return -1;
}
