// SPDX-License-Identifier: GPL-2.0-only
/* The reader's state by name, for "set" and "get". */
#include <string.h>

#include "control/control.h"
#include "firmware/firmware.h"
#include "line/port.h"
#include "reader/reader.h"

#define CLOCK_FORMAT	"%Y-%m-%dT%H:%M:%S"
#define HOUR_MS		3600000

static void get_serial(FILE *out)
{
	reader_print_serial(out, "");
}

static int set_clock(const char *value)
{
	struct tm time = {};
	const char *end = strptime(value, CLOCK_FORMAT, &time);

	if (!end || *end || !reader_set_clock(&time))
		return fail("clock must be YYYY-MM-DDTHH:MM:SS, from 2000 on");
	return 0;
}

static void get_clock(FILE *out)
{
	struct tm time;
	char text[32];

	reader_get_clock(&time);
	strftime(text, sizeof(text), CLOCK_FORMAT, &time);
	fputs(text, out);
}

static int set_firmware(const char *value)
{
	if (parse_uint("firmware", value, 0, 1, &reader.firmware))
		return -1;
	reader.loader = !reader.firmware;
	return 0;
}

static int set_seed(const char *value)
{
	if (parse_uint("seed", value, 0, ~0U, &reader.seed))
		return -1;
	random_seed(reader.seed);
	return 0;
}

static void get_carrier(FILE *out)
{
	static const char *const names[] = { "off", "hf", "lf" };

	fputs(names[reader.carrier], out);
}

static void get_config(FILE *out)
{
	fprintf(out, "cycles=%u flags=%02X", reader.cycles, reader.flags);
	if (reader.model == TIRIS_PUK)
		fprintf(out, " power_down_s=%u", 10 * reader.power_down);
}

static void get_connected(FILE *out)
{
	fprintf(out, "%d", port_connected());
}

static void get_port(FILE *out)
{
	fputs(port_name(), out);
}

/* A @number with neither @set nor @max can only be read. */
static const struct setting {
	const char *name;
	unsigned int models;
	unsigned int *number;
	unsigned int max;
	int (*set)(const char *value);
	void (*get)(FILE *out);
} settings[] = {
#define NUMBER(_name, _models, field, _max) \
	.name = (_name), .models = (_models), .number = &reader.field, \
	.max = (_max)
	{ NUMBER("baud", ALL_READERS, baud, 0), .set = reader_set_baud },
	{ NUMBER("seed", ALL_READERS, seed, 0), .set = set_seed },
	{ NUMBER("response-time", ALL_READERS, response_ms, HOUR_MS) },
	{ NUMBER("field-timeout", TSL_READERS, field_timeout_ms, HOUR_MS) },
	{ NUMBER("max-request", TSL_READERS, max_request, 0xffff) },
	{ NUMBER("reset-drops-link", TSL_READERS, reset_drops_link, 1) },
	{ NUMBER("power-save", PUKS, power_save, POWER_SAVE_AUTO) },
	{ NUMBER("loader", TSL_READERS, loader, 1) },
	{ NUMBER("firmware", TSL_READERS, firmware, 0), .set = set_firmware },
	{ NUMBER("firmware-blocks", TRIBAND, firmware_blocks, ~0U) },
	{ NUMBER("flash-blocks", TRIBAND, flash_blocks, 0) },
	{ NUMBER("flash-sum", TRIBAND, flash_sum, 0) },
	{ NUMBER("address", MEGAS, address, 0xff) },
	{ NUMBER("status", MEGAS, status, 0xff) },
	{ NUMBER("ff-when-empty", MEGAS, ff_when_empty, 1) },
	{ NUMBER("outputs", MEGAS, outputs, 0) },
	{ NUMBER("auto-led", MEGAS, auto_led, 0) },
	{ "serial", TSL_READERS, .set = reader_set_serial, .get = get_serial },
	{ "firmware-keys", ALL_READERS, .set = firmware_set,
	  .get = firmware_print },
	{ "attach-options", ALL_READERS, .get = firmware_print_attach_options },
	{ "clock", MEGAS, .set = set_clock, .get = get_clock },
	{ "carrier", ALL_READERS, .get = get_carrier },
	{ "config", PUKS, .get = get_config },
	{ "connected", ALL_READERS, .get = get_connected },
	{ "port", ALL_READERS, .get = get_port },
};

static const struct setting *find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++)
		if (!strcmp(settings[i].name, name) &&
		    settings[i].models & reader.model)
			return &settings[i];
	fail("this model has no setting '%s'; see pukemu(1)", name);
	return NULL;
}

int setting_set(const char *name, const char *value)
{
	const struct setting *setting = find(name);

	if (!setting)
		return -1;
	if (setting->set)
		return setting->set(value);
	if (!setting->max)
		return fail("%s can only be read", name);
	return parse_uint(name, value, 0, setting->max, setting->number);
}

int setting_get(const char *name, FILE *out)
{
	const struct setting *setting = find(name);

	if (!setting)
		return -1;
	if (setting->get)
		setting->get(out);
	else
		fprintf(out, "%u", *setting->number);
	putc('\n', out);
	return 0;
}
