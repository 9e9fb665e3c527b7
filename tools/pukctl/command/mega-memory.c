// SPDX-License-Identifier: GPL-2.0-only
/* pukctl mega read-memory and write-memory, which take any range */
#include <stdlib.h>

#include "command/command.h"

#define ROW_SIZE 16

/* Gives OFFSET as it was typed, and where its bank starts. */
static int parse_offset(const struct call *call, unsigned int *offset,
			size_t *base)
{
	unsigned int bank = 0;

	if (parse_choice("--bank", option(call, "bank"), MEGA_BANKS, &bank))
		return STATUS_USAGE;
	*base = bank * LIBPUK_MEGA_BANK_SIZE;
	return parse_number("OFFSET", call->args[0], 0,
			    LIBPUK_MEGA_MEMORY_SIZE - *base - 1, offset);
}

static void print_memory(const struct call *call, unsigned int offset,
			 const uint8_t *data, size_t size)
{
	size_t row = call->json ? size : ROW_SIZE;

	progress_end();
	if (option(call, "binary")) {
		fwrite(data, 1, size, stdout);
		return;
	}
	for (size_t at = 0; at < size; at += row) {
		struct json_object *record = record_new();

		add_number(record, "offset", (int64_t)(offset + at));
		add_hex(record, "data", data + at,
			size - at < row ? size - at : row);
		print_row(call, record, 2);
	}
}

int run_read_memory(struct call *call)
{
	static uint8_t data[LIBPUK_MEGA_MEMORY_SIZE];
	unsigned int offset = 0, size = 0;
	size_t base = 0;
	int status;

	if (call->json && option(call, "binary"))
		return fail(STATUS_USAGE, "give only one of --json and --binary");
	if (parse_offset(call, &offset, &base) ||
	    parse_number("LENGTH", call->args[1], 1,
			 sizeof(data) - base - offset, &size))
		return STATUS_USAGE;
	status = open_reader(call, LIBPUK_OPEN_READ_ONLY);
	if (status)
		return status;
	status = check(libpuk_mega_read_range(call->reader, base + offset, data,
					      size, progress, "Reading"));
	if (!status)
		print_memory(call, offset, data, size);
	return status;
}

static int write_memory(struct call *call, const uint8_t *data, size_t size)
{
	unsigned int offset = 0;
	size_t base = 0;
	int status;

	if (parse_offset(call, &offset, &base))
		return STATUS_USAGE;
	status = open_reader(call, 0);
	if (status)
		return status;
	status = require_command(call, PUK_MEGA_WRITE_MEMORY);
	if (status)
		return status;
	catch_interrupt(call);
	status = check(libpuk_mega_write_range(call->reader, base + offset, data,
					       size, progress, "Writing"));
	if (!status)
		print_done(call, record_new());
	return status;
}

int run_write_memory(struct call *call)
{
	static uint8_t typed[LIBPUK_MEGA_MEMORY_SIZE];
	const char *file = option(call, "file"), *hex = call->args[1];
	uint8_t *loaded;
	size_t size = 0;
	int status;

	if (!file == !hex)
		return fail(STATUS_USAGE, "give either HEX or --file");
	if (hex && parse_hex(hex, typed, sizeof(typed), &size))
		return STATUS_USAGE;
	if (hex)
		return write_memory(call, typed, size);
	status = load_file(file, LIBPUK_MEGA_MEMORY_SIZE, &loaded, &size);
	if (status)
		return status;
	status = write_memory(call, loaded, size);
	free(loaded);
	return status;
}
