// SPDX-License-Identifier: LGPL-2.1-or-later
/* An open reader and its claim */
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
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
			    "no permission to %s %s; join its group (usually dialout, or uucp) and log in again",
			    flags & LIBPUK_OPEN_READ_ONLY ? "read" : "write to",
			    reader->device);
	if (errno == ENOENT || errno == ENXIO || errno == ENODEV)
		return fail(ENODEV,
			    "%s has gone; check the reader's power and link",
			    reader->device);
	return fail(errno, "cannot open %s: %m", reader->device);
}

const char *libpuk_default_device(void)
{
	const char *name = secure_getenv("PUK_DEVICE");

	return name && *name ? name : NULL;
}

static int look_up_reader(struct libpuk_reader *reader, const char *given)
{
	const char *name = given ? given : libpuk_default_device();
	int err;

	if (name) {
		reader->name = strdup(name);
		if (!reader->name)
			return fail_memory();
	}
	err = find_node(name, &reader->device);
	if (err && name && !given)
		return fail_in(err, "PUK_DEVICE");
	return err;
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
	err = look_up_reader(new, device);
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
	reader->gone = false;
	new->fd = old.fd;
	new->device = old.device;
	libpuk_reader_close(new);
	return 0;
}

bool reader_has_hung_up(const struct libpuk_reader *reader)
{
	struct pollfd hangup = { .fd = reader->fd };

	return poll(&hangup, 1, 0) > 0;
}

/*
 * An open descriptor ties the node's inode to the device that has gone. Where
 * the node is never made anew, as in a container, nobody could open the device
 * that takes its place. A pipe without a writer keeps the descriptor's number
 * and its POLLHUP.
 */
void reader_drop_node(struct libpuk_reader *reader)
{
	int ends[2];

	if (pipe2(ends, O_CLOEXEC))
		return;
	reader->gone = dup3(ends[0], reader->fd, O_CLOEXEC) >= 0;
	close(ends[0]);
	close(ends[1]);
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

	/* If the claim expired too early, a command has already said so. */
	if (reader->claim_depth && !--reader->claim_depth)
		ioctl(reader->fd, PUK_RELEASE, &release);
}

int check_families(const struct libpuk_reader *reader, unsigned int families)
{
	unsigned int missing = families & ~reader->info.families;
	const char *title;

	if (reader->info.features & PUK_FEATURE_IN_LOADER)
		return fail_as("in-loader", EOPNOTSUPP,
			       "the reader is in its loader");
	if (!missing)
		return 0;
	title = libpuk_family_title(__builtin_ctz(missing));
	return fail(EOPNOTSUPP, "this reader (%s) cannot read %s tags",
		    libpuk_model_name(reader->info.model),
		    title ? title : "such");
}
