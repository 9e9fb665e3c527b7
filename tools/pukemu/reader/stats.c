// SPDX-License-Identifier: GPL-2.0-only
/* Counters, and the log of requests. */
#include <inttypes.h>
#include <string.h>

#include "reader/reader.h"
#include "reader/stats.h"

#define LOG_SIZE	4096
#define RECENT_CHANGES	32
#define KEYS		0x10000

static const char *const names[FIRST_FAULT] = {
	[RX_BYTES] = "rx_bytes",
	[TX_BYTES] = "tx_bytes",
	[REQUESTS] = "requests",
	[REPLIES] = "replies",
	[BAD_REQUESTS] = "bad_requests",
	[CHANGES] = "changes",
	[REPEATED_CHANGES] = "repeated_changes",
	[TAG_WRITES] = "tag_writes",
	[GAP_VIOLATIONS] = "gap_violations",
	[UNHEARD] = "unheard",
	[POWER_SAVE_DELAYS] = "power_save_delays",
	[FIELD_TIMEOUTS] = "field_timeouts",
	[CONNECTIONS] = "connections",
	[HIDDEN_DAMAGE] = "hidden_damage",
	[FAULTS] = "faults",
};

u64 stats[COUNTERS];
static u64 per_command[KEYS];
static struct bytes requests[LOG_SIZE], changes[RECENT_CHANGES];

static struct bytes *remember(struct bytes *slot, const u8 *frame, size_t len)
{
	slot->len = 0;
	bytes_add(slot, frame, len);
	return slot;
}

void stats_request(const u8 *frame, size_t len, unsigned int key, bool change)
{
	const struct bytes *request;

	per_command[key]++;
	request = remember(&requests[stats[REQUESTS]++ % LOG_SIZE], frame, len);
	if (!change)
		return;

	for (u64 i = 0; i < RECENT_CHANGES && i < stats[CHANGES]; i++) {
		if (bytes_equal(&changes[i], request)) {
			stats[REPEATED_CHANGES]++;
			break;
		}
	}
	remember(&changes[stats[CHANGES]++ % RECENT_CHANGES], frame, len);
}

const u64 *stats_find(const char *name)
{
	u64 key;

	if (!strncmp(name, "cmd.", 4)) {
		if (parse_hex("a command", name + 4,
			      reader.protocol->key_digits, &key))
			return NULL;
		return &per_command[key];
	}
	if (!strncmp(name, "fault.", 6)) {
		int kind = fault_by_name(name + 6);

		return kind < 0 ? NULL : &stats[FIRST_FAULT + kind];
	}
	for (int i = 0; i < FIRST_FAULT; i++)
		if (!strcmp(names[i], name))
			return &stats[i];
	fail("unknown counter '%s'; 'stats' lists them", name);
	return NULL;
}

void stats_print(FILE *out)
{
	for (int i = 0; i < FIRST_FAULT; i++)
		fprintf(out, "%s %" PRIu64 "\n", names[i], stats[i]);
	for (int kind = 0; kind < FAULT_KINDS; kind++)
		if (stats[FIRST_FAULT + kind])
			fprintf(out, "fault.%s %" PRIu64 "\n",
				fault_names[kind], stats[FIRST_FAULT + kind]);
	for (int key = 0; key < KEYS; key++)
		if (per_command[key])
			fprintf(out, "cmd.%0*X %" PRIu64 "\n",
				reader.protocol->key_digits, key,
				per_command[key]);
}

void stats_print_log(FILE *out)
{
	u64 end = stats[REQUESTS];

	for (u64 i = end > LOG_SIZE ? end - LOG_SIZE : 0; i < end; i++) {
		const struct bytes *request = &requests[i % LOG_SIZE];

		print_hex(out, request->data, request->len);
		putc('\n', out);
	}
}

void stats_clear(void)
{
	memset(stats, 0, sizeof(stats));
	/* Most of this array has never been touched, and takes no memory. */
	for (int key = 0; key < KEYS; key++)
		if (per_command[key])
			per_command[key] = 0;
}
