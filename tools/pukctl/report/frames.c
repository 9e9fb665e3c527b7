// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "report/frames.h"

#define TSL_START	0x02
#define TSL_HEADER	7
#define TSL_OPT_ERROR	0xff

/* 01 ADDR ANT LEN CMD params LRC 04 */
#define MEGA_START	0x01
#define MEGA_HEADER	5
#define MEGA_OVERHEAD	7
#define MEGA_END	0x04
#define MEGA_ITEM_END	0x03
#define MEGA_ITEM_SIZE	15
#define MEGA_FIRST_TAG_COMMAND	0xf0

struct transfer {
	const struct frame *request;
	struct frame *reply;
};

const struct frame tsl_version = {
	.address = TSL_READER,
	.command = TSL_VERSION,
};

static unsigned int sum(const uint8_t *data, size_t size)
{
	unsigned int total = 0;

	while (size--)
		total += data[size];
	return total;
}

static unsigned int get_le16(const uint8_t *data)
{
	return data[0] | data[1] << 8;
}

uint8_t tsl_error(const struct frame *reply)
{
	if (reply->options != TSL_OPT_ERROR)
		return 0;
	return reply->size && reply->params[0] ? reply->params[0] :
						 PUK_READER_ERR_OTHER;
}

static bool tsl_parse(const uint8_t *data, size_t length, struct frame *frame)
{
	size_t size;

	if (length < TSL_OVERHEAD || data[0] != TSL_START || data[1])
		return false;
	size = get_le16(data + 5);
	if (size > PARAMS_MAX || length < TSL_OVERHEAD + size ||
	    get_le16(data + TSL_HEADER + size) !=
	    (uint16_t)sum(data, TSL_HEADER + size))
		return false;
	*frame = (struct frame){
		.address = data[2],
		.command = data[3],
		.options = data[4],
		.size = size,
	};
	memcpy(frame->params, data + TSL_HEADER, size);
	return true;
}

/*
 * An error need not repeat DST and CMD. Every other reply to our requests has
 * parameters, which tells it from the echo of a request that has none.
 */
static bool tsl_match(const uint8_t *input, size_t length, void *context)
{
	const struct transfer *transfer = context;
	const struct frame *request = transfer->request;
	struct frame *reply = transfer->reply;

	for (size_t at = 0; at < length; at++) {
		if (!tsl_parse(input + at, length - at, reply))
			continue;
		reply->offset = at;
		if (tsl_error(reply) ||
		    (reply->size && reply->address == request->address &&
		     reply->command == request->command))
			return true;
	}
	return false;
}

bool tsl_transfer(struct wire *wire, const struct frame *request,
		  struct frame *reply)
{
	struct transfer transfer = { request, reply };
	uint8_t data[TSL_OVERHEAD + PARAMS_MAX] = {
		TSL_START, 0, request->address, request->command,
		request->options, request->size, request->size >> 8,
	};
	size_t size = TSL_HEADER + request->size;
	unsigned int checksum;

	memcpy(data + TSL_HEADER, request->params, request->size);
	checksum = sum(data, size);
	data[size++] = checksum;
	data[size++] = checksum >> 8;
	return wire_transfer(wire, data, size, tsl_match, &transfer);
}

/* Of a list, this accepts only the last frame: the one that 04 follows. */
static bool mega_parse(const uint8_t *data, size_t length, struct frame *frame)
{
	bool list;
	size_t size;

	if (length < MEGA_OVERHEAD || data[0] != MEGA_START)
		return false;
	list = data[4] == MEGA_READ_UIDS;
	size = list ? MEGA_ITEM_SIZE : data[3];
	if (size < MEGA_OVERHEAD || length < size + list ||
	    (uint8_t)sum(data, size - 1) || data[size - 1 + list] != MEGA_END ||
	    (list && data[size - 1] != MEGA_ITEM_END))
		return false;
	*frame = (struct frame){
		.address = data[1],
		.command = data[4],
		.long_list_item = list && data[3] != MEGA_ITEM_SIZE,
		.size = size - MEGA_OVERHEAD,
	};
	memcpy(frame->params, data + MEGA_HEADER, frame->size);
	return true;
}

/* A reply has more parameters than its request, and an echo does not. */
static bool mega_match(const uint8_t *input, size_t length, void *context)
{
	const struct transfer *transfer = context;
	const struct frame *request = transfer->request;
	struct frame *reply = transfer->reply;

	for (size_t at = 0; at < length; at++) {
		if (!mega_parse(input + at, length - at, reply))
			continue;
		reply->offset = at;
		if (reply->command == request->command &&
		    reply->size > request->size)
			return true;
		if (reply->command == MEGA_NO_TAG &&
		    request->command >= MEGA_FIRST_TAG_COMMAND)
			return true;
	}
	return false;
}

bool mega_transfer(struct wire *wire, const struct frame *request,
		   struct frame *reply)
{
	struct transfer transfer = { request, reply };
	size_t size = MEGA_OVERHEAD + request->size;
	uint8_t data[MEGA_OVERHEAD + PARAMS_MAX] = {
		MEGA_START, request->address,
		request->command >= MEGA_FIRST_TAG_COMMAND, size,
		request->command,
	};

	memcpy(data + MEGA_HEADER, request->params, request->size);
	data[size - 2] = -sum(data, size - 2);
	data[size - 1] = MEGA_END;
	return wire_transfer(wire, data, size, mega_match, &transfer);
}
