// SPDX-License-Identifier: GPL-2.0-only
/* pukctl mega COMMAND */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "command/command.h"

#define RATES "600|1200|2400|4800|9600|19200|57600"
#define OUTPUTS "led1|led2|buzzer|relay1|relay2"

#define OPTION_BANK \
	OPTION("bank", MEGA_BANKS, "the bank that OFFSET counts from (00)")
#define MEMORY_DETAILS "The four banks follow one another as one memory of 261120 bytes."

static void show_status(const struct operation *op)
{
	static const char *const names[] = {
		[PUK_MEGA_HEALTH_GOOD] = "good",
		[PUK_MEGA_HEALTH_RF_FAULT] = "rf-fault",
		[PUK_MEGA_HEALTH_MEMORY_FAULT] = "memory-fault",
		[PUK_MEGA_HEALTH_CLOCK_FAULT] = "clock-fault",
	};
	struct json_object *record = record_new();
	unsigned int health = op->arg.status.health;

	add_text(record, "health",
		 health < ARRAY_SIZE(names) ? names[health] : "unknown");
	print_record(op->call, record);
}

static int parse_baud(struct operation *op)
{
	unsigned int index;

	if (parse_choice("RATE", op->call->args[0], RATES, &index))
		return STATUS_USAGE;
	op->arg.baud.baud = strtoul(op->call->args[0], NULL, 10);
	return STATUS_DONE;
}

static void print_clock(const struct call *call,
			const struct puk_mega_clock *clock)
{
	struct json_object *record = record_new();

	add_format(record, "time", "%04u-%02u-%02uT%02u:%02u:%02u", clock->year,
		   clock->month, clock->day, clock->hour, clock->minute,
		   clock->second);
	add_number(record, "weekday", clock->weekday);
	print_record(call, record);
}

static void show_clock(const struct operation *op)
{
	print_clock(op->call, &op->arg.clock);
}

static int parse_clock(const char *text, struct puk_mega_clock *clock)
{
	struct tm given = {};
	const char *end = strptime(text, "%Y-%m-%dT%H:%M:%S", &given);

	if (!end)
		end = strptime(text, "%Y-%m-%d %H:%M:%S", &given);
	if (!end || *end || libpuk_mega_clock_from_tm(&given, clock))
		return fail(STATUS_USAGE,
			    "'%s' is not a time from 2000 to 2255, such as 2030-06-21T19:02:00",
			    text);
	return STATUS_DONE;
}

static int run_set_clock(struct call *call)
{
	struct puk_mega_clock clock = {};
	const char *given = call->args[0];
	int status;

	if (given && parse_clock(given, &clock))
		return STATUS_USAGE;
	status = open_reader(call, 0);
	if (status)
		return status;
	status = check(given ? libpuk_mega_set_clock(call->reader, &clock) :
			       libpuk_mega_sync_clock(call->reader, &clock));
	if (!status)
		print_clock(call, &clock);
	return status;
}

static int parse_address(struct operation *op)
{
	op->arg.hdr.flags = PUK_MEGA_ADDRESS_F_GIVEN;
	if (option(op->call, "broadcast"))
		op->arg.hdr.flags |= PUK_MEGA_ADDRESS_F_BROADCAST;
	return parse_byte("the address", op->call->args[0],
			  &op->arg.address.address);
}

static void show_address(const struct operation *op)
{
	struct json_object *record = record_new();

	add_hex(record, "address", &op->arg.address.address, 1);
	print_record(op->call, record);
}

static int parse_auto_led(struct operation *op)
{
	return parse_choice("the setting", op->call->args[0], "off|on",
			    &op->arg.auto_led.on);
}

static int parse_outputs(struct operation *op)
{
	for (int i = 0; i < op->call->count; i++) {
		unsigned int bit = 0;

		if (parse_choice("OUTPUT", op->call->args[i], OUTPUTS, &bit))
			return STATUS_USAGE;
		op->arg.outputs.outputs |= 1U << bit;
	}
	return STATUS_DONE;
}

static int parse_uids(struct operation *op)
{
	op->arg.uids.ids = (uintptr_t)op->ids;
	op->arg.uids.capacity = ARRAY_SIZE(op->ids);
	return STATUS_DONE;
}

static void show_uids(const struct operation *op)
{
	for (size_t i = 0; i < op->arg.uids.total && i < op->arg.uids.capacity; i++)
		print_id(op, op->ids[i]);
}

static int parse_locked_block(struct operation *op)
{
	struct puk_mega_locked_block *write = &op->arg.locked_block;
	const struct call *call = op->call;

	if (parse_block_number(call, &write->block) ||
	    parse_exact_hex("HEX", call->args[1], write->data,
			    sizeof(write->data)) ||
	    parse_exact_hex("PASSWORD", call->args[2], write->password,
			    sizeof(write->password)))
		return STATUS_USAGE;
	return STATUS_DONE;
}

const struct verb mega_verbs[] = {
	{
		.group_summary = "what only the Pico Mega has",
		.name = "mega get-status",
		.summary = "ask for the result of the self-test",
		COMMAND(PUK_MEGA_GET_STATUS, .show = show_status),
	}, {
		.name = "mega set-baud",
		.args = "RATE",
		.choices = RATES,
		.summary = "change the speed of the reader and its port",
		.details = "RATE is " RATES ".",
		COMMAND(PUK_MEGA_SET_BAUD, CHANGES, parse_baud),
	}, {
		.name = "mega set-clock",
		.args = "[TIME]",
		.summary = "set the clock, by default to the local time",
		.details = "TIME looks like 2030-06-21T19:02:00. The clock has no time zone; for UTC, set TZ=UTC.",
		.run = run_set_clock,
	}, {
		.name = "mega get-clock",
		.summary = "read the clock",
		COMMAND(PUK_MEGA_GET_CLOCK, .show = show_clock),
	}, {
		.name = "mega set-address",
		.args = "HEX",
		.summary = "set the address, on models that allow it",
		.options = OPTIONS(
			OPTION("broadcast", NULL, "send it to the universal address")),
		COMMAND(PUK_MEGA_SET_ADDRESS, CHANGES, parse_address),
	}, {
		.name = "mega get-address",
		.summary = "ask for the address",
		COMMAND(PUK_MEGA_GET_ADDRESS, .show = show_address),
	}, {
		.name = "mega set-auto-led",
		.args = "on|off",
		.summary = "blink the LED at each tag operation, or not",
		COMMAND(PUK_MEGA_SET_AUTO_LED, CHANGES, parse_auto_led),
	}, {
		.name = "mega set-outputs",
		.args = "[OUTPUT...]",
		.choices = OUTPUTS,
		.summary = "switch these outputs on, and the others off",
		.details = "OUTPUT is " OUTPUTS ".",
		COMMAND(PUK_MEGA_SET_OUTPUTS, CHANGES, parse_outputs),
	}, {
		.name = "mega write-memory",
		.args = "OFFSET [HEX]",
		.summary = "write the reader's own memory",
		.details = MEMORY_DETAILS,
		.options = OPTIONS(OPTION_BANK,
			OPTION("file", "FILE", "take the bytes from a file")),
		.run = run_write_memory,
	}, {
		.name = "mega read-memory",
		.args = "OFFSET LENGTH",
		.summary = "read the reader's own memory",
		.details = MEMORY_DETAILS,
		.options = OPTIONS(OPTION_BANK,
			OPTION("binary", NULL, "print the bytes as they are")),
		.run = run_read_memory,
	}, {
		.name = "mega read-uid",
		.summary = "read the id of the one tag in the field",
		COMMAND(PUK_MEGA_READ_UID, SEARCHES, .show = show_id),
	}, {
		.name = "mega read-uids",
		.summary = "read the ids of all tags in the field",
		COMMAND(PUK_MEGA_READ_UIDS, SEARCHES, parse_uids, show_uids),
	}, {
		.name = "mega write-locked-block",
		.args = "BLOCK HEX PASSWORD",
		.summary = "write a locked block of a TI HF-I Pro tag",
		.details = "PASSWORD is the four bytes, in hex, that were written and locked in block 11.",
		.options = OPTIONS(OPTION_TAG, OPTION_SYSTEM),
		COMMAND(PUK_MEGA_WRITE_LOCKED_BLOCK, TARGETED | CHANGES,
			parse_locked_block),
	},
	{}
};
