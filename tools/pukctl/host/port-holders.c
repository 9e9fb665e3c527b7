// SPDX-License-Identifier: GPL-2.0-only
#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/module.h"
#include "host/port-holders.h"
#include "host/system.h"

/* Whether an option of ldattach takes the next word as its value */
static bool takes_value(const char *word)
{
	static const char *const options[] = {
		"--speed", "--iflag", "--intro-command", "--pause",
	};

	for (size_t i = 0; i < sizeof(options) / sizeof(options[0]); i++)
		if (strcmp(word, options[i]) == 0)
			return true;
	return word[0] == '-' && word[1] && word[1] != '-' &&
	       strcspn(word, "sicp") == strlen(word) - 1;
}

/* The discipline is the first word that is not an option or an option's value. */
static bool is_our_ldattach(const struct holder *holder)
{
	char line[1024], number[16], *word;
	bool is_value = true;
	ssize_t length;

	if (strcmp(holder->command, "ldattach") != 0 || discipline_number() < 0)
		return false;
	snprintf(number, sizeof(number), "%d", discipline_number());
	length = read_file(line, sizeof(line), "/proc/%d/cmdline", holder->pid);
	for (word = line; word < line + length; word += strlen(word) + 1) {
		if (!is_value && word[0] != '-')
			return strcmp(word, number) == 0;
		is_value = !is_value && takes_value(word);
	}
	return false;
}

/* Anybody can see this, and a getty has its port as its terminal. */
static bool has_terminal(pid_t pid, const char *tty)
{
	char line[512], path[TTY_NAME_SIZE + 8], *field;
	unsigned int device;
	struct stat st;

	/* After the name come state, parent, group, session and terminal. */
	read_file(line, sizeof(line), "/proc/%d/stat", pid);
	field = strrchr(line, ')');
	for (int i = 0; field && i < 5; i++)
		field = strchr(field + 1, ' ');
	device = field ? (unsigned int)strtol(field, NULL, 10) : 0;
	snprintf(path, sizeof(path), "/dev/%s", tty);
	return device && stat(path, &st) == 0 && st.st_rdev == device;
}

/* Terminal programs leave their process id in a UUCP lock file. */
static bool has_lock_file(pid_t pid, const char *tty)
{
	char text[16];

	return read_file(text, sizeof(text), "/run/lock/LCK..%s", tty) > 0 &&
	       strtol(text, NULL, 10) == pid;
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
	snprintf(holder->tty, sizeof(holder->tty), "%s", tty ? tty : "");
	if (holder->ldattach)
		return has_open(holder, tty);
	if (!tty || holder->pid == getpid())
		return false;
	/* "rfcomm connect" keeps its port open only so that it exists. */
	if (tty_is(tty, "rfcomm") && strcmp(holder->command, "rfcomm") == 0)
		return false;
	if (has_terminal(holder->pid, tty))
		return true;
	if (tty_is(tty, "pts/"))
		return false;
	return has_lock_file(holder->pid, tty) ||
	       (has_open(holder, tty) && !holder->gone);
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
	diagnose(problem, strcmp(holder.command, "ModemManager") == 0 ?
		 PROBLEM_PORT_PROBED : PROBLEM_PORT_BUSY,
		 "/dev/%s is in use by %s (process %d)", tty, holder.command,
		 holder.pid);
	if (holder.ldattach)
		advise(problem, "run 'sudo pukctl detach /dev/%s' first", tty);
	return -1;
}

static bool is_running(const char *command)
{
	DIR *proc = opendir("/proc");
	struct dirent *entry;
	bool found = false;
	char name[32];

	if (!proc)
		return false;
	while (!found && (entry = readdir(proc)))
		found = read_file(name, sizeof(name), "/proc/%s/comm",
				  entry->d_name) > 0 &&
			strcmp(name, command) == 0;
	closedir(proc);
	return found;
}

int holder_find_tty(const char *path, char tty[TTY_NAME_SIZE],
		    struct problem *problem)
{
	if (!tty_name(path, tty, problem))
		return 0;
	if (problem->kind == PROBLEM_NO_PORT &&
	    (tty_is(path, "/dev/ttyUSB") || tty_is(path, "/dev/serial/")) &&
	    is_running("brltty"))
		advise(problem, "if the adapter is plugged in, brltty has taken it for a braille display, as it does with CH340 and CP210x; unless you need brltty, remove that package and plug the adapter in again");
	return -1;
}

int holder_check_console(const char *tty, struct problem *problem)
{
	char table[1024], *rest = table, *line;

	read_file(table, sizeof(table), "/proc/consoles");
	while ((line = strsep(&rest, "\n"))) {
		if (strcmp(strsep(&line, " "), tty) != 0)
			continue;
		diagnose(problem, PROBLEM_PORT_BUSY,
			 "/dev/%s is a kernel console, so kernel messages will be sent to the reader",
			 tty);
		return advise(problem, "remove its console= from the kernel command line and reboot; on a Raspberry Pi, switch the serial login shell off in raspi-config");
	}
	return 0;
}
