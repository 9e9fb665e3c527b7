// SPDX-License-Identifier: LGPL-2.1-or-later
#include <stdlib.h>
#include <string.h>

#include "library/on-tag.h"
#include "program/write.h"

static int verify_message(struct libpuk_tag *tag,
			  const struct libpuk_ndef *message)
{
	uint8_t wanted[MEMORY_MAX], found[MEMORY_MAX];
	size_t size = libpuk_ndef_encode(message, wanted, sizeof(wanted));
	struct libpuk_ndef *read;
	int err = libpuk_tag_read_ndef(tag, &read);

	if (err)
		return err;
	if (libpuk_ndef_encode(read, found, sizeof(found)) != size ||
	    size > sizeof(found) || memcmp(wanted, found, size) != 0)
		err = fail(EIO, "the tag does not hold what was written");
	libpuk_ndef_free(read);
	return err;
}

static int write_message(struct libpuk_tag *tag,
			 const struct libpuk_ndef *message)
{
	int err = libpuk_tag_write_ndef(tag, message, 0, NULL, NULL);

	if (err == -ENOTEMPTY || err == -EILSEQ)
		err = libpuk_tag_write_ndef(tag, message, LIBPUK_NDEF_REFORMAT,
					    NULL, NULL);
	if (err)
		return err;
	return verify_message(tag, message);
}

/* The AFI goes first: if it is locked, the row can still go to another tag. */
static int write_payload(struct attempt *attempt, const struct payload *payload)
{
	attempt->confirmed = true;
	if (payload->afi != NO_AFI) {
		int ret = write_afi(attempt->tag, payload->afi);

		if (ret < 0)
			return fail_in(ret, "cannot set the AFI");
		attempt->confirmed = ret;
	}
	if (payload->item)
		return libpuk_tag_write_item(attempt->tag, payload->item,
					     LIBPUK_ITEM_OVERWRITE);
	if (payload->message)
		return write_message(attempt->tag, payload->message);
	return 0;
}

static int write_row(struct attempt *attempt)
{
	struct payload payload;
	int err =
		payload_build(attempt->ledger->rows, attempt->index, &payload);

	if (!err)
		err = write_payload(attempt, &payload);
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
			 struct user_memory *memory)
{
	int err;

	if (index < 0)
		return fail_as("no-rows", ENOENT,
			       "every row has been given to a tag");
	err = user_memory_read(attempt->tag, memory);
	if (err)
		return err;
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
	const char *cause = libpuk_error_cause();
	char message[1024];
	struct user_memory after;
	bool unchanged;

	snprintf(message, sizeof(message), "%s", libpuk_error_message());
	unchanged = !user_memory_read(tag, &after) &&
		    after.size == before->size &&
		    !memcmp(after.bytes, before->bytes, after.size);
	set_error("%s", message);
	set_cause(cause);
	return unchanged;
}

int give_row(struct attempt *attempt)
{
	uint64_t uid = libpuk_tag_identity(attempt->tag)->id;
	struct ledger *ledger = attempt->ledger;
	long index = ledger_row_of(ledger, uid);
	bool is_new = index < 0;
	struct user_memory before;
	int err;

	attempt->index = -1;
	if (is_new) {
		index = ledger_next_free(ledger);
		attempt->err = check_new_tag(attempt, index, &before);
		if (attempt->err)
			return LIBPUK_PROGRAM_REFUSED;
		err = ledger_record(ledger, index, uid, ROW_STARTED);
		if (err)
			return err;
	}
	attempt->index = index;
	attempt->err = write_row(attempt);
	if (!attempt->err) {
		err = ledger_record(ledger, index, uid, ROW_DONE);
		return err ? err : LIBPUK_PROGRAM_DONE;
	}
	if (!is_new || !is_unchanged(attempt->tag, &before))
		return LIBPUK_PROGRAM_UNFINISHED;
	err = ledger_record(ledger, index, uid, ROW_FREE);
	return err ? err : LIBPUK_PROGRAM_REFUSED;
}
