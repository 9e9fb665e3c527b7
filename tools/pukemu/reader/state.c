// SPDX-License-Identifier: GPL-2.0-only
/* The models, and the state of the reader: field, power save and clock. */
#include <inttypes.h>
#include <string.h>

#include "reader/reader.h"
#include "reader/stats.h"
#include "util/loop.h"

#define AWAKE_TIME	(200 * MS)
#define AUTO_AWAKE_TIME	(4 * SECOND)
#define HF_TAG		"hfi-plus,id=E007000012345678"
#define LF_TAG		"tiris-multipage,id=12345678"

struct reader reader = {
	.serial = "A01234B",
	.power_down = 6,
	.max_request = 8210,
	.firmware = true,
	.firmware_blocks = 1,
	.address = 1,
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
	if (reader.flags & AUTO_POWER_SAVE)
		reader.power_save = POWER_SAVE_AUTO;
	else
		reader.power_save = !(reader.flags & START_AWAKE);
}

static bool idle_for(u64 time)
{
	return now > reader.last_traffic + time;
}

void reader_expire_field(void)
{
	if (reader.carrier && reader.field_timeout_ms &&
	    idle_for(reader.field_timeout_ms * MS)) {
		stats[FIELD_TIMEOUTS]++;
		reader_set_carrier(0);
	}
}

u64 reader_wake(void)
{
	bool automatic = reader.power_save == POWER_SAVE_AUTO;

	if (!reader.power_save ||
	    !idle_for(automatic ? AUTO_AWAKE_TIME : AWAKE_TIME))
		return 0;
	stats[POWER_SAVE_DELAYS]++;
	return POWER_SAVE_MS * MS;
}

void reader_button(const char *text, struct bytes *out)
{
	static const u8 flag_for[FAMILIES] = {
		[TAGIT] = BUTTON_TAGIT,
		[TIRIS] = BUTTON_TIRIS,
		[ISO15693] = BUTTON_ISO15693,
		[PICOTAG] = BUTTON_PICOTAG,
	};

	if (text) {
		parse_escapes(text, out);
		bytes_add(out, "\r\n", 2);
		return;
	}
	for_each_tag(tag) {
		enum family family = tag->chip.family;
		char line[32];

		if (tag->state == ABSENT || !(reader.flags & flag_for[family]))
			continue;
		snprintf(line, sizeof(line), "%0*" PRIX64 "\r\n",
			 families[family].id_digits, tag->id);
		bytes_add(out, line, strlen(line));
		if (reader.flags & STOP_AT_FIRST_READ)
			break;
	}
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
