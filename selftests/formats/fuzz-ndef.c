// SPDX-License-Identifier: GPL-2.0-only
/*
 * libFuzzer target: any bytes as an NDEF message, and as the memory of a tag
 * that gets a new one. The last two bytes choose the block size and that message.
 */
#include "checks.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* As the payload of each type of record that has a decoder */
static void check_payload(const uint8_t *data, size_t size)
{
	static uint8_t encoded[LIBPUK_NDEF_MAX];
	struct libpuk_ndef *message;

	if (libpuk_ndef_new(&message))
		return;
	libpuk_ndef_add_mime(message, "application/vnd.wfa.wsc", data, size);
	libpuk_ndef_add_mime(message, "text/vcard", data, size);
	libpuk_ndef_add(message, 1, "Sp", data, size);
	check_message(encoded,
		      libpuk_ndef_encode(message, encoded, sizeof(encoded)));
	libpuk_ndef_free(message);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct libpuk_ndef *message;
	struct libpuk_dump *dump;
	unsigned int choice, block_size;
	size_t length;

	check_message(data, size);
	check_payload(data, size);
	if (size < 2)
		return 0;
	choice = data[size - 1];
	block_size = 4 << (choice & 3);
	length = (choice & 4) << 6 | data[size - 2];
	if (libpuk_dump_new(NULL, data, size - size % block_size, block_size,
			    &dump))
		return 0;
	if (!libpuk_ndef_from_dump(dump, &message))
		libpuk_ndef_free(message);
	if (!libpuk_ndef_new(&message)) {
		if (length && length <= size)
			libpuk_ndef_add_mime(message, "a/b", data, length);
		check_cut_offs(dump, message, choice & 8);
		libpuk_ndef_free(message);
	}
	libpuk_dump_free(dump);
	return 0;
}
