// SPDX-License-Identifier: LGPL-2.1-or-later
/* An open reader and its claim */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "core/internal.h"

static int open_node(struct libpuk_reader *reader, unsigned int flags)
{
	int mode = flags & LIBPUK_OPEN_READ_ONLY ? O_RDONLY : O_RDWR;

	if (flags & LIBPUK_OPEN_NONBLOCK)
		mode |= O_NONBLOCK;
	reader->fd = open(reader->device, mode | O_CLOEXEC | O_NOCTTY);
	if (reader->fd >= 0)
		return libpuk_command(reader, PUK_GET_INFO, &reader->info);
	if (errno == EACCES)
		return fail(EACCES,
			    "no permission to %s %s; join its group (usually dialout) and log in again",
			    flags & LIBPUK_OPEN_READ_ONLY ? "read" : "write to",
			    reader->device);
	if (errno == ENOENT || errno == ENXIO || errno == ENODEV)
		return fail(ENODEV,
			    "%s has gone; check the reader's power and link",
			    reader->device);
	return fail(errno, "cannot open %s: %m", reader->device);
}

int libpuk_reader_open(const char *device, unsigned int flags,
		       struct libpuk_reader **reader)
{
	struct libpuk_reader *new;
	int err;

	if (flags & ~(LIBPUK_OPEN_READ_ONLY | LIBPUK_OPEN_NONBLOCK))
		return fail(EINVAL, "unknown flags %#x", flags);
	new = calloc(1, sizeof(*new));
	if (!new)
		return fail_memory();
	new->fd = -1;
	new->flags = flags;
	new->name = device ? strdup(device) : NULL;

	err = device && !new->name ? fail_memory() :
				     find_node(device, &new->device);
	if (!err)
		err = open_node(new, flags);
	if (err) {
		libpuk_reader_close(new);
		return err;
	}
	*reader = new;
	return 0;
}

void libpuk_reader_close(struct libpuk_reader *reader)
{
	if (!reader)
		return;
	if (reader->fd >= 0)
		close(reader->fd);
	free(reader->device);
	free(reader->name);
	free(reader);
}

int reader_reopen(struct libpuk_reader *reader, const char *device)
{
	struct libpuk_reader *new, old = *reader;
	int err;

	err = libpuk_reader_open(device, reader->flags, &new);
	if (err)
		return err;
	reader->fd = new->fd;
	reader->device = new->device;
	reader->info = new->info;
	reader->claim_depth = 0;
	new->fd = old.fd;
	new->device = old.device;
	libpuk_reader_close(new);
	return 0;
}

const char *libpuk_reader_device(const struct libpuk_reader *reader)
{
	return reader->device;
}

int libpuk_reader_fd(const struct libpuk_reader *reader)
{
	return reader->fd;
}

const struct puk_info *libpuk_reader_info(const struct libpuk_reader *reader)
{
	return &reader->info;
}

int libpuk_reader_counter(struct libpuk_reader *reader, const char *name,
			  uint64_t *value)
{
	char path[PATH_MAX], text[32] = "";
	struct puk_info info = {};
	struct stat status;
	ssize_t length;
	int fd;

	if (strchr(name, '/') || fstat(reader->fd, &status))
		return fail(EINVAL, "'%.40s' is not a counter", name);
	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/statistics/%s",
		 major(status.st_rdev), minor(status.st_rdev), name);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	length = fd < 0 ? -1 : read(fd, text, sizeof(text) - 1);
	if (fd >= 0)
		close(fd);

	/* Once this reader has gone, its number can be another's. */
	if (libpuk_command(reader, PUK_GET_INFO, &info))
		return -ENODEV;
	if (length <= 0)
		return fail(ENOENT, "%s has no counter '%.40s'",
			    reader->device, name);
	*value = strtoull(text, NULL, 10);
	return 0;
}

int libpuk_reader_set_timeout(struct libpuk_reader *reader,
			      unsigned int timeout_ms)
{
	if (timeout_ms > PUK_TIMEOUT_MAX_MS)
		return fail(EINVAL, "a timeout can be at most %d ms",
			    PUK_TIMEOUT_MAX_MS);
	reader->timeout_ms = timeout_ms;
	return 0;
}

void libpuk_reader_set_interrupt(struct libpuk_reader *reader,
				 libpuk_interrupt_fn interrupted,
				 void *context)
{
	reader->interrupted = interrupted;
	reader->interrupt_context = context;
}

int check_interrupt(const struct libpuk_reader *reader)
{
	if (reader->interrupted &&
	    reader->interrupted(reader->interrupt_context))
		return fail(EINTR, "interrupted");
	return 0;
}

int libpuk_reader_claim(struct libpuk_reader *reader)
{
	struct puk_command claim = {};

	if (!reader->claim_depth) {
		int err = libpuk_command(reader, PUK_CLAIM, &claim);

		if (err)
			return err;
		reader->claims++;
	}
	reader->claim_depth++;
	return 0;
}

void libpuk_reader_release(struct libpuk_reader *reader)
{
	struct puk_command release = {};

	/* A lapse that mattered has already failed the command after it. */
	if (reader->claim_depth && !--reader->claim_depth)
		ioctl(reader->fd, PUK_RELEASE, &release);
}

int check_families(const struct libpuk_reader *reader, unsigned int families)
{
	unsigned int missing = families & ~reader->info.families;

	if (reader->info.features & PUK_FEATURE_IN_LOADER)
		return fail_as("in-loader", EOPNOTSUPP,
			       "the reader is in its loader");
	if (missing)
		return fail(EOPNOTSUPP, "this reader (%s) cannot read %s tags",
			    libpuk_model_name(reader->info.model),
			    libpuk_family_title(__builtin_ctz(missing)) ?:
			    "such");
	return 0;
}
