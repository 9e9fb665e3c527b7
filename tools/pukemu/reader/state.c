// SPDX-License-Identifier: GPL-2.0-only
/* The models, and the state of the reader: field, power save and clock. */
#include <string.h>

#include "line/port.h"
#include "reader/reader.h"
#include "reader/stats.h"
#include "util/loop.h"

#define AWAKE_TIME	(AWAKE_MS * MS)
#define AUTO_AWAKE_TIME	(4 * SECOND)
#define HF_TAG		"hfi-plus,id=E007000012345678"
#define LF_TAG		"tiris-multipage,id=12345678"

struct reader reader = {
	.serial = "A01234B",
	.power_down = 6,
	.max_request = 8210,
	.firmware = true,
	.firmware_blocks = 1,
	.address = MEGA_DEFAULT_ADDRESS,
};

static const struct {
	const char *name;
	unsigned int model;
	const char *default_tag;
	u8 flags;
} models[] = {
	{ "hf", HF_PUK, HF_TAG,
	  START_AWAKE | BUTTON_ISO15693 | BUTTON_TAGIT | BUTTON_PICOTAG },
	{ "tiris", TIRIS_PUK, LF_TAG, START_AWAKE | BUTTON_TIRIS },
	{ "triband", TRIBAND, HF_TAG, START_AWAKE },
	{ "mega", MEGA, HF_TAG, START_AWAKE },
	{ "mega-family", MEGA_FAMILY, HF_TAG, START_AWAKE },
};

int reader_init(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
		bool mega = models[i].model & MEGAS;

		if (strcmp(models[i].name, name))
			continue;
		reader.name = models[i].name;
		reader.model = models[i].model;
		reader.default_tag = models[i].default_tag;
		reader.flags = models[i].flags;
		reader.protocol = mega ? &mega_protocol : &tsl_protocol;
		reader.baud = mega ? 19200 : 57600;
		reader.response_ms = mega ? 3 : 0;
		reader.field_timeout_ms = reader.model & PUKS ? 3000 : 0;
		reader_restart();
		return 0;
	}
	return fail("unknown model '%s'; try hf, tiris, triband, mega or %s",
		    name, "mega-family");
}

int reader_set_baud(const char *text)
{
	unsigned int baud;

	if (parse_uint("baud", text, 1, ~0U, &baud) || port_check_baud(baud))
		return -1;
	reader.baud = baud;
	port_follow_baud();
	return 0;
}

int reader_set_serial(const char *text)
{
	static struct bytes serial;

	serial.len = 0;
	parse_escapes(text, &serial);
	if (serial.len > SERIAL_SIZE)
		return fail("a serial number has at most %d bytes",
			    SERIAL_SIZE);
	memset(reader.serial, 0, SERIAL_SIZE);
	for (size_t i = 0; i < serial.len; i++)
		reader.serial[i] = serial.data[serial.len - 1 - i];
	return 0;
}

void reader_print_serial(FILE *out, const char *also)
{
	size_t len = SERIAL_SIZE;

	while (len && !reader.serial[len - 1])
		len--;
	while (len--)
		print_escaped(out, reader.serial[len], also);
}

void reader_set_carrier(unsigned int carrier)
{
	if (reader.carrier & ~carrier & CARRIER_HF)
		field_off();
	reader.carrier = carrier;
}

void reader_restart(void)
{
	field_off();
	reader.carrier = reader.model & MEGAS ? CARRIER_HF : 0;
	reader.loader = !reader.firmware;
	reader.downloading = false;
	reader.outputs = 0;
	reader.held_until = 0;
	reader.has_replied = false;
	if (reader.flags & AUTO_POWER_SAVE)
		reader.power_save = POWER_SAVE_AUTO;
	else
		reader.power_save = !(reader.flags & START_AWAKE);
}

bool reader_idle_for(u64 time)
{
	return now > reader.last_traffic + time;
}

void reader_expire_field(void)
{
	if (reader.carrier && reader.field_timeout_ms &&
	    reader_idle_for(reader.field_timeout_ms * MS)) {
		stats[FIELD_TIMEOUTS]++;
		reader_set_carrier(0);
	}
}

u64 reader_wake(void)
{
	bool automatic = reader.power_save == POWER_SAVE_AUTO;

	if (!reader.power_save ||
	    !reader_idle_for(automatic ? AUTO_AWAKE_TIME : AWAKE_TIME))
		return 0;
	stats[POWER_SAVE_DELAYS]++;
	return POWER_SAVE_MS * MS;
}

/* To the millisecond, so that a clock just set stays on its second. */
static int64_t wall_clock_ms(void)
{
	struct timespec time;

	clock_gettime(CLOCK_REALTIME, &time);
	return time.tv_sec * 1000LL + time.tv_nsec / MS;
}

void reader_get_clock(struct tm *time)
{
	time_t seconds = (wall_clock_ms() + reader.clock_offset_ms) / 1000;

	gmtime_r(&seconds, time);
	time->tm_wday = (time->tm_wday + reader.weekday_offset) % 7;
}

bool reader_set_clock(const struct tm *time)
{
	struct tm normal = *time;
	time_t seconds = timegm(&normal);

	if (normal.tm_sec != time->tm_sec || normal.tm_min != time->tm_min ||
	    normal.tm_mday != time->tm_mday || normal.tm_mon != time->tm_mon ||
	    time->tm_wday > 6 || time->tm_year < 100 || time->tm_year > 355)
		return false;
	reader.clock_offset_ms = seconds * 1000LL - wall_clock_ms();
	/* The weekday is stored as given, even if it does not fit the date. */
	reader.weekday_offset = (time->tm_wday - normal.tm_wday + 7) % 7;
	return true;
}
