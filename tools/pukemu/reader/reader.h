/* SPDX-License-Identifier: GPL-2.0-only */
/* The reader's own state, and what the two protocols have in common. */
#ifndef PUKEMU_READER_H
#define PUKEMU_READER_H

#include <time.h>

#include "tag/field.h"

enum scan { SCAN_MORE, SCAN_JUNK, SCAN_FRAME, SCAN_TOO_LONG, SCAN_BAD_SUM };

/*
 * @scan:     what starts at @data; *@used is its length unless SCAN_MORE
 * @key:      a frame's command, as in the name of its counter
 * @effect:   what the command with this key does
 * @serve:    carries out a request and adds the reply, if there is one
 * @refuse:   adds the error reply to the start of a request, if there is one
 * @header:   bytes before a frame's data; two more follow it
 */
struct protocol {
	enum scan (*scan)(const u8 *data, size_t len, size_t *used);
	unsigned int (*key)(const u8 *frame);
	enum effect (*effect)(unsigned int key);
	void (*serve)(const u8 *frame, size_t len, struct bytes *out);
	void (*refuse)(const u8 *frame, size_t len, u8 code, struct bytes *out);
	size_t header;
	int key_digits;
};

#define HF_PUK		BIT(0)
#define TIRIS_PUK	BIT(1)
#define TRIBAND		BIT(2)
#define MEGA		BIT(3)
#define MEGA_FAMILY	BIT(4)
#define PUKS		(HF_PUK | TIRIS_PUK)
#define TSL_READERS	(PUKS | TRIBAND)
#define MEGAS		(MEGA | MEGA_FAMILY)
#define ALL_READERS	(TSL_READERS | MEGAS)

#define MEGA_DEFAULT_ADDRESS	0x01

#define CARRIER_HF	BIT(0)
#define CARRIER_LF	BIT(1)

/* The flags of a PUK's configuration. */
#define BUTTON_TIRIS		BIT(0)
#define BUTTON_ISO15693		BIT(1)
#define BUTTON_TAGIT		BIT(2)
#define BUTTON_PICOTAG		BIT(3)
#define START_AWAKE		BIT(5)
#define AUTO_POWER_SAVE		BIT(6)
#define STOP_AT_FIRST_READ	BIT(7)

#define SERIAL_SIZE	64
#define POWER_SAVE_MS	500
/* How long traffic keeps a Bluetooth link out of sniff mode. */
#define AWAKE_MS	200

enum { POWER_SAVE_OFF, POWER_SAVE_ON, POWER_SAVE_AUTO };

struct reader {
	const char *name;
	unsigned int model;
	const struct protocol *protocol;
	const char *default_tag;
	bool instant, strict_speed, verbose;
	unsigned int baud;
	unsigned int response_ms;
	unsigned int seed;
	unsigned int carrier;
	u64 last_traffic;
	u64 busy;			/* how long the current request takes */
	u64 held_until;			/* the button holds requests back */
	bool tag_answered;		/* in the current request */
	bool has_replied;		/* since it started */

	/* TSL */
	u8 serial[SERIAL_SIZE];		/* as on the wire */
	u8 cycles, flags, power_down;
	unsigned int power_save;
	unsigned int field_timeout_ms;
	unsigned int max_request;
	unsigned int reset_drops_link;
	unsigned int loader, firmware, firmware_blocks;
	unsigned int flash_blocks, flash_sum;
	bool downloading;

	/* Pico Mega */
	unsigned int address, status, outputs, auto_led, ff_when_empty;
	int64_t clock_offset_ms;
	int weekday_offset;
};

extern struct reader reader;
extern const struct protocol tsl_protocol, mega_protocol;

int reader_init(const char *name);
void reader_restart(void);
int reader_set_baud(const char *text);
int reader_set_serial(const char *text);
/* @also is as for print_escaped(). */
void reader_print_serial(FILE *out, const char *also);
bool reader_idle_for(u64 time);
void reader_set_carrier(unsigned int carrier);
/* Switches the field off if the host has been quiet for too long. */
void reader_expire_field(void);
/* The delay that power save puts on a request that arrives now. */
u64 reader_wake(void);
/* Adds a line for @text, or if that is NULL for each tag the button reads. */
void reader_button(const char *text, struct bytes *out);
void reader_get_clock(struct tm *time);
/* Refuses a date that does not exist. */
bool reader_set_clock(const struct tm *time);

/* Counts a violation if the pause before a Pico Mega request was too short. */
void mega_check_gap(const u8 *frame, u64 silence);

#endif
