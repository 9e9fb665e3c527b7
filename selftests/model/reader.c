// SPDX-License-Identifier: GPL-2.0-only
/* The reader: it answers in order, as the vendors' guides describe. */

#include "model.h"

#define TSL_HEAD	7
#define TSL_ERROR	0xff
#define MEGA_NO_TAG	0xff
#define MEGA_UID_FRAME	15
#define BLOCK_SIZE	32

/* A button line, the reply to a version request, and another line */
#define IMITATION "FAKE\r\n" \
	"\x02\x00\x01\x01\x00\x06\x00\x00\x02\x01\x01\x00\x01\x0f\x00"
static const u8 tag_memory[BLOCK_SIZE] = IMITATION "FAKE\r\n";

static const struct format {
	u8 dst, cmd, reply_cmd, reply_len;
} tsl_formats[NONCE + 1] = {
	[READ]		= { 0x04, 0x20, 0x20, BLOCK_SIZE },
	[WRITE]		= { 0x04, 0x21, 0x21, 0 },
	[VERSION]	= { 0x01, 0x01, 0x01, 6 },
	[SECOND]	= { 0x01, 0x04, 0x04, 64 },
	[UNKNOWN]	= { 0x07, 0x01, 0x01, 0 },
}, mega_formats[NONCE + 1] = {
	[READ]		= { 0x01, 0xf5, 0xf5, 5 },
	[WRITE]		= { 0x01, 0xf0, 0xf5, 5 },
	[VERSION]	= { 0x01, 0xcf, 0xcf, 6 },
	[SECOND]	= { 0x01, 0xc0, 0xc0, 1 },
	[LIST]		= { 0x01, 0xf2, 0xf2, 8 },
	[QUIET]		= { 0x01, 0xfc, 0xfc, 0 },
	[NONCE]		= { 0x01, 0xc8, 0xc8, 5 },
};

static bool is_mega(void)
{
	return world.link.proto == &puk_mega_proto;
}

static const struct format *format_of(enum request_kind kind)
{
	return is_mega() ? &mega_formats[kind] : &tsl_formats[kind];
}

/* Leaves CMD zero if this protocol has no such command. */
void make_request(struct puk_xfer *xfer, enum request_kind kind)
{
	const struct format *format = format_of(kind);

	xfer->request.dst = format->dst;
	xfer->request.cmd = format->cmd;
	xfer->expected = kind == LIST ? 0 : format->reply_len;
	xfer->capacity = kind == LIST ? 64 : format->reply_len;
	xfer->raw = kind == UNKNOWN;
	xfer->once = kind == WRITE || xfer->raw;
	xfer->holds_data = kind == READ || kind == LIST || xfer->raw;
}

bool fate_is_possible(enum request_kind kind, enum fate fate)
{
	switch (fate) {
	case REQUEST_DAMAGED:
		return !is_mega();
	case REPLY_LOST:
	case REPLY_DAMAGED:
		return kind != QUIET;
	case NO_TAG:
		return kind == READ || kind == WRITE || kind == LIST ||
		       kind == QUIET;
	case START_DAMAGED:
		return kind == (is_mega() ? LIST : READ);
	default:
		return fate != REST;
	}
}

static struct chunk *new_chunk(enum request_kind kind, enum fate fate)
{
	struct chunk *chunk = &world.pending[world.count++];

	*chunk = (struct chunk){
		.kind = kind,
		.fate = fate,
		.for_this_request = true,
	};
	return chunk;
}

static void append(struct chunk *chunk, struct puk_frame frame)
{
	size_t len;
	const u8 *bytes = world.link.proto->build(&frame, &len);

	memcpy(chunk->bytes + chunk->len, bytes, len);
	chunk->len += len;
}

static void make_error(struct puk_frame *reply, u8 code)
{
	reply->opt = TSL_ERROR;
	reply->params[0] = code;
	reply->len = 1;
}

static void make_reply(struct puk_frame *reply, const struct puk_frame *request,
		       enum request_kind kind, enum fate fate)
{
	reply->dst = request->dst;
	reply->cmd = is_mega() ? format_of(kind)->reply_cmd : request->cmd;
	reply->len = format_of(kind)->reply_len;
	memcpy(reply->params, request->params, request->len);

	if (is_mega() && fate == NO_TAG) {
		reply->cmd = MEGA_NO_TAG;
		reply->len = 0;
	} else if (is_mega()) {
		return;
	} else if (fate == REQUEST_DAMAGED) {
		make_error(reply, PUK_READER_ERR_CHECKSUM);
	} else if (fate == NO_TAG) {
		make_error(reply, PUK_READER_ERR_NO_TAG);
	} else if (kind == READ) {
		memcpy(reply->params, tag_memory, sizeof(tag_memory));
	} else if (kind == NONCE || kind == UNKNOWN) {
		make_error(reply, PUK_READER_ERR_DESTINATION);
		if (kind == UNKNOWN)
			reply->dst = reply->cmd = 0;
	}
}

/* The reply comes in two parts, so that the driver can act between them. */
static void split(struct chunk *chunk, size_t at)
{
	struct chunk *rest = new_chunk(chunk->kind, REST);

	rest->len = chunk->len - at;
	memcpy(rest->bytes, chunk->bytes + at, rest->len);
	chunk->len = at;
}

static void damage_start(struct chunk *chunk)
{
	if (is_mega()) {
		chunk->bytes[MEGA_UID_FRAME] = 0x04;
		split(chunk, MEGA_UID_FRAME + 1);
	} else {
		chunk->len -= TSL_HEAD;
		memmove(chunk->bytes, chunk->bytes + TSL_HEAD, chunk->len);
		split(chunk, sizeof(IMITATION) - 1);
	}
}

void reader_answer(const struct puk_frame *request, enum request_kind kind,
		   enum fate fate)
{
	u8 buffer[PUK_FRAME_BUFFER(PUK_FENCE_REPLY_MAX)] = { 0 };
	struct puk_frame reply = { .params = buffer + PUK_FRAME_HEAD };
	struct chunk *chunk;

	if (fate == REQUEST_LOST || fate == REPLY_LOST ||
	    (kind == QUIET && fate != NO_TAG))
		return;

	make_reply(&reply, request, kind, fate);
	chunk = new_chunk(kind, fate);
	append(chunk, reply);
	if (kind == LIST && fate != NO_TAG) {
		append(chunk, reply);
		chunk->bytes[MEGA_UID_FRAME - 1] = 0x03;
		chunk->bytes[chunk->len - 1] = 0x03;
		chunk->bytes[chunk->len++] = 0x04;
	}

	if (fate == REPLY_DAMAGED)
		chunk->bytes[chunk->len - 2] ^= 0x80;
	if (fate == START_DAMAGED)
		damage_start(chunk);
}
