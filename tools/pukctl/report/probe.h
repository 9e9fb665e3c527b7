/* SPDX-License-Identifier: GPL-2.0-only */
/* The tests of a reader on a bare port, and what they have found */
#ifndef REPORT_PROBE_H
#define REPORT_PROBE_H

#include "host/connection.h"
#include "report/file.h"
#include "report/frames.h"

#define TEXT_SIZE	1024
/* How long the user is given to fetch a tag, or to press the button */
#define USER_MS		10000
#define MEGA_BAUD	19200	/* as shipped */
#define MEGA_GAP_MS	10
#define MEGA_ADDRESS	0x01	/* as shipped */
#define MEGA_UNIVERSAL	0x00

/**
 * struct probe - one report on a bare port
 * @wire: the port
 * @connection: how it was opened
 * @interactive: somebody at a terminal can be asked for a tag or a button press
 * @protocol: PUK_PROTOCOL_*, or 0 while no reader has answered
 * @baud: the rate that is set; 0 over Bluetooth
 * @address: where a Pico Mega listens
 * @reply_ms: how long the reader takes to answer when it is awake
 * @power_save: a request after a pause takes longer
 * @unknown_destination: a TSL reader's error for one, or -1 for silence
 * @families: PUK_FAMILY_BIT() of each family that a TSL reader has
 * @tag: a tag that a TSL reader has found; its family is 0 if there is none
 * @one_subcarrier: that tag answers only on one subcarrier
 * @uid: a tag that a Pico Mega has found, high byte first
 * @long_list_item: as in &struct frame, for the list that held @uid
 * @model: as pukemu names it, or NULL if it is not known
 * @keys: ",KEY=VALUE" for each way in which the firmware differs from pukemu's
 * @options: " --OPTION" for each option that attach needs
 * @obstacle: why the reader does not work; empty if it does
 * @untested: how many tests could not be made
 */
struct probe {
	struct wire wire;
	struct connection *connection;
	bool interactive;
	unsigned int protocol;
	unsigned int baud;
	uint8_t address;
	unsigned int reply_ms;
	bool power_save;
	int unknown_destination;
	unsigned int families;
	struct puk_tag tag;
	bool one_subcarrier;
	uint8_t uid[8];
	bool long_list_item;
	const char *model;
	char keys[TEXT_SIZE];
	char options[TEXT_SIZE];
	char obstacle[TEXT_SIZE];
	unsigned int untested;
};

/* findings.c */

/* Returns false, and counts the step as untested, if the port is out of use. */
bool begin_step(struct probe *probe, const char *name);
/*
 * These record the outcome of a step. Silence from a port that is out of use
 * says nothing about the reader, so they record nothing then.
 */
PRINTF(2) void add_finding(struct probe *probe, const char *format, ...);
PRINTF(2) void add_firmware_key(struct probe *probe, const char *format, ...);
/* Adds KEY=TEXT, with the bytes that would end the value escaped */
void add_firmware_text(struct probe *probe, const char *key,
		       const uint8_t *text, size_t length);
PRINTF(2) void add_attach_option(struct probe *probe, const char *format, ...);
PRINTF(2) void set_obstacle(struct probe *probe, const char *format, ...);
void skip_step(struct probe *probe, const char *reason);

/* timing.c */

/* Sends one request, and returns whether the expected reply came. */
typedef bool (*probe_request_fn)(struct probe *probe);
/* How long a version request and its reply spend on the line */
unsigned int version_transmission_ms(const struct probe *probe);
/* Tests how the reader wakes and how slow it is, and adapts the wire to both. */
void probe_timing(struct probe *probe, probe_request_fn ask_version);
/*
 * The shortest of some pauses, from @least_ms up, after which @second is
 * answered when it follows @first; or -1 if none was long enough.
 */
int measure_pause(struct probe *probe, unsigned int least_ms,
		  probe_request_fn first, probe_request_fn second);
/* Repeats @find_tag for a while if there is a user to ask for @what. */
bool ask_for_tag(struct probe *probe, const char *what,
		 probe_request_fn find_tag);

/* search.c: sets @protocol, @baud and @address if a reader answers */
void find_reader(struct probe *probe, int address);

/* tsl.c and mega.c: every test for that protocol */
void probe_tsl(struct probe *probe);
void probe_mega(struct probe *probe);

/* tsl-tags.c */

/* Sets @families and @model. Returns whether the reader is a PUK. */
bool probe_families(struct probe *probe);
/* Sets @tag, and tests how it answers. */
void probe_tag(struct probe *probe, bool puk);

/* button.c */
void probe_button(struct probe *probe);

#endif
