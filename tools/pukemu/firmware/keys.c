// SPDX-License-Identifier: GPL-2.0-only
/* The keys of --firmware: parsing them, and printing them back. */
#include <stdlib.h>
#include <string.h>

#include "firmware/firmware.h"
#include "reader/reader.h"

#define MAX_MS		3600000
#define MAX_BYTES	255

struct firmware firmware = {
	.version = { 0, 2, 1 },
	.loader_version = { 1, 0, 1 },
	.serial_length = SERIAL_SIZE,
	.mega_version = { 'R', '4', 'V', '4', '2', '1' },
};

/*
 * A key is a number up to @max, or one of @choices, stored in @field; or else
 * it has its own @set and @print.
 */
struct key {
	const char *name;
	unsigned int models;
	unsigned int *field;
	unsigned int max;
	const char *choices;
	int (*set)(char *value);
	void (*print)(FILE *out);
};

static int set_model(char *value)
{
	if (strcmp(value, reader.name))
		return fail("model=%s conflicts with the model %s", value,
			    reader.name);
	return 0;
}

static void print_model(FILE *out)
{
	fputs(reader.name, out);
}

/* A TSL version is sent with its last number first. */
static int parse_version(char *text, u8 *version)
{
	for (int i = TSL_VERSION_SIZE - 1; i >= 0; i--) {
		unsigned int number;

		if (parse_uint("", strsep(&text, i ? "." : ""), 0, 255, &number))
			return fail("a version is three numbers, such as 1.2.0");
		version[i] = number;
	}
	return 0;
}

static int set_version(char *value)
{
	return parse_version(value, firmware.version);
}

static int set_loader_version(char *value)
{
	return parse_version(value, firmware.loader_version);
}

static void print_numbers(FILE *out, const u8 *version)
{
	fprintf(out, "%u.%u.%u", version[2], version[1], version[0]);
}

static void print_version(FILE *out)
{
	print_numbers(out, firmware.version);
}

static void print_loader_version(FILE *out)
{
	print_numbers(out, firmware.loader_version);
}

static int set_mega_version(char *value)
{
	static struct bytes text;

	text.len = 0;
	parse_escapes(value, &text);
	if (text.len != MEGA_VERSION_SIZE)
		return fail("a Pico Mega's version has 6 bytes, such as R4V421");
	memcpy(firmware.mega_version, text.data, text.len);
	return 0;
}

static void print_mega_version(FILE *out)
{
	for (int i = 0; i < MEGA_VERSION_SIZE; i++)
		print_escaped(out, firmware.mega_version[i], ", ");
}

static int set_serial_number(char *value)
{
	return reader_set_serial(value);
}

static void print_serial_number(FILE *out)
{
	reader_print_serial(out, ", ");
}

static int set_baud(char *value)
{
	return reader_set_baud(value);
}

static int set_address(char *value)
{
	u8 address;

	if (parse_byte("address", value, &address))
		return -1;
	reader.address = address;
	return 0;
}

static void print_address(FILE *out)
{
	fprintf(out, "%02X", reader.address);
}

static int set_reply_delay(char *value)
{
	const char *first = strsep(&value, "-");
	unsigned int min, max;

	if (parse_uint("reply-delay", first, 0, MAX_MS, &min) ||
	    parse_uint("reply-delay", value ?: first, min, MAX_MS, &max))
		return -1;
	firmware.min_delay_ms = min;
	firmware.max_delay_ms = max;
	return 0;
}

static void print_reply_delay(FILE *out)
{
	fprintf(out, "%u", firmware.min_delay_ms);
	if (firmware.max_delay_ms != firmware.min_delay_ms)
		fprintf(out, "-%u", firmware.max_delay_ms);
}

static int set_lacks(char *value)
{
	unsigned int lacks = 0;

	while (value) {
		/* In the order of enum family. */
		int family = parse_choice("lacks", strsep(&value, "+"),
				"tagit|tiris|iso15693|picotag|em4102|none");

		if (family < 0)
			return -1;
		if (family < FAMILIES)
			lacks |= BIT(family);
	}
	firmware.lacks = lacks;
	return 0;
}

static void print_lacks(FILE *out)
{
	const char *separator = "";

	for (enum family family = 0; family < FAMILIES; family++) {
		if (firmware.lacks & BIT(family)) {
			fprintf(out, "%s%s", separator, families[family].name);
			separator = "+";
		}
	}
}

#define NUMBER(_name, _models, _field, _max) \
	{ (_name), (_models), .field = &firmware._field, .max = (_max) }
#define CHOICE(_name, _models, _field, _choices) \
	{ (_name), (_models), .field = &firmware._field, .choices = (_choices) }
#define CUSTOM(_name, _models, suffix) \
	{ (_name), (_models), .set = set_##suffix, .print = print_##suffix }

static const struct key keys[] = {
	CUSTOM("model", ALL_READERS, model),
	CUSTOM("version", TSL_READERS, version),
	CUSTOM("version", MEGAS, mega_version),
	CUSTOM("loader-version", TSL_READERS, loader_version),
	CUSTOM("serial-number", TSL_READERS, serial_number),
	{ "baud", ALL_READERS, .field = &reader.baud, .set = set_baud },

	CHOICE("broadcast", MEGAS, broadcast, "all|address-only|none"),
	CHOICE("broadcast-reply", MEGAS, reply_from_own_address, "echo|own"),
	NUMBER("deaf-after-tag", MEGAS, deaf_after_tag_ms, MAX_MS),
	CHOICE("memory-read", MEGAS, memory_read_silent, "answered|silent"),
	CHOICE("get-address", MEGAS, get_address, "own|silent|ff"),
	CHOICE("list-length", MEGAS, long_last_frame, "0F|10"),
	CHOICE("change-echo", MEGAS, always_echo_changes, "checked|always"),
	CUSTOM("address", MEGAS, address),
	CHOICE("block-order", MEGAS, reverse_blocks, "tag|reversed"),

	CHOICE("error-header", TSL_READERS, error_header,
	       "echo|zero|ff|destination"),
	NUMBER("error-padding", TSL_READERS, error_padding, MAX_BYTES),
	CHOICE("unknown-destination", TSL_READERS, unknown_destination,
	       "02|03|silent"),
	CHOICE("missing-family", TSL_READERS, missing_family,
	       "same|02|03|04|07|FF|silent"),
	CUSTOM("lacks", TSL_READERS, lacks),
	NUMBER("serial-length", TSL_READERS, serial_length, MAX_BYTES),
	CHOICE("serial", TSL_READERS, serial, "present|blank|refused|silent"),
	CHOICE("tuning-byte", TRIBAND, tuning_byte, "either|lf-only|always"),
	NUMBER("button-hold", TSL_READERS, button_hold_ms, MAX_MS),
	CHOICE("button-id", TSL_READERS, button_lsb_first, "msb|lsb"),
	CHOICE("button-end", TSL_READERS, button_end, "crlf|cr|lf"),
	NUMBER("cold-field", TSL_READERS, cold_field_ms, MAX_MS),
	NUMBER("sniff-delay", TSL_READERS, sniff_delay_ms, MAX_MS),
	CHOICE("subcarrier", TSL_READERS, one_subcarrier, "any|one"),
	CHOICE("reply-options", TSL_READERS, echo_options, "zero|echo"),
	CHOICE("loader-unknown", TSL_READERS, loader_silent, "error|silent"),

	NUMBER("gap", ALL_READERS, gap_ms, MAX_MS),
	CUSTOM("reply-delay", ALL_READERS, reply_delay),
	CHOICE("banner", ALL_READERS, banner, "none|text|bytes"),
	CHOICE("busy", ALL_READERS, drop_when_busy, "queue|drop"),
	NUMBER("wake-loss", ALL_READERS, wake_loss, MAX_BYTES),
};

static char *defaults[ARRAY_SIZE(keys)];

/* The caller frees the text. */
static char *value_of(const struct key *key)
{
	char *text;
	size_t size;
	FILE *out = xalloc(open_memstream(&text, &size));

	if (key->print)
		key->print(out);
	else if (key->choices)
		print_choice(out, key->choices, *key->field);
	else
		fprintf(out, "%u", *key->field);
	fclose(out);
	return xalloc(text);
}

void firmware_init(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		defaults[i] = value_of(&keys[i]);
}

static int set_value(const struct key *key, char *value)
{
	int choice;

	if (key->set)
		return key->set(value);
	if (!key->choices)
		return parse_uint(key->name, value, 0, key->max, key->field);
	choice = parse_choice(key->name, value, key->choices);
	if (choice < 0)
		return -1;
	*key->field = choice;
	return 0;
}

static int set_key(char *value)
{
	const char *name = strsep(&value, "=");
	bool known = false;

	if (!value && !strcmp(name, "random"))
		return firmware_draw_mix();
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (strcmp(keys[i].name, name))
			continue;
		if (!value)
			return fail("the firmware key %s needs =VALUE", name);
		if (keys[i].models & reader.model)
			return set_value(&keys[i], value);
		known = true;
	}
	if (known)
		return fail("the firmware key %s does not apply to the model %s",
			    name, reader.name);
	return fail("unknown firmware key '%s'; see pukemu(1)", name);
}

int firmware_set(const char *list)
{
	char *copy = xalloc(strdup(list)), *rest = copy;
	struct firmware old_firmware = firmware;
	struct reader old_reader = reader;
	int ret = 0;

	while (rest && !ret)
		ret = set_key(strsep(&rest, ","));
	free(copy);
	if (ret) {
		firmware = old_firmware;
		reader = old_reader;
	}
	return ret;
}

void firmware_print(FILE *out)
{
	fprintf(out, "model=%s", reader.name);
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		char *value = value_of(&keys[i]);

		if (keys[i].models & reader.model && strcmp(value, defaults[i]))
			fprintf(out, ",%s=%s", keys[i].name, value);
		free(value);
	}
}

void firmware_print_attach_options(FILE *out)
{
	bool tells_address = firmware.broadcast != BROADCAST_NONE &&
			     firmware.get_address == GET_ADDRESS_OWN;
	bool needs_address = reader.address != MEGA_DEFAULT_ADDRESS &&
			     !tells_address;

	if (needs_address)
		fprintf(out, "--address %02X", reader.address);
	if (firmware.reverse_blocks)
		fprintf(out, "%s--reverse-blocks", needs_address ? " " : "");
}
