// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <string.h>

#include "checks.h"
#include "ndef/type5.h"

#define REQUIRE(condition) require(condition, #condition, __LINE__)

static void require(bool holds, const char *what, int line)
{
	if (holds)
		return;
	fprintf(stderr, "# checks.c:%d: %s (last error: %s)\n", line, what,
		libpuk_error_message());
	abort();
}

static bool same_memory(const struct libpuk_dump *a,
			const struct libpuk_dump *b)
{
	return dump_size(a) == dump_size(b) &&
	       !memcmp(a->memory, b->memory, dump_size(a));
}

bool same_dump(const struct libpuk_dump *a, const struct libpuk_dump *b)
{
	return a->tag.family == b->tag.family && a->tag.id == b->tag.id &&
	       a->blocks == b->blocks && same_memory(a, b) &&
	       !memcmp(a->locks, b->locks, a->blocks) &&
	       !memcmp(a->gaps, b->gaps, a->blocks) &&
	       a->first_block == b->first_block &&
	       libpuk_dump_caveats(a) == libpuk_dump_caveats(b) &&
	       !memcmp(a->fields, b->fields, sizeof(a->fields));
}

/* Other tools' files may turn a lock that is not known into an open one. */
static void check_foreign(const struct libpuk_dump *dump,
			  struct libpuk_dump *back)
{
	for (unsigned int i = 0; i < dump->blocks; i++)
		if (!dump->locks[i] && back->locks[i] == PUK_LOCK_KNOWN)
			back->locks[i] = 0;
	for (int i = LIBPUK_DUMP_DSFID_LOCKED; i <= LIBPUK_DUMP_AFI_LOCKED; i++)
		if (dump->fields[i] < 0 && !back->fields[i])
			back->fields[i] = -1;
	back->size_inferred = dump->size_inferred;
	back->out_of_reach = dump->out_of_reach;
	REQUIRE(same_dump(dump, back));
}

void check_formats(const struct libpuk_dump *dump)
{
	for (int format = LIBPUK_FORMAT_PUK; libpuk_format_name(format);
	     format++) {
		bool image = format == LIBPUK_FORMAT_IMAGE;
		struct libpuk_dump *back;
		char *data;
		int size = libpuk_dump_encode(dump, format, &data);

		if (size == -EOPNOTSUPP && format != LIBPUK_FORMAT_PUK)
			continue;
		REQUIRE(size > 0);
		REQUIRE(format == LIBPUK_FORMAT_PUK ||
			!(libpuk_dump_caveats(dump) & LIBPUK_DUMP_HAS_GAPS));
		REQUIRE(libpuk_dump_decode(data, size, image ? format : 0,
					   &back) == format);
		if (image || format == LIBPUK_FORMAT_HEX)
			REQUIRE(same_memory(dump, back));
		else if (format == LIBPUK_FORMAT_PUK)
			REQUIRE(same_dump(dump, back));
		else
			check_foreign(dump, back);
		libpuk_dump_free(back);
		free(data);
	}
}

bool check_file(const uint8_t *data, size_t size)
{
	struct libpuk_dump *dump;
	int format = libpuk_dump_decode(data, size, LIBPUK_FORMAT_AUTO, &dump);

	if (format < 0) {
		REQUIRE(format == -EILSEQ || size > LIBPUK_DUMP_FILE_MAX);
		for (const char *c = libpuk_error_message(); *c; c++)
			REQUIRE((uint8_t)*c >= ' ' && (uint8_t)*c < 0x80);
		return false;
	}
	check_formats(dump);
	libpuk_dump_free(dump);
	return true;
}

static bool same_bytes(struct libpuk_ndef_bytes a, struct libpuk_ndef_bytes b)
{
	return a.size == b.size && !memcmp(a.data, b.data, a.size + 1);
}

static bool same_message(const struct libpuk_ndef *a,
			 const struct libpuk_ndef *b)
{
	for (size_t i = 0;; i++) {
		const struct libpuk_ndef_record *x = libpuk_ndef_get(a, i);
		const struct libpuk_ndef_record *y = libpuk_ndef_get(b, i);

		if (!x || !y)
			return x == y;
		if (x->kind != y->kind || x->tnf != y->tnf ||
		    !same_bytes(x->type, y->type) ||
		    !same_bytes(x->id, y->id) ||
		    !same_bytes(x->payload, y->payload) ||
		    !same_bytes(x->text, y->text) ||
		    !same_bytes(x->language, y->language))
			return false;
	}
}

/* A payload is decoded into strings that end where they say, or is refused. */
static void check_details(const struct libpuk_ndef_record *r)
{
	struct libpuk_ndef_details *details;
	int err = libpuk_ndef_get_details(r, &details);

	REQUIRE(!err || err == -ENOMSG || err == -EILSEQ);
	if (err)
		return;
	for (size_t i = 0; i < details->count; i++) {
		const struct libpuk_ndef_field *field = &details->fields[i];

		REQUIRE(!field->value.data[field->value.size]);
		for (size_t j = 0; j < i && !field->repeatable; j++)
			REQUIRE(strcmp(field->name, details->fields[j].name));
	}
	libpuk_ndef_details_free(details);
}

bool check_message(const uint8_t *data, size_t size)
{
	static uint8_t again[LIBPUK_NDEF_MAX];
	struct libpuk_ndef *message, *back;
	int err = libpuk_ndef_decode(data, size, &message);

	if (err) {
		REQUIRE(err == -EILSEQ || err == -EMSGSIZE);
		return false;
	}
	for (size_t i = 0; libpuk_ndef_get(message, i); i++)
		check_details(libpuk_ndef_get(message, i));
	size = libpuk_ndef_encode(message, again, sizeof(again));
	REQUIRE(!libpuk_ndef_decode(again, size, &back));
	REQUIRE(same_message(message, back));
	libpuk_ndef_free(message);
	libpuk_ndef_free(back);
	return true;
}

static void apply(struct libpuk_dump *dump, const struct type5_write *write)
{
	REQUIRE(!libpuk_chip_is_system_block(dump_chip(dump), write->block));
	REQUIRE(!(libpuk_dump_get_lock(dump, write->block) & PUK_LOCK_LOCKED));
	REQUIRE(!libpuk_dump_set_block(dump, write->block, write->data, 0));
}

static void check_second_run(struct libpuk_dump dump,
			     const struct libpuk_ndef *message, bool reformat)
{
	static struct type5_plan plan;
	struct libpuk_ndef *found;

	REQUIRE(!type5_plan(&dump, message, reformat, false, &plan));
	for (unsigned int i = 0; i < plan.count; i++)
		apply(&dump, &plan.writes[i]);
	REQUIRE(!libpuk_ndef_from_dump(&dump, &found));
	REQUIRE(same_message(found, message));
	libpuk_ndef_free(found);
}

int check_cut_offs(const struct libpuk_dump *dump,
		   const struct libpuk_ndef *message, bool reformat)
{
	static struct type5_plan plan;
	struct libpuk_dump now = *dump;
	struct libpuk_ndef *old = NULL;
	int err, old_err;

	err = type5_plan(dump, message, reformat, false, &plan);
	if (err)
		return err;
	old_err = libpuk_ndef_from_dump(dump, &old);
	for (unsigned int i = 0; i < plan.count; i++) {
		struct libpuk_ndef *found = NULL;
		bool last = i + 1 == plan.count;

		apply(&now, &plan.writes[i]);
		err = libpuk_ndef_from_dump(&now, &found);
		if (err)
			REQUIRE(!last && err == old_err);
		else if (!same_message(found, message))
			REQUIRE(!last && (!libpuk_ndef_get(found, 0) ||
					  !old || same_message(found, old)));
		libpuk_ndef_free(found);
		/* The middle writes are all alike. */
		if (i < 5 || i + 3 > plan.count)
			check_second_run(now, message, reformat);
	}
	check_second_run(now, message, reformat);
	libpuk_ndef_free(old);
	return (int)plan.count;
}
