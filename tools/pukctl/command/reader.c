// SPDX-License-Identifier: GPL-2.0-only
/* pukctl reader COMMAND */
#include <stdlib.h>
#include <string.h>

#include "command/command.h"

#define DEFAULT_CYCLES 15

static void show_version(const struct operation *op)
{
	struct json_object *record = record_new();

	add_revision(record, "firmware", &op->arg.version.firmware);
	add_revision(record, "loader", &op->arg.version.loader);
	if (op->arg.version.maker_ref[0])
		add_text(record, "maker_ref", op->arg.version.maker_ref);
	print_record(op->call, record);
}

static void show_serial(const struct operation *op)
{
	struct json_object *record = record_new();

	add_chars(record, "serial", op->arg.serial.text, op->arg.serial.length);
	print_record(op->call, record);
}

static int parse_serial(struct operation *op)
{
	const char *text = op->call->args[0];
	size_t length = 0;

	while (text[length] >= ' ' && text[length] <= '~')
		length++;
	if (text[length] || !length || length > PUK_SERIAL_MAX)
		return fail(STATUS_USAGE,
			    "a serial number is 1 to %d printable ASCII characters",
			    PUK_SERIAL_MAX);
	memcpy(op->arg.serial.text, text, length);
	op->arg.serial.length = length;
	return STATUS_DONE;
}

static int parse_carrier(struct operation *op)
{
	static const uint32_t bands[] = { PUK_CARRIER_F_HF, PUK_CARRIER_F_LF, 0 };
	const char *given = option(op->call, "tuning");
	unsigned int band = 0, tuning = 0;

	if (parse_choice("the band", op->call->args[0], "hf|lf|off", &band) ||
	    parse_number("--tuning", given, 0, PUK_CARRIER_TUNING_MAX, &tuning))
		return STATUS_USAGE;
	op->arg.hdr.flags = bands[band] | (given ? PUK_CARRIER_F_TUNING : 0);
	op->arg.carrier.lf_tuning = tuning;
	return STATUS_DONE;
}

static int parse_configure(struct operation *op)
{
	static const uint32_t power_save[] = {
		0, PUK_CONFIGURE_F_POWER_SAVE_OFF, PUK_CONFIGURE_F_POWER_SAVE_AUTO
	};
	struct puk_configure *set = &op->arg.configure;
	const struct call *call = op->call;
	unsigned int mode = 0;

	set->cycles = DEFAULT_CYCLES;
	if (parse_families(call, &set->families) ||
	    parse_number("--cycles", option(call, "cycles"), 0, 255,
			 &set->cycles) ||
	    parse_choice("--power-save", option(call, "power-save"),
			 "on|off|auto", &mode) ||
	    parse_number("--power-down", option(call, "power-down"), 0, 2550,
			 &set->power_down_s))
		return STATUS_USAGE;
	if (set->power_down_s % 10)
		return fail(STATUS_USAGE, "--power-down goes in steps of 10 s");
	if (option(call, "no-tags") && set->families)
		return fail(STATUS_USAGE,
			    "give only one of --family and --no-tags");

	set->hdr.flags = power_save[mode];
	if (!set->cycles)
		set->hdr.flags |= PUK_CONFIGURE_F_ENDLESS;
	if (option(call, "no-tags"))
		set->hdr.flags |= PUK_CONFIGURE_F_NO_TAGS;
	if (option(call, "stop-at-first"))
		set->hdr.flags |= PUK_CONFIGURE_F_STOP_AT_FIRST;
	if (option(call, "power-down"))
		set->hdr.flags |= PUK_CONFIGURE_F_POWER_DOWN;
	return STATUS_DONE;
}

static int parse_flash(struct operation *op)
{
	op->arg.flash.size = PUK_FLASH_BLOCK_SIZE;
	return parse_exact_hex("a flash block", op->call->args[0],
			       op->arg.flash.data, sizeof(op->arg.flash.data));
}

static int download(struct call *call, const uint8_t *data, size_t size)
{
	struct json_object *record;
	int status;

	status = check(libpuk_firmware_check(size));
	if (status)
		return status;
	status = open_reader(call, 0);
	if (status)
		return status;
	status = require_command(call, PUK_READER_ENTER_LOADER);
	if (status)
		return status;
	status = confirm(call, "Replace the firmware of %s",
			 libpuk_reader_device(call->reader));
	if (status)
		return status;
	status = check(libpuk_firmware_download(call->reader, data, size,
						progress, "Downloading"));
	if (status)
		return status;
	record = record_new();
	add_reader(record, call->reader);
	add_revision(record, "firmware",
		     &libpuk_reader_info(call->reader)->firmware);
	print_record(call, record);
	return STATUS_DONE;
}

static int run_firmware(struct call *call)
{
	uint8_t *data;
	size_t size;
	int status;

	status = load_file(call->args[0], LIBPUK_FIRMWARE_MAX, &data, &size);
	if (status)
		return status;
	status = download(call, data, size);
	free(data);
	return status;
}

const struct verb reader_verbs[] = {
	{
		.group_summary = "the reader's own commands, and its firmware",
		.name = "reader get-version",
		.summary = "ask for the versions of firmware and loader",
		COMMAND(PUK_READER_GET_VERSION, .show = show_version),
	}, {
		.name = "reader read-serial",
		.summary = "ask for the serial number",
		COMMAND(PUK_READER_READ_SERIAL, .show = show_serial),
	}, {
		.name = "reader write-serial",
		.args = "TEXT",
		.summary = "write the serial number, which works only once",
		.options = OPTIONS(OPTION_YES),
		COMMAND(PUK_READER_WRITE_SERIAL, CHANGES, parse_serial,
			.question = "Write the serial number"),
	}, {
		.name = "reader set-carrier",
		.args = "hf|lf|off",
		.summary = "switch the RF field",
		.options = OPTIONS(
			OPTION("tuning", "N", "the Triband's LF tuning, 0 to 15 (8)")),
		COMMAND(PUK_READER_SET_CARRIER, CHANGES, parse_carrier),
	}, {
		.name = "reader configure",
		.summary = "set a PUK's button and power behaviour",
		.details = "The settings cannot be read back, so those that are not given get their defaults.",
		.options = OPTIONS(
			OPTION("family", "LIST", "the families that the button reads (all)"),
			OPTION("no-tags", NULL, "the button reads no tags"),
			OPTION("cycles", "N", "read cycles for each press; 0 is endless (15)"),
			OPTION("stop-at-first", NULL, "stop at the first tag read"),
			OPTION("power-save", "on|off|auto", "how the reader starts (on)"),
			OPTION("power-down", "SECONDS", "TIRIS PUK: switch off when unconnected for this long (60)")),
		COMMAND(PUK_READER_CONFIGURE, CHANGES, parse_configure),
	}, {
		.name = "reader power-save-on",
		.summary = "save power; a command can take 500 ms longer",
		COMMAND(PUK_READER_POWER_SAVE_ON, CHANGES),
	}, {
		.name = "reader power-save-off",
		.summary = "answer without delay",
		COMMAND(PUK_READER_POWER_SAVE_OFF, CHANGES),
	}, {
		.name = "reader reset",
		.summary = "restart the reader; its node goes and comes back",
		COMMAND(PUK_READER_RESET, CHANGES),
	}, {
		.name = "reader enter-loader",
		.summary = "start the Triband's boot loader",
		COMMAND(PUK_READER_ENTER_LOADER, CHANGES),
	}, {
		.name = "reader write-flash",
		.args = "HEX",
		.summary = "send the loader one block of 72 bytes",
		.options = OPTIONS(OPTION_YES),
		COMMAND(PUK_READER_WRITE_FLASH, CHANGES, parse_flash,
			.question = "Write to the reader's flash"),
	}, {
		.name = "reader firmware",
		.args = "FILE",
		.summary = "replace the Triband's firmware with a .PFF file",
		.details = "If the download is cut off, run it again: it starts over.",
		.options = OPTIONS(OPTION_YES),
		.run = run_firmware,
	},
	{}
};
