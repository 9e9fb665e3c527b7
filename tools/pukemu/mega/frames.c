// SPDX-License-Identifier: GPL-2.0-only
/* Pico Mega frames: 01 ADDR ANT LEN CMD data LRC 04. */
#include "firmware/firmware.h"
#include "mega/mega.h"
#include "reader/stats.h"
#include "util/loop.h"

enum { AT_ADDR = 1, AT_ANT, AT_LEN, AT_CMD, HEADER, OVERHEAD = 7 };

#define START		0x01
#define END_OF_ITEM	0x03
#define END		0x04
#define CMD_NO_TAG	0xff
#define UNIVERSAL	0x00
#define REQUEST_GAP	(5 * MS)
#define BLOCK_GAP	(10 * MS)

static enum scan mega_scan(const u8 *data, size_t len, size_t *used)
{
	size_t size;

	*used = 1;
	if (data[0] != START || (len > AT_ANT && data[AT_ANT] > 1))
		return SCAN_JUNK;
	if (len <= AT_LEN)
		return SCAN_MORE;
	size = data[AT_LEN];
	if (size < OVERHEAD)
		return SCAN_JUNK;
	if (len < size)
		return SCAN_MORE;
	if ((u8)byte_sum(data, size - 1) || data[size - 1] != END)
		return SCAN_BAD_SUM;
	*used = size;
	return SCAN_FRAME;
}

static unsigned int mega_key(const u8 *frame)
{
	return frame[AT_CMD];
}

static bool uses_antenna(u8 code)
{
	return code >= 0xf0;
}

static const struct mega_command *find_command(u8 code)
{
	const struct mega_command *cmd;

	cmd = uses_antenna(code) ? mega_tag_commands : mega_reader_commands;
	for (; cmd->code; cmd++)
		if (cmd->code == code)
			return cmd;
	return NULL;
}

static enum effect mega_effect(unsigned int key)
{
	const struct mega_command *cmd = find_command(key);

	return cmd ? cmd->effect : NO_CHANGE;
}

void mega_check_gap(const u8 *frame, u64 silence)
{
	const struct mega_command *cmd = find_command(frame[AT_CMD]);
	bool block = cmd && cmd->flags & MEGA_BLOCK;
	static bool after_block;

	if (silence < (block && after_block ? BLOCK_GAP : REQUEST_GAP))
		stats[GAP_VIOLATIONS]++;
	after_block = block;
}

static bool is_for_us(const u8 *request)
{
	u8 code = request[AT_CMD];

	if (request[AT_ADDR] == reader.address)
		return true;
	if (request[AT_ADDR] != UNIVERSAL)
		return false;
	if (firmware.broadcast == BROADCAST_ADDRESS_ONLY)
		return code == MEGA_SET_ADDRESS || code == MEGA_GET_ADDRESS;
	return firmware.broadcast == BROADCAST_ALL;
}

/* @length is the LEN field, which need not be that of the frame. */
static void add_frame(struct bytes *out, const u8 *request, u8 code, u8 length,
		      const u8 *data, size_t len)
{
	bool own = request[AT_ADDR] == UNIVERSAL &&
		   firmware.reply_from_own_address;
	const u8 header[] = {
		START, own ? reader.address : request[AT_ADDR], request[AT_ANT],
		length, code
	};

	bytes_add(out, header, HEADER);
	bytes_add(out, data, len);
	bytes_add_byte(out, -(byte_sum(header, HEADER) + byte_sum(data, len)));
	bytes_add_byte(out, code == MEGA_READ_UIDS ? END_OF_ITEM : END);
}

static void add_uid_list(struct bytes *out, const u8 *request,
			 const struct bytes *uids)
{
	for (size_t at = 0; at < uids->len; at += MEGA_UID_SIZE) {
		u8 length = OVERHEAD + MEGA_UID_SIZE;

		/* The manual's table counts the byte that ends the list. */
		if (firmware.long_last_frame && at + MEGA_UID_SIZE == uids->len)
			length++;
		add_frame(out, request, MEGA_READ_UIDS, length, uids->data + at,
			  MEGA_UID_SIZE);
	}
	bytes_add_byte(out, END);
}

/* Its one error reply is "no tag"; a damaged request gets silence. */
static void mega_refuse(const u8 *frame, size_t len, u8 code, struct bytes *out)
{
	if (code == NO_TAG && len >= HEADER)
		add_frame(out, frame, CMD_NO_TAG, OVERHEAD, NULL, 0);
}

static enum result run(const struct mega_command *cmd, const u8 *frame,
		       size_t len, struct bytes *reply)
{
	size_t uid_size = cmd->flags & MEGA_ADDRESSED ? MEGA_UID_SIZE : 0;
	struct request rq = {
		.command = cmd->code,
		.effect = cmd->effect,
		.addressed = uid_size,
		.data = frame + HEADER + uid_size,
	};

	if (len < OVERHEAD + uid_size + cmd->min_len ||
	    len > OVERHEAD + uid_size + cmd->max_len)
		return BAD_PARAMETERS;
	rq.len = len - OVERHEAD - uid_size;
	rq.id = __builtin_bswap64(get_le(frame + HEADER, uid_size));
	bytes_add(reply, frame + HEADER,
		  uid_size + (cmd->flags & MEGA_ECHO ? rq.len : 0));
	return cmd->run(&rq, reply);
}

static void mega_serve(const u8 *frame, size_t len, struct bytes *out)
{
	const struct mega_command *cmd = find_command(frame[AT_CMD]);
	static struct bytes reply;
	enum result result;

	if (!cmd || frame[AT_ANT] != uses_antenna(cmd->code) ||
	    !is_for_us(frame))
		return;

	reply.len = 0;
	result = run(cmd, frame, len, &reply);
	if (result != DONE)
		mega_refuse(frame, len, result, out);
	else if (cmd->code == MEGA_READ_UIDS)
		add_uid_list(out, frame, &reply);
	else if (cmd->reply_code)
		add_frame(out, frame, cmd->reply_code, OVERHEAD + reply.len,
			  reply.data, reply.len);
}

const struct protocol mega_protocol = {
	.scan = mega_scan,
	.key = mega_key,
	.effect = mega_effect,
	.serve = mega_serve,
	.refuse = mega_refuse,
	.header = HEADER,
	.key_digits = 2,
};
