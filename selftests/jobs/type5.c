// SPDX-License-Identifier: GPL-2.0-only
/* Telling an NDEF message from other data, in memory images */
#include <errno.h>
#include <limits.h>

#include <libpuk.h>

#include "kselftest_harness.h"

static uint8_t memory[PUK_BLOCKS_MAX * PUK_BLOCK_SIZE_MAX];

/* The size of the first payload, 0 for an empty message, or an error */
static long first_payload(const struct libpuk_dump *dump)
{
	const struct libpuk_ndef_record *record;
	struct libpuk_ndef *message;
	long size = libpuk_ndef_from_dump(dump, &message);

	if (size)
		return size;
	record = libpuk_ndef_get(message, 0);
	size = record ? (long)record->payload.size : 0;
	libpuk_ndef_free(message);
	return size;
}

static long read_image(const char *hex, size_t size)
{
	struct libpuk_dump *dump;
	long result;

	memset(memory, 0, sizeof(memory));
	if (libpuk_hex_parse(hex, memory, size) < 0 ||
	    libpuk_dump_new(NULL, memory, size, 0, &dump))
		abort();
	result = first_payload(dump);
	libpuk_dump_free(dump);
	return result;
}

TEST(foreign_data_that_starts_like_a_container_is_not_ndef)
{
	EXPECT_EQ(-ENOMSG, read_image("E145A25F 9C3107D4", 32));
	EXPECT_EQ(-ENOMSG, read_image("E145A25F 0340", 32));
	EXPECT_EQ(-ENOMSG, read_image("E145A25F 0302 1234", 32));
	EXPECT_EQ(-ENOMSG, read_image("E145A25F FE", 32));
	EXPECT_EQ(-ENOMSG, read_image("E1C7A25F", 32));
	EXPECT_EQ(-ENOMSG, read_image("E1400400 9C31", 32));
}

TEST(a_sound_container_with_a_bad_message_is_damaged)
{
	EXPECT_EQ(-EILSEQ, read_image("E1400400 0340", 32));
	EXPECT_EQ(-EILSEQ, read_image("E1400400 0302 1234", 32));
}

TEST(a_sound_message_is_read_behind_an_unusual_container)
{
	EXPECT_EQ(2, read_image("E145A25F 0306 D1010255 0531 FE", 32));
}

TEST(a_size_byte_of_ff_means_all_of_the_memory)
{
	EXPECT_EQ(3000, read_image("E140FF05 03FF0BC1 C203 00000BB8 612F62", 8192));
}

TEST(a_message_past_block_255_is_out_of_reach)
{
	EXPECT_EQ(-EOPNOTSUPP, read_image("E2400001 000003FF 03FF05E6", 1024));
	EXPECT_EQ(-EOPNOTSUPP, read_image("E140FF05 03FF05E6", 1024));
	EXPECT_EQ(-EILSEQ, read_image("E1408001 03FF05E6", 1024));
}

TEST(the_sample_with_a_size_byte_of_ff_has_3000_bytes)
{
	const char *samples = getenv("PUK_SAMPLES");
	struct libpuk_dump *dump;
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/size-byte-ff.bin",
		 samples ? samples : "../shared/samples");
	if (access(path, R_OK))
		SKIP(return, "the sample is not in $PUK_SAMPLES");
	ASSERT_LE(0, libpuk_dump_load(path, LIBPUK_FORMAT_AUTO, &dump));
	EXPECT_EQ(3000, first_payload(dump));
	libpuk_dump_free(dump);
}

TEST_HARNESS_MAIN
