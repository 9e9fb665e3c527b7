// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util.h"
#include "wire.h"

#define TSL_START	0x02
#define MEGA_TAG_COMMANDS 0xf0

static void append(struct bytes *bytes, const void *data, size_t length)
{
	if (length > sizeof(bytes->data) - bytes->length)
		fail("more than %zu bytes in one string", sizeof(bytes->data));
	memcpy(bytes->data + bytes->length, data, length);
	bytes->length += length;
}

struct bytes bytes_of(const void *data, size_t length)
{
	struct bytes bytes;

	bytes.length = 0;
	append(&bytes, data, length);
	return bytes;
}

struct bytes hex(const char *format, ...)
{
	struct bytes bytes;
	va_list args;
	char *text;

	va_start(args, format);
	MUST(vasprintf(&text, format, args));
	va_end(args);

	bytes.length = 0;
	for (const char *at = text; *(at += strspn(at, " ")); at += 2) {
		const char pair[] = { at[0], at[1], '\0' };
		uint8_t byte = strtoul(pair, NULL, 16);

		if (!isxdigit(at[0]) || !isxdigit(at[1]))
			fail("not hex: %s", text);
		append(&bytes, &byte, 1);
	}
	free(text);
	return bytes;
}

const char *to_hex(const void *data, size_t length)
{
	static const char digits[] = "0123456789ABCDEF";
	static __thread unsigned int turn;
	static __thread char *texts[4];
	char **text = &texts[turn++ % ARRAY_SIZE(texts)];
	const uint8_t *bytes = data;

	free(*text);
	*text = calloc(length + 1, 2);
	if (!*text)
		fail("out of memory");
	for (size_t i = 0; i < length; i++) {
		(*text)[2 * i] = digits[bytes[i] >> 4];
		(*text)[2 * i + 1] = digits[bytes[i] & 15];
	}
	return *text;
}

struct bytes join(struct bytes first, struct bytes second)
{
	append(&first, second.data, second.length);
	return first;
}

struct bytes damaged(struct bytes frame)
{
	frame.data[frame.length - FRAME_TAIL] ^= 0x40;
	return frame;
}

static unsigned int sum(const struct bytes *bytes)
{
	unsigned int total = 0;

	for (size_t i = 0; i < bytes->length; i++)
		total += bytes->data[i];
	return total;
}

struct bytes tsl_frame(unsigned int command, uint8_t options,
		       struct bytes params)
{
	const uint8_t head[TSL_HEAD] = {
		TSL_START, 0, command >> 8, command, options,
		params.length, params.length >> 8,
	};
	struct bytes frame = join(bytes_of(head, sizeof(head)), params);
	const uint8_t tail[FRAME_TAIL] = { sum(&frame), sum(&frame) >> 8 };

	append(&frame, tail, sizeof(tail));
	return frame;
}

struct bytes mega_frame(uint8_t address, uint8_t command, struct bytes params)
{
	const uint8_t head[MEGA_HEAD] = {
		0x01, address, command >= MEGA_TAG_COMMANDS,
		MEGA_HEAD + params.length + FRAME_TAIL, command,
	};
	struct bytes frame = join(bytes_of(head, sizeof(head)), params);
	const uint8_t tail[FRAME_TAIL] = { -sum(&frame), MEGA_END };

	append(&frame, tail, sizeof(tail));
	return frame;
}

unsigned int frame_command(const uint8_t *frame)
{
	return frame[0] == TSL_START ? frame[2] << 8 | frame[3] : frame[4];
}

struct bytes frame_params(struct bytes frame)
{
	size_t head = frame.data[0] == TSL_START ? TSL_HEAD : MEGA_HEAD;

	return bytes_of(frame.data + head, frame.length - head - FRAME_TAIL);
}

struct bytes reframe(struct bytes frame, struct bytes params)
{
	unsigned int command = frame_command(frame.data);

	if (frame.data[0] == TSL_START)
		return tsl_frame(command, frame.data[4], params);
	return mega_frame(frame.data[1], command, params);
}
