/* SPDX-License-Identifier: GPL-2.0-only */
/* Behaviour that the vendors' guides leave open, chosen with --firmware. */
#ifndef PUKEMU_FIRMWARE_H
#define PUKEMU_FIRMWARE_H

#include "util/util.h"

#define TSL_VERSION_SIZE	3
#define MEGA_VERSION_SIZE	6

/* Each enum is in the order of its key's values in keys.c. */
enum { BROADCAST_ALL, BROADCAST_ADDRESS_ONLY, BROADCAST_NONE };
enum { GET_ADDRESS_OWN, GET_ADDRESS_SILENT, GET_ADDRESS_FF };
enum { HEADER_ECHO, HEADER_ZERO, HEADER_FF, HEADER_DESTINATION };
enum { UNKNOWN_02, UNKNOWN_03, UNKNOWN_SILENT };
enum { MISSING_SAME, MISSING_02, MISSING_03, MISSING_04, MISSING_07, MISSING_FF,
       MISSING_SILENT };
enum { SERIAL_PRESENT, SERIAL_BLANK, SERIAL_REFUSED, SERIAL_SILENT };
enum { TUNING_EITHER, TUNING_LF_ONLY, TUNING_ALWAYS };
enum { LINE_END_CRLF, LINE_END_CR, LINE_END_LF };
enum { BANNER_NONE, BANNER_TEXT, BANNER_BYTES };

/* pukemu(1) describes each field under the name of its key. */
struct firmware {
	unsigned int gap_ms;
	unsigned int min_delay_ms, max_delay_ms;
	unsigned int banner;
	unsigned int drop_when_busy;
	unsigned int wake_loss;

	/* TSL */
	u8 version[TSL_VERSION_SIZE], loader_version[TSL_VERSION_SIZE];
	unsigned int error_header, error_padding;
	unsigned int unknown_destination, missing_family;
	unsigned int lacks;		/* BIT() of each enum family */
	unsigned int serial, serial_length;
	unsigned int tuning_byte;
	unsigned int button_hold_ms, button_lsb_first, button_end;
	unsigned int cold_field_ms, sniff_delay_ms;
	unsigned int one_subcarrier;
	unsigned int echo_options;
	unsigned int loader_silent;

	/* Pico Mega */
	u8 mega_version[MEGA_VERSION_SIZE];
	unsigned int broadcast, reply_from_own_address, get_address;
	unsigned int deaf_after_tag_ms;
	unsigned int memory_read_silent;
	unsigned int long_last_frame;
	unsigned int always_echo_changes;
	unsigned int reverse_blocks;
};

extern struct firmware firmware;

/* keys.c */
/* Records the model's defaults. Call it once, straight after reader_init(). */
void firmware_init(void);
/* Applies "KEY=VALUE,...", in which "random" stands for a mix. */
int firmware_set(const char *list);
/* Prints the model and each key that differs from its default. */
void firmware_print(FILE *out);
/* Prints the options of "pukctl attach" that this reader cannot do without. */
void firmware_print_attach_options(FILE *out);

/* mix.c */
const char *firmware_draw_model(void);
int firmware_draw_mix(void);

/* report.c: returns the keys in an owner's report, allocated, or NULL */
char *firmware_from_report(const char *path);

#endif
