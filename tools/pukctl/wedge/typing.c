// SPDX-License-Identifier: GPL-2.0-only
/* wedge: type each read as keystrokes, for programs without reader support */
#include <errno.h>
#include <linux/input-event-codes.h>
#include <string.h>

#include "attach/connect.h"
#include "host/system.h"
#include "wedge/keyboard.h"
#include "wedge/wedge.h"

#define PREFIX_MAX	128
#define DELAY_MS	5
#define DELAY_MAX_MS	1000
/* A desktop that has not opened the keyboard yet would miss the first keys. */
#define PLUG_IN_MS	500

struct wedge {
	enum libpuk_id_form form;
	const char *prefix;
	unsigned int terminator, delay_ms;
	struct watch_options watch;
	struct keymap *keymap;
	struct keyboard *keyboard;
};

static int parse_wedge(const struct call *call, struct wedge *wedge)
{
	static const unsigned int keys[] = { KEY_ENTER, KEY_TAB, KEY_SPACE, 0 };
	const char *form_name = option(call, "form");
	const char *prefix = option(call, "prefix");
	int form = libpuk_id_form_from_name(form_name ? form_name : "hex");
	unsigned int key = 0;

	if (form < 0)
		return check(form);
	wedge->form = form;
	wedge->prefix = prefix ? prefix : "";
	if (strlen(wedge->prefix) > PREFIX_MAX)
		return fail(STATUS_USAGE, "--prefix takes at most %d bytes",
			    PREFIX_MAX);
	if (parse_choice("--terminator", option(call, "terminator"),
			 "enter|tab|space|none", &key) ||
	    parse_number("--key-delay", option(call, "key-delay"), 0,
			 DELAY_MAX_MS, &wedge->delay_ms) ||
	    parse_watch(call, &wedge->watch))
		return STATUS_USAGE;
	wedge->terminator = keys[key];
	return STATUS_DONE;
}

/* Fails now, rather than at every tag, if the layout lacks a needed key. */
static int load_layout(const struct call *call, struct wedge *wedge)
{
	bool letters = wedge->form == LIBPUK_ID_HEX ||
		       wedge->form == LIBPUK_ID_REVERSED ||
		       wedge->form == LIBPUK_ID_DOTTED;
	const char *digits = letters ? "0123456789ABCDEF" : "0123456789";
	struct problem problem;

	wedge->keymap = keymap_new(option(call, "layout"), &problem);
	if (wedge->keymap &&
	    keymap_find_strokes(wedge->keymap, wedge->prefix, false, NULL, &problem) >= 0 &&
	    keymap_find_strokes(wedge->keymap, digits, false, NULL, &problem) >= 0)
		return STATUS_DONE;
	complain(&problem);
	return STATUS_USAGE;
}

/* Returns what to type for an event, or NULL. */
static const char *event_text(const struct wedge *wedge,
			      const struct libpuk_event *event,
			      char text[PUK_TEXT_MAX + 1])
{
	const struct puk_tag *tag = &event->tag;
	size_t length = 0;

	if (event->type != LIBPUK_EVENT_ARRIVED &&
	    event->type != LIBPUK_EVENT_BUTTON)
		return NULL;
	if (event->flags & PUK_EVENT_F_CUT) {
		note("not typed: a button line that lost its start, or has more than %d characters",
		     PUK_TEXT_MAX);
		return NULL;
	}
	if (tag->family) {
		if (wedge->watch.families &&
		    !(wedge->watch.families & PUK_FAMILY_BIT(tag->family)))
			return NULL;
		if (libpuk_id_format(tag->family, tag->id, wedge->form, text))
			return text;
		note("not typed: the id %s has no %s form",
		     libpuk_id_format(tag->family, tag->id, LIBPUK_ID_HEX, text),
		     libpuk_id_form_name(wedge->form));
		return NULL;
	}
	for (size_t i = 0; i < event->text_length; i++)
		if (event->text[i] >= ' ' && event->text[i] <= '~')
			text[length++] = event->text[i];
	text[length] = '\0';
	return length ? text : NULL;
}

static bool type_event(const struct wedge *wedge,
		       const struct libpuk_event *event)
{
	char text[PUK_TEXT_MAX + 1], line[PREFIX_MAX + sizeof(text)];
	struct problem problem;

	if (event->type == LIBPUK_EVENT_DISCONNECTED)
		note("the reader has gone; waiting for it");
	if (event->type == LIBPUK_EVENT_RECONNECTED)
		note("the reader is back");
	if (event->type == LIBPUK_EVENT_LOST)
		note("not typed: %u reads were lost, or came too fast", event->lost);
	if (!event_text(wedge, event, text))
		return false;
	snprintf(line, sizeof(line), "%s%s", wedge->prefix, text);
	if (!keyboard_type(wedge->keyboard, line, wedge->terminator, &problem))
		return true;
	note("not typed: %s", problem.cause);
	return false;
}

static int type_events(const struct call *call, const struct wedge *wedge)
{
	const struct watch_options *want = &wedge->watch;
	bool polls = want->flags != PUK_WATCH_F_BUTTON;
	struct pollfd ready = { .events = POLLIN };
	const struct libpuk_event *event;
	struct libpuk_watch *watch;
	unsigned int typed = 0;
	int got;

	got = libpuk_watch_new(call->reader, want->flags,
			       polls ? want->families : 0,
			       polls ? want->interval_ms : 0, &watch);
	if (got)
		return check(got);
	note("typing on %s, for the layout %s; Ctrl-C stops",
	     keyboard_node(wedge->keyboard), keymap_name(wedge->keymap));
	ready.fd = libpuk_watch_fd(watch);
	while ((got >= 0 || got == -EINTR) && !stop_requested() &&
	       (!want->count || typed < want->count)) {
		got = libpuk_watch_next(watch, 0, &event);
		if (got > 0)
			typed += type_event(wedge, event);
		else if (!got)
			wait_until(&ready, 1, NEVER);
	}
	libpuk_watch_free(watch);
	return got == -EINTR ? STATUS_DONE : check(got);
}

static int use_keyboard(const struct call *call, struct wedge *wedge)
{
	struct problem problem;
	int status;

	catch_stop_signals();
	wedge->keyboard = keyboard_new(wedge->keymap, wedge->delay_ms, &problem);
	if (!wedge->keyboard)
		return complain(&problem);
	wait_until(NULL, 0, now_ms() + PLUG_IN_MS);
	status = type_events(call, wedge);
	/* Keys that have not been read are lost when the keyboard goes. */
	wait_until(NULL, 0, now_ms() + PLUG_IN_MS);
	keyboard_free(wedge->keyboard);
	return status;
}

int run_wedge(struct call *call)
{
	struct wedge wedge = { .delay_ms = DELAY_MS };
	int status;

	status = parse_wedge(call, &wedge);
	if (status)
		return status;
	status = load_layout(call, &wedge);
	if (!status)
		status = open_reader(call, LIBPUK_OPEN_READ_ONLY);
	if (!status)
		status = use_keyboard(call, &wedge);
	keymap_free(wedge.keymap);
	return status;
}
