// SPDX-License-Identifier: LGPL-2.1-or-later
/* What sysfs says about an open reader */
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "core/internal.h"

/* Returns the length of @text, -ENOENT with no message, or another failure. */
static int read_attribute(struct libpuk_reader *reader, const char *directory,
			  const char *name, char *text, size_t size)
{
	struct puk_info info = {};
	char path[PATH_MAX];
	struct stat status;
	ssize_t length = -1;
	int fd;

	if (strchr(name, '/') || !size || fstat(reader->fd, &status))
		return fail(EINVAL, "'%.40s' is not an attribute's name", name);
	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/%s/%s",
		 major(status.st_rdev), minor(status.st_rdev), directory, name);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd >= 0) {
		length = read(fd, text, size - 1);
		close(fd);
	}

	/* Once this reader has gone, its number can be another's. */
	if (libpuk_command(reader, PUK_GET_INFO, &info))
		return -ENODEV;
	if (length < 0)
		return -ENOENT;
	if (length && text[length - 1] == '\n')
		length--;
	text[length] = '\0';
	return (int)length;
}

int libpuk_reader_attribute(struct libpuk_reader *reader, const char *name,
			    char *text, size_t size)
{
	int ret = read_attribute(reader, ".", name, text, size);

	if (ret == -ENOENT)
		return fail_as("old-driver", ENOENT,
			       "%s has no attribute '%.40s'; a newer puk module may have it",
			       reader->device, name);
	return ret;
}

int libpuk_reader_counter(struct libpuk_reader *reader, const char *name,
			  uint64_t *value)
{
	char text[32];
	int ret;

	ret = read_attribute(reader, "statistics", name, text, sizeof(text));
	if (ret == -ENOENT)
		return fail_as("old-driver", ENOENT, "%s has no counter '%.40s'",
			       reader->device, name);
	if (ret < 0)
		return ret;
	*value = strtoull(text, NULL, 10);
	return 0;
}

int libpuk_reader_claim_holder(struct libpuk_reader *reader)
{
	char text[16];
	int ret;

	ret = libpuk_reader_attribute(reader, "claimed_by", text, sizeof(text));
	return ret < 0 ? ret : (int)strtol(text, NULL, 10);
}

unsigned int libpuk_reader_skipped_families(struct libpuk_reader *reader)
{
	unsigned int families = 0;
	char names[128];

	if (!reader->scan_skipped ||
	    libpuk_reader_attribute(reader, "refused_families", names,
				    sizeof(names)) < 0)
		return 0;
	for (int i = PUK_FAMILY_TAGIT; libpuk_family_name(i); i++)
		if (strstr(names, libpuk_family_name(i)))
			families |= PUK_FAMILY_BIT(i);
	return families;
}
