// SPDX-License-Identifier: GPL-2.0-only
/* raw: any command, sent once */
#include <errno.h>

#include "verbs.h"

#define TSL_HEAD 3	/* DST, CMD and OPT */
#define MEGA_HEAD 1	/* CMD */
#define MEGA_DATA_MAX 248

static void print_reply(const struct call *call, const struct puk_raw *raw,
			const uint8_t *reply, bool tsl)
{
	struct json_object *record = record_new();

	add_hex(record, "command", &raw->reply_command, 1);
	if (tsl)
		add_hex(record, "options", &raw->reply_options, 1);
	add_hex(record, "data", reply,
		raw->reply_length < PUK_RAW_MAX ? raw->reply_length :
						  PUK_RAW_MAX);
	print_record(call, record);
}

static int send_raw(struct call *call, const uint8_t *bytes, size_t size)
{
	bool tsl = libpuk_reader_info(call->reader)->protocol == PUK_PROTOCOL_TSL;
	size_t head = tsl ? TSL_HEAD : MEGA_HEAD;
	size_t most = tsl ? PUK_RAW_MAX : MEGA_DATA_MAX;
	uint8_t reply[PUK_RAW_MAX];
	struct puk_raw raw = {
		.request = (uintptr_t)(bytes + head),
		.request_length = size - head,
		.reply = (uintptr_t)reply,
		.reply_capacity = sizeof(reply),
		.destination = tsl ? bytes[0] : 0,
		.command = bytes[tsl],
		.options = tsl ? bytes[2] : 0,
	};
	int err;

	if (size < head || size - head > most)
		return fail(STATUS_USAGE,
			    "this reader takes %s and then up to %zu bytes",
			    tsl ? "DST CMD OPT" : "CMD", most);
	err = libpuk_raw(call->reader, &raw);
	if (err && !raw.hdr.reader_error && err != -ENOMEDIUM)
		return check(err);

	/* Only the caller knows whether the command could change anything. */
	print_reply(call, &raw, reply, tsl);
	if (err)
		return fail_as(err == -ENOMEDIUM ? "no-tag" : "refused",
			       err == -ENOMEDIUM ? STATUS_NO_TAG : STATUS_FAILED,
			       "%s", libpuk_error_message());
	return STATUS_DONE;
}

static int run_raw(struct call *call)
{
	uint8_t bytes[TSL_HEAD + PUK_RAW_MAX] = {};
	size_t size = 0;
	int status;

	for (int i = 0; i < call->count; i++) {
		size_t more;

		if (parse_hex(call->args[i], bytes + size, sizeof(bytes) - size,
			      &more))
			return STATUS_USAGE;
		size += more;
	}
	status = open_reader(call, 0);
	if (status)
		return status;
	return send_raw(call, bytes, size);
}

const struct verb raw_verbs[] = {
	{
		.name = "raw",
		.args = "HEX...",
		.summary = "send any command once, and show the reply",
		.details = "The bytes are DST CMD OPT and the parameters on a TSL reader, and CMD and the data on a Pico Mega. The driver adds the framing. Nothing is checked or asked. Needs root.",
		.run = run_raw,
	},
	{}
};
