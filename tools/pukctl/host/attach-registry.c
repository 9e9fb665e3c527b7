// SPDX-License-Identifier: GPL-2.0-only
/*
 * An entry counts while its owner holds a write lock on it, so one that was
 * killed leaves nothing that could be taken for a later process.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/attach-registry.h"
#include "host/system.h"

#define RUN_DIR		"/run/puk"
#define PORTS_DIR	RUN_DIR "/ports"	/* 60-puk.rules looks here */

static struct attachment self;
static char self_path[] = RUN_DIR "/attach.XXXXXX";
static char mark_path[sizeof(PORTS_DIR) + TTY_NAME_SIZE];
static int self_fd = -1;

static bool publish(void)
{
	return self_fd >= 0 &&
	       pwrite(self_fd, &self, sizeof(self), 0) == sizeof(self);
}

static void make_directory(const char *path)
{
	if (mkdir(path, 0755) == 0)
		chmod(path, 0755);
}

static bool read_entry(const char *path, struct attachment *entry)
{
	struct flock lock = { .l_type = F_RDLCK };
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	bool whole, live;

	if (fd < 0)
		return false;
	whole = read(fd, entry, sizeof(*entry)) == sizeof(*entry);
	live = fcntl(fd, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
	close(fd);
	/* The lock is taken before the first write. */
	if (whole && !live)
		unlink(path);
	entry->pid = lock.l_pid;
	return whole && live && entry->pid > 0 &&
	       entry->problem.kind < PROBLEM_KINDS;
}

size_t registry_list(struct attachment **list)
{
	size_t count = 0;
	glob_t found;

	*list = NULL;
	if (glob(RUN_DIR "/attach.*", 0, NULL, &found) == 0)
		*list = calloc(found.gl_pathc, sizeof(**list));
	/* Closing a second descriptor of our own file would drop its lock. */
	for (size_t i = 0; *list && i < found.gl_pathc; i++)
		if (strcmp(found.gl_pathv[i], self_path) != 0)
			count += read_entry(found.gl_pathv[i], *list + count);
	globfree(&found);
	return count;
}

bool attachment_serves(const struct attachment *attachment,
		       const struct target *target)
{
	return strcmp(attachment->target.name, target->name) == 0 ||
	       (attachment->tty[0] && target_has_tty(target, attachment->tty));
}

static int check_alone(struct problem *problem)
{
	struct attachment *others;
	size_t count = registry_list(&others);
	int ret = 0;

	for (size_t i = 0; i < count; i++) {
		if (!attachment_serves(&others[i], &self.target))
			continue;
		diagnose(problem, PROBLEM_PORT_BUSY,
			 "%s is already attached by pukctl (process %d)",
			 self.target.name, others[i].pid);
		ret = advise(problem, "use it as it is, or run 'sudo pukctl detach' first");
	}
	free(others);
	return ret;
}

int registry_join(const struct target *target, struct problem *problem)
{
	struct flock lock = { .l_type = F_WRLCK };

	make_directory(RUN_DIR);
	make_directory(PORTS_DIR);
	self.target = *target;
	diagnose(&self.problem, PROBLEM_SILENT, "nothing has answered on %s yet",
		 target->name);
	self_fd = mkostemp(self_path, O_CLOEXEC);
	if (self_fd < 0 || fcntl(self_fd, F_SETLK, &lock) < 0 || !publish() ||
	    fchmod(self_fd, 0644) < 0) {
		diagnose(problem, PROBLEM_OTHER, "cannot write in %s: %m",
			 RUN_DIR);
		advise(problem, "make that directory writable for this process");
	} else if (!check_alone(problem)) {
		return 0;
	}
	registry_leave();
	return -1;
}

/* A mark that stayed would hide the next device with that name. */
static void unmark(void)
{
	if (mark_path[0] && unlink(mark_path) == 0)
		write_file("change", "/sys/class/tty/%s/uevent",
			   basename(mark_path));
	mark_path[0] = '\0';
}

static void mark(const char *tty)
{
	char path[sizeof(mark_path)];
	int fd;

	snprintf(path, sizeof(path), PORTS_DIR "/%s", tty);
	if (strcmp(path, mark_path) != 0)
		unmark();
	memcpy(mark_path, path, sizeof(path));
	fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
	if (fd < 0)
		return;
	close(fd);
	/* Run the rules again, if the port is there and sysfs is writable. */
	write_file("change", "/sys/class/tty/%s/uevent", tty);
}

void registry_set_tty(const char *tty)
{
	snprintf(self.tty, sizeof(self.tty), "%s", tty ? tty : "");
	if (publish() && tty && !tty_is(tty, "pts/"))
		mark(tty);
	else
		unmark();
}

void registry_set_problem(const struct problem *problem)
{
	self.problem = problem ? *problem : (struct problem){};
	publish();
}

void registry_leave(void)
{
	if (self_fd < 0)
		return;
	unmark();
	unlink(self_path);
	close(self_fd);
	self_fd = -1;
}
