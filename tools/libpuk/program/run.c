// SPDX-License-Identifier: LGPL-2.1-or-later
/* Following the tags on the reader during a run, and choosing one to write. */
#include <stdlib.h>

#include "library/on-tag.h"
#include "program/write.h"

/* A tag has left once this many scans in a row have missed it. */
#define MISSES_TO_LEAVE	2
/* Attempts while a tag stays, if they fail in a way that may pass */
#define ATTEMPTS_MAX	3

struct present_tag {
	struct puk_tag identity;
	unsigned int misses;
	unsigned int attempts;
	bool settled;		/* dealt with, until it leaves */
	bool was_alone;		/* the only unsettled one at the last step */
};

struct libpuk_program {
	struct rows rows;
	struct ledger ledger;
	bool overwrite;
	struct present_tag present[PUK_TAGS_MAX];
	size_t present_count;
	bool several_reported;
	struct libpuk_program_event event;
};

static int check_options(const struct libpuk_program_options *options)
{
	struct libpuk_item *item;
	bool unknown = options->flags & ~LIBPUK_PROGRAM_OVERWRITE;
	int err;

	for (size_t i = 0; i < ARRAY_SIZE(options->reserved); i++)
		unknown |= options->reserved[i] != NULL;
	if (unknown)
		return fail(EINVAL, "unknown options for a run of tags");
	/* A wrong model or owner is the caller's mistake, not the list's. */
	err = libpuk_item_new(options->model, "1", options->owner, 1, 1, &item);
	if (!err)
		libpuk_item_free(item);
	return err;
}

int libpuk_program_new(const char *list, const char *log,
		       const struct libpuk_program_options *options,
		       struct libpuk_program **program)
{
	static const struct libpuk_program_options defaults;
	struct libpuk_program *new;
	int err;

	if (!options)
		options = &defaults;
	err = check_options(options);
	if (err)
		return err;
	new = calloc(1, sizeof(*new));
	if (!new)
		return fail_memory();
	new->overwrite = options->flags & LIBPUK_PROGRAM_OVERWRITE;
	err = rows_load(&new->rows, list, options);
	if (!err)
		err = ledger_open(&new->ledger, &new->rows, log);
	if (err) {
		libpuk_program_free(new);
		return err;
	}
	*program = new;
	return 0;
}

void libpuk_program_free(struct libpuk_program *program)
{
	if (!program)
		return;
	ledger_close(&program->ledger);
	rows_free(&program->rows);
	free(program);
}

static void note_present(struct libpuk_program *program,
			 const struct puk_tag *tag)
{
	size_t i = 0;

	while (i < program->present_count &&
	       program->present[i].identity.id != tag->id)
		i++;
	if (i == ARRAY_SIZE(program->present))
		return;
	if (i == program->present_count)
		program->present[program->present_count++] =
			(struct present_tag){};
	program->present[i].identity = *tag;
	program->present[i].misses = 0;
}

static int update_present(struct libpuk_program *program,
			  struct libpuk_reader *reader)
{
	struct puk_tag *tags;
	int count = scan_iso15693(reader, &tags);
	size_t kept = 0;

	if (count < 0)
		return count;
	for (size_t i = 0; i < program->present_count; i++)
		program->present[i].misses++;
	for (int i = 0; i < count; i++)
		note_present(program, &tags[i]);
	free(tags);
	for (size_t i = 0; i < program->present_count; i++)
		if (program->present[i].misses < MISSES_TO_LEAVE)
			program->present[kept++] = program->present[i];
	program->present_count = kept;
	return 0;
}

static void describe(struct libpuk_program *program,
		     const struct present_tag *tag, long index)
{
	program->event.tag = tag->identity;
	program->event.row = index < 0 ? 0 : rows_number(&program->rows, index);
}

static bool may_pass(int err)
{
	return err == -ENOMEDIUM || err == -ETIMEDOUT || err == -EBADMSG ||
	       ends_the_job(err);
}

static int write_tag(struct libpuk_program *program,
		     struct libpuk_reader *reader, struct present_tag *tag)
{
	struct attempt attempt = {
		.ledger = &program->ledger,
		.overwrite = program->overwrite,
	};
	int ret = libpuk_tag_new(reader, &tag->identity, &attempt.tag);

	if (ret)
		return ret;
	ret = give_row(&attempt);
	libpuk_tag_free(attempt.tag);
	tag->was_alone = false;
	if (ret < 0)
		return ret;
	tag->settled = !may_pass(attempt.err) ||
		       ++tag->attempts == ATTEMPTS_MAX;
	describe(program, tag, attempt.index);
	program->event.confirmed = ret == LIBPUK_PROGRAM_DONE &&
				   attempt.confirmed;
	return ret;
}

/* Return: a tag that has its row and has not been reported yet, or NULL. */
static struct present_tag *find_returned(struct libpuk_program *program,
					 long *index)
{
	for (size_t i = 0; i < program->present_count; i++) {
		struct present_tag *tag = &program->present[i];

		*index = ledger_row_of(&program->ledger, tag->identity.id);
		if (!tag->settled && *index >= 0 &&
		    program->ledger.bindings[*index].state == ROW_DONE)
			return tag;
	}
	return NULL;
}

static int serve(struct libpuk_program *program, struct libpuk_reader *reader)
{
	size_t waiting = 0, answering = 0;
	struct present_tag *tag;
	long index;

	tag = find_returned(program, &index);
	if (tag) {
		tag->settled = true;
		describe(program, tag, index);
		return LIBPUK_PROGRAM_ALREADY;
	}
	for (size_t i = 0; i < program->present_count; i++) {
		if (program->present[i].settled)
			continue;
		tag = &program->present[i];
		waiting++;
		answering += !tag->misses;
	}
	if (waiting == 1 && answering && tag->was_alone)
		return write_tag(program, reader, tag);
	for (size_t i = 0; i < program->present_count; i++)
		program->present[i].was_alone = answering == 1 &&
						!program->present[i].misses;

	/* With two, nobody could tell which label got which row. */
	if (waiting < 2)
		program->several_reported = false;
	if (answering < 2 || program->several_reported)
		return LIBPUK_PROGRAM_IDLE;
	program->several_reported = true;
	return LIBPUK_PROGRAM_SEVERAL;
}

int libpuk_program_step(struct libpuk_program *program,
			struct libpuk_reader *reader,
			const struct libpuk_program_event **event)
{
	int ret = libpuk_reader_claim(reader);

	program->event = (struct libpuk_program_event){};
	*event = &program->event;
	if (ret)
		return ret;
	ret = update_present(program, reader);
	if (!ret)
		ret = serve(program, reader);
	libpuk_reader_release(reader);
	return ret;
}

size_t libpuk_program_rows(const struct libpuk_program *program, size_t *done)
{
	*done = program->ledger.done;
	return program->rows.count;
}

uint32_t libpuk_program_unfinished(const struct libpuk_program *program,
				   uint32_t after, struct puk_tag *tag)
{
	for (size_t i = rows_find(&program->rows, after) + 1;
	     i < program->rows.count; i++) {
		const struct binding *binding = &program->ledger.bindings[i];

		if (binding->state != ROW_STARTED)
			continue;
		*tag = (struct puk_tag){
			.id = binding->uid,
			.family = PUK_FAMILY_ISO15693,
		};
		return rows_number(&program->rows, i);
	}
	return 0;
}

const char *libpuk_program_cell(const struct libpuk_program *program,
				uint32_t row, size_t column)
{
	long index = rows_find(&program->rows, row);

	if (index < 0 || column >= VALUE_COUNT)
		return "";
	return rows_value(&program->rows, index, column);
}
