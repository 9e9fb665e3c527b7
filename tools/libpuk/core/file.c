// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading a file up to a size limit, and replacing a file atomically */
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#include "dump/internal.h"

#define TEMPORARY_NAMES	1000
#define LINKS_MAX	40

static int fail_file(const char *action, const char *path, int error)
{
	return fail_as("file", error, "cannot %s %s: %s", action, path,
		       strerror(error));
}

/* The size is not asked for, since the file may be a pipe. */
static int read_up_to(FILE *file, size_t most, uint8_t **data)
{
	size_t size = 0, room = 0;

	while (size == room && size < most) {
		uint8_t *larger;

		room = MIN(2 * room + BUFSIZ, most);
		larger = realloc(*data, room);
		if (!larger)
			return -ENOMEM;
		*data = larger;
		size += fread(*data + size, 1, room - size, file);
	}
	return ferror(file) ? -errno : (int)size;
}

int file_read(const char *path, size_t limit, uint8_t **data)
{
	FILE *file = fopen(path, "re");
	int ret;

	if (!file)
		return fail_file("read", path, errno);
	*data = NULL;
	ret = read_up_to(file, limit + 1, data);
	fclose(file);
	if (ret >= 0)
		return ret;
	free(*data);
	return fail_file("read", path, -ret);
}

/* The static functions in this file return a positive errno, or 0. */
static int write_and_close(int fd, const char *data, size_t size, bool sync)
{
	int error = 0;

	while (size && !error) {
		ssize_t done = write(fd, data, size);

		if (done >= 0) {
			data += done;
			size -= done;
		} else if (errno != EINTR) {
			error = errno;
		}
	}
	if (!error && sync && fsync(fd))
		error = errno;
	if (close(fd) && !error)
		error = errno;
	return error;
}

/* mkstemp() is not used, because the mode of its file ignores the umask. */
static int create_beside(const char *path, mode_t mode, char *name, int *fd)
{
	const char *slash = strrchr(path, '/');
	int directory = slash ? (int)(slash + 1 - path) : 0;

	for (int i = 0; i < TEMPORARY_NAMES; i++) {
		if (snprintf(name, PATH_MAX, "%.*s.puk-%d-%d", directory, path,
			     getpid(), i) >= PATH_MAX)
			return ENAMETOOLONG;
		*fd = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
		if (*fd >= 0)
			return 0;
		if (errno != EEXIST)
			return errno;
	}
	return EEXIST;
}

static int write_and_rename(const char *path, const struct stat *old,
			    const void *data, size_t size)
{
	char name[PATH_MAX];
	int fd = -1, error = create_beside(path, old ? 0600 : 0666, name, &fd);

	if (error)
		return error;
	/* Only root can keep the owner, and FAT keeps no mode. */
	if (old) {
		(void)!fchown(fd, old->st_uid, old->st_gid);
		fchmod(fd, old->st_mode & ACCESSPERMS);
	}
	error = write_and_close(fd, data, size, true);
	if (!error && rename(name, path))
		error = errno;
	if (error)
		unlink(name);
	return error;
}

/* Holds off Ctrl-C and the like, which would leave the temporary file behind. */
static int replace_regular(const char *path, const struct stat *old,
			   const void *data, size_t size)
{
	sigset_t held, before;
	int error;

	sigemptyset(&held);
	sigaddset(&held, SIGHUP);
	sigaddset(&held, SIGINT);
	sigaddset(&held, SIGTERM);
	pthread_sigmask(SIG_BLOCK, &held, &before);
	error = write_and_rename(path, old, data, size);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return error;
}

/* Follows symbolic links to a file that, unlike for realpath(), need not exist. */
static int follow_links(const char *path, char *target)
{
	if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX)
		return ENAMETOOLONG;
	for (int i = 0; i < LINKS_MAX; i++) {
		char link[PATH_MAX], *name = strrchr(target, '/');
		ssize_t length = readlink(target, link, sizeof(link));

		if (length < 0)
			return errno == EINVAL || errno == ENOENT ? 0 : errno;
		name = name && link[0] != '/' ? name + 1 : target;
		if (name - target + length >= PATH_MAX)
			return ENAMETOOLONG;
		memcpy(name, link, length);
		name[length] = '\0';
	}
	return ELOOP;
}

static int replace(const char *path, const void *data, size_t size)
{
	char target[PATH_MAX];
	struct stat old;
	bool exists = !stat(path, &old);
	int error, fd;

	if (!exists && errno != ENOENT)
		return errno;
	if (exists && !S_ISREG(old.st_mode)) {
		fd = open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
		return fd < 0 ? errno : write_and_close(fd, data, size, false);
	}
	/* A rename would replace a link, and a file that is read-only. */
	error = follow_links(path, target);
	if (error)
		return error;
	if (exists && eaccess(target, W_OK))
		return errno;
	return replace_regular(target, exists ? &old : NULL, data, size);
}

int file_replace(const char *path, const void *data, size_t size)
{
	int error = replace(path, data, size);

	if (error)
		return fail_file("write", path, error);
	return 0;
}
