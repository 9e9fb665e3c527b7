// SPDX-License-Identifier: GPL-2.0-only
/* Decoding frames into named fields. The driver has checked the framing. */
#include <sys/param.h>

#include "monitor/traffic.h"

#define TSL_START		0x02
#define TSL_HEADER		7
#define TSL_ERROR		0xff
#define TSL_FIRST_FENCE		0x80
#define MEGA_HEADER		5
#define TRAILER			2

#define TAGIT_ADDRESSED		0x01
#define TAGIT_INFO		0x02
#define ISO_OPTION		0x01
#define ISO_AFI			0x20
#define ISO_ADDRESSED		0x40

#define READER			1
#define MEGA			0	/* no TSL destination has this number */

/* A layout is a string of the letters in fields[], or 's' for the 16 slots. */
struct command {
	uint8_t destination, code;
	const char *name, *request, *reply;
};

static const struct command commands[] = {
	{ READER, 0x01, "reader get-version", "", "FL" },
	{ READER, 0x04, "reader read-serial", "", "S" },
	{ READER, 0x10, "reader set-carrier", "", "" },
	{ READER, 0xb0, "reader configure", "", "" },
	{ READER, 0xb2, "reader power-save-on", "", "" },
	{ READER, 0xb3, "reader power-save-off", "", "" },
	{ READER, 0xf0, "reader write-serial", "S", "" },
	{ READER, 0xf1, "reader reset", "", "" },
	{ READER, 0xf2, "reader write-flash", "d", "" },
	{ READER, 0xff, "reader enter-loader", "", "" },
	{ PUK_FAMILY_TAGIT, 0x01, "tagit read-block", "@b", "bld" },
	{ PUK_FAMILY_TAGIT, 0x02, "tagit get-version", "@", "i" },
	{ PUK_FAMILY_TAGIT, 0x03, "tagit write-block", "@bd", "" },
	{ PUK_FAMILY_TAGIT, 0x04, "tagit write-lock-block", "@bd", "" },
	{ PUK_FAMILY_TAGIT, 0x05, "tagit lock-block", "@b", "" },
	{ PUK_FAMILY_TAGIT, 0x06, "tagit sid-poll", "mM", "s" },
	{ PUK_FAMILY_TAGIT, 0x07, "tagit stay-quiet", "@", "" },
	{ PUK_FAMILY_TIRIS, 0x01, "tiris read", "", "tpzv" },
	{ PUK_FAMILY_TIRIS, 0x02, "tiris write", "v", "tpzv" },
	{ PUK_FAMILY_TIRIS, 0x03, "tiris read-page", "p", "tpzv" },
	{ PUK_FAMILY_TIRIS, 0x04, "tiris write-page", "pv", "tpzv" },
	{ PUK_FAMILY_TIRIS, 0x05, "tiris lock-page", "p", "tpzv" },
	{ PUK_FAMILY_ISO15693, 0x01, "iso15693 inventory", "AmM", "s" },
	{ PUK_FAMILY_ISO15693, 0x02, "iso15693 stay-quiet", "i", "" },
	{ PUK_FAMILY_ISO15693, 0x20, "iso15693 read-block", "@b", "kd" },
	{ PUK_FAMILY_ISO15693, 0x21, "iso15693 write-block", "@bd", "" },
	{ PUK_FAMILY_ISO15693, 0x22, "iso15693 lock-block", "@b", "" },
	{ PUK_FAMILY_ISO15693, 0x23, "iso15693 read-blocks", "@bn", "" },
	{ PUK_FAMILY_ISO15693, 0x24, "iso15693 write-blocks", "@bnd", "" },
	{ PUK_FAMILY_ISO15693, 0x25, "iso15693 select", "i", "" },
	{ PUK_FAMILY_ISO15693, 0x26, "iso15693 reset-to-ready", "@", "" },
	{ PUK_FAMILY_ISO15693, 0x27, "iso15693 write-afi", "@a", "" },
	{ PUK_FAMILY_ISO15693, 0x28, "iso15693 lock-afi", "@", "" },
	{ PUK_FAMILY_ISO15693, 0x29, "iso15693 write-dsfid", "@D", "" },
	{ PUK_FAMILY_ISO15693, 0x2a, "iso15693 lock-dsfid", "@", "" },
	{ PUK_FAMILY_ISO15693, 0x2b, "iso15693 get-system-info", "@", "fi" },
	{ PUK_FAMILY_ISO15693, 0x2c, "iso15693 get-lock-status", "@bn", "" },
	{ PUK_FAMILY_PICOTAG, 0x01, "picotag anticollision", "", "i" },
	{ PUK_FAMILY_PICOTAG, 0x02, "picotag select", "i", "i" },
	{ PUK_FAMILY_PICOTAG, 0x03, "picotag halt", "", "" },
	{ PUK_FAMILY_PICOTAG, 0x04, "picotag read-block", "b", "d" },
	{ PUK_FAMILY_PICOTAG, 0x05, "picotag write-block", "bd", "d" },
	{ PUK_FAMILY_EM4102, 0x01, "em4102 read", "", "i" },
	{ MEGA, 0xc0, "mega get-status", "", "z" },
	{ MEGA, 0xc1, "mega set-outputs", "", "" },
	{ MEGA, 0xc2, "mega set-auto-led", "", "" },
	{ MEGA, 0xc3, "mega set-address", "r", "r" },
	{ MEGA, 0xc4, "mega get-address", "", "r" },
	{ MEGA, 0xc5, "mega set-clock", "", "" },
	{ MEGA, 0xc6, "mega get-clock", "", "" },
	{ MEGA, 0xc7, "mega write-memory", "Bpocd", "Bpocd" },
	{ MEGA, 0xc8, "mega read-memory", "Bpoc", "Bpocd" },
	{ MEGA, 0xcd, "mega set-baud", "", "" },
	{ MEGA, 0xcf, "reader get-version", "", "V" },
	{ MEGA, 0xf0, "iso15693 write-block", "bd", "bd" },
	{ MEGA, 0xf1, "iso15693 write-block", "ubd", "ubd" },
	{ MEGA, 0xf2, "mega read-uids", "", "u" },
	{ MEGA, 0xf3, "mega read-uid", "", "u" },
	{ MEGA, 0xf4, "reader set-carrier", "", "" },
	{ MEGA, 0xf5, "iso15693 read-block", "b", "bd" },
	{ MEGA, 0xf6, "iso15693 read-block", "ub", "ubd" },
	{ MEGA, 0xf7, "mega write-locked-block", "uPbd", "ubd" },
	{ MEGA, 0xf8, "iso15693 write-afi", "ua", "ua" },
	{ MEGA, 0xf9, "iso15693 write-dsfid", "uD", "uD" },
	{ MEGA, 0xfa, "iso15693 lock", "u", "u" },
	{ MEGA, 0xfc, "iso15693 stay-quiet", "u", "" },
	{ MEGA, 0xff, "no-tag", "", "" },
};

enum format { HEX, NUMBER, COUNT, LOW_FIRST, REVISION, TEXT, TEXT_BACKWARDS };

#define REST	0
#define ID	(-1)

static const struct field {
	const char *key;
	char letter;
	int size;
	enum format format;
} fields[] = {
	{ "id", '@', ID, LOW_FIRST },	/* if addressed */
	{ "id", 'i', ID, LOW_FIRST },
	{ "id", 'u', 8, HEX },
	{ "block", 'b', 1, NUMBER },
	{ "count", 'n', 1, COUNT },
	{ "count", 'c', 1, NUMBER },
	{ "data", 'd', REST, HEX },
	{ "lock", 'l', 1, HEX },
	{ "lock", 'k', 1, HEX },	/* with the option flag */
	{ "afi", 'a', 1, HEX },
	{ "afi", 'A', 1, HEX },		/* with the AFI flag */
	{ "dsfid", 'D', 1, HEX },
	{ "flags", 'f', 1, HEX },
	{ "mask_bits", 'm', 1, NUMBER },
	{ "mask", 'M', REST, LOW_FIRST },
	{ "type", 't', 1, NUMBER },
	{ "page", 'p', 1, NUMBER },
	{ "status", 'z', 1, NUMBER },
	{ "value", 'v', 8, LOW_FIRST },
	{ "bank", 'B', 1, HEX },
	{ "offset", 'o', 1, NUMBER },
	{ "address", 'r', 1, HEX },
	{ "password", 'P', 4, HEX },
	{ "firmware", 'F', 3, REVISION },
	{ "loader", 'L', 3, REVISION },
	{ "version", 'V', REST, TEXT },
	{ "serial", 'S', REST, TEXT_BACKWARDS },
	{ "reader_error", 'e', 1, HEX },
	{ "tag_error", 'E', 1, HEX },
};

struct cursor {
	struct json_object *record;
	const uint8_t *data;
	size_t left;
	uint8_t destination, options;
};

static size_t id_size(const struct cursor *at)
{
	return at->destination == PUK_FAMILY_TAGIT ? 4 :
	       at->destination == PUK_FAMILY_EM4102 ? 5 : 8;
}

static bool is_present(const struct cursor *at, char letter)
{
	bool tagit = at->destination == PUK_FAMILY_TAGIT;

	switch (letter) {
	case '@':
		return at->options & (tagit ? TAGIT_ADDRESSED : ISO_ADDRESSED);
	case 'k':
		return at->options & ISO_OPTION;
	case 'A':
		return at->options & ISO_AFI;
	case 'F':	/* not while the loader runs */
		return at->left > 3;
	case 'p':	/* a TIRIS tag without pages gives only its value */
	case 'z':
		return at->destination != PUK_FAMILY_TIRIS || at->left != 8;
	default:
		return true;
	}
}

static struct json_object *format_field(const uint8_t *data, size_t size,
					enum format format)
{
	char text[2 * TRACE_DATA_MAX + 1];
	uint8_t backwards[TRACE_DATA_MAX];

	while (format == TEXT_BACKWARDS && size && !data[size - 1])
		size--;
	if (format == LOW_FIRST || format == TEXT_BACKWARDS) {
		for (size_t i = 0; i < size; i++)
			backwards[i] = data[size - 1 - i];
		data = backwards;
	}
	switch (format) {
	case NUMBER:
	case COUNT:
		return json_object_new_int(data[0] + (format == COUNT));
	case TEXT:
	case TEXT_BACKWARDS:
		return json_text((const char *)data, size);
	case REVISION:
		snprintf(text, sizeof(text), "%u.%u.%u", data[2], data[1],
			 data[0]);
		return json_object_new_string(text);
	default:
		return json_object_new_string(libpuk_hex_format(data, size, text));
	}
}

static void skip(struct cursor *at, size_t size)
{
	at->data += size;
	at->left -= size;
}

static bool take_field(struct cursor *at, char letter)
{
	const struct field *field = fields;
	size_t size;

	while (field->letter != letter)
		field++;
	size = field->size == ID ? id_size(at) :
	       field->size == REST ? at->left : (size_t)field->size;
	if (!size || size > at->left)
		return false;
	json_object_object_add(at->record, field->key,
			       format_field(at->data, size, field->format));
	skip(at, size);
	return true;
}

static void take_slots(struct cursor *at)
{
	struct json_object *ids = json_object_new_array();
	bool tagit = at->destination == PUK_FAMILY_TAGIT;
	size_t size = tagit && !(at->options & TAGIT_INFO) ? 4 : 9;
	int collisions = 0;

	while (at->left) {
		bool tag = at->data[0] == PUK_SLOT_TAG;

		if (tag && at->left <= size)
			break;
		collisions += at->data[0] == PUK_SLOT_COLLISION;
		/* An ISO 15693 tag starts with its DSFID. */
		if (tag)
			json_object_array_add(ids,
					      format_field(at->data + 1 + !tagit,
							   id_size(at), LOW_FIRST));
		skip(at, tag ? 1 + size : 1);
	}
	json_object_object_add(at->record, "ids", ids);
	add_number(at->record, "collisions", collisions);
}

static void take_layout(struct cursor *at, const char *layout)
{
	for (; *layout; layout++) {
		if (*layout == 's')
			take_slots(at);
		else if (is_present(at, *layout) && !take_field(at, *layout))
			break;
	}
	if (at->left)
		add_hex(at->record, "parameters", at->data, at->left);
}

static const char *error_name(uint8_t code)
{
	static const char *const names[] = {
		[PUK_READER_ERR_TAG] = "tag-refused",
		[PUK_READER_ERR_DESTINATION] = "unknown-destination",
		[PUK_READER_ERR_COMMAND] = "unknown-command",
		[PUK_READER_ERR_OPTIONS] = "bad-options",
		[PUK_READER_ERR_LENGTH] = "bad-length",
		[PUK_READER_ERR_CHECKSUM] = "bad-checksum",
		[PUK_READER_ERR_NO_TAG] = "no-tag",
		[PUK_READER_ERR_PARAMETERS] = "bad-parameters",
		[PUK_READER_ERR_NOT_VERIFIED] = "not-verified",
		[PUK_READER_ERR_SERIAL] = "serial-not-written",
	};

	return code < ARRAY_SIZE(names) && names[code] ? names[code] : "other";
}

/* Adds the command's name, and returns its layout. */
static const char *name_command(const struct cursor *at, bool tsl, uint8_t code,
				bool reply)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		const struct command *command = &commands[i];

		if (command->destination != at->destination ||
		    command->code != code || (tsl && at->destination == MEGA))
			continue;
		add_text(at->record, "command", command->name);
		return reply ? command->reply : command->request;
	}
	add_text(at->record, "command",
		 at->destination >= TSL_FIRST_FENCE ? "fence" : "unknown");
	return "";
}

void add_decoded(struct json_object *record, const struct trace_event *event,
		 uint8_t *options)
{
	const uint8_t *frame = event->data;
	bool tsl = frame[0] == TSL_START, reply = event->type == TRACE_REPLY;
	size_t header = tsl ? TSL_HEADER : MEGA_HEADER;
	size_t length = tsl ? header + (frame[5] | frame[6] << 8) + TRAILER :
			      frame[3];
	struct cursor at = { .record = record, .data = frame + header };
	const char *layout;

	if (MIN(length, event->size) < header + TRAILER) {
		add_text(record, "command", "end-of-list");
		return;
	}
	if (tsl && !reply)
		*options = frame[4];
	at.options = *options;
	at.destination = tsl ? frame[2] : MEGA;
	at.left = MIN(length - TRAILER, event->size) - header;

	layout = name_command(&at, tsl, frame[tsl ? 3 : 4], reply);
	if (tsl && reply && frame[4] == TSL_ERROR) {
		add_text(record, "error", error_name(at.left ? at.data[0] : 0));
		layout = "eE";
	} else if (tsl && !reply && at.options) {
		add_hex(record, "options", &at.options, 1);
	}
	take_layout(&at, layout);
	if (length > event->size)
		add_number(record, "length", (int64_t)length);
}
