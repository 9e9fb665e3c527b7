// SPDX-License-Identifier: LGPL-2.1-or-later
/* NDEF messages: the list of records, and its encoding. */
#include <stdlib.h>
#include <string.h>

#include "ndef/internal.h"

/* The flags in a record's header */
#define BEGIN		0x80
#define END		0x40
#define CHUNK		0x20
#define SHORT		0x10
#define HAS_ID		0x08
#define TNF_MASK	0x07

struct libpuk_ndef {
	struct libpuk_ndef_record **records;
	size_t count;
	size_t size;	/* when encoded */
};

int libpuk_ndef_new(struct libpuk_ndef **message)
{
	*message = calloc(1, sizeof(**message));
	return *message ? 0 : fail_memory();
}

void libpuk_ndef_free(struct libpuk_ndef *message)
{
	if (!message)
		return;
	while (message->count)
		free(message->records[--message->count]);
	free(message->records);
	free(message);
}

const struct libpuk_ndef_record *
libpuk_ndef_get(const struct libpuk_ndef *message, size_t index)
{
	return index < message->count ? message->records[index] : NULL;
}

static size_t encoded_size(const struct libpuk_ndef_record *r)
{
	return 2 + (r->payload.size > UINT8_MAX ? 4 : 1) + !!r->id.size +
	       r->type.size + r->id.size + r->payload.size;
}

static const char *check_record(const struct libpuk_ndef_record *r)
{
	if (r->tnf > TNF_UNKNOWN)
		return "its type name format is reserved";
	if (r->type.size > UINT8_MAX)
		return "its type is over 255 bytes";
	if (r->tnf == TNF_EMPTY &&
	    (r->type.size || r->id.size || r->payload.size))
		return "its header marks it as empty, yet gives it contents";
	if (r->tnf == TNF_UNKNOWN && r->type.size)
		return "its type is marked unknown, but is given";
	return ndef_check_payload(r);
}

static int too_long(void)
{
	return fail(EMSGSIZE, "an NDEF message has at most %d bytes",
		    LIBPUK_NDEF_MAX);
}

/* Copies @raw, which has passed check_record(), into one allocation. */
static int append(struct libpuk_ndef *message,
		  const struct libpuk_ndef_record *raw)
{
	struct libpuk_ndef_record *r, **records;
	char *room;

	if (raw->payload.size > LIBPUK_NDEF_MAX ||
	    message->size + encoded_size(raw) > LIBPUK_NDEF_MAX)
		return too_long();
	/* The array doubles whenever the count is a power of two. */
	if (!(message->count & (message->count - 1))) {
		records = reallocarray(message->records, 2 * message->count + 1,
				       sizeof(void *));
		if (!records)
			return fail_memory();
		message->records = records;
	}
	r = malloc(sizeof(*r) + encoded_size(raw) + ndef_text_room(raw));
	if (!r)
		return fail_memory();
	room = (char *)(r + 1);
	*r = (struct libpuk_ndef_record){ .tnf = raw->tnf };
	r->type = ndef_store(&room, raw->type.data, raw->type.size);
	r->id = ndef_store(&room, raw->id.data, raw->id.size);
	r->payload = ndef_store(&room, raw->payload.data, raw->payload.size);
	ndef_interpret(r, room);
	message->records[message->count++] = r;
	message->size += encoded_size(r);
	return 0;
}

int libpuk_ndef_add(struct libpuk_ndef *message, unsigned int tnf,
		    const char *type, const void *payload, size_t size)
{
	struct libpuk_ndef_record raw = {
		.tnf = tnf,
		.type = { type, strlen(type) },
		.payload = { payload, size },
	};
	const char *fault = check_record(&raw);

	/* Such records are read, as Android reads them, but not written. */
	if (!fault && tnf != TNF_EMPTY && tnf != TNF_UNKNOWN && !*type)
		fault = "it has no type";
	if (fault)
		return fail(EINVAL, "not a valid NDEF record: %s", fault);
	return append(message, &raw);
}

size_t libpuk_ndef_encode(const struct libpuk_ndef *message, void *data,
			  size_t capacity)
{
	uint8_t *out = data;

	for (size_t i = 0; message->size <= capacity && i < message->count;
	     i++) {
		const struct libpuk_ndef_record *r = message->records[i];
		bool is_short = r->payload.size <= UINT8_MAX;

		*out++ = (i ? 0 : BEGIN) | (i + 1 < message->count ? 0 : END) |
			 (is_short ? SHORT : 0) | (r->id.size ? HAS_ID : 0) |
			 r->tnf;
		*out++ = r->type.size;
		for (int shift = is_short ? 0 : 24; shift >= 0; shift -= 8)
			*out++ = r->payload.size >> shift;
		if (r->id.size)
			*out++ = r->id.size;
		out = mempcpy(out, r->type.data, r->type.size);
		out = mempcpy(out, r->id.data, r->id.size);
		out = mempcpy(out, r->payload.data, r->payload.size);
	}
	return message->size;
}

struct input {
	const uint8_t *at, *end;
	uint8_t flags;		/* of the last chunk taken */
};

static bool take_number(struct input *in, int bytes, size_t *value)
{
	if (in->end - in->at < bytes)
		return false;
	for (*value = 0; bytes; bytes--)
		*value = *value << 8 | *in->at++;
	return true;
}

static bool take_bytes(struct input *in, struct libpuk_ndef_bytes *part)
{
	if ((size_t)(in->end - in->at) < part->size)
		return false;
	part->data = (const char *)in->at;
	in->at += part->size;
	return true;
}

/* take_chunk() and take_record() return what is wrong, or NULL. */
static const char *take_chunk(struct input *in, bool first,
			      struct libpuk_ndef_record *r)
{
	if (in->at == in->end)
		return "the message stops before its last record";
	in->flags = *in->at++;
	*r = (struct libpuk_ndef_record){ .tnf = in->flags & TNF_MASK };
	if (!!(in->flags & BEGIN) != first)
		return first ? "it is not marked as the first" :
			       "it is marked as the first";
	if (!take_number(in, 1, &r->type.size) ||
	    !take_number(in, in->flags & SHORT ? 1 : 4, &r->payload.size) ||
	    !take_number(in, !!(in->flags & HAS_ID), &r->id.size) ||
	    !take_bytes(in, &r->type) || !take_bytes(in, &r->id) ||
	    !take_bytes(in, &r->payload))
		return "it runs past the end of the message";
	if (in->flags & CHUNK && in->flags & END)
		return "the message ends between its chunks";
	return NULL;
}

static const char *take_record(struct input *in, bool first, char *joined,
			       struct libpuk_ndef_record *r)
{
	const char *fault = take_chunk(in, first, r);
	struct libpuk_ndef_record more;

	if (fault)
		return fault;
	r->payload.data = memcpy(joined, r->payload.data, r->payload.size);
	if (r->tnf == TNF_EMPTY && in->flags & CHUNK)
		return "its header marks it as empty, yet gives it contents";
	while (in->flags & CHUNK) {
		fault = take_chunk(in, false, &more);
		if (fault)
			return fault;
		if (more.tnf != TNF_UNCHANGED || more.type.size || more.id.size)
			return "its next chunk is missing";
		memcpy(joined + r->payload.size, more.payload.data,
		       more.payload.size);
		r->payload.size += more.payload.size;
	}
	if (in->flags & END && in->at != in->end)
		return "it is marked as the last, but more bytes follow";
	return check_record(r);
}

static int take_all(const uint8_t *data, size_t size, char *joined,
		    struct libpuk_ndef *message)
{
	struct input in = { data, data + size, 0 };
	int err = 0;

	while (!err && !(in.flags & END)) {
		struct libpuk_ndef_record raw;
		ptrdiff_t start = in.at - data;
		const char *fault = take_record(&in, !start, joined, &raw);

		if (fault)
			return fail(EILSEQ,
				    "the NDEF message is damaged: record %zu, at its byte %td: %s",
				    message->count + 1, start, fault);
		err = append(message, &raw);
	}
	return err;
}

int libpuk_ndef_decode(const void *data, size_t size,
		       struct libpuk_ndef **message)
{
	char *joined;
	int err;

	if (size > LIBPUK_NDEF_MAX)
		return too_long();
	err = libpuk_ndef_new(message);
	if (err || !size)
		return err;
	joined = malloc(size);
	err = joined ? take_all(data, size, joined, *message) : fail_memory();
	free(joined);
	if (err) {
		libpuk_ndef_free(*message);
		*message = NULL;
	}
	return err;
}
