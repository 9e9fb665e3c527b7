// SPDX-License-Identifier: LGPL-2.1-or-later
/* Dumping a tag, and keeping a dump from replacing a better one */
#include <sys/stat.h>

#include "job/read-memory.h"

static unsigned int readable_blocks(const struct libpuk_dump *dump)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < dump->blocks; i++)
		count += !dump->gaps[i];
	return count;
}

static int read_all(struct reading *r, void *unused)
{
	int err = reading_fetch(r, MEMORY_MAX);

	(void)unused;
	if (!err && r->dump.blocks && !readable_blocks(&r->dump))
		return fail_as("refused", EREMOTEIO,
			       "the tag refused to give any block; it may be protected by a password");
	return err;
}

static int dump_tag(struct reading *r, struct libpuk_dump **dump)
{
	int err = libpuk_reader_claim(r->tag->reader);

	if (err)
		return err;
	err = reading_run(r, read_all, NULL);
	libpuk_reader_release(r->tag->reader);
	if (err)
		return err;
	return dump_copy(&r->dump, dump);
}

int libpuk_tag_dump(struct libpuk_tag *tag, libpuk_progress_fn progress,
		    void *context, struct libpuk_dump **dump)
{
	struct reading r = {
		.tag = tag, .progress = progress, .context = context,
	};

	return dump_tag(&r, dump);
}

int libpuk_tag_dump_partial(struct libpuk_tag *tag, libpuk_progress_fn progress,
			    void *context, struct libpuk_dump **dump)
{
	struct reading r = {
		.tag = tag, .progress = progress, .context = context,
		.allow_gaps = true,
	};

	return dump_tag(&r, dump);
}

static bool would_lose_blocks(const struct libpuk_dump *old,
			      const struct libpuk_dump *dump)
{
	/* A bare image names no tag, so it counts only against a doubtful dump. */
	if (!old->tag.family)
		return libpuk_dump_caveats(dump) &&
		       dump_size(old) > dump_size(dump);
	if (old->tag.family != dump->tag.family || old->tag.id != dump->tag.id)
		return false;
	for (unsigned int block = 0; block < PUK_BLOCKS_MAX; block++)
		if (libpuk_dump_block(old, block) &&
		    !libpuk_dump_block(dump, block))
			return true;
	return false;
}

int libpuk_dump_check_replace(const struct libpuk_dump *dump, const char *path)
{
	struct libpuk_dump *old;
	struct stat file;
	int err = 0;

	if (stat(path, &file) || !S_ISREG(file.st_mode) ||
	    libpuk_dump_load(path, LIBPUK_FORMAT_AUTO, &old) < 0)
		return 0;
	if (would_lose_blocks(old, dump))
		err = fail_as("shorter-dump", EEXIST,
			      "%s holds blocks that this dump lacks (it has %u, and %u were read now), so it was not replaced",
			      path, readable_blocks(old), readable_blocks(dump));
	libpuk_dump_free(old);
	return err;
}
