// SPDX-License-Identifier: LGPL-2.1-or-later
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <unistr.h>

#include "csv/cell.h"
#include "csv/journal.h"
#include "dump/internal.h"

static int cannot_write(const char *path, int error)
{
	return fail_as("file", error, "cannot write %s: %s", path,
		       strerror(error));
}

static int check_and_lock(int fd, const char *path)
{
	struct stat opened, named;

	if (fstat(fd, &opened))
		return cannot_write(path, errno);
	if (!S_ISREG(opened.st_mode))
		return fail_as("file", ESPIPE,
			       "%s is not a regular file, so it could not be read again after a crash",
			       path);
	/* The holder of the lock may have replaced the file since the open. */
	if ((flock(fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK) ||
	    stat(path, &named) || named.st_ino != opened.st_ino)
		return fail_as("file", EBUSY, "another program is writing %s",
			       path);
	return 0;
}

static int open_locked(const char *path)
{
	int fd = open(path,
		      O_RDWR | O_APPEND | O_CREAT | O_NOCTTY | O_NONBLOCK |
			      O_CLOEXEC,
		      0666);
	int err;

	if (fd < 0)
		return cannot_write(path, errno);
	err = check_and_lock(fd, path);
	if (err)
		close(fd);
	return err ? err : fd;
}

/*
 * Return: how much of the file can be parsed. *@unended says whether that ends
 * with a line that lacks its newline.
 */
static size_t readable_size(const uint8_t *data, size_t size, bool *unended)
{
	size_t line, quotes = 0;

	/* UTF-16 comes from a spreadsheet or an editor, not from a crash. */
	*unended = false;
	if (size < 2 || size > TABLE_FILE_MAX || data[0] >= 0xfe ||
	    !data[0] != !data[1])
		return size;
	/* After a power cut, a file can end with zeros in place of its data. */
	while (size && !data[size - 1])
		size--;
	for (line = size; line && !strchr("\r\n", data[line - 1]); line--)
		quotes += data[line - 1] == '"';
	/* The header is written whole, so a first line is never torn. */
	if (!line || line == size)
		return size;
	/* Half a character would make the whole file pass for Windows-1252. */
	if (quotes % 2 ||
	    (u8_check(data + line, size - line) && !u8_check(data, line)))
		return line;
	*unended = true;
	return size;
}

static unsigned int has_id_and_time(const struct table *table, size_t row)
{
	return table_column(table, row, "id") != NO_COLUMN &&
	       table_column(table, row, "time") != NO_COLUMN;
}

static int parse(struct table *old, const char *const *required, bool unended)
{
	size_t header;
	int ret;

	if (!old->source[strspn(old->source, " \r\n")])
		return 0;
	ret = table_parse(old, has_id_and_time, &header);
	if (ret < 0)
		return ret;
	for (; ret && *required; required++)
		ret = table_column(old, header, *required) != NO_COLUMN;
	if (!ret)
		return bad_list(
			"%s exists, and was not written by this job; choose another file",
			old->path);

	old->row_count -= header;
	memmove(old->rows, old->rows + header,
		old->row_count * sizeof(*old->rows));
	if (unended && old->row_count > 1 &&
	    strlen(table_cell(old, old->row_count - 1,
			      table_column(old, 0, "time"))) <
		    LOCAL_TIME_SIZE - 1)
		old->row_count--;
	return 0;
}

int journal_open(struct journal *journal, const char *path,
		 const char *const *required, struct table *old)
{
	int ret = open_locked(path);
	uint8_t *data;
	bool unended;

	if (ret < 0)
		return ret;
	journal->fd = ret;
	journal->path = strdup(path);
	if (!journal->path) {
		close(journal->fd);
		return fail_memory();
	}
	ret = file_read(path, TABLE_FILE_MAX, &data);
	if (ret < 0)
		return ret;
	ret = table_decode(old, path, data, readable_size(data, ret, &unended));
	free(data);
	if (ret)
		return ret;
	return parse(old, required, unended);
}

static int render(journal_print_fn print, const void *context, char **text,
		  size_t *size)
{
	FILE *out = open_memstream(text, size);
	bool failed;

	if (!out)
		return fail_memory();
	print(out, context);
	failed = ferror(out);
	if (fclose(out) || failed) {
		free(*text);
		return fail_memory();
	}
	return 0;
}

/* Until then, a power cut could bring the old file back. Not all can do it. */
static void sync_directory(const char *path)
{
	char real[PATH_MAX];
	int fd;

	if (!realpath(path, real))
		return;
	fd = open(dirname(real), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0)
		return;
	fsync(fd);
	close(fd);
}

int journal_replace(struct journal *journal, journal_print_fn print,
		    const void *context)
{
	size_t size;
	char *text;
	int ret;

	if (!journal->path)
		return 0;
	ret = render(print, context, &text, &size);
	if (ret)
		return ret;
	if (size > TABLE_FILE_MAX)
		ret = fail(
			EFBIG,
			"%s would pass %d MiB, and could not be read again; split the list",
			journal->path, TABLE_FILE_MAX >> 20);
	else
		ret = file_replace(journal->path, text, size);
	free(text);
	if (ret)
		return ret;
	sync_directory(journal->path);
	ret = open_locked(journal->path);
	/* On failure too, since lines added to the old file would be lost. */
	close(journal->fd);
	journal->fd = ret;
	return ret < 0 ? ret : 0;
}

/* Return: an errno, or 0. */
static int write_synced(int fd, const char *text, size_t size)
{
	while (size) {
		ssize_t done = write(fd, text, size);

		if (done < 0)
			return errno;
		text += done;
		size -= done;
	}
	return fdatasync(fd) ? errno : 0;
}

int journal_append(struct journal *journal, journal_print_fn print,
		   const void *context)
{
	struct stat before;
	size_t size;
	char *text;
	int error;

	if (!journal->path)
		return 0;
	if (fstat(journal->fd, &before))
		return cannot_write(journal->path, errno);
	if (!before.st_nlink)
		return fail_as("file", ESTALE,
			       "%s was removed or replaced while it was being written",
			       journal->path);
	error = render(print, context, &text, &size);
	if (error)
		return error;
	if (before.st_size + size > TABLE_FILE_MAX)
		error = EFBIG;
	else
		error = write_synced(journal->fd, text, size);
	free(text);
	if (!error)
		return 0;
	(void)!ftruncate(journal->fd, before.st_size);
	return cannot_write(journal->path, error);
}

void journal_close(struct journal *journal)
{
	if (journal->path && journal->fd >= 0)
		close(journal->fd);
	free(journal->path);
	*journal = (struct journal){};
}
