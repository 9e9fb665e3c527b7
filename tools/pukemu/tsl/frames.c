// SPDX-License-Identifier: GPL-2.0-only
/* TSL frames: 02 00 DST CMD OPT LEN(2) params SUM(2). */
#include "firmware/firmware.h"
#include "tsl/tsl.h"

enum { AT_DST = 2, AT_CMD, AT_OPT, AT_LEN, HEADER = 7 };

#define START		0x02
#define OPT_ERROR	0xff
#define KEY_CARRIER	0x0110

static const struct destination *const destinations[] = {
	NULL, &tsl_reader, &tsl_tagit, &tsl_tiris, &tsl_iso15693, &tsl_picotag,
	&tsl_em4102,
};

static enum scan tsl_scan(const u8 *data, size_t len, size_t *used)
{
	unsigned int sum;
	size_t end;

	*used = 1;
	if (data[0] != START || (len > 1 && data[1]))
		return SCAN_JUNK;
	if (len < HEADER)
		return SCAN_MORE;

	*used = HEADER;
	end = HEADER + get_le(data + AT_LEN, 2);
	if (end - HEADER > reader.max_request)
		return SCAN_TOO_LONG;
	if (len <= end)
		return SCAN_MORE;

	/* The reader does not wait for the second byte if the first is bad. */
	sum = byte_sum(data, end);
	*used = end + 1;
	if (data[end] != (u8)sum)
		return SCAN_BAD_SUM;
	if (len == *used)
		return SCAN_MORE;
	*used = end + 2;
	return data[end + 1] == (u8)(sum >> 8) ? SCAN_FRAME : SCAN_BAD_SUM;
}

static unsigned int tsl_key(const u8 *frame)
{
	return frame[AT_DST] << 8 | frame[AT_CMD];
}

static bool is_tag_family(u8 code)
{
	return code < ARRAY_SIZE(destinations) && destinations[code] &&
	       destinations[code] != &tsl_reader;
}

static const struct destination *find_destination(u8 code)
{
	const struct destination *to;

	if (!code || code >= ARRAY_SIZE(destinations))
		return NULL;
	to = destinations[code];
	if (is_tag_family(code) &&
	    (reader.loader || firmware.lacks & BIT(to->family)))
		return NULL;
	return to->models & reader.model ? to : NULL;
}

static enum result refuse_destination(u8 code)
{
	static const enum result unknown[] = {
		[UNKNOWN_02] = BAD_DESTINATION,
		[UNKNOWN_03] = BAD_COMMAND,
		[UNKNOWN_SILENT] = NO_REPLY,
	};
	static const enum result missing[] = {
		[MISSING_02] = BAD_DESTINATION,
		[MISSING_03] = BAD_COMMAND,
		[MISSING_04] = BAD_OPTIONS,
		[MISSING_07] = NO_TAG,
		[MISSING_FF] = OTHER_ERROR,
		[MISSING_SILENT] = NO_REPLY,
	};

	if (is_tag_family(code) && !reader.loader &&
	    firmware.missing_family != MISSING_SAME)
		return missing[firmware.missing_family];
	return unknown[firmware.unknown_destination];
}

static const struct command *find_command(const struct destination *to, u8 code)
{
	for (const struct command *cmd = to->commands; cmd->code; cmd++)
		if (cmd->code == code &&
		    (!cmd->models || cmd->models & reader.model) &&
		    (!reader.loader || cmd->in_loader))
			return cmd;
	return NULL;
}

static enum effect tsl_effect(unsigned int key)
{
	const struct destination *to = find_destination(key >> 8);
	const struct command *cmd = to ? find_command(to, key) : NULL;

	return cmd ? cmd->effect : NO_CHANGE;
}

static bool take_id(const struct destination *to, struct request *rq)
{
	size_t size = families[to->family].id_digits / 2;

	rq->addressed = rq->options & to->address_option;
	if (!rq->addressed)
		return true;
	if (rq->len < size)
		return false;
	rq->id = get_le(rq->data, size);
	rq->data += size;
	rq->len -= size;
	return true;
}

static enum result dispatch(u8 destination, struct request *rq,
			    struct bytes *reply)
{
	const struct destination *to = find_destination(destination);
	const struct command *cmd = to ? find_command(to, rq->command) : NULL;

	if (!cmd && reader.loader && firmware.loader_silent)
		return NO_REPLY;
	if (!to)
		return refuse_destination(destination);
	if (!cmd)
		return BAD_COMMAND;
	if (to->override)
		rq->options = to->override(rq->command, rq->options);
	if (rq->options & ~cmd->options)
		return BAD_OPTIONS;
	if (!take_id(to, rq) || rq->len < cmd->min_len ||
	    rq->len > cmd->max_len)
		return BAD_PARAMETERS;

	rq->effect = cmd->effect;
	if (to->carrier)
		reader_set_carrier(to->carrier);
	if (cmd->run)
		return cmd->run(rq, reply);
	return field_send(to->family, to->hears, cmd->answer, rq, reply);
}

static void add_frame(struct bytes *out, unsigned int key, u8 options,
		      const u8 *params, size_t len)
{
	const u8 header[] = { START, 0, key >> 8, key, options, len, len >> 8 };

	bytes_add(out, header, HEADER);
	bytes_add(out, params, len);
	bytes_add_le(out, byte_sum(header, HEADER) + byte_sum(params, len), 2);
}

/* The DST and CMD of the error @code in answer to a request with @key. */
static unsigned int error_key(unsigned int key, u8 code)
{
	const unsigned int keys[] = {
		[HEADER_ECHO] = key,
		[HEADER_ZERO] = 0x0000,
		[HEADER_FF] = 0xffff,
		[HEADER_DESTINATION] = key & 0xff00,
	};

	if (code != BAD_DESTINATION && code != BAD_COMMAND)
		return key;
	return keys[firmware.error_header];
}

/* @tag_code is what the tag said, or NULL. */
static void add_error(struct bytes *out, unsigned int key, u8 code,
		      const struct bytes *tag_code)
{
	static struct bytes params;

	params.len = 0;
	bytes_add_byte(&params, code);
	if (tag_code)
		bytes_add(&params, tag_code->data, tag_code->len);
	for (unsigned int i = 0; i < firmware.error_padding; i++)
		bytes_add_byte(&params, 0);
	add_frame(out, error_key(key, code), OPT_ERROR, params.data, params.len);
}

static void tsl_refuse(const u8 *frame, size_t len, u8 code, struct bytes *out)
{
	add_error(out, len > AT_CMD ? tsl_key(frame) : 0, code, NULL);
}

static void tsl_serve(const u8 *frame, size_t len, struct bytes *out)
{
	static struct bytes reply;
	unsigned int key = tsl_key(frame);
	struct request rq = {
		.command = frame[AT_CMD],
		.options = frame[AT_OPT],
		.data = frame + HEADER,
		.len = len - HEADER - 2,
	};
	/* OPT should be 00, but the TIRIS PUK's published carrier reply echoes. */
	bool echo = firmware.echo_options ||
		    (key == KEY_CARRIER && reader.model == TIRIS_PUK);
	enum result result;

	reply.len = 0;
	result = dispatch(frame[AT_DST], &rq, &reply);
	if (result == DONE)
		add_frame(out, key, echo ? frame[AT_OPT] : 0, reply.data,
			  reply.len);
	else if (result != NO_REPLY)
		add_error(out, key, result,
			  result == TAG_REFUSED ? &reply : NULL);
}

const struct protocol tsl_protocol = {
	.scan = tsl_scan,
	.key = tsl_key,
	.effect = tsl_effect,
	.serve = tsl_serve,
	.refuse = tsl_refuse,
	.header = HEADER,
	.key_digits = 4,
};
