// SPDX-License-Identifier: LGPL-2.1-or-later
/* Reading a file up to a size limit, and replacing a file atomically */
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "dump/internal.h"

#define TEMPORARY_NAMES	1000

int file_read(const char *path, size_t limit, uint8_t **data)
{
	FILE *file = fopen(path, "re");
	size_t size = 0;
	int error = 0;

	if (!file) {
		error = errno;
		return fail(error, "cannot read %s: %s", path, strerror(error));
	}
	*data = malloc(limit + 1);
	if (*data)
		size = fread(*data, 1, limit + 1, file);
	if (!*data || ferror(file)) {
		error = errno;
		free(*data);
	}
	fclose(file);
	if (error)
		return fail(error, "cannot read %s: %s", path, strerror(error));
	return (int)size;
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

static int replace(const char *path, const void *data, size_t size)
{
	char target[PATH_MAX];
	struct stat old;
	int fd;

	if (stat(path, &old))
		return errno == ENOENT ?
			       write_and_rename(path, NULL, data, size) : errno;
	if (!S_ISREG(old.st_mode)) {
		fd = open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
		return fd < 0 ? errno : write_and_close(fd, data, size, false);
	}
	/* A rename would replace a link, and a file that is read-only. */
	if (!realpath(path, target) || eaccess(target, W_OK))
		return errno;
	return write_and_rename(target, &old, data, size);
}

int file_replace(const char *path, const void *data, size_t size)
{
	int error = replace(path, data, size);

	if (error)
		return fail(error, "cannot write %s: %s", path,
			    strerror(error));
	return 0;
}
