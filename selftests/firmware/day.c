// SPDX-License-Identifier: GPL-2.0-only
/*
 * The steps of an owner's first day. Every answer is compared with what the
 * emulator really holds, so a wrong one fails just as an error does.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "owner.h"

#define BLOCK		6
/* Longer than a PUK keeps its field on. */
#define PAUSE_US	3200000
#define EVENT_LIMIT_MS	60000

#define TSL_VERSION	0x01, 0x01
#define TSL_UNKNOWN	0x7f, 0x01
#define MEGA_VERSION	0x00, 0xcf

static void to_hex(const uint8_t *data, size_t size, char *hex)
{
	*hex = '\0';
	for (size_t i = 0; i < size; i++)
		sprintf(hex + 2 * i, "%02X", data[i]);
}

static const char *true_block(struct owner *owner, unsigned int block)
{
	return emu_ask(&owner->emu, "peek %llX %u", owner->tags[0].id,
		       block);
}

static void scan(struct owner *owner)
{
	struct puk_tag *found;
	int count = CHECK(libpuk_scan(owner->reader, 0, LIBPUK_AFI_ANY, &found));
	unsigned int seen = 0;

	for (int i = 0; i < count; i++) {
		int index = tag_index(owner, &found[i]);

		if (index < 0 || seen & 1U << index)
			fail("wrong answer: the scan invented %llX", found[i].id);
		seen |= 1U << index;
		if (!index && !owner->tag)
			CHECK(libpuk_tag_new(owner->reader, &found[i],
					     &owner->tag));
	}
	if (count != owner->tag_count)
		fail("wrong answer: the scan found %d of %d tags", count,
		     owner->tag_count);
	free(found);
}

static void read_block(struct owner *owner, unsigned int block)
{
	char hex[2 * PUK_BLOCK_SIZE_MAX + 1];
	uint8_t data[PUK_BLOCK_SIZE_MAX];

	to_hex(data, CHECK(libpuk_tag_read(owner->tag, block, data, NULL)), hex);
	if (strcmp(hex, true_block(owner, block)))
		fail("wrong answer: block %u holds %s, not %s", block,
		     owner->emu.answer, hex);
}

/* The block must be written once, and nothing else on any tag may change. */
static void write_block(struct owner *owner, unsigned int block)
{
	static const uint8_t data[] = { 0xca, 0xfe, 0xf0, 0x0d, 1, 2, 3, 4 };
	long writes = emu_stat(&owner->emu, "tag_writes");
	char hex[2 * sizeof(data) + 1], *expected;
	char *old = strdup(true_block(owner, block));
	size_t size = strlen(old) / 2;
	uint64_t id = owner->tags[0].id;

	to_hex(data, size, hex);
	emu_ask(&owner->emu, "poke %" PRIX64 " %u %s", id, block, hex);
	expected = strdup(emu_ask(&owner->emu, "memory"));
	emu_ask(&owner->emu, "poke %" PRIX64 " %u %s", id, block, old);

	CHECK(libpuk_tag_write(owner->tag, block, data, size, 0));
	if (strcmp(emu_ask(&owner->emu, "memory"), expected))
		fail("wrong answer: the tags do not hold what was written; block %u is %s",
		     block, true_block(owner, block));
	writes = emu_stat(&owner->emu, "tag_writes") - writes;
	if (writes != 1)
		fail("the block was written %ld times", writes);
	free(expected);
	free(old);
}

static void write_and_read(struct owner *owner)
{
	write_block(owner, BLOCK);
	read_block(owner, BLOCK);
}

/* A Pico Mega cannot read locks, and may echo one that the tag did not take. */
static void lock_a_weak_tag(struct owner *owner)
{
	if (owner->model != PUK_MODEL_MEGA)
		return;
	emu_ask(&owner->emu, "fault weak-write count=always");
	if (!libpuk_tag_lock(owner->tag, BLOCK, 0) &&
	    libpuk_tag_confirmed(owner->tag))
		fail("wrong answer: a lock that did not happen was confirmed");
	if (!emu_stat(&owner->emu, "fault.weak-write"))
		fail("the lock was not sent: %s", libpuk_error_message());
	emu_ask(&owner->emu, "fault clear");
}

static void come_back_after_a_pause(struct owner *owner)
{
	usleep(PAUSE_US);
	read_block(owner, BLOCK + 1);
	if (firmware_has(owner, "cold-field=") ||
	    firmware_has(owner, "wake-loss=")) {
		usleep(PAUSE_US);
		scan(owner);
	}
}

static void lose_replies(struct owner *owner)
{
	emu_ask(&owner->emu, "fault silence");
	read_block(owner, BLOCK);
	emu_ask(&owner->emu, "fault silence cmd=change");
	write_block(owner, BLOCK + 1);
	if (emu_stat(&owner->emu, "fault.silence") != 2)
		fail("the replies were not lost");
}

static int send_raw(struct owner *owner, uint8_t destination, uint8_t command,
		    char *hex)
{
	uint8_t reply[8];
	struct puk_raw raw = {
		.destination = destination,
		.command = command,
		.reply = (uintptr_t)reply,
		.reply_capacity = sizeof(reply),
	};
	int ret = libpuk_raw(owner->reader, &raw);

	to_hex(reply, ret || raw.reply_length > sizeof(reply) ?
		      0 : raw.reply_length, hex);
	return ret;
}

static void send_raw_requests(struct owner *owner)
{
	bool mega = owner->model == PUK_MODEL_MEGA;
	char hex[17];

	if (mega)
		CHECK(send_raw(owner, MEGA_VERSION, hex));
	else
		CHECK(send_raw(owner, TSL_VERSION, hex));
	if (strcmp(hex, mega ? "523456343231" : "000201010001"))
		fail("wrong answer: the raw version request gave '%s'", hex);
	if (!mega && !send_raw(owner, TSL_UNKNOWN, hex))
		fail("wrong answer: an unknown destination gave '%s'", hex);
	read_block(owner, BLOCK);
}

static void set_carrier(struct owner *owner, unsigned int flags,
			const char *expected)
{
	struct puk_carrier carrier = { .hdr.flags = flags };

	CHECK(libpuk_reader_set_carrier(owner->reader, &carrier));
	if (strcmp(emu_ask(&owner->emu, "get carrier"), expected))
		fail("wrong answer: the carrier is %s, not %s",
		     owner->emu.answer, expected);
}

static void switch_the_carrier(struct owner *owner)
{
	CHECK(libpuk_reader_claim(owner->reader));
	set_carrier(owner, 0, "off");
	if (owner->model == PUK_MODEL_TIRIS || owner->model == PUK_MODEL_TRIBAND)
		set_carrier(owner, PUK_CARRIER_F_LF, "lf");
	if (owner->model != PUK_MODEL_TIRIS)
		set_carrier(owner, PUK_CARRIER_F_HF, "hf");
	libpuk_reader_release(owner->reader);
}

/* Any other event fails the day. */
static const struct libpuk_event *expect_event(struct libpuk_watch *watch,
					       enum libpuk_event_type type)
{
	const struct libpuk_event *event;

	if (!CHECK(libpuk_watch_next(watch, EVENT_LIMIT_MS, &event)))
		fail("no event of type %d came", type);
	if (event->type != type)
		fail("expected an event of type %d, got type %d for %llX '%s'",
		     type, event->type, event->tag.id, event->text);
	return event;
}

static void move_first_tag(struct owner *owner, struct libpuk_watch *watch,
			   const char *verb, enum libpuk_event_type type)
{
	const struct libpuk_event *event;

	emu_ask(&owner->emu, "%s %llX", verb, owner->tags[0].id);
	event = expect_event(watch, type);
	if (tag_index(owner, &event->tag))
		fail("wrong answer: the event names %llX", event->tag.id);
}

/* The button sends a line for each tag, in either byte order. */
static void press_button(struct owner *owner, struct libpuk_watch *watch)
{
	bool lsb_first = firmware_has(owner, "button-id=lsb");

	emu_ask(&owner->emu, "button");
	for (int i = 0; i < owner->tag_count; i++) {
		int digits = owner->tags[i].family == PUK_FAMILY_TAGIT ? 8 : 16;
		uint64_t id = owner->tags[i].id;
		const struct libpuk_event *event;
		char line[17];

		if (lsb_first)
			id = __builtin_bswap64(id) >> (64 - 4 * digits);
		snprintf(line, sizeof(line), "%0*" PRIX64, digits, id);
		event = expect_event(watch, LIBPUK_EVENT_BUTTON);
		if (strcmp(event->text, line) || event->flags & PUK_EVENT_F_CUT)
			fail("the button line %s came as '%s' with flags %X",
			     line, event->text, event->flags);
		if (tag_index(owner, &event->tag) != i)
			fail("the button line %s gave the id %llX",
			     line, event->tag.id);
	}
}

static void watch_and_press_the_button(struct owner *owner)
{
	struct libpuk_watch *watch;

	CHECK(libpuk_watch_new(owner->reader, 0, 0, 0, &watch));
	for (int i = 0; i < owner->tag_count; i++) {
		const struct libpuk_event *event;

		event = expect_event(watch, LIBPUK_EVENT_ARRIVED);
		if (tag_index(owner, &event->tag) < 0)
			fail("wrong answer: the watch invented %llX",
			     event->tag.id);
	}
	if (owner->model == PUK_MODEL_HF || owner->model == PUK_MODEL_TIRIS)
		press_button(owner, watch);
	move_first_tag(owner, watch, "remove", LIBPUK_EVENT_LEFT);
	move_first_tag(owner, watch, "insert", LIBPUK_EVENT_ARRIVED);
	libpuk_watch_free(watch);
}

#define STEP(function) { #function, function }

static const struct {
	const char *name;
	void (*run)(struct owner *owner);
} steps[] = {
	STEP(scan),
	STEP(write_and_read),
	STEP(lock_a_weak_tag),
	STEP(come_back_after_a_pause),
	STEP(lose_replies),
	STEP(send_raw_requests),
	STEP(switch_the_carrier),
	STEP(watch_and_press_the_button),
};

/* On the clock of the emulator's traffic log. */
static void log_step(const char *name)
{
	printf("%.6f step %s\n", (double)now_us() / 1e6, name);
}

void run_day(const struct day *day, bool paced)
{
	static struct owner owner;

	owner_unpack(&owner, day, paced);
	log_step("attach");
	owner_attach(&owner, day);
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		log_step(steps[i].name);
		steps[i].run(&owner);
	}
	log_step("done");
	libpuk_tag_free(owner.tag);
	libpuk_reader_close(owner.reader);
}
