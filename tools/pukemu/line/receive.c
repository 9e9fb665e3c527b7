// SPDX-License-Identifier: GPL-2.0-only
/* Bytes from the host: find each request, serve it, and apply faults. */
#include <sys/param.h>

#include "firmware/firmware.h"
#include "firmware/timing.h"
#include "line/port.h"
#include "line/wire.h"
#include "reader/reader.h"
#include "reader/stats.h"
#include "util/loop.h"

/* Not published. Long enough that a busy host is not cut off. */
#define REQUEST_TIMEOUT (500 * MS)

static void drop_partial_request(void);

static struct bytes input, reply;
static u64 input_began;		/* when the first byte of input came */
static u64 input_ends;		/* when the wire will have carried the last */
static struct timer request_timer = { .expired = drop_partial_request };

static void refuse(const u8 *frame, size_t len, u8 code, u64 when)
{
	stats[BAD_REQUESTS]++;
	wire_trace('!', frame, len);
	reply.len = 0;
	reader.protocol->refuse(frame, len, code, &reply);
	wire_send(&reply, when, wire_byte_time());
}

static void drop_partial_request(void)
{
	/* If the emulator itself was delayed, the rest may be waiting. */
	if (port_has_input())
		return;
	if (input.len > 1)
		refuse(input.data, input.len, BAD_LENGTH, now);
	input.len = 0;
}

static u64 fault_ms(enum fault kind)
{
	return fired[kind] ? fired[kind]->ms * MS : 0;
}

static void move_tags(void)
{
	for_each_tag(tag) {
		bool absent = tag->state == ABSENT;

		if (fired[FAULT_SWAP] || fired[absent ? FAULT_ARRIVE : FAULT_LEAVE])
			tag->state = absent ? READY : ABSENT;
	}
}

static void execute(const u8 *frame, size_t len)
{
	const struct protocol *protocol = reader.protocol;

	if (fired[FAULT_FIELD_TIMEOUT])
		field_off();
	move_tags();

	reader.tag_answered = false;
	reply.len = 0;
	if (fired[FAULT_DEAF])
		return;
	if (fired[FAULT_GARBLE])
		protocol->refuse(frame, len, BAD_CHECKSUM, &reply);
	else if (fired[FAULT_ERROR])
		protocol->refuse(frame, len, fired[FAULT_ERROR]->code, &reply);
	else
		protocol->serve(frame, len, &reply);
	if (fired[FAULT_SILENCE])
		reply.len = 0;
}

static void send_banner(u64 start, u64 byte_time)
{
	static u8 text[] = "RFID reader ready\r\n";
	static u8 stray[] = { 0x00, 0xff, 0xfe, 0x55, 0x80 };
	static const struct bytes banners[] = {
		[BANNER_TEXT] = { .data = text, .len = sizeof(text) - 1 },
		[BANNER_BYTES] = { .data = stray, .len = sizeof(stray) },
	};

	if (!reader.has_replied)
		wire_send(&banners[firmware.banner], start, byte_time);
	reader.has_replied = true;
}

static void send_reply(u64 start, u64 byte_time)
{
	static struct bytes line;

	if (fired[FAULT_LINK_LOSS]) {
		port_schedule(now, fired[FAULT_LINK_LOSS]->ms == UNSET ? 0 :
				   now + fault_ms(FAULT_LINK_LOSS));
		return;
	}
	if (fired[FAULT_BUTTON]) {
		line.len = 0;
		reader_button(fired[FAULT_BUTTON]->text, &line);
		if (!line.len)
			reader_button("0123456789", &line);
		wire_send(&line, start, byte_time);
	}
	stats[REPLIES] += !!reply.len;
	damage_reply(&reply);
	start = MAX(start + reader.busy, wire_busy_until());
	late_double_apply(&reply, start);
	if (!reply.len)
		return;
	send_banner(start, byte_time);
	wire_send(&reply, start, byte_time);
	timing_replied(start, wire_busy_until(), reader.tag_answered);
}

static void serve(const u8 *frame, size_t len, u64 arrived)
{
	unsigned int key = reader.protocol->key(frame);
	enum effect effect = reader.protocol->effect(key);
	/* The reply to "set baud rate" still goes at the old rate. */
	u64 byte_time = wire_byte_time();
	u64 last_sent = wire_last_sent();

	if (!timing_hears(arrived - len * byte_time, arrived)) {
		stats[UNHEARD]++;
		wire_trace('x', frame, len);
		return;
	}
	wire_trace('>', frame, len);
	stats_request(frame, len, key, effect != NO_CHANGE);
	if (reader.model & MEGAS)
		mega_check_gap(frame, MAX(input_began, last_sent) - last_sent);

	reader_expire_field();
	reader.busy = reader_wake() + reader.response_ms * MS;
	if (reader.instant)
		reader.busy = 0;
	reader.busy += timing_reply_delay();
	field_unpowered = firmware.cold_field_ms &&
			  reader_idle_for(firmware.cold_field_ms * MS);
	reader.last_traffic = MAX(reader.last_traffic, arrived);

	fault_match(key, effect);
	reader.busy += fault_ms(FAULT_DELAY) + fault_ms(FAULT_POWER_SAVE);
	execute(frame, len);
	send_reply(MAX(arrived, reader.held_until), byte_time);
}

void wire_receive(const u8 *data, size_t len)
{
	u64 byte_time = wire_byte_time();
	size_t at = 0, used, lost = timing_bytes_lost(len);

	if (lost)
		wire_trace('x', data, lost);
	data += lost;
	len -= lost;
	if (!input.len)
		input_began = now;
	input_ends = MAX(input_ends, now) + len * byte_time;
	bytes_add(&input, data, len);

	for (; at < input.len; at += used) {
		const u8 *frame = input.data + at;
		size_t left = input.len - at;
		enum scan found = reader.protocol->scan(frame, left, &used);
		u64 arrived = input_ends - (left - used) * byte_time;

		if (found == SCAN_MORE)
			break;
		if (found == SCAN_FRAME)
			serve(frame, used, arrived);
		else if (found == SCAN_TOO_LONG)
			refuse(frame, used, BAD_LENGTH, arrived);
		else if (found == SCAN_BAD_SUM)
			refuse(frame, used, BAD_CHECKSUM, arrived);
	}
	bytes_remove(&input, 0, at);
	timer_set(&request_timer, input.len ? input_ends + REQUEST_TIMEOUT : 0);
}

void wire_forget_input(void)
{
	input.len = 0;
	input_ends = 0;
}
