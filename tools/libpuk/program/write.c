// SPDX-License-Identifier: LGPL-2.1-or-later
#include <stdlib.h>
#include <string.h>

#include "job/write-memory.h"
#include "library/on-tag.h"
#include "program/write.h"

/* The AFI goes first: if it is locked, the row can still go to another tag. */
static int write_payload(struct attempt *attempt, const struct reading *known,
			 const struct payload *payload)
{
	attempt->confirmed = true;
	if (payload->afi != NO_AFI) {
		int ret = write_afi(attempt->tag, payload->afi);

		if (ret < 0)
			return fail_in(ret, "cannot set the AFI");
		attempt->confirmed = ret;
	}
	if (payload->item)
		return write_item(known, payload->item, true);
	if (payload->message)
		return overwrite_with_ndef(known, payload->message);
	return 0;
}

static int write_row(struct attempt *attempt, const struct reading *known)
{
	struct payload payload;
	int err =
		payload_build(attempt->ledger->rows, attempt->index, &payload);

	if (!err)
		err = write_payload(attempt, known, &payload);
	payload_free(&payload);
	return err;
}

static bool row_changes_memory(const struct rows *rows, size_t index)
{
	return *rows_value(rows, index, VALUE_URI) ||
	       *rows_value(rows, index, VALUE_TEXT) ||
	       *rows_value(rows, index, VALUE_ITEM);
}

static int check_new_tag(struct attempt *attempt, long index,
			 struct reading *known, struct user_memory *memory)
{
	int err;

	if (index < 0)
		return fail_as("no-rows", ENOENT,
			       "every row has been given to a tag");
	err = reading_user_memory(known);
	if (err)
		return err;
	user_memory_copy(known, memory);
	if (attempt->overwrite ||
	    !row_changes_memory(attempt->ledger->rows, index) ||
	    user_memory_is_blank(memory))
		return 0;
	return fail(ENOTEMPTY, "it holds other data");
}

/* Leaves the message of the failure that it follows. */
static bool is_unchanged(struct libpuk_tag *tag,
			 const struct user_memory *before)
{
	struct saved_error cause;
	struct user_memory after;
	bool unchanged;

	save_error(&cause);
	unchanged = !user_memory_read(tag, &after) &&
		    after.size == before->size &&
		    !memcmp(after.bytes, before->bytes, after.size);
	restore_error(&cause);
	return unchanged;
}

int give_row(struct attempt *attempt)
{
	uint64_t uid = libpuk_tag_identity(attempt->tag)->id;
	struct ledger *ledger = attempt->ledger;
	long index = ledger_row_of(ledger, uid);
	bool is_new = index < 0;
	struct reading known = { .tag = attempt->tag };
	struct user_memory before;
	int err;

	attempt->index = -1;
	if (is_new) {
		index = ledger_next_free(ledger);
		attempt->err = check_new_tag(attempt, index, &known, &before);
		if (attempt->err)
			return LIBPUK_PROGRAM_REFUSED;
		err = ledger_record(ledger, index, uid, ROW_STARTED);
		if (err)
			return err;
	}
	attempt->index = index;
	attempt->err = is_new ? 0 : reading_user_memory(&known);
	if (!attempt->err)
		attempt->err = write_row(attempt, &known);
	if (!attempt->err) {
		err = ledger_record(ledger, index, uid, ROW_DONE);
		return err ? err : LIBPUK_PROGRAM_DONE;
	}
	if (!is_new || !is_unchanged(attempt->tag, &before))
		return LIBPUK_PROGRAM_UNFINISHED;
	err = ledger_record(ledger, index, uid, ROW_FREE);
	return err ? err : LIBPUK_PROGRAM_REFUSED;
}
