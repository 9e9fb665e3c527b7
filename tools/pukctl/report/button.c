// SPDX-License-Identifier: GPL-2.0-only
/* What a PUK sends when its button is pressed, and whether it listens then */
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "host/system.h"
#include "report/probe.h"

#define LINE_SIZE	256
#define POLL_MS		250
#define HELD_TIMEOUT_MS	8000
/* More than power save can add to a reply */
#define HELD_MS		800

/**
 * struct press - what a press of the button has caused
 * @text: what has arrived outside frames, ending in NUL
 * @length: bytes in @text
 * @slowest_ms: the longest that a request has waited for its reply
 * @lost: a request got no reply
 */
struct press {
	char text[LINE_SIZE];
	size_t length;
	unsigned int slowest_ms;
	bool lost;
};

static void add_input(struct press *press, const struct wire *wire, size_t from,
		      size_t to)
{
	for (; from < to && press->length < LINE_SIZE - 1; from++)
		if (wire->input[from])
			press->text[press->length++] = (char)wire->input[from];
}

/* A reader may be busy before or after its line, so keep sending requests. */
static void poll_reader(struct probe *probe, struct press *press)
{
	struct wire *wire = &probe->wire;
	struct frame reply;

	wire_listen(wire, MAX(POLL_MS, wire->gap_ms + 1));
	add_input(press, wire, 0, wire->length);
	if (!tsl_transfer(wire, &tsl_version, &reply)) {
		add_input(press, wire, 0, wire->length);
		press->lost = true;
		return;
	}
	add_input(press, wire, 0, reply.offset);
	add_input(press, wire, reply.offset + TSL_OVERHEAD + reply.size,
		  wire->length);
	press->slowest_ms = MAX(press->slowest_ms, wire->reply_ms);
}

/* Returns the end of the first line, or NULL if none came. */
static char *await_line(struct probe *probe, struct press *press)
{
	int64_t until = now_ms() + USER_MS;

	probe->wire.timeout_ms = HELD_TIMEOUT_MS;
	while (probe->wire.state == WIRE_OPEN && now_ms() < until) {
		poll_reader(probe, press);
		if (strpbrk(press->text, "\r\n")) {
			/* This also gives an LF the time to follow a CR. */
			poll_reader(probe, press);
			break;
		}
	}
	return strpbrk(press->text, "\r\n");
}

static void describe_id(struct probe *probe, const char *line)
{
	char id[LIBPUK_ID_SIZE], reversed[LIBPUK_ID_SIZE] = "";
	const struct puk_tag *tag = &probe->tag;
	size_t digits;

	if (!tag->family) {
		skip_step(probe, "the order of an id needs a tag on the reader");
		return;
	}
	digits = strlen(libpuk_id_format(tag->family, tag->id, LIBPUK_ID_HEX, id));
	for (size_t at = 0; at < digits; at += 2)
		memcpy(reversed + at, id + digits - at - 2, 2);
	if (strcasestr(line, id)) {
		add_finding(probe, "it has the id, high byte first");
	} else if (strcasestr(line, reversed)) {
		add_finding(probe, "it has the id, low byte first");
		add_firmware_key(probe, "button-id=lsb");
	} else {
		add_finding(probe, "it does not have the tag's id in hex");
	}
}

static void describe_end(struct probe *probe, const char *end)
{
	if (end[0] == '\r' && end[1] == '\n') {
		add_finding(probe, "it ends with CR LF");
		return;
	}
	add_finding(probe, "it ends with %s alone", *end == '\n' ? "LF" : "CR");
	add_firmware_key(probe, "button-end=%s", *end == '\n' ? "lf" : "cr");
}

static void describe_hold(struct probe *probe, const struct press *press)
{
	unsigned int held_ms = press->slowest_ms -
			       MIN(press->slowest_ms, probe->reply_ms);
	/* The request may have come a poll after the press, so round upwards. */
	unsigned int seconds = (held_ms + 700) / 1000;

	if (press->lost) {
		add_finding(probe, "a request was lost while the button read");
	} else if (held_ms >= HELD_MS) {
		add_finding(probe, "requests are held back for about %u s", seconds);
		add_firmware_key(probe, "button-hold=%u", 1000 * seconds);
	} else {
		add_finding(probe, "requests are answered while the button reads");
	}
}

void probe_button(struct probe *probe)
{
	char line[LINE_SIZE];
	struct press press = {};
	const char *end;

	if (!begin_step(probe, "button"))
		return;
	if (!probe->interactive) {
		skip_step(probe, "it needs somebody at a terminal to press the button");
		return;
	}
	note("press the reader's button briefly within %d s, with a tag on the reader",
	     USER_MS / 1000);
	end = await_line(probe, &press);
	if (!end) {
		skip_step(probe, "no line came; the button may not be set to read tags");
		return;
	}
	snprintf(line, sizeof(line), "%.*s", (int)(end - press.text), press.text);
	add_finding(probe, "the line is '%s'", line);
	describe_end(probe, end);
	describe_id(probe, line);
	describe_hold(probe, &press);
}
